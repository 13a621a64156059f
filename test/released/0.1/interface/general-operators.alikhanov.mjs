// A solver for this model, with the scheme alikhanov:
//
//   caputo(y, t, 0.6, tempered = 1) + integral(if(m < 0.5, 1, 2) * caputo(y, t, m), m, 0.1, 0.9) = t^0.5 - y
//   at t = 0: y = 0
//   for t in [0, 1]
//
//   t: alikhanov(n = 32)
//
// Written by fracc. To change it, edit the model and build again.
import { alikhanov, denseSolver, distributed, fractional, generalOperators, initialSystem, parameterReader, resolutionOf, solution, Space, stepped, System, withRun, } from "fracc/runtime";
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
    const space = new Space(run, {}, ["y"]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = alikhanov(tAxis, { n: resolutionOf(run, "t", 32), general: generalOperators, roughSource: true }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 3 });
    const y = equation.field("y");
    const caputoT_y = equation.field("y", { t: fractional("caputo", 0.6, { tempered: 1 }) });
    const distributedT_y = equation.field("y", { t: distributed(0.1, 0.9, (m) => m < 0.5 ? 1 : 2, (m) => fractional("caputo", m), [0.5]) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    y.coefficient[0] = 1;
    caputoT_y.coefficient[0] = 1;
    distributedT_y.coefficient[0] = 1;
    while (stepper.advance()) {
        const t = stepper.times[0];
        const powerT = Math.sqrt(t);
        system.readHistory();
        if (stepper.changed)
            system.factor();
        equation.residual[0] = powerT - y.values[0] - caputoT_y.values[0] - distributedT_y.values[0];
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
