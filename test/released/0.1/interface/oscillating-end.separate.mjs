// A solver for "Space-fractional diffusion with an oscillating end", with the scheme separate:
//
//   u_t = c * caputo(u, x, nu) + f
//   at t = 0: u = exact
//   at x = 0: u = exact
//   at x = 1: u = exact
//   for x in [0, 1], t in [0, 1]
//   with c = gamma(3 - nu) * x^nu / 2
//
//   exact u = x^2 * cos(t)
//   f = -x^2 * sin(t) - gamma(3 - nu) * x^2 * cos(t) / gamma(3 - nu)
//
//   x: tau(legendre, n = N, product = separate)
//   t: tau(legendre, n = N, form = integral, product = separate)
//
// Written by fracc. To change it, edit the model and build again.
import { fractional, gamma, legendre, parameterReader, resolutionOf, solution, solved, Space, System, tau, tensorSolver, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["nu", "N"]);
    const nu = read("nu", 1.8, { above: 1, atMost: 2, line: 6 });
    const N = read("N", 5);
    return { nu, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { nu, N } = parameters;
    const c1 = -gamma(3 - nu) / 2;
    const c2 = -gamma(3 - nu) / gamma(3 - nu);
    const xAxis = tau({ name: "x", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "x", N), product: "separate", singular: { lo: true, hi: false } });
    const tAxis = tau({ name: "t", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "t", N), product: "separate" });
    const space = new Space(run, { x: xAxis, t: tAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 18 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 18 },
    ]);
    const system = new System(space, tensorSolver);
    // at x = 0: u = exact
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = exact
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 12, integrated: { order: 1, pending: false } });
    const u = equation.field("u");
    const underIntegral = system.equation("u", { line: 12, integrated: { order: 1, pending: true } });
    const caputoX_u = underIntegral.field("u", { x: fractional("caputo", nu) });
    system.allocate();
    const xs = underIntegral.points("x");
    const projection = underIntegral.projected("x", xs.map((x) => x ** nu));
    const ts = underIntegral.points("t");
    const tsAtXHi = xHi.points("t");
    const ts2 = equation.points("t");
    const xs2 = equation.points("x");
    const sinT = ts.map((t) => Math.sin(t));
    const factorX = xs.map((x) => c2 * x * x);
    const cosT = ts.map((t) => Math.cos(t));
    // The matrix.
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    u.coefficient.fill(1);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            caputoX_u.coefficient[p] = c1 * projection[i];
        }
    }
    system.factor();
    // The right side.
    for (let i = 0; i < tsAtXHi.length; i++) {
        const t = tsAtXHi[i];
        xHi.residual[i] = Math.cos(t);
    }
    for (let i = 0, p = 0; i < xs2.length; i++) {
        const x = xs2[i];
        for (let j = 0; j < ts2.length; j++, p++) {
            equation.residual[p] = x * x;
        }
    }
    for (let i = 0, p = 0; i < xs.length; i++) {
        const x = xs[i];
        for (let j = 0; j < ts.length; j++, p++) {
            const f = factorX[i] * cosT[j] - x * x * sinT[j];
            underIntegral.residual[p] = f;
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
    const cosT = ts.map((t) => Math.cos(t));
    for (let i = 0, p = 0; i < xs.length; i++) {
        const x = xs[i];
        for (let j = 0; j < ts.length; j++, p++) {
            u[p] = x * x * cosT[j];
        }
    }
    return { u };
}
