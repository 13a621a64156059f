// A solver for this model, with the scheme auto:
//
//   caputo(u, x, 0.6, side = right) = -u
//   at x = 1: u = 1
//   for x in [0, 1]
//
//   x: piecewise, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { denseSolver, fractional, parameterReader, piecewise, refine, solution, solved, Space, System, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "fractional" }], tolerance: 0.00001 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = piecewise({ name: "x", lo: 0, hi: 1 }, { n: resolution.degrees["x"], levels: resolution.levels["x"], nonlocal: true, start: "hi", yields: "hi",
        anchor: "hi" });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 4 },
    ]);
    const system = new System(space, denseSolver);
    // at x = 1: u = 1
    const xHi = system.condition(0);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 3 });
    const u = equation.field("u");
    const caputoX_u = equation.field("u", { x: fractional("caputo", 0.6, { side: "right" }) });
    system.allocate();
    // The matrix.
    uAtXHi.coefficient[0] = 1;
    u.coefficient.fill(1);
    caputoX_u.coefficient.fill(1);
    system.factor();
    // The right side.
    xHi.residual[0] = 1;
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
