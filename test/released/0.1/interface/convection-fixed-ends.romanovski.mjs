// A solver for "Distributed-order convection between fixed ends", with the scheme romanovski:
//
//   memory - u_xx + x * u_x + u^2 = f
//   at t = 0: u = 0
//   at x = 0: u = exact
//   at x = 1: u = exact
//   for x in [0, 1], t in [0, 1]
//   with memory = integral(gamma(3 - m) * caputo(u, t, m), m, 0, 1)
//
//   exact u = t^2 * (x^2 - x^3)
//   f = 2 * (x^2 - x^3) * definite_integral(_m -> gamma(3 - _m) * t^(2 - _m) / gamma(3 - _m), 0, 1) - t^2 * (2 - 6 * x)
//     + x * t^2 * (2 * x - 3 * x^2) + t^4 * (x^2 - x^3)^2
//
//   x: collocation(legendre, n = N)
//   t: collocation(romanovski(3, -60, power = 1/2), n = N)
//
// Written by fracc. To change it, edit the model and build again.
import { collocation, definiteIntegral, derivative, distributed, fractional, gamma, legendre, parameterReader, resolutionOf, romanovski, solution, solved, solveNonlinear, Space, System, tensorSolver, withRun, } from "fracc/runtime";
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
    const xAxis = collocation({ name: "x", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "x", N), nodes: "lobatto" });
    const tAxis = collocation({ name: "t", lo: 0, hi: 1 }, romanovski(3, -60, { power: 0.5 }), { n: resolutionOf(run, "t", N), nodes: "radau" });
    const space = new Space(run, { x: xAxis, t: tAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 18 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 18 },
        { unknown: "u", axis: "t", end: "lo", order: 0, line: 17 },
    ]);
    const system = new System(space, tensorSolver);
    // at x = 0: u = exact
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = exact
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    // at t = 0: u = 0
    const tLo = system.condition(2);
    const uAtTLo = tLo.field("u");
    const equation = system.equation("u", { line: 12 });
    const distributedT_u = equation.field("u", { t: distributed(0, 1, (m) => gamma(3 - m), (m) => fractional("caputo", m)) });
    const u_xx = equation.field("u", { x: derivative(2) });
    const u_x = equation.field("u", { x: derivative(1) });
    const u = equation.field("u");
    system.allocate();
    const distributedT_uValues = distributedT_u.values;
    const u_xxValues = u_xx.values;
    const u_xValues = u_x.values;
    const uValues = u.values;
    const ts = equation.points("t");
    const xs = equation.points("x");
    const uCoefficient = u.coefficient;
    const equationResidual = equation.residual;
    const factorX = xs.map((x) => 2 * x * x - 2 * x * x * x);
    const factorT = ts.map((t) => definiteIntegral((m) => gamma(3 - m) * t ** (2 - m) / gamma(3 - m), 0, 1));
    const factorX2 = xs.map((x) => x * (2 * x - 3 * x * x));
    const powerX = xs.map((x) => (x * x - x * x * x) ** 2);
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    uAtTLo.coefficient.fill(1);
    distributedT_u.coefficient.fill(1);
    u_xx.coefficient.fill(-1);
    for (let i = 0, p = 0; i < xs.length; i++) {
        const x = xs[i];
        for (let j = 0; j < ts.length; j++, p++) {
            u_x.coefficient[p] = x;
        }
    }
    const residual = () => {
        for (let i = 0; i < xLo.residual.length; i++) {
            xLo.residual[i] = -uAtXLo.values[i];
        }
        for (let i = 0; i < xHi.residual.length; i++) {
            xHi.residual[i] = -uAtXHi.values[i];
        }
        for (let i = 0; i < tLo.residual.length; i++) {
            tLo.residual[i] = -uAtTLo.values[i];
        }
        for (let i = 0, p = 0; i < xs.length; i++) {
            const x = xs[i];
            for (let j = 0; j < ts.length; j++, p++) {
                const t = ts[j];
                const uValuesHere = uValues[p];
                const f = factorX[i] * factorT[j] - t * t * (2 - 6 * x) + factorX2[i] * t * t + t * t * t * t * powerX[i];
                equationResidual[p] = f - distributedT_uValues[p] + u_xxValues[p] - x * u_xValues[p] -
                    uValuesHere * uValuesHere;
            }
        }
    };
    const jacobian = () => {
        for (let p = 0; p < uCoefficient.length; p++) {
            uCoefficient[p] = 2 * uValues[p];
        }
    };
    solveNonlinear(system, residual, jacobian);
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
    const factorX = xs.map((x) => x * x - x * x * x);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            u[p] = t * t * factorX[i];
        }
    }
    return { u };
}
