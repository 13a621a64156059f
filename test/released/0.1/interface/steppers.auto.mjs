// A solver for this model, with the scheme auto:
//
//   caputo(y, t, a) + rl_integral(y, t, 0.3) = -y + if(sin(5 * t) > 0, 1, 0) + if(t < 0.3, 1, 0)
//   at t = 0: y = 1
//   for t in [0, 1]
//
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, denseSolver, fractional, initialSystem, InputError, parameterReader, refine, shown, solution, Space, stepped, System, wholeOrder, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    const { tol } = checkParameters(given);
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "t", method: "elements" }], tolerance: tol }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a", "tol"]);
    const a = read("a", 0.6);
    const tol = read("tol", 1e-7);
    if (!(a >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`caputo\` is ${shown(a)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (wholeOrder(Math.max(a, -0.3)) > 1) {
        throw new InputError("missing-condition", `too few conditions on \`y\` in t: an order of ${shown(Math.max(a, -0.3))} needs ${shown(wholeOrder(Math.max(a, -0.3)))}, and the model gives 1`, "add one, such as `at t = 0: d(y, t) = 0`", 4);
    }
    if (wholeOrder(Math.max(a, -0.3)) < 1) {
        throw new InputError("extra-condition", `too many conditions on \`y\` in t: an order of ${shown(Math.max(a, -0.3))} needs ${shown(wholeOrder(Math.max(a, -0.3)))}, and the model gives 1`, "remove one, or end it with a test such as `when max(a, -0.3) > 0`", 5);
    }
    return { a, tol };
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const { a } = parameters;
    const space = new Space(run, {}, ["y"]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance,
        breaks: [0.3], switches: [(t) => Math.sin(5 * t)] }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 4 });
    const y = equation.field("y");
    const caputoT_y = equation.field("y", { t: fractional("caputo", a) });
    const rl_integralT_y = equation.field("y", { t: fractional("rl_integral", 0.3) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const yValues = y.values;
    const caputoT_yValues = caputoT_y.values;
    const rl_integralT_yValues = rl_integralT_y.values;
    const equationResidual = equation.residual;
    const ts = equation.points("t");
    y.coefficient.fill(1);
    caputoT_y.coefficient.fill(1);
    rl_integralT_y.coefficient.fill(1);
    while (stepper.advance()) {
        const sinT = ts.map((t) => (Math.sin(5 * t) > 0 ? 1 : 0) + (t < 0.3 ? 1 : 0));
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < ts.length; i++) {
            equationResidual[i] = sinT[i] - yValues[i] - caputoT_yValues[i] - rl_integralT_yValues[i];
        }
        system.solve();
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
    const start = system.data("y", 5);
    const y = start.field("y");
    system.allocate();
    // The matrix.
    y.coefficient[0] = 1;
    system.factor();
    // The right side.
    start.residual[0] = 1;
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
