// A solver for this model:
//
//   caputo(caputo(u, x, 0.8), x, 0.8, side = right) = 1
//   at x = 0: u = 0
//   at x = 1: u = 0
//   for x in [0, 1]
//
//   x: collocation(legendre, n = 12)
//
// Written by fracc. To change it, edit the model and build again.
import { collocation, denseSolver, fractional, legendre, parameterReader, resolutionOf, solution, solved, Space, System, withRun, } from "fracc/runtime";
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
    const xAxis = collocation({ name: "x", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "x", 12), nodes: "lobatto", nested: { lo: true } });
    const space = new Space(run, { x: xAxis }, ["u", "$operand1"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 4 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 4 },
    ]);
    const system = new System(space, denseSolver);
    // at x = 0: u = 0
    const uXLo = system.condition(0);
    const uAtUXLo = uXLo.field("u");
    // at x = 1: u = 0
    const uXHi = system.condition(1);
    const uAtUXHi = uXHi.field("u");
    const uEquation = system.equation("u", { line: 3 });
    const caputoX_operand1ForU = uEquation.field("$operand1", { x: fractional("caputo", 0.8, { side: "right" }) });
    const operand1Equation = system.equation("$operand1");
    const caputoX_uForOperand1 = operand1Equation.field("u", { x: fractional("caputo", 0.8) });
    const operand1ForOperand1 = operand1Equation.field("$operand1");
    system.allocate();
    // The matrix.
    uAtUXLo.coefficient[0] = 1;
    uAtUXHi.coefficient[0] = 1;
    caputoX_operand1ForU.coefficient.fill(1);
    caputoX_uForOperand1.coefficient.fill(-1);
    operand1ForOperand1.coefficient.fill(1);
    system.factor();
    // The right side.
    uEquation.residual.fill(1);
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
