// A solver for this model, with the scheme collocation:
//
//   d(caputo(y, t, a), t) + caputo(y_t, t, 0.5) + z = if(t < 0.5, 1, 0)
//   z = integral(t * y, t, 0, 1) + integral(y_t, t, 0, 0.5)
//   at t = 0: y = 0
//   at t = 0: y_t = 0
//   for t in [0, 1]
//
//   t: collocation(legendre(power = 0.5), n = 8)
//
// Written by fracc. To change it, edit the model and build again.
import { collocation, denseSolver, derivative, fractional, InputError, legendre, parameterReader, resolutionOf, shown, solution, solved, Space, System, wholeOrder, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a"]);
    const a = read("a", 0.7);
    if (!(a >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`caputo\` is ${shown(a)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (wholeOrder(Math.max(1 + a, 1.5)) > 2) {
        throw new InputError("missing-condition", `too few conditions on \`y\` in t: an order of ${shown(Math.max(1 + a, 1.5))} needs ${shown(wholeOrder(Math.max(1 + a, 1.5)))}, and the model gives 2`, "add one, such as `at t = 0: d(y, t, 2) = 0`", 4);
    }
    return { a };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a } = parameters;
    const tAxis = collocation({ name: "t", lo: 0, hi: 1 }, legendre({ power: 0.5 }), { n: resolutionOf(run, "t", 8), nodes: "radau", finiteDerivatives: Math.max(1, wholeOrder(a) - 1) });
    const space = new Space(run, { t: tAxis }, ["y", "z"], [
        { unknown: "y", axis: "t", end: "lo", order: 0, line: 6 },
        { unknown: "y", axis: "t", end: "lo", order: 1, line: 7 },
    ]);
    const system = new System(space, denseSolver);
    // at t = 0: y = 0
    const yTLo = system.condition(0);
    const yAtYTLo = yTLo.field("y");
    // at t = 0: y_t = 0
    const yTLoSlope = system.condition(1);
    const y_tAtYTLoSlope = yTLoSlope.field("y", { t: derivative(1) });
    const yEquation = system.equation("y", { line: 4 });
    const caputoT_yForY = yEquation.field("y", { t: fractional("caputo", a, { outer: 1 }) });
    const caputoT_yForY2 = yEquation.field("y", { t: fractional("caputo", 0.5, { inner: 1 }) });
    const zForY = yEquation.field("z");
    const zEquation = system.equation("z", { line: 5 });
    const integralT_yForZ = zEquation.field("y", { t: { kind: "integral", lo: 0, hi: 1, weight: (t) => t } });
    const integralT_yForZ2 = zEquation.field("y", { t: { kind: "integral", lo: 0, hi: 0.5, inner: 1 } });
    const zForZ = zEquation.field("z");
    system.allocate();
    const tsForY = yEquation.points("t");
    // The matrix.
    yAtYTLo.coefficient[0] = 1;
    y_tAtYTLoSlope.coefficient[0] = 1;
    caputoT_yForY.coefficient.fill(1);
    caputoT_yForY2.coefficient.fill(1);
    zForY.coefficient.fill(1);
    integralT_yForZ.coefficient.fill(-1);
    integralT_yForZ2.coefficient.fill(-1);
    zForZ.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < tsForY.length; i++) {
        const t = tsForY[i];
        yEquation.residual[i] = t < 0.5 ? 1 : 0;
    }
    system.solve();
    return solution(solved(system), {
        unknowns: ["y", "z"],
        parameters,
        warnings: run.warnings,
    });
}
