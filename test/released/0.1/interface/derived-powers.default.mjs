// A solver for this model:
//
//   caputo(y, t, a) + rl(y, t, b) + d(rl_integral(y, t, 0.5 + t / 4), t) * 0 = f
//   at t = 0: y = 0
//   for t in [0, 1]
//
//   exact y = t^p + t^p * mittag_leffler(b, -t^b) + t^2 * sqrt(1 + t) + t^2 * (1 - t)^1.5
//   f = if(caputo_keeps(p, a), gamma(p + 1) * t^(p - a) / gamma(p - a + 1), 0) + if(whole_order(a) <= 1, p * t^(p - a)
//     * abel_integral(1 - a, p - 1, _v -> mittag_leffler(b, -(t * _v)^b)) - t^(p + b - a) * abel_integral(1 - a, p + b
//     - 1, _v -> mittag_leffler(b, b, -(t * _v)^b)) + t^(2 - a) * abel_integral_from_ends(1 - a, 1, _v -> 2 * sqrt(1 +
//     t * _v) + t * _v / (2 * sqrt(1 + t * _v)) + 2 * (1 - t * _v)^1.5 - 1.5 * t * _v * sqrt(1 - t * _v), _v -> 2 *
//     sqrt(1 + t - t * _v) + (t - t * _v) / (2 * sqrt(1 + t - t * _v)) + 2 * (1 - t + t * _v)^1.5 - 1.5 * (t - t * _v)
//     * sqrt(1 - t + t * _v)), if(order_is_cov ...
//
//   t: l1(n = 16)
//
// Written by fracc. To change it, edit the model and build again.
import { abelIntegral, abelIntegralFromEnds, caputoKeeps, denseSolver, fractional, gamma, initialSystem, InputError, l1, mittagLeffler, orderIsCovered, parameterReader, powerIsIntegrable, resolutionOf, riemannOperators, shown, solution, Space, stepped, System, wholeOrder, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given, run), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given, run) {
    const read = parameterReader(given, ["a", "p", "b"]);
    const a = read("a", 0.6);
    const p = read("p", 2.5);
    const b = read("b", 0.8);
    if (!(a >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`caputo\` is ${shown(a)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (!(b >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`rl\` is ${shown(b)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (Math.max(wholeOrder(Math.max(a, b)) - 1, wholeOrder(a)) > 1) {
        throw new InputError("missing-condition", `too few conditions on \`y\` in t: an order of ${shown(Math.max(a, b))} needs ${shown(wholeOrder(Math.max(a, b)))}, and the model gives 1`, "add one, such as `at t = 0: d(y, t) = 0`", 4);
    }
    if (wholeOrder(Math.max(a, b)) > 1 && Math.max(wholeOrder(Math.max(a, b)) - 1, wholeOrder(a)) <= 1) {
        run.warnings.push({ code: "missing-rl-condition",
            message: `too few conditions on \`y\` in t: an order of ${shown(Math.max(a, b))} needs ${shown(wholeOrder(Math.max(a, b)))}, and the model gives 1`,
            help: "the solution may not be unique; add one, such as `at t = 0: d(y, t) = 0`", line: 4 });
    }
    if (wholeOrder(Math.max(a, b)) < 1) {
        throw new InputError("extra-condition", `too many conditions on \`y\` in t: an order of ${shown(Math.max(a, b))} needs ${shown(wholeOrder(Math.max(a, b)))}, and the model gives 1`, "remove one, or end it with a test such as `when max(a, b) > 0`", 7);
    }
    return { a, p, b };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a, p, b } = parameters;
    const c1 = caputoKeeps(p, a);
    const c2 = gamma(p + 1) / gamma(p - a + 1);
    const c3 = wholeOrder(a);
    const c4 = 1 - 2 * p - b;
    const c5 = p + 2 * b - a;
    const c6 = powerIsIntegrable(p, b);
    const c7 = gamma(p + 1) / gamma(p - b + 1);
    const c8 = wholeOrder(b);
    const c9 = p + p * (p - 1) + (2 - b) * p + (1 - b) * p + (1 - b) * (2 - b);
    const c10 = 10 - 4 * b + (1 - b) * (2 - b);
    const space = new Space(run, {}, ["y"]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = l1(tAxis, { n: resolutionOf(run, "t", 16), general: riemannOperators, roughSource: true }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 4 });
    const caputoT_y = equation.field("y", { t: fractional("caputo", a) });
    const rlT_y = equation.field("y", { t: fractional("rl", b) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    caputoT_y.coefficient[0] = 1;
    rlT_y.coefficient[0] = 1;
    while (stepper.advance()) {
        const t = stepper.times[0];
        const factorT = (c1 ? c2 * t ** (p - a) : 0) +
            (c3 <= 1 ? p * t ** (p - a) * abelIntegral(1 - a, p - 1, (v) => mittagLeffler(b, 1, -((t * v) ** b))) -
                t ** (p + b - a) * abelIntegral(1 - a, p + b - 1, (v) => mittagLeffler(b, b, -((t * v) ** b))) +
                t ** (2 - a) * abelIntegralFromEnds(1 - a, 1, (v) => 2 * Math.sqrt(1 + t * v) +
                    t * v / (2 * Math.sqrt(1 + t * v)) + 2 * (1 - t * v) ** 1.5 - 1.5 * t * v * Math.sqrt(1 - t * v), (v) => 2 * Math.sqrt(1 + t - t * v) + (t - t * v) / (2 * Math.sqrt(1 + t - t * v)) + 2 * (1 - t + t * v) ** 1.5 -
                    1.5 * (t - t * v) * Math.sqrt(1 - t + t * v)) : orderIsCovered(a, 2) ?
                p * (p - 1) * t ** (p - a) * abelIntegral(2 - a, p - 2, (v) => mittagLeffler(b, 1, -((t * v) ** b))) +
                    c4 * t ** (p + b - a) * abelIntegral(2 - a, p + b - 2, (v) => mittagLeffler(b, b, -((t * v) ** b))) +
                    t ** c5 * abelIntegral(2 - a, p + 2 * b - 2, (v) => mittagLeffler(b, 2 * b - 1, -((t * v) ** b)) +
                        (1 - b) * mittagLeffler(b, 2 * b, -((t * v) ** b))) +
                    t ** (2 - a) * abelIntegralFromEnds(2 - a, 0, (v) => 2 * Math.sqrt(1 + t * v) + 2 * t * v / Math.sqrt(1 + t * v) -
                        0.25 * t * t * v * v / (1 + t * v) ** 1.5 + 2 * (1 - t * v) ** 1.5 - 6 * t * v * Math.sqrt(1 - t * v) +
                        0.75 * t * t * v * v / Math.sqrt(1 - t * v), (v) => 2 * Math.sqrt(1 + t - t * v) +
                        2 * (t - t * v) / Math.sqrt(1 + t - t * v) - 0.25 * (t - t * v) ** 2 / (1 + t - t * v) ** 1.5 +
                        2 * (1 - t + t * v) ** 1.5 - 6 * (t - t * v) * Math.sqrt(1 - t + t * v) +
                        0.75 * (t - t * v) ** 2 / Math.sqrt(1 - t + t * v)) : 0) + (c6 ? c7 * t ** (p - b) : 0) +
            (c8 <= 1 ? (p + 1 - b) * t ** (p - b) * abelIntegral(1 - b, p, (v) => mittagLeffler(b, 1, -((t * v) ** b))) -
                t ** p * abelIntegral(1 - b, p + b, (v) => mittagLeffler(b, b, -((t * v) ** b))) +
                t ** (2 - b) * abelIntegralFromEnds(1 - b, 2, (v) => (3 - b) * Math.sqrt(1 + t * v) +
                    t * v / (2 * Math.sqrt(1 + t * v)) + (3 - b) * (1 - t * v) ** 1.5 - 1.5 * t * v * Math.sqrt(1 - t * v), (v) => (3 - b) * Math.sqrt(1 + t - t * v) + (t - t * v) / (2 * Math.sqrt(1 + t - t * v)) +
                    (3 - b) * (1 - t + t * v) ** 1.5 - 1.5 * (t - t * v) * Math.sqrt(1 - t + t * v)) : orderIsCovered(b, 2) ?
                c9 * t ** (p - b) * abelIntegral(2 - b, p, (v) => mittagLeffler(b, 1, -((t * v) ** b))) +
                    (b - 2 * p - 3) * t ** p * abelIntegral(2 - b, p + b, (v) => mittagLeffler(b, b, -((t * v) ** b))) +
                    t ** (2 - b) * abelIntegralFromEnds(2 - b, 2, (v) => c10 * Math.sqrt(1 + t * v) +
                        (4 - b) * t * v / Math.sqrt(1 + t * v) + c10 * (1 - t * v) ** 1.5 + (3 * b - 12) * t * v * Math.sqrt(1 - t * v) -
                        0.25 * t * t * v * v / (1 + t * v) ** 1.5 + 0.75 * t * t * v * v / Math.sqrt(1 - t * v), (v) => c10 * Math.sqrt(1 + t - t * v) + (4 - b) * (t - t * v) / Math.sqrt(1 + t - t * v) + c10 * (1 - t + t * v) ** 1.5 +
                        (3 * b - 12) * (t - t * v) * Math.sqrt(1 - t + t * v) - 0.25 * (t - t * v) ** 2 / (1 + t - t * v) ** 1.5 +
                        0.75 * (t - t * v) ** 2 / Math.sqrt(1 - t + t * v)) +
                    t ** (p + b) * abelIntegral(2 - b, p + 2 * b, (v) => mittagLeffler(b, 2 * b - 1, -((t * v) ** b)) +
                        (1 - b) * mittagLeffler(b, 2 * b, -((t * v) ** b))) : 0);
        system.readHistory();
        if (stepper.changed)
            system.factor();
        {
            const f = factorT;
            equation.residual[0] = f - caputoT_y.values[0] - rlT_y.values[0];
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
function exactSolution(parameters, [ts]) {
    const { p, b } = parameters;
    const y = new Float64Array(ts.length);
    for (let i = 0; i < ts.length; i++) {
        const t = ts[i];
        const powerValue = t ** p;
        y[i] = powerValue + powerValue * mittagLeffler(b, 1, -(t ** b)) + t * t * Math.sqrt(1 + t) + t * t * (1 - t) ** 1.5;
    }
    return { y };
}
