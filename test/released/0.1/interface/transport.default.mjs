// A solver for this model:
//
//   u_t = rl(u, x, 1.02)
//   at t = 0: u = x^2 * (1 - x)^2
//   at x = 0: u = 0
//   at x = 1: u_x = 0
//   for x in [0, 1], t in [0, 0.2]
//
//   x: piecewise(n = 8, levels = 3)
//   t: l1(n = 8)
//
// Written by fracc. To change it, edit the model and build again.
import { denseSolver, derivative, fractional, initialSystem, l1, parameterReader, piecewise, resolutionOf, solution, Space, stepped, System, withRun, } from "fracc/runtime";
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
    const xAxis = piecewise({ name: "x", lo: 0, hi: 1 }, { n: resolutionOf(run, "x", 8), levels: 3, transports: true, nonlocal: true, start: "lo" });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 5 },
        { unknown: "u", axis: "x", end: "hi", order: 1, line: 6 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 0.2 };
    const stepper = l1(tAxis, { n: resolutionOf(run, "t", 8) }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u_x = 0
    const xHiSlope = system.condition(1);
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const equation = system.equation("u", { line: 3 });
    const rlX_u = equation.field("u", { x: fractional("rl", 1.02) });
    const u_t = equation.field("u", { t: derivative(1) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const rlX_uValues = rlX_u.values;
    const u_tValues = u_t.values;
    const equationResidual = equation.residual;
    uAtXLo.coefficient[0] = 1;
    u_xAtXHiSlope.coefficient[0] = 1;
    rlX_u.coefficient.fill(-1);
    u_t.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        xLo.residual[0] = -uAtXLo.values[0];
        xHiSlope.residual[0] = -u_xAtXHiSlope.values[0];
        for (let i = 0; i < equationResidual.length; i++) {
            equationResidual[i] = rlX_uValues[i] - u_tValues[i];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const system = initialSystem(space, denseSolver);
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    const start = system.data("u", 4);
    const u = start.field("u");
    system.allocate();
    const xs = start.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        start.residual[i] = x * x * (1 - x) ** 2;
    }
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
