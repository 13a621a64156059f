// A solver for this model, with the scheme weighted:
//
//   -riesz(u, x, a) + u = 1 + sech(x) + erf(x) + erfc(2 * x) + hyp1f1(1, 2, x)
//   at x = 0: u = 0
//   at x = 1: u = 0
//   for x in [0, 1]
//
//   x: differences(n = 32, fractional = weighted_grunwald)
//
// Written by fracc. To change it, edit the model and build again.
import { differences, erf, erfc, fractional, hyp1f1, InputError, parameterReader, resolutionOf, sawtooth, sech, shown, solution, solved, Space, System, toeplitzSolver, weightedGrunwald, wholeOrder, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a"]);
    const a = read("a", 1.6);
    if (!(a > 0)) {
        throw new InputError("order-out-of-range", `the order of \`riesz\` is ${shown(a)}, but it must be above 0`, "use an order in (0, 2]", 4);
    }
    if (!(a <= 2.000000000001)) {
        throw new InputError("order-out-of-range", `the order of \`riesz\` is ${shown(a)}, but it must be at most 2`, "for a higher order, apply it to a derivative", 4);
    }
    if (wholeOrder(a) > 2) {
        throw new InputError("missing-condition", `too few conditions on \`u\` in x: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives 2`, "add one, such as `at x = 0: d(u, x) = 0`", 4);
    }
    if (wholeOrder(a) + 1 < 2) {
        throw new InputError("extra-condition", `too many conditions on \`u\` in x: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives 2`, "remove one, or end it with a test such as `when a > 1`", 5);
    }
    return { a };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a } = parameters;
    const xAxis = differences({ name: "x", lo: 0, hi: 1 }, { n: resolutionOf(run, "x", 32), fractional: weightedGrunwald });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, line: 5 },
        { unknown: "u", axis: "x", end: "hi", order: 0, line: 5 },
    ]);
    const system = new System(space, toeplitzSolver);
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 4 });
    const rieszX_u = equation.field("u", { x: fractional("riesz", a) });
    const u = equation.field("u");
    system.allocate();
    const xs = equation.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    rieszX_u.coefficient.fill(-1);
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        equation.residual[i] = 1 + sech(x) + erf(x) + erfc(2 * x) + hyp1f1(1, 2, x);
    }
    system.solve();
    return solution(solved(system), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        review: sawtooth,
    });
}
