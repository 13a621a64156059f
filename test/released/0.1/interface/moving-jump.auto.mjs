// A solver for this model, with the scheme auto:
//
//   d(if(u < 0.5, 2, 1) * u_x, x) = 0
//   at x = 0: u = 0
//   at x = 1: u = 1
//   for x in [0, 1]
//
//   x: differences, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { differences, face, lineSolver, parameterReader, refine, sawtooth, solution, solved, solveNonlinear, Space, System, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "differences" }], tolerance: 0.01 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = differences({ name: "x", lo: 0, hi: 1 }, { n: resolution.degrees["x"] });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 4 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 5 },
    ]);
    const system = new System(space, lineSolver);
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 1
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 3 });
    const uRight = equation.field("u", { x: face("right", 0) });
    const u_xRight = equation.field("u", { x: face("right", 1) });
    const uLeft = equation.field("u", { x: face("left", 0) });
    const u_xLeft = equation.field("u", { x: face("left", 1) });
    system.allocate();
    const uRightValues = uRight.values;
    const u_xRightValues = u_xRight.values;
    const uLeftValues = uLeft.values;
    const u_xLeftValues = u_xLeft.values;
    const u_xRightCoefficient = u_xRight.coefficient;
    const u_xLeftCoefficient = u_xLeft.coefficient;
    const xFaces = equation.faces("x");
    const xs = equation.points("x");
    const equationResidual = equation.residual;
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    uRight.coefficient.fill(0);
    uLeft.coefficient.fill(0);
    const residual = () => {
        xLo.residual[0] = -uAtXLo.values[0];
        xHi.residual[0] = 1 - uAtXHi.values[0];
        for (let i = 0; i < xs.length; i++) {
            equationResidual[i] = -xFaces.weight[i] *
                ((uRightValues[i] < 0.5 ? 2 : 1) * u_xRightValues[i] - (uLeftValues[i] < 0.5 ? 2 : 1) * u_xLeftValues[i]);
        }
    };
    const jacobian = () => {
        for (let i = 0; i < xs.length; i++) {
            u_xRightCoefficient[i] = xFaces.weight[i] * (uRightValues[i] < 0.5 ? 2 : 1);
            u_xLeftCoefficient[i] = -xFaces.weight[i] * (uLeftValues[i] < 0.5 ? 2 : 1);
        }
    };
    solveNonlinear(system, residual, jacobian);
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        review: sawtooth,
    });
}
