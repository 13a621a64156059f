// A solver for "Fractional telegraph equation with a final value, a parabola", with the scheme galerkin:
//
//   caputo(u, t, a) + caputo(u, t, a - 1) + u = u_xx + f
//   at t = 0: u = exact
//   at t = 1: u = exact
//   at x = 0: u = exact
//   at x = 1: u = exact
//   for x in [0, 1], t in [0, 1]
//
//   exact u = (x - x^2) * t^2 * exp(-t)
//   f = 2 * (x - x^2) * t^(2 - a) * regularised_kummer(3, 3 - a, -t) + 2 * (x - x^2) * t^(3 - a) *
//     regularised_kummer(3, 4 - a, -t) + (x - x^2) * t^2 * exp(-t) + 2 * t^2 * exp(-t)
//
//   x: galerkin(legendre, n = N + 2)
//   t: galerkin(legendre, n = N + 2)
//
// Written by fracc. To change it, edit the model and build again.
import { derivative, fractional, galerkin, legendre, parameterReader, regularisedKummer, resolutionOf, solution, solved, Space, System, tensorSolver, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a", "N"]);
    const a = read("a", 1.5, { above: 1, atMost: 2, line: 7 });
    const N = read("N", 8);
    return { a, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a, N } = parameters;
    const c1 = Math.exp(-1);
    const xAxis = galerkin({ name: "x", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "x", N + 2) });
    const tAxis = galerkin({ name: "t", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "t", N + 2), singular: { lo: true, hi: false } });
    const space = new Space(run, { x: xAxis, t: tAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 18 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 18 },
        { unknown: "u", axis: "t", end: "lo", order: 0, line: 17 },
        { unknown: "u", axis: "t", end: "hi", order: 0, line: 17 },
    ]);
    const system = new System(space, tensorSolver);
    // at x = 0: u = exact
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = exact
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    // at t = 0: u = exact
    const tLo = system.condition(2);
    const uAtTLo = tLo.field("u");
    // at t = 1: u = exact
    const tHi = system.condition(3);
    const uAtTHi = tHi.field("u");
    const equation = system.equation("u", { line: 12 });
    const u_xx = equation.field("u", { x: derivative(2) });
    const caputoT_u = equation.field("u", { t: fractional("caputo", a) });
    const caputoT_u2 = equation.field("u", { t: fractional("caputo", a - 1) });
    const u = equation.field("u");
    system.allocate();
    const xsAtTHi = tHi.points("x");
    const xs = equation.points("x");
    const ts = equation.points("t");
    const factorX = xs.map((x) => 2 * x - 2 * x * x);
    const factorT = ts.map((t) => t ** (2 - a) * regularisedKummer(3, 3 - a, -t));
    const factorT2 = ts.map((t) => t ** (3 - a) * regularisedKummer(3, 4 - a, -t));
    const factorX2 = xs.map((x) => x - x * x);
    const expT = ts.map((t) => t * t * Math.exp(-t));
    const expT2 = ts.map((t) => 2 * t * t * Math.exp(-t));
    // The matrix.
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    uAtTLo.coefficient.fill(1);
    uAtTHi.coefficient.fill(1);
    u_xx.coefficient.fill(-1);
    caputoT_u.coefficient.fill(1);
    caputoT_u2.coefficient.fill(1);
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < xsAtTHi.length; i++) {
        const x = xsAtTHi[i];
        tHi.residual[i] = (x - x * x) * c1;
    }
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            const f = factorX[i] * factorT[j] + factorX[i] * factorT2[j] + factorX2[i] * expT[j] + expT2[j];
            equation.residual[p] = f;
        }
    }
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        exact: (grid) => exactSolution(parameters, grid),
    });
}
/** The known solution on a grid. */
function exactSolution(_parameters, [xs, ts]) {
    const u = new Float64Array(xs.length * ts.length);
    const factorX = xs.map((x) => x - x * x);
    const expT = ts.map((t) => t * t * Math.exp(-t));
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            u[p] = factorX[i] * expT[j];
        }
    }
    return { u };
}
