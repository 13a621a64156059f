// A solver for this model:
//
//   caputo(y, t, a, psi = t + sin(t) / 2) + t * d(gamma(2 + t), t) * y = f
//   at t = 0: y = 0
//   for t in [0, 1]
//
//   exact y = t^2
//   f = if(whole_order(a) <= 1, 2 * (t + sin(t) / 2)^(1 - a) * abel_integral(1 - a, 0, _v -> inverse(t -> t + sin(t) /
//     2, (t + sin(t) / 2) * _v, 0, 1) / (1 + cos(inverse(t -> t + sin(t) / 2, (t + sin(t) / 2) * _v, 0, 1)) / 2)),
//     if(order_is_covered(a, 2), (t + sin(t) / 2)^(2 - a) * abel_integral(2 - a, 0, _v -> sin(inverse(t -> t + sin(t) /
//     2, (t + sin(t) / 2) * _v, 0, 1)) * inverse(t -> t + sin(t) / 2, (t + sin(t) / 2) * _v, 0, 1) / (1 + cos(inverse(t
//     -> t + sin(t) / 2, (t + sin(t) / 2) * _v, 0, 1)) / 2)^3 + 2 / (1 + cos(inverse(t -> t + sin(t) / 2, (t + sin(t) /
//     2) * _v, 0, 1)) / 2)^2), 0)) + t^3 * g ...
//
//   t: l1(n = 16)
//
// Written by fracc. To change it, edit the model and build again.
import { abelIntegral, denseSolver, fractional, gamma, generalOperators, initialSystem, InputError, inverseOf, l1, orderIsCovered, parameterReader, polygamma, resolutionOf, shown, solution, Space, stepped, System, wholeOrder, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a"]);
    const a = read("a", 0.6);
    if (!(a >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`caputo\` is ${shown(a)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (wholeOrder(a) > 1) {
        throw new InputError("missing-condition", `too few conditions on \`y\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives 1`, "add one, such as `at t = 0: d(y, t) = 0`", 4);
    }
    if (wholeOrder(a) < 1) {
        throw new InputError("extra-condition", `too many conditions on \`y\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives 1`, "remove one, or end it with a test such as `when a > 0`", 7);
    }
    return { a };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a } = parameters;
    const c1 = wholeOrder(a);
    const space = new Space(run, {}, ["y"]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = l1(tAxis, { n: resolutionOf(run, "t", 16), general: generalOperators, roughSource: true }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 4 });
    const caputoT_y = equation.field("y", { t: fractional("caputo", a, { psi: [(t) => t + Math.sin(t) / 2, (t) => 1 + Math.cos(t) / 2, (t) => -Math.sin(t) / 2, (t) => -Math.cos(t) / 2,
                (t) => Math.sin(t) / 2] }) });
    const y = equation.field("y");
    stepper.start(initialState(parameters, space));
    system.allocate();
    caputoT_y.coefficient[0] = 1;
    while (stepper.advance()) {
        const t = stepper.times[0];
        const factorT = t * gamma(2 + t) * polygamma(0, 2 + t);
        const factorT2 = (c1 <= 1 ? 2 * (t + Math.sin(t) / 2) ** (1 - a) *
            abelIntegral(1 - a, 0, (v) => inverseOf((t) => t + Math.sin(t) / 2, (t + Math.sin(t) / 2) * v, 0, 1) /
                (1 + Math.cos(inverseOf((t) => t + Math.sin(t) / 2, (t + Math.sin(t) / 2) * v, 0, 1)) / 2)) :
            orderIsCovered(a, 2) ? (t + Math.sin(t) / 2) ** (2 - a) *
                abelIntegral(2 - a, 0, (v) => Math.sin(inverseOf((t) => t + Math.sin(t) / 2, (t + Math.sin(t) / 2) * v, 0, 1)) *
                    inverseOf((t) => t + Math.sin(t) / 2, (t + Math.sin(t) / 2) * v, 0, 1) /
                    (1 + Math.cos(inverseOf((t) => t + Math.sin(t) / 2, (t + Math.sin(t) / 2) * v, 0, 1)) / 2) ** 3 +
                    2 / (1 + Math.cos(inverseOf((t) => t + Math.sin(t) / 2, (t + Math.sin(t) / 2) * v, 0, 1)) / 2) ** 2) : 0) +
            t * t * t * gamma(2 + t) * polygamma(0, 2 + t);
        const factorT3 = -t * gamma(2 + t) * polygamma(0, 2 + t);
        system.readHistory();
        y.coefficient[0] = factorT;
        system.factor();
        {
            const f = factorT2;
            equation.residual[0] = f - caputoT_y.values[0] + factorT3 * y.values[0];
        }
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
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const system = initialSystem(space, denseSolver);
    const start = system.data("y", 7);
    const y = start.field("y");
    system.allocate();
    // The matrix.
    y.coefficient[0] = 1;
    system.factor();
    // The right side.
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
/** The known solution on a grid. */
function exactSolution(_parameters, [ts]) {
    const y = new Float64Array(ts.length);
    for (let i = 0; i < ts.length; i++) {
        const t = ts[i];
        y[i] = t * t;
    }
    return { y };
}
