// A solver for this model, with the scheme auto:
//
//   atangana_baleanu(u, t, 0.6) = t - u
//   at t = 0: u = 0
//   for t in [0, 3]
//
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, denseSolver, fractional, initialSystem, parameterReader, refine, solution, Space, stepped, System, } from "fracc/runtime";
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
    const space = new Space(run, {}, ["u"]);
    const tAxis = { name: "t", lo: 0, hi: 3 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("u", { line: 5 });
    const u = equation.field("u");
    const atangana_baleanuT_u = equation.field("u", { t: fractional("atangana_baleanu", 0.6) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const uValues = u.values;
    const atangana_baleanuT_uValues = atangana_baleanuT_u.values;
    const equationResidual = equation.residual;
    const ts = equation.points("t");
    u.coefficient.fill(1);
    atangana_baleanuT_u.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < ts.length; i++) {
            const t = ts[i];
            equationResidual[i] = t - uValues[i] - atangana_baleanuT_uValues[i];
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
    const start = system.data("u", 6);
    const u = start.field("u");
    system.allocate();
    // The matrix.
    u.coefficient[0] = 1;
    system.factor();
    // The right side.
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
