// A solver for this model, with the scheme auto:
//
//   d(if(x < 1, 4, 1) * u_x, x) = if(x < 1, 0, u)
//   at x = 0: u = 1.25
//   at x = inf: u = 0
//   for x in [0, inf]
//
//   x: piecewise, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { denseSolver, derivative, face, parameterReader, piecewise, refine, solution, solved, Space, System, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "piecewiseHalfLine" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = piecewise({ name: "x", lo: 0, hi: Infinity }, { n: resolution.degrees["x"], scale: resolution.scales["x"], breaks: [1] });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 4 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 5 },
    ]);
    const system = new System(space, denseSolver);
    // at x = 0: u = 1.25
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = inf: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 3 });
    const u = equation.field("u");
    const u_xx = equation.field("u", { x: derivative(2) });
    const u_xRight = equation.field("u", { x: face("right", 1) });
    const u_xLeft = equation.field("u", { x: face("left", 1) });
    system.allocate();
    const xFaces = equation.faces("x");
    const xs = equation.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        u.coefficient[i] = -(x < 1 ? 0 : 1);
        u_xx.coefficient[i] = x < 1 ? 4 : 1;
        u_xRight.coefficient[i] = xFaces.weight[i] * (xFaces.right[i] < 1 ? 4 : 1);
        u_xLeft.coefficient[i] = -xFaces.weight[i] * (xFaces.left[i] < 1 ? 4 : 1);
    }
    system.factor();
    // The right side.
    xLo.residual[0] = 1.25;
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
