// A solver for "Caputo-Fabrizio and Riesz diffusion in a square", with the scheme petrov_galerkin:
//
//   caputo_fabrizio(u, t, a) = riesz(u, x, bx) + riesz(u, y, by) + f
//   at t = 0: u = exact
//   at x = 0: u = 0
//   at x = 1: u = 0
//   at y = 0: u = 0
//   at y = 1: u = 0
//   for x in [0, 1], y in [0, 1], t in [0, 1]
//   with bump(z) = z^2 * (1 - z)^2
//
//   exact u = exp(-a * t / (1 - a)) * x^2 * (1 - x)^2 * y^2 * (1 - y)^2
//   f = -x^2 * (1 - x)^2 * y^2 * (1 - y)^2 * a * exp(-a * t / (1 - a)) * t / (1 - a)^2 - exp(-a * t / (1 - a)) * y^2 *
//     (1 - y)^2 * if(abs(bx - 1) < 0.01, across_order_one(_order -> -(2 * x^(2 - _order) / gamma(3 - _order) - 12 *
//     x^(3 - _order) / gamma(4 - _order) + 24 * x^(4 - _order) / gamma(5 - _order) + 2 * (1 - x)^(2 - _order) / gamma(3
//     - _order) - 12 * (1 - x)^(3 - _order) / gamma(4 - _order) + 24 * (1 - x)^(4 - _order) / gamma(5 - _order)) / (2 *
//     cos(pi * _order / 2)), bx), -(2 * x^(2 - bx) / gamma(3 - bx) - 12 * x^(3 - bx) / gamma(4 - bx) + 24 * x^(4 - bx)
//     / gamma(5 - bx) + 2 * (1 - x)^(2 - bx) ...
//
//   x: least_squares(laguerre, test = chebyshev_u, n = N)
//   y: least_squares(laguerre, test = chebyshev_u, n = N)
//   t: least_squares(laguerre, test = chebyshev, n = N)
//
// Written by fracc. To change it, edit the model and build again.
import { acrossOrderOne, chebyshev, chebyshevU, fractional, gamma, laguerre, leastSquares, leastSquaresSolver, parameterReader, resolutionOf, solution, solved, Space, System, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a", "bx", "by", "N"]);
    const a = read("a", 0.7, { above: 0, below: 1, line: 7 });
    const bx = read("bx", 1.8, { above: 1, below: 2, line: 8 });
    const by = read("by", 1.7, { above: 1, below: 2, line: 8 });
    const N = read("N", 7);
    return { a, bx, by, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a, bx, by, N } = parameters;
    const c1 = -a / (1 - a) ** 2;
    const c2 = -a / (1 - a);
    const c3 = Math.abs(bx - 1);
    const c4 = -1 / (2 * Math.cos(Math.PI * bx / 2));
    const c5 = 2 / gamma(3 - bx);
    const c6 = -12 / gamma(4 - bx);
    const c7 = 24 / gamma(5 - bx);
    const c8 = Math.abs(by - 1);
    const c9 = -1 / (2 * Math.cos(Math.PI * by / 2));
    const c10 = 2 / gamma(3 - by);
    const c11 = -12 / gamma(4 - by);
    const c12 = 24 / gamma(5 - by);
    const xAxis = leastSquares({ name: "x", lo: 0, hi: 1 }, laguerre(), { n: resolutionOf(run, "x", N), test: chebyshevU(), singular: { lo: true, hi: true },
        unbounded: { lo: true, hi: true } });
    const yAxis = leastSquares({ name: "y", lo: 0, hi: 1 }, laguerre(), { n: resolutionOf(run, "y", N), test: chebyshevU(), singular: { lo: true, hi: true },
        unbounded: { lo: true, hi: true } });
    const tAxis = leastSquares({ name: "t", lo: 0, hi: 1 }, laguerre(), { n: resolutionOf(run, "t", N), test: chebyshev(), singular: { lo: true, hi: false } });
    const space = new Space(run, { x: xAxis, y: yAxis, t: tAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 20 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 20 },
        { unknown: "u", axis: "y", end: "lo", order: 0, line: 21 },
        { unknown: "u", axis: "y", end: "hi", order: 0, line: 21 },
        { unknown: "u", axis: "t", end: "lo", order: 0, line: 19 },
    ]);
    const system = new System(space, leastSquaresSolver, { leastSquares: true });
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    // at y = 0: u = 0
    const yLo = system.condition(2);
    const uAtYLo = yLo.field("u");
    // at y = 1: u = 0
    const yHi = system.condition(3);
    const uAtYHi = yHi.field("u");
    // at t = 0: u = exact
    const tLo = system.condition(4);
    const uAtTLo = tLo.field("u");
    const equation = system.equation("u", { line: 14 });
    const rieszX_u = equation.field("u", { x: fractional("riesz", bx) });
    const rieszY_u = equation.field("u", { y: fractional("riesz", by) });
    const caputo_fabrizioT_u = equation.field("u", { t: fractional("caputo_fabrizio", a) });
    system.allocate();
    const xsAtTLo = tLo.points("x");
    const ysAtTLo = tLo.points("y");
    const xs = equation.points("x");
    const ys = equation.points("y");
    const ts = equation.points("t");
    const powerX = xsAtTLo.map((x) => x * x * (1 - x) ** 2);
    const powerY = ysAtTLo.map((y) => y * y * (1 - y) ** 2);
    const powerX2 = xs.map((x) => c1 * x * x * (1 - x) ** 2);
    const powerY2 = ys.map((y) => y * y * (1 - y) ** 2);
    const expT = ts.map((t) => Math.exp(c2 * t) * t);
    const expT2 = ts.map((t) => -Math.exp(c2 * t));
    const factorX = xs.map((x) => c3 < 0.01 ?
        acrossOrderOne((order) => -(2 * x ** (2 - order) / gamma(3 - order) - 12 * x ** (3 - order) / gamma(4 - order) +
            24 * x ** (4 - order) / gamma(5 - order) + 2 * (1 - x) ** (2 - order) / gamma(3 - order) -
            12 * (1 - x) ** (3 - order) / gamma(4 - order) + 24 * (1 - x) ** (4 - order) / gamma(5 - order)) /
            (2 * Math.cos(Math.PI * order / 2)), bx) :
        c4 * (c5 * x ** (2 - bx) + c6 * x ** (3 - bx) + c7 * x ** (4 - bx) + c5 * (1 - x) ** (2 - bx) +
            c6 * (1 - x) ** (3 - bx) + c7 * (1 - x) ** (4 - bx)));
    const powerX3 = xs.map((x) => x * x * (1 - x) ** 2);
    const factorY = ys.map((y) => c8 < 0.01 ?
        acrossOrderOne((order) => -(2 * y ** (2 - order) / gamma(3 - order) - 12 * y ** (3 - order) / gamma(4 - order) +
            24 * y ** (4 - order) / gamma(5 - order) + 2 * (1 - y) ** (2 - order) / gamma(3 - order) -
            12 * (1 - y) ** (3 - order) / gamma(4 - order) + 24 * (1 - y) ** (4 - order) / gamma(5 - order)) /
            (2 * Math.cos(Math.PI * order / 2)), by) :
        c9 * (c10 * y ** (2 - by) + c11 * y ** (3 - by) + c12 * y ** (4 - by) + c10 * (1 - y) ** (2 - by) +
            c11 * (1 - y) ** (3 - by) + c12 * (1 - y) ** (4 - by)));
    // The matrix.
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    uAtYLo.coefficient.fill(1);
    uAtYHi.coefficient.fill(1);
    uAtTLo.coefficient.fill(1);
    rieszX_u.coefficient.fill(-1);
    rieszY_u.coefficient.fill(-1);
    caputo_fabrizioT_u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0, p = 0; i < xsAtTLo.length; i++) {
        for (let j = 0; j < ysAtTLo.length; j++, p++) {
            tLo.residual[p] = powerX[i] * powerY[j];
        }
    }
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ys.length; j++) {
            for (let k = 0; k < ts.length; k++, p++) {
                const f = powerX2[i] * powerY2[j] * expT[k] + expT2[k] * powerY2[j] * factorX[i] +
                    expT2[k] * powerX3[i] * factorY[j];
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
function exactSolution(parameters, [xs, ys, ts]) {
    const { a } = parameters;
    const c1 = -a / (1 - a);
    const u = new Float64Array(xs.length * ys.length * ts.length);
    const expT = ts.map((t) => Math.exp(c1 * t));
    const powerX = xs.map((x) => x * x * (1 - x) ** 2);
    const powerY = ys.map((y) => y * y * (1 - y) ** 2);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ys.length; j++) {
            for (let k = 0; k < ts.length; k++, p++) {
                u[p] = expT[k] * powerX[i] * powerY[j];
            }
        }
    }
    return { u };
}
