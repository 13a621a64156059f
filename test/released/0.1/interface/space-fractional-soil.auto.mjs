// A solver for this model, with the scheme auto:
//
//   d(u, t) = caputo(u, x, 1.8)
//   at t = 0: u = 0
//   at x = 0: u = 1
//   at x = 1: d(u, x) = 0
//   for x in [0, 1], t in [0, 0.05]
//
//   x: piecewise, refined to the tolerance
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, denseSolver, derivative, fractional, initialSystem, parameterReader, piecewise, refine, solution, Space, stepped, System, tensorSolver, withExactStart, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "fractional" }, { name: "t", method: "elements" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = piecewise({ name: "x", lo: 0, hi: 1 }, { n: resolution.degrees["x"], levels: resolution.levels["x"], nonlocal: true, start: "lo", anchor: "lo" });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 7 },
        { unknown: "u", axis: "x", end: "hi", order: 1, line: 8 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 0.05 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, tensorSolver, { time: ["t", stepper] });
    // at x = 0: u = 1
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: d(u, x) = 0
    const xHiSlope = system.condition(1);
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const equation = system.equation("u", { line: 5 });
    const caputoX_u = equation.field("u", { x: fractional("caputo", 1.8) });
    const u_t = equation.field("u", { t: derivative(1) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const caputoX_uValues = caputoX_u.values;
    const u_tValues = u_t.values;
    const equationResidual = equation.residual;
    uAtXLo.coefficient.fill(1);
    u_xAtXHiSlope.coefficient.fill(1);
    caputoX_u.coefficient.fill(-1);
    u_t.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < xLo.residual.length; i++) {
            xLo.residual[i] = 1 - uAtXLo.values[i];
        }
        for (let i = 0; i < xHiSlope.residual.length; i++) {
            xHiSlope.residual[i] = -u_xAtXHiSlope.values[i];
        }
        for (let p = 0; p < equationResidual.length; p++) {
            equationResidual[p] = caputoX_uValues[p] - u_tValues[p];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(withExactStart(stepped(space, tAxis, stepper.finish()), space, [() => 0]), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const system = initialSystem(space, denseSolver);
    // at x = 0: u = 1
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    const start = system.data("u", 6);
    const u = start.field("u");
    system.allocate();
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    xLo.residual[0] = 1;
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
