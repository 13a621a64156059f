// A solver for this model, with the scheme auto:
//
//   y_t = if(y < 0.5, 2, 1) + exp(-((t - 0.7) / 0.002)^2)
//   at t = 0: y = 0
//   for t in [0, 1]
//
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, denseSolver, derivative, initialSystem, Newton, parameterReader, refine, solution, Space, stepped, System, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "t", method: "elements" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const space = new Space(run, {}, ["y"]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance,
        peaks: [(t) => -((500 * t - 350) ** 2)], reactive: true }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 3 });
    const y = equation.field("y");
    const y_t = equation.field("y", { t: derivative(1) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const yValues = y.values;
    const y_tValues = y_t.values;
    const equationResidual = equation.residual;
    const ts = equation.points("t");
    y.coefficient.fill(0);
    y_t.coefficient.fill(1);
    const newton = new Newton(system);
    while (stepper.advance()) {
        const factorT = ts.map((t) => Math.exp(-((500 * t - 350) ** 2)));
        const residual = () => {
            for (let i = 0; i < ts.length; i++) {
                equationResidual[i] = (yValues[i] < 0.5 ? 2 : 1) + factorT[i] - y_tValues[i];
            }
        };
        const jacobian = () => undefined;
        if (newton.step(residual, jacobian))
            stepper.accept(system.state);
    }
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["y"],
        parameters,
        warnings: run.warnings,
    });
}
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const system = initialSystem(space, denseSolver);
    const start = system.data("y", 4);
    const y = start.field("y");
    system.allocate();
    // The matrix.
    y.coefficient[0] = 1;
    system.factor();
    // The right side.
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
