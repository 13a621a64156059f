// A solver for this model:
//
//   integral(caputo(y, t, m), m, 0.1, 0.9) = t^0.5 - y
//   at t = 0: y = 0
//   for t in [0, 1]
//
//   t: bdf2(n = 32)
//
// Written by fracc. To change it, edit the model and build again.
import { bdf2, denseSolver, distributed, fractional, generalOperators, initialSystem, parameterReader, resolutionOf, solution, Space, stepped, System, withRun, } from "fracc/runtime";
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
    const stepper = bdf2(tAxis, { n: resolutionOf(run, "t", 32), general: generalOperators, roughSource: true }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 3 });
    const y = equation.field("y");
    const distributedT_y = equation.field("y", { t: distributed(0.1, 0.9, () => 1, (m) => fractional("caputo", m)) });
    stepper.start(initialState(parameters, space));
    do {
        system.allocate();
        const yValues = y.values;
        const distributedT_yValues = distributedT_y.values;
        const equationResidual = equation.residual;
        const ts = equation.points("t");
        y.coefficient.fill(1);
        distributedT_y.coefficient.fill(1);
        while (stepper.advance()) {
            const powerT = ts.map((t) => Math.sqrt(t));
            system.readHistory();
            if (stepper.changed)
                system.factor();
            for (let i = 0; i < ts.length; i++) {
                equationResidual[i] = powerT[i] - yValues[i] - distributedT_yValues[i];
            }
            system.solve();
            stepper.accept(system.state);
        }
    } while (stepper.nextPhase());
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
