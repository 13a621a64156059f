// A solver for this model:
//
//   caputo(u, t, 0.3 + x * t / 2) = u_xx + f
//   at t = 0: u = 0
//   at x = 0: u = exact
//   require integral(u, x, 0, 1) = exact
//   for x in [0, 1], t in [0, 1]
//
//   exact u = t^2 * exp(x)
//   f = 2 * exp(x) * t^(1.7 - x * t / 2) / gamma(2.7 - x * t / 2) - t^2 * exp(x)
//
//   x: tau(chebyshev, n = 10)
//   t: collocation(jacobi(1/2, 0), n = 4)
//
// Written by fracc. To change it, edit the model and build again.
import { chebyshev, collocation, definiteIntegral, derivative, fractional, gamma, jacobi, parameterReader, resolutionOf, solution, solved, Space, System, tau, tensorSolver, varying, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const c1 = definiteIntegral((x) => Math.exp(x), 0, 1);
    const xAxis = tau({ name: "x", lo: 0, hi: 1 }, chebyshev(), { n: resolutionOf(run, "x", 10) });
    const tAxis = collocation({ name: "t", lo: 0, hi: 1 }, jacobi(0.5, 0), { n: resolutionOf(run, "t", 4), nodes: "radau" });
    const space = new Space(run, { x: xAxis, t: tAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 7 },
        { unknown: "u", axis: "t", end: "lo", order: 0, line: 6 },
        { unknown: "u", axis: "x", end: "nonlocal", order: 0, line: 8 },
    ]);
    const system = new System(space, tensorSolver);
    // at x = 0: u = exact
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at t = 0: u = 0
    const tLo = system.condition(1);
    const uAtTLo = tLo.field("u");
    // require integral(u, x, 0, 1) = exact
    const xNonlocal = system.condition(2);
    const integralX_uAtXNonlocal = xNonlocal.field("u", { x: { kind: "integral", lo: 0, hi: 1 } });
    const equation = system.equation("u", { line: 3 });
    const u_xx = equation.field("u", { x: derivative(2) });
    const caputoT_u = equation.field("u", { t: varying((x, t) => fractional("caputo", 0.3 + x * t / 2)) });
    system.allocate();
    const tsAtXLo = xLo.points("t");
    const tsAtXNonlocal = xNonlocal.points("t");
    const xs = equation.points("x");
    const ts = equation.points("t");
    const expX = xs.map((x) => 2 * Math.exp(x));
    const expX2 = xs.map((x) => Math.exp(x));
    // The matrix.
    uAtXLo.coefficient.fill(1);
    uAtTLo.coefficient.fill(1);
    integralX_uAtXNonlocal.coefficient.fill(1);
    u_xx.coefficient.fill(-1);
    caputoT_u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < tsAtXLo.length; i++) {
        const t = tsAtXLo[i];
        xLo.residual[i] = t * t;
    }
    for (let i = 0; i < tsAtXNonlocal.length; i++) {
        const t = tsAtXNonlocal[i];
        xNonlocal.residual[i] = t * t * c1;
    }
    for (let i = 0, p = 0; i < xs.length; i++) {
        const x = xs[i];
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            const f = expX[i] * t ** (1.7 - x * t / 2) / gamma(2.7 - x * t / 2) - t * t * expX2[i];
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
    const expX = xs.map((x) => Math.exp(x));
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            u[p] = t * t * expX[i];
        }
    }
    return { u };
}
