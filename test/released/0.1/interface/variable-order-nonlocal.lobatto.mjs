// A solver for "Variable-order Rayleigh-Stokes, with integral conditions", with the scheme lobatto:
//
//   u_t = rl(laplacian(u), t, 1 - g) + laplacian(u) + f
//   at t = 0: u = 0
//   at x = 0: u_x = 0
//   at y = 0: u_y = 0
//   require integral(u, x, 0, 1) = t^3 * sin(1) * cos(y)
//   require integral(u, y, 0, 1) = t^3 * sin(1) * cos(x)
//   for x in [0, 1], y in [0, 1], t in [0, 1]
//   with g = (11 - cos(y * t)^2) / 11
//
//   exact u = t^3 * cos(x) * cos(y)
//   f = 3 * t^2 * cos(x) * cos(y) + 12 * cos(x) * cos(y) * t^(3 - cos(y * t)^2 / 11) / gamma(4 - cos(y * t)^2 / 11) + 2
//     * t^3 * cos(x) * cos(y)
//
//   x: collocation(legendre, n = N)
//   y: collocation(legendre, n = N)
//   t: collocation(legendre, n = N)
//
// Written by fracc. To change it, edit the model and build again.
import { collocation, derivative, fractional, gamma, legendre, parameterReader, resolutionOf, solution, solved, Space, System, tensorSolver, varying, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["N"]);
    const N = read("N", 8);
    return { N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { N } = parameters;
    const c1 = Math.sin(1);
    const xAxis = collocation({ name: "x", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "x", N), nodes: "lobatto" });
    const yAxis = collocation({ name: "y", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "y", N), nodes: "lobatto" });
    const tAxis = collocation({ name: "t", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "t", N), nodes: "radau" });
    const space = new Space(run, { x: xAxis, y: yAxis, t: tAxis }, ["u"], [
        { unknown: "u", axis: "t", end: "lo", order: 0, line: 17 },
        { unknown: "u", axis: "x", end: "nonlocal", order: 0, line: 20 },
        { unknown: "u", axis: "x", end: "lo", order: 1, line: 18 },
        { unknown: "u", axis: "y", end: "nonlocal", order: 0, line: 21 },
        { unknown: "u", axis: "y", end: "lo", order: 1, line: 19 },
    ]);
    const system = new System(space, tensorSolver);
    // at t = 0: u = 0
    const tLo = system.condition(0);
    const uAtTLo = tLo.field("u");
    // require integral(u, x, 0, 1) = t^3 * sin(1) * cos(y)
    const xNonlocal = system.condition(1);
    const integralX_uAtXNonlocal = xNonlocal.field("u", { x: { kind: "integral", lo: 0, hi: 1 } });
    // at x = 0: u_x = 0
    const xLoSlope = system.condition(2);
    const u_xAtXLoSlope = xLoSlope.field("u", { x: derivative(1) });
    // require integral(u, y, 0, 1) = t^3 * sin(1) * cos(x)
    const yNonlocal = system.condition(3);
    const integralY_uAtYNonlocal = yNonlocal.field("u", { y: { kind: "integral", lo: 0, hi: 1 } });
    // at y = 0: u_y = 0
    const yLoSlope = system.condition(4);
    const u_yAtYLoSlope = yLoSlope.field("u", { y: derivative(1) });
    const equation = system.equation("u", { line: 12 });
    const rlT_u_xx = equation.field("u", { x: derivative(2),
        t: varying((_x, y, t) => fractional("rl", Math.cos(y * t) ** 2 / 11)) });
    const rlT_u_yy = equation.field("u", { y: derivative(2),
        t: varying((_x, y, t) => fractional("rl", Math.cos(y * t) ** 2 / 11)) });
    const u_xx = equation.field("u", { x: derivative(2) });
    const u_yy = equation.field("u", { y: derivative(2) });
    const u_t = equation.field("u", { t: derivative(1) });
    system.allocate();
    const tsAtXNonlocal = xNonlocal.points("t");
    const ysAtXNonlocal = xNonlocal.points("y");
    const tsAtYNonlocal = yNonlocal.points("t");
    const xsAtYNonlocal = yNonlocal.points("x");
    const xs = equation.points("x");
    const ys = equation.points("y");
    const ts = equation.points("t");
    const factorT = tsAtXNonlocal.map((t) => t * t * t * c1);
    const cosY = ysAtXNonlocal.map((y) => Math.cos(y));
    const factorT2 = tsAtYNonlocal.map((t) => t * t * t * c1);
    const cosX = xsAtYNonlocal.map((x) => Math.cos(x));
    const cosX2 = xs.map((x) => Math.cos(x));
    const cosY2 = ys.map((y) => Math.cos(y));
    const cosX3 = xs.map((x) => 12 * Math.cos(x));
    // The matrix.
    uAtTLo.coefficient.fill(1);
    integralX_uAtXNonlocal.coefficient.fill(1);
    u_xAtXLoSlope.coefficient.fill(1);
    integralY_uAtYNonlocal.coefficient.fill(1);
    u_yAtYLoSlope.coefficient.fill(1);
    rlT_u_xx.coefficient.fill(-1);
    rlT_u_yy.coefficient.fill(-1);
    u_xx.coefficient.fill(-1);
    u_yy.coefficient.fill(-1);
    u_t.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0, p = 0; i < ysAtXNonlocal.length; i++) {
        for (let j = 0; j < tsAtXNonlocal.length; j++, p++) {
            xNonlocal.residual[p] = factorT[j] * cosY[i];
        }
    }
    for (let i = 0, p = 0; i < xsAtYNonlocal.length; i++) {
        for (let j = 0; j < tsAtYNonlocal.length; j++, p++) {
            yNonlocal.residual[p] = factorT2[j] * cosX[i];
        }
    }
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ys.length; j++) {
            const y = ys[j];
            for (let k = 0; k < ts.length; k++, p++) {
                const t = ts[k];
                const commonValue = -(Math.cos(y * t) ** 2) / 11;
                const f = 3 * t * t * cosX2[i] * cosY2[j] +
                    cosX3[i] * cosY2[j] * t ** (3 + commonValue) / gamma(4 + commonValue) + 2 * t * t * t * cosX2[i] * cosY2[j];
                equation.residual[p] = f;
            }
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
function exactSolution(_parameters, [xs, ys, ts]) {
    const u = new Float64Array(xs.length * ys.length * ts.length);
    const cosX = xs.map((x) => Math.cos(x));
    const cosY = ys.map((y) => Math.cos(y));
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ys.length; j++) {
            for (let k = 0; k < ts.length; k++, p++) {
                const t = ts[k];
                u[p] = t * t * t * cosX[i] * cosY[j];
            }
        }
    }
    return { u };
}
