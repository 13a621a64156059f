// A solver for this model, with the scheme auto:
//
//   caputo(u, t, 0.5) = u_xx
//   at t = 0: u = 300
//   at x = 0: d(u, x) = -1
//   at x = 1: d(u, x) = 0
//   for x in [0, 1], t in [0, 1]
//
//   x: piecewise, refined to the tolerance
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, denseSolver, derivative, fractional, initialSystem, parameterReader, piecewise, refine, solution, Space, stepped, System, tensorSolver, withExactStart, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "onePiece" }, { name: "t", method: "elements" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = piecewise({ name: "x", lo: 0, hi: 1 }, { n: resolution.degrees["x"], levels: resolution.levels["x"] });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 1, line: 7 },
        { unknown: "u", axis: "x", end: "hi", order: 1, line: 8 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, tensorSolver, { time: ["t", stepper] });
    // at x = 0: d(u, x) = -1
    const xLoSlope = system.condition(0);
    const u_xAtXLoSlope = xLoSlope.field("u", { x: derivative(1) });
    // at x = 1: d(u, x) = 0
    const xHiSlope = system.condition(1);
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const equation = system.equation("u", { line: 5 });
    const u_xx = equation.field("u", { x: derivative(2) });
    const caputoT_u = equation.field("u", { t: fractional("caputo", 0.5) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const u_xxValues = u_xx.values;
    const caputoT_uValues = caputoT_u.values;
    const equationResidual = equation.residual;
    u_xAtXLoSlope.coefficient.fill(1);
    u_xAtXHiSlope.coefficient.fill(1);
    u_xx.coefficient.fill(-1);
    caputoT_u.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < xLoSlope.residual.length; i++) {
            xLoSlope.residual[i] = -1 - u_xAtXLoSlope.values[i];
        }
        for (let i = 0; i < xHiSlope.residual.length; i++) {
            xHiSlope.residual[i] = -u_xAtXHiSlope.values[i];
        }
        for (let p = 0; p < equationResidual.length; p++) {
            equationResidual[p] = u_xxValues[p] - caputoT_uValues[p];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(withExactStart(stepped(space, tAxis, stepper.finish()), space, [() => 300]), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const system = initialSystem(space, denseSolver);
    const start = system.data("u", 6);
    const u = start.field("u");
    system.allocate();
    // The matrix.
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    start.residual.fill(300);
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
