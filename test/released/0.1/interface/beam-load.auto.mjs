// A solver for this model, with the scheme auto:
//
//   u_xxxx = if(x^2 < 0.09, 0, 24)
//   at x = 0: u = 0
//   at x = 1: u = 0
//   at x = 0: u_x = 0
//   at x = 1: u_x = 0
//   for x in [0, 1]
//
//   x: piecewise, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { denseSolver, derivative, face, parameterReader, piecewise, refine, solution, solved, Space, System, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "ungradedPiecewise" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = piecewise({ name: "x", lo: 0, hi: 1 }, { n: resolution.degrees["x"], switches: [(x) => 0.09 - x * x] });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 4 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 4 },
        { unknown: "u", axis: "x", end: "lo", order: 1, line: 5 },
        { unknown: "u", axis: "x", end: "hi", order: 1, line: 5 },
    ]);
    const system = new System(space, denseSolver);
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    // at x = 0: u_x = 0
    const xLoSlope = system.condition(2);
    const u_xAtXLoSlope = xLoSlope.field("u", { x: derivative(1) });
    // at x = 1: u_x = 0
    const xHiSlope = system.condition(3);
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const equation = system.equation("u", { line: 3 });
    const u_xxxx = equation.field("u", { x: derivative(4) });
    const u_xxxRight = equation.field("u", { x: face("right", 3) });
    const u_xxxLeft = equation.field("u", { x: face("left", 3) });
    system.allocate();
    const xFaces = equation.faces("x");
    const xs = equation.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    u_xAtXLoSlope.coefficient[0] = 1;
    u_xAtXHiSlope.coefficient[0] = 1;
    u_xxxx.coefficient.fill(1);
    for (let i = 0; i < xs.length; i++) {
        u_xxxRight.coefficient[i] = xFaces.weight[i];
        u_xxxLeft.coefficient[i] = -xFaces.weight[i];
    }
    system.factor();
    // The right side.
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        equation.residual[i] = x * x < 0.09 ? 0 : 24;
    }
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
