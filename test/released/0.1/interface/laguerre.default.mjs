// A solver for this model:
//
//   u_xx = u
//   at x = 0: u = 1
//   at x = inf: u = 0
//   for x in [0, inf]
//
//   x: collocation(laguerre(power = 1, scale = 0.5), n = 12)
//
// Written by fracc. To change it, edit the model and build again.
import { collocation, denseSolver, derivative, laguerre, parameterReader, resolutionOf, solution, solved, Space, System, withRun, } from "fracc/runtime";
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
    const xAxis = collocation({ name: "x", lo: 0, hi: Infinity }, laguerre({ power: 1, scale: 0.5 }), { n: resolutionOf(run, "x", 12), nodes: "lobatto" });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 4 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 5 },
    ]);
    const system = new System(space, denseSolver);
    // at x = 0: u = 1
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = inf: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 3 });
    const u = equation.field("u");
    const u_xx = equation.field("u", { x: derivative(2) });
    system.allocate();
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    u.coefficient.fill(-1);
    u_xx.coefficient.fill(1);
    system.factor();
    // The right side.
    xLo.residual[0] = 1;
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
