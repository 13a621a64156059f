// A solver for this model, with the scheme auto:
//
//   rl_integral(y, t, 0.5) = t^1.5
//   for t in [0, 1]
//
//   t: collocation, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { collocation, denseSolver, fractional, legendre, parameterReader, refine, solution, solved, Space, System, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "t", method: "gaussCollocation" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const tAxis = collocation({ name: "t", lo: 0, hi: 1 }, legendre(), { n: resolution.degrees["t"], nodes: "gauss" });
    const space = new Space(run, { t: tAxis }, ["y"]);
    const system = new System(space, denseSolver);
    const equation = system.equation("y", { line: 3 });
    const rl_integralT_y = equation.field("y", { t: fractional("rl_integral", 0.5) });
    system.allocate();
    const ts = equation.points("t");
    // The matrix.
    rl_integralT_y.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < ts.length; i++) {
        const t = ts[i];
        equation.residual[i] = t ** 1.5;
    }
    system.solve();
    return solution(solved(system), {
        unknowns: ["y"],
        parameters,
        warnings: run.warnings,
    });
}
