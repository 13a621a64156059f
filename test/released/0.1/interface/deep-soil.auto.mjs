// A solver for this model, with the scheme auto:
//
//   caputo(u, t, 0.6) = u_xx
//   at t = 0: u = 0
//   at x = 0: u = 1
//   at x = inf: u = 0
//   for x in [0, inf], t in [0, 1]
//
//   x: collocation, refined to the tolerance
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, collocation, denseSolver, derivative, fractional, initialSystem, parameterReader, rationalJacobi, refine, solution, Space, stepped, System, tensorSolver, withExactStart, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "halfLine" }, { name: "t", method: "elements" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = collocation({ name: "x", lo: 0, hi: Infinity }, rationalJacobi(0, 0, { scale: resolution.scales["x"] }), { n: resolution.degrees["x"], nodes: "lobatto" });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 7 },
        { unknown: "u", axis: "x", end: "hi", order: 0, atStart: true, line: 8 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, tensorSolver, { time: ["t", stepper] });
    // at x = 0: u = 1
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = inf: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 5 });
    const u_xx = equation.field("u", { x: derivative(2) });
    const caputoT_u = equation.field("u", { t: fractional("caputo", 0.6) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const u_xxValues = u_xx.values;
    const caputoT_uValues = caputoT_u.values;
    const equationResidual = equation.residual;
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    u_xx.coefficient.fill(-1);
    caputoT_u.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < xLo.residual.length; i++) {
            xLo.residual[i] = 1 - uAtXLo.values[i];
        }
        for (let i = 0; i < xHi.residual.length; i++) {
            xHi.residual[i] = -uAtXHi.values[i];
        }
        for (let p = 0; p < equationResidual.length; p++) {
            equationResidual[p] = u_xxValues[p] - caputoT_uValues[p];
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
    // at x = inf: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const start = system.data("u", 6);
    const u = start.field("u");
    system.allocate();
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    xLo.residual[0] = 1;
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
