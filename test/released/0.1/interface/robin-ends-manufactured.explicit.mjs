// A solver for "Diffusion with Robin ends, manufactured solution", with the scheme explicit:
//
//   d(u, t) = caputo(u, x, alpha) + q
//   at t = 0: u = exact
//   at x = 0: u - d(u, x) = 0
//   at x = 1: u + d(u, x) = 0
//   for x in [0, 1], t in [0, 1]
//
//   exact u = exp(-t) * (1 + x - 0.75 * x^3)
//   q = 4.5 * exp(-t) * x^(3 - alpha) / gamma(4 - alpha) - exp(-t) * (1 + x - 0.75 * x^3)
//
//   x: differences(n = N, fractional = l2)
//   t: l1(n = 2 * N^2, explicit = true)
//
// Written by fracc. To change it, edit the model and build again.
import { amplification, bandedSolver, checkStepLimit, derivative, differences, fractional, gamma, initialSystem, l1, l2, parameterReader, resolutionOf, solution, Space, stepped, System, toeplitzSolver, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["alpha", "N"]);
    const alpha = read("alpha", 1.8, { above: 1, atMost: 2, line: 6 });
    const N = read("N", 80);
    return { alpha, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { alpha, N } = parameters;
    const c1 = 4.5 / gamma(4 - alpha);
    const xAxis = differences({ name: "x", lo: 0, hi: 1 }, { n: resolutionOf(run, "x", N), fractional: l2, leastPower: { lo: 3 - alpha } });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 1, line: 17 },
        { unknown: "u", axis: "x", end: "hi", order: 1, line: 18 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = l1(tAxis, { n: resolutionOf(run, "t", 2 * N * N), explicit: true }, { sizes: space.sizes, run });
    const system = new System(space, toeplitzSolver, { time: ["t", stepper] });
    // at x = 0: u - d(u, x) = 0
    const xLoSlope = system.condition(0);
    const uAtXLoSlope = xLoSlope.field("u");
    const u_xAtXLoSlope = xLoSlope.field("u", { x: derivative(1) });
    // at x = 1: u + d(u, x) = 0
    const xHiSlope = system.condition(1);
    const uAtXHiSlope = xHiSlope.field("u");
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const equation = system.equation("u", { line: 11 });
    const caputoX_u = equation.field("u", { x: fractional("caputo", alpha) });
    const u_t = equation.field("u", { t: derivative(1) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const caputoX_uValues = caputoX_u.values;
    const u_tValues = u_t.values;
    const equationResidual = equation.residual;
    const xs = equation.points("x");
    const factorX = xs.map((x) => 1 + x - 0.75 * x * x * x);
    const powerX = xs.map((x) => x ** (3 - alpha));
    uAtXLoSlope.coefficient[0] = 1;
    u_xAtXLoSlope.coefficient[0] = -1;
    uAtXHiSlope.coefficient[0] = 1;
    u_xAtXHiSlope.coefficient[0] = 1;
    caputoX_u.coefficient.fill(-1);
    u_t.coefficient.fill(1);
    const growth = amplification(system, [caputoX_u]);
    while (stepper.advance()) {
        const t = stepper.times[0];
        const expT = -Math.exp(-t);
        const expT2 = c1 * Math.exp(-t);
        system.readHistory();
        if (stepper.changed)
            system.factor();
        checkStepLimit(stepper, growth, system.state.length);
        xLoSlope.residual[0] = u_xAtXLoSlope.values[0] - uAtXLoSlope.values[0];
        xHiSlope.residual[0] = -uAtXHiSlope.values[0] - u_xAtXHiSlope.values[0];
        for (let i = 0; i < xs.length; i++) {
            const q = expT * factorX[i] + expT2 * powerX[i];
            equationResidual[i] = caputoX_uValues[i] + q - u_tValues[i];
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
    const system = initialSystem(space, bandedSolver);
    // at x = 0: u - d(u, x) = 0
    const xLoSlope = system.condition(0);
    const uAtXLoSlope = xLoSlope.field("u");
    const u_xAtXLoSlope = xLoSlope.field("u", { x: derivative(1) });
    // at x = 1: u + d(u, x) = 0
    const xHiSlope = system.condition(1);
    const uAtXHiSlope = xHiSlope.field("u");
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const start = system.data("u", 16);
    const u = start.field("u");
    system.allocate();
    const xs = start.points("x");
    // The matrix.
    uAtXLoSlope.coefficient[0] = 1;
    u_xAtXLoSlope.coefficient[0] = -1;
    uAtXHiSlope.coefficient[0] = 1;
    u_xAtXHiSlope.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        start.residual[i] = 1 + x - 0.75 * x * x * x;
    }
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
/** The known solution on a grid. */
function exactSolution(_parameters, [xs, ts]) {
    const u = new Float64Array(xs.length * ts.length);
    const expT = ts.map((t) => Math.exp(-t));
    const factorX = xs.map((x) => 1 + x - 0.75 * x * x * x);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            u[p] = expT[j] * factorX[i];
        }
    }
    return { u };
}
