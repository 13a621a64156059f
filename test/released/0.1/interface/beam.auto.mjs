// A solver for this model, with the scheme auto:
//
//   caputo(u, t, 0.8) = -d(u, x, 4) / 50
//   at t = 0: u = sin(pi * x)
//   at x = 0: u = 0
//   at x = 1: u = 0
//   at x = 0: u_xx = 0
//   at x = 1: u_xx = 0
//   for x in [0, 1], t in [0, 1]
//
//   x: collocation, refined to the tolerance
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, collocation, denseSolver, derivative, fractional, initialSystem, legendre, parameterReader, refine, solution, Space, stepped, System, tensorSolver, withExactStart, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "collocation" }, { name: "t", method: "elements" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = collocation({ name: "x", lo: 0, hi: 1 }, legendre(), { n: resolution.degrees["x"], nodes: "lobatto" });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 7 },
        { unknown: "u", axis: "x", end: "hi", order: 0, atStart: true, line: 7 },
        { unknown: "u", axis: "x", end: "lo", order: 2, line: 8 },
        { unknown: "u", axis: "x", end: "hi", order: 2, line: 8 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, tensorSolver, { time: ["t", stepper] });
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    // at x = 0: u_xx = 0
    const xLoD2 = system.condition(2);
    const u_xxAtXLoD2 = xLoD2.field("u", { x: derivative(2) });
    // at x = 1: u_xx = 0
    const xHiD2 = system.condition(3);
    const u_xxAtXHiD2 = xHiD2.field("u", { x: derivative(2) });
    const equation = system.equation("u", { line: 5 });
    const u_xxxx = equation.field("u", { x: derivative(4) });
    const caputoT_u = equation.field("u", { t: fractional("caputo", 0.8) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const u_xxxxValues = u_xxxx.values;
    const caputoT_uValues = caputoT_u.values;
    const equationResidual = equation.residual;
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    u_xxAtXLoD2.coefficient.fill(1);
    u_xxAtXHiD2.coefficient.fill(1);
    u_xxxx.coefficient.fill(0.02);
    caputoT_u.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < xLo.residual.length; i++) {
            xLo.residual[i] = -uAtXLo.values[i];
        }
        for (let i = 0; i < xHi.residual.length; i++) {
            xHi.residual[i] = -uAtXHi.values[i];
        }
        for (let i = 0; i < xLoD2.residual.length; i++) {
            xLoD2.residual[i] = -u_xxAtXLoD2.values[i];
        }
        for (let i = 0; i < xHiD2.residual.length; i++) {
            xHiD2.residual[i] = -u_xxAtXHiD2.values[i];
        }
        for (let p = 0; p < equationResidual.length; p++) {
            equationResidual[p] = -0.02 * u_xxxxValues[p] - caputoT_uValues[p];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(withExactStart(stepped(space, tAxis, stepper.finish()), space, [(x) => Math.sin(Math.PI * x)]), {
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
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const start = system.data("u", 6);
    const u = start.field("u");
    system.allocate();
    const xs = start.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        start.residual[i] = Math.sin(Math.PI * x);
    }
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
