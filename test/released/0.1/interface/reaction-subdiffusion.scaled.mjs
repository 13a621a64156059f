// A solver for "Reaction and subdiffusion on a half line", with the scheme scaled:
//
//   caputo(u, t, a) = u_xx - u + f
//   at t = 0: u = 0
//   at x = 0: u = 0
//   at x = inf: u = 0
//   for x in [0, inf], t in [0, 1]
//
//   exact u = t^3 * exp(-x) * sin(x)
//   f = 6 * exp(-x) * sin(x) * t^(3 - a) / gamma(4 - a) + 2 * t^3 * exp(-x) * cos(x) + t^3 * exp(-x) * sin(x)
//
//   x: collocation(rational_jacobi(0, 0, scale = 4), n = 32, nodes = gauss, derivative = projected)
//   t: collocation(legendre, n = N)
//
// Written by fracc. To change it, edit the model and build again.
import { collocation, derivative, fractional, gamma, legendre, parameterReader, rationalJacobi, resolutionOf, solution, solved, Space, System, tensorSolver, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a", "N"]);
    const a = read("a", 0.5, { above: 0, atMost: 1, line: 6 });
    const N = read("N", 16);
    return { a, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a, N } = parameters;
    const c1 = 6 / gamma(4 - a);
    const xAxis = collocation({ name: "x", lo: 0, hi: Infinity }, rationalJacobi(0, 0, { scale: 4 }), { n: resolutionOf(run, "x", 32), nodes: "gauss", derivative: "projected" });
    const tAxis = collocation({ name: "t", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "t", N), nodes: "radau" });
    const space = new Space(run, { x: xAxis, t: tAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 17 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 17 },
        { unknown: "u", axis: "t", end: "lo", order: 0, line: 16 },
    ]);
    const system = new System(space, tensorSolver);
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = inf: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    // at t = 0: u = 0
    const tLo = system.condition(2);
    const uAtTLo = tLo.field("u");
    const equation = system.equation("u", { line: 11 });
    const u_xx = equation.field("u", { x: derivative(2) });
    const u = equation.field("u");
    const caputoT_u = equation.field("u", { t: fractional("caputo", a) });
    system.allocate();
    const xs = equation.points("x");
    const ts = equation.points("t");
    const factorX = xs.map((x) => c1 * Math.exp(-x) * Math.sin(x));
    const powerT = ts.map((t) => t ** (3 - a));
    const factorX2 = xs.map((x) => Math.exp(-x) * Math.cos(x));
    const factorX3 = xs.map((x) => Math.exp(-x) * Math.sin(x));
    // The matrix.
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    uAtTLo.coefficient.fill(1);
    u_xx.coefficient.fill(-1);
    u.coefficient.fill(1);
    caputoT_u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            const f = factorX[i] * powerT[j] + 2 * t * t * t * factorX2[i] + t * t * t * factorX3[i];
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
    const factorX = xs.map((x) => Math.exp(-x) * Math.sin(x));
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            u[p] = t * t * t * factorX[i];
        }
    }
    return { u };
}
