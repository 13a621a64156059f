// A solver for this model, with the scheme auto:
//
//   caputo(u, t, a) = u_xx
//   at t = 0: u = sin(pi * x)
//   at t = 0: u_t = 0 when 1 < a
//   at x = 0: u = 0
//   at x = 1: u = 0
//   for x in [0, 1], t in [0, 1]
//
//   x: differences(n = 8)
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, bandedSolver, derivative, differences, fitted, fractional, initialSystem, InputError, lineSolver, parameterReader, refine, resolutionOf, sawtooth, shown, solution, Space, stepped, System, wholeOrder, withExactStart, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "fixed", fixed: "differences(n = 8)" }, { name: "t", method: "elements" }],
        tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a"]);
    const a = read("a", 0.7);
    if (!(a >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`caputo\` is ${shown(a)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (1 + (a > 1 ? 1 : 0) < wholeOrder(a)) {
        throw new InputError("missing-condition", `too few conditions on \`u\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives ${shown(1 + (a > 1 ? 1 : 0))}`, "add one, such as `at t = 0: d(u, t) = 0`", 4);
    }
    if (wholeOrder(a) < 1 + (a > 1 ? 1 : 0)) {
        throw new InputError("extra-condition", `too many conditions on \`u\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives ${shown(1 + (a > 1 ? 1 : 0))}`, "remove one, or end it with a test such as `when a > 1`", 6);
    }
    if (a > 1 && wholeOrder(a) <= 1) {
        throw new InputError("unsupported-condition", `at an order of ${shown(a)} in t, elements starts from the value of \`u\`, and this condition gives its slope`, "give `u` itself, or use collocation on t", 6);
    }
    return { a };
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const { a } = parameters;
    const xAxis = differences({ name: "x", lo: 0, hi: 1 }, { n: resolutionOf(run, "x", 8) });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 7 },
        { unknown: "u", axis: "x", end: "hi", order: 0, atStart: true, line: 7 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, bandedSolver, { time: ["t", stepper] });
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 4 });
    const u_xx = equation.field("u", { x: derivative(2) });
    const caputoT_u = equation.field("u", { t: fractional("caputo", a) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const u_xxValues = u_xx.values;
    const caputoT_uValues = caputoT_u.values;
    const equationResidual = equation.residual;
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    u_xx.coefficient.fill(-1);
    caputoT_u.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < xLo.residual.length; i++) {
            xLo.residual[i] = -uAtXLo.values[i];
        }
        for (let i = 0; i < xHi.residual.length; i++) {
            xHi.residual[i] = -uAtXHi.values[i];
        }
        for (let p = 0; p < equationResidual.length; p++) {
            equationResidual[p] = u_xxValues[p] - caputoT_uValues[p];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(withExactStart(stepped(space, tAxis, stepper.finish()), space, [(x) => Math.sin(Math.PI * x)]), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        review: sawtooth,
    });
}
/** For each unknown, its values at the start, then its slopes. */
function initialState(_parameters, space) {
    const system = initialSystem(space, lineSolver);
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const start = system.data("u", 5);
    const u = start.field("u");
    system.allocate();
    const xs = start.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        start.residual[i] = Math.sin(Math.PI * x);
    }
    system.solve();
    const slopes = fitted(space, lineSolver, [() => 0]);
    return space.split(system.state).map((values, unknown) => [values, slopes[unknown]]);
}
