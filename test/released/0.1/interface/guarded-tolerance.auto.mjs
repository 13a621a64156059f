// A solver for this model, with the scheme auto:
//
//   rl(y, t, a) = 1 - y
//   at t = 0: y = 0
//   for t in [0, 1]
//
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, denseSolver, fractional, initialSystem, InputError, parameterReader, refine, shown, solution, Space, startRun, stepped, System, wholeOrder, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    const { tol } = checkParameters(given, startRun(options));
    return refine((resolution, run) => solveScheme(checkParameters(given, run), run, resolution), { axes: [{ name: "t", method: "elements" }], tolerance: tol }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given, run) {
    const read = parameterReader(given, ["a", "tol"]);
    const a = read("a", 0.6);
    const tol = read("tol", 0.000001);
    if (!(a >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`rl\` is ${shown(a)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (Math.max(wholeOrder(a) - 1, 0) > 1) {
        throw new InputError("missing-condition", `too few conditions on \`y\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives 1`, "add one, such as `at t = 0: d(y, t) = 0`", 4);
    }
    if (wholeOrder(a) > 1 && Math.max(wholeOrder(a) - 1, 0) <= 1) {
        run.warnings.push({ code: "missing-rl-condition",
            message: `too few conditions on \`y\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives 1`,
            help: "the solution may not be unique; add one, such as `at t = 0: d(y, t) = 0`", line: 4 });
    }
    if (wholeOrder(a) < 1) {
        throw new InputError("extra-condition", `too many conditions on \`y\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives 1`, "remove one, or end it with a test such as `when a > 0`", 5);
    }
    return { a, tol };
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const { a } = parameters;
    const space = new Space(run, {}, ["y"]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 4 });
    const y = equation.field("y");
    const rlT_y = equation.field("y", { t: fractional("rl", a) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const yValues = y.values;
    const rlT_yValues = rlT_y.values;
    const equationResidual = equation.residual;
    y.coefficient.fill(1);
    rlT_y.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < equationResidual.length; i++) {
            equationResidual[i] = 1 - yValues[i] - rlT_yValues[i];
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
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
