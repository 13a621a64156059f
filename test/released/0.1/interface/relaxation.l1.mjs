// A solver for "Fractional relaxation", with the scheme l1:
//
//   caputo(y, t, a) = -rate * y
//   at t = 0: y = 1
//   at t = 0: d(y, t) = 0 when 1 < a
//   for t in [0, 1]
//
//   exact y = mittag_leffler(a, -rate * t^a)
//
//   t: l1(n = N, grading = max(1, (2 - a) / a))
//
// Written by fracc. To change it, edit the model and build again.
import { denseSolver, fitted, fractional, initialSystem, InputError, l1, mittagLeffler, parameterReader, resolutionOf, shown, solution, Space, stepped, System, wholeOrder, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a", "rate", "N"]);
    const a = read("a", 0.5, { above: 0, atMost: 2, line: 4 });
    const rate = read("rate", 1, { atLeast: 0, atMost: 10, line: 5 });
    const N = read("N", 1024);
    if (1 + (a > 1 ? 1 : 0) < wholeOrder(a)) {
        throw new InputError("missing-condition", `too few conditions on \`y\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives ${shown(1 + (a > 1 ? 1 : 0))}`, "add one, such as `at t = 0: d(y, t) = 0`", 10);
    }
    if (wholeOrder(a) < 1 + (a > 1 ? 1 : 0)) {
        throw new InputError("extra-condition", `too many conditions on \`y\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives ${shown(1 + (a > 1 ? 1 : 0))}`, "remove one, or end it with a test such as `when a > 1`", 12);
    }
    if (a > 1 && wholeOrder(a) <= 1) {
        throw new InputError("unsupported-condition", `at an order of ${shown(a)} in t, l1 starts from the value of \`y\`, and this condition gives its slope`, "give `y` itself, or use collocation on t", 12);
    }
    return { a, rate, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a, rate, N } = parameters;
    const space = new Space(run, {}, ["y"]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = l1(tAxis, { n: resolutionOf(run, "t", N), grading: Math.max(1, (2 - a) / a) }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 10 });
    const y = equation.field("y");
    const caputoT_y = equation.field("y", { t: fractional("caputo", a) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    y.coefficient[0] = rate;
    caputoT_y.coefficient[0] = 1;
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        equation.residual[0] = -rate * y.values[0] - caputoT_y.values[0];
        system.solve();
        stepper.accept(system.state);
    }
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["y"],
        parameters,
        warnings: run.warnings,
        exact: (grid) => exactSolution(parameters, grid),
    });
}
/** For each unknown, its values at the start, then its slopes. */
function initialState(_parameters, space) {
    const system = initialSystem(space, denseSolver);
    const start = system.data("y", 11);
    const y = start.field("y");
    system.allocate();
    // The matrix.
    y.coefficient[0] = 1;
    system.factor();
    // The right side.
    start.residual[0] = 1;
    system.solve();
    const slopes = fitted(space, denseSolver, [() => 0]);
    return space.split(system.state).map((values, unknown) => [values, slopes[unknown]]);
}
/** The known solution on a grid. */
function exactSolution(parameters, [ts]) {
    const { a, rate } = parameters;
    const y = new Float64Array(ts.length);
    for (let i = 0; i < ts.length; i++) {
        const t = ts[i];
        y[i] = mittagLeffler(a, 1, -rate * t ** a);
    }
    return { y };
}
