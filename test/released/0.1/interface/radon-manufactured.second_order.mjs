// A solver for "Radon in soil, manufactured solution", with the scheme second_order:
//
//   d(u, t) = rl(u - c0, x, beta) - u + f
//   at t = 0: u = exact
//   at x = 0: u = c0
//   at x = 1: d(u, x) = 0
//   for x in [0, 1], t in [0, 1]
//   with c0 = exp(-t)
//
//   exact u = exp(-t) * (1 + 3 * x^2 - 2 * x^3)
//   f = -exp(-t) * (6 * x^(2 - beta) / gamma(3 - beta) - 12 * x^(3 - beta) / gamma(4 - beta))
//
//   x: differences(n = N)
//   t: crank_nicolson(n = N)
//
// Written by fracc. To change it, edit the model and build again.
import { crankNicolson, derivative, differences, fractional, gamma, initialSystem, lineSolver, parameterReader, resolutionOf, secondOrder, solution, Space, stepped, System, toeplitzSolver, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["beta", "N"]);
    const beta = read("beta", 1.8, { above: 1, atMost: 2, line: 5 });
    const N = read("N", 160);
    return { beta, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { beta, N } = parameters;
    const c1 = 6 / gamma(3 - beta);
    const c2 = -12 / gamma(4 - beta);
    const xAxis = differences({ name: "x", lo: 0, hi: 1 }, { n: resolutionOf(run, "x", N), fractional: secondOrder });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 17 },
        { unknown: "u", axis: "x", end: "hi", order: 1, line: 18 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = crankNicolson(tAxis, { n: resolutionOf(run, "t", N) }, { sizes: space.sizes, run });
    const system = new System(space, toeplitzSolver, { time: ["t", stepper] });
    // at x = 0: u = c0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: d(u, x) = 0
    const xHiSlope = system.condition(1);
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const equation = system.equation("u", { line: 11 });
    const rlX_u = equation.field("u", { x: fractional("rl", beta) });
    const u = equation.field("u");
    const u_t = equation.field("u", { t: derivative(1) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const rlX_uValues = rlX_u.values;
    const uValues = u.values;
    const u_tValues = u_t.values;
    const equationResidual = equation.residual;
    const xs = equation.points("x");
    const onConstant = equation.onConstant("u", "x", fractional("rl", beta));
    const factorX = xs.map((x) => c1 * x ** (2 - beta) + c2 * x ** (3 - beta));
    uAtXLo.coefficient[0] = 1;
    u_xAtXHiSlope.coefficient[0] = 1;
    rlX_u.coefficient.fill(-1);
    u.coefficient.fill(1);
    u_t.coefficient.fill(1);
    while (stepper.advance()) {
        const tEnd = stepper.ends[0];
        const t = stepper.times[0];
        const expT = Math.exp(-tEnd);
        const expT2 = -Math.exp(-t);
        system.readHistory();
        if (stepper.changed)
            system.factor();
        xLo.residual[0] = expT - uAtXLo.values[0];
        xHiSlope.residual[0] = -u_xAtXHiSlope.values[0];
        for (let i = 0; i < xs.length; i++) {
            const f = expT2 * factorX[i];
            equationResidual[i] = rlX_uValues[i] + expT2 * onConstant[i] - uValues[i] + f - u_tValues[i];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        exact: (grid) => exactSolution(parameters, grid),
    });
}
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const system = initialSystem(space, lineSolver);
    // at x = 0: u = c0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: d(u, x) = 0
    const xHiSlope = system.condition(1);
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const start = system.data("u", 16);
    const u = start.field("u");
    system.allocate();
    const xs = start.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    u_xAtXHiSlope.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    xLo.residual[0] = 1;
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        start.residual[i] = 1 + 3 * x * x - 2 * x * x * x;
    }
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
/** The known solution on a grid. */
function exactSolution(_parameters, [xs, ts]) {
    const u = new Float64Array(xs.length * ts.length);
    const expT = ts.map((t) => Math.exp(-t));
    const factorX = xs.map((x) => 1 + 3 * x * x - 2 * x * x * x);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            u[p] = expT[j] * factorX[i];
        }
    }
    return { u };
}
