// A solver for this model:
//
//   caputo(u, x, 1.5 + c * sin(7 * x) * cos(x^2)) + rl(u, x, 0.5, side = right) = 1
//   at x = 0: u = 0
//   at x = 1: u = 0
//   for x in [0, 1]
//
//   x: collocation(legendre, n = 10)
//
// Written by fracc. To change it, edit the model and build again.
import { collocation, denseSolver, fractional, InputError, legendre, parameterReader, resolutionOf, shown, solution, solved, Space, System, varyingAlong, wholeOrder, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given, run), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given, run) {
    const read = parameterReader(given, ["c"]);
    const c = read("c", 0.2);
    if (!(1.5 - Math.max(-0.9987376303405928 * c, 0.9027605434311083 * c) >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`caputo\` reaches ${shown(1.5 - Math.max(-0.9987376303405928 * c, 0.9027605434311083 * c))}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (Math.max(wholeOrder(Math.max(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c), 0.5)) - 1, wholeOrder(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c))) > 2) {
        throw new InputError("missing-condition", `too few conditions on \`u\` in x: an order of ${shown(Math.max(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c), 0.5))} needs ${shown(wholeOrder(Math.max(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c), 0.5)))}, and the model gives 2`, "add one, such as `at x = 0: d(u, x) = 0`", 4);
    }
    if (wholeOrder(Math.max(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c), 0.5)) > 2 &&
        Math.max(wholeOrder(Math.max(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c), 0.5)) - 1, wholeOrder(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c))) <= 2) {
        run.warnings.push({ code: "missing-rl-condition",
            message: `too few conditions on \`u\` in x: an order of ${shown(Math.max(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c), 0.5))} needs ${shown(wholeOrder(Math.max(1.5 + Math.max(0.9987376303405928 * c, -0.9027605434311083 * c), 0.5)))}, and the model gives 2`,
            help: "the solution may not be unique; add one, such as `at x = 0: d(u, x) = 0`", line: 4 });
    }
    return { c };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { c } = parameters;
    const xAxis = collocation({ name: "x", lo: 0, hi: 1 }, legendre(), { n: resolutionOf(run, "x", 10), nodes: "lobatto" });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 5 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 5 },
    ]);
    const system = new System(space, denseSolver);
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 4 });
    const caputoX_u = equation.field("u", { x: varyingAlong((x) => fractional("caputo", 1.5 + c * Math.sin(7 * x) * Math.cos(x * x))) });
    const rlX_u = equation.field("u", { x: fractional("rl", 0.5, { side: "right" }) });
    system.allocate();
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    caputoX_u.coefficient.fill(1);
    rlX_u.coefficient.fill(1);
    system.factor();
    // The right side.
    equation.residual.fill(1);
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
    });
}
