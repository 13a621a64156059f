// A solver for "Riemann-Liouville telegraph equation with a final value", with the scheme finer:
//
//   rl(u, t, a) + rl(u, t, a - 1) + u = u_xx + f
//   at t = 0: u = exact
//   at t = 1: u = exact
//   at x = 0: u = exact
//   at x = 1: u = exact
//   for x in [0, 1], t in [0, 1]
//
//   exact u = exp(-t) * sinh(x)
//   f = sinh(x) * if(t == 0, limit_at_zero(_s -> _s^(-a) * mittag_leffler(1, 1 - a, -_s)), t^(-a) * mittag_leffler(1, 1
//     - a, -t)) + sinh(x) * if(t == 0, limit_at_zero(_s -> _s^(1 - a) * mittag_leffler(1, 2 - a, -_s)), t^(1 - a) *
//     mittag_leffler(1, 2 - a, -t))
//
//   x: galerkin(legendre, n = 12)
//   t: galerkin(legendre, n = 12)
//
// Written by fracc. To change it, edit the model and build again.
import { derivative, fractional, galerkin, gamma, legendre, limitAtZero, mittagLeffler, parameterReader, resolutionOf, solution, solved, Space, System, tensorSolver, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a", "N"]);
    const a = read("a", 1.6, { above: 1, atMost: 2, line: 7 });
    const N = read("N", 5);
    return { a, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a } = parameters;
    const c1 = Math.exp(-1);
    const c2 = Math.sinh(1);
    const c3 = 1 / gamma(1 - a);
    const c4 = -1 / gamma(2 - a);
    const c5 = -Math.exp(-1);
    const c6 = Math.exp(-1) * Math.sinh(1);
    const c7 = 1 / gamma(2 - a);
    const c8 = -1 / gamma(3 - a);
    const c9 = -Math.exp(-1) * Math.sinh(1);
    const c10 = -Math.sinh(1);
    const xAxis = galerkin({ name: "x", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "x", 12) });
    const tAxis = galerkin({ name: "t", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "t", 12), singular: { lo: true, hi: false }, unbounded: { lo: true, hi: false } });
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
    const rlT_u = equation.field("u", { t: fractional("rl", a) });
    const rlT_u2 = equation.field("u", { t: fractional("rl", a - 1) });
    const u = equation.field("u");
    system.allocate();
    const xs = equation.points("x");
    const ts = equation.points("t");
    const sinhX = xs.map((x) => Math.sinh(x));
    const factorT = ts.map((t) => t === 0 ? limitAtZero((s) => s ** (-a) * mittagLeffler(1, 1 - a, -s)) :
        t ** (-a) * mittagLeffler(1, 1 - a, -t));
    const factorT2 = ts.map((t) => t === 0 ? limitAtZero((s) => s ** (1 - a) * mittagLeffler(1, 2 - a, -s)) :
        t ** (1 - a) * mittagLeffler(1, 2 - a, -t));
    const factorT3 = ts.map((t) => t * c1);
    const factorT4 = ts.map((t) => t === 0 ? limitAtZero((s) => c2 * s ** (-a) * mittagLeffler(1, 1 - a, -s)) :
        c2 * t ** (-a) * mittagLeffler(1, 1 - a, -t));
    const sinhX2 = xs.map((x) => x * c2 - Math.sinh(x));
    const factorT5 = ts.map((t) => (t === 0 ? limitAtZero((s) => c3 * s ** (-a)) : c3 * t ** (-a)) +
        (t === 0 ? limitAtZero((s) => c4 * s ** (1 - a)) : c4 * t ** (1 - a)));
    const sinhX3 = xs.map((x) => c5 * Math.sinh(x) + c6 * x);
    const factorT6 = ts.map((t) => t === 0 ? limitAtZero((s) => c7 * s ** (1 - a)) : c7 * t ** (1 - a));
    const factorT7 = ts.map((t) => t === 0 ? limitAtZero((s) => c2 * s ** (1 - a) * mittagLeffler(1, 2 - a, -s)) :
        c2 * t ** (1 - a) * mittagLeffler(1, 2 - a, -t));
    const factorT8 = ts.map((t) => (t === 0 ? limitAtZero((s) => c7 * s ** (1 - a)) : c7 * t ** (1 - a)) +
        c8 * t ** (2 - a));
    const sinhX4 = xs.map((x) => c8 * (c1 * Math.sinh(x) + c9 * x));
    const powerT = ts.map((t) => t ** (2 - a));
    const factorX = xs.map((x) => c10 * x);
    const expT = ts.map((t) => Math.exp(-t));
    const sinhX5 = xs.map((x) => Math.sinh(x) + c10 * x);
    const sinhX6 = xs.map((x) => c1 * Math.sinh(x) + c9 * x);
    // The matrix.
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    uAtTLo.coefficient.fill(1);
    uAtTHi.coefficient.fill(1);
    u_xx.coefficient.fill(-1);
    rlT_u.coefficient.fill(1);
    rlT_u2.coefficient.fill(1);
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0, p = 0; i < xs.length; i++) {
        const x = xs[i];
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            const f = sinhX[i] * factorT[j] + sinhX[i] * factorT2[j];
            equation.residual[p] = (1 - t) * sinhX[i] + factorT3[j] * sinhX[i] + f - x * factorT4[j] +
                sinhX2[i] * factorT5[j] + sinhX3[i] * factorT6[j] - x * factorT7[j] + sinhX2[i] * factorT8[j] +
                sinhX4[i] * powerT[j] + factorX[i] * expT[j] + (t - 1) * sinhX5[i] - t * sinhX6[i];
        }
    }
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        lift: (grid) => boundaryLift(parameters, grid),
        exact: (grid) => exactSolution(parameters, grid),
    });
}
/** The boundary values, interpolated across a grid. The discrete equations are for the rest. */
function boundaryLift(_parameters, [xs, ts]) {
    const c1 = Math.sinh(1);
    const c2 = -Math.sinh(1);
    const c3 = Math.exp(-1);
    const c4 = -Math.exp(-1) * Math.sinh(1);
    const u = new Float64Array(xs.length * ts.length);
    const factorX = xs.map((x) => x * c1);
    const expT = ts.map((t) => Math.exp(-t));
    const sinhX = xs.map((x) => Math.sinh(x) + c2 * x);
    const sinhX2 = xs.map((x) => c3 * Math.sinh(x) + c4 * x);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            u[p] = factorX[i] * expT[j] + (1 - t) * sinhX[i] + t * sinhX2[i];
        }
    }
    return { u };
}
/** The known solution on a grid. */
function exactSolution(_parameters, [xs, ts]) {
    const u = new Float64Array(xs.length * ts.length);
    const expT = ts.map((t) => Math.exp(-t));
    const sinhX = xs.map((x) => Math.sinh(x));
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            u[p] = expT[j] * sinhX[i];
        }
    }
    return { u };
}
