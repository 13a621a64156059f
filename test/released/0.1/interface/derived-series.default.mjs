// A solver for this model:
//
//   caputo(y, t, a) + caputo(y, t, 0.3 + 0.1 * sin(9 * c * t)) + rl(y, t, b) = f
//   at t = 0: y = 0
//   for t in [0, 1]
//
//   exact y = mittag_leffler(b, -t^b) - 1 + if(t < 0.5, t * sqrt(0.5 - t), 0)
//   f = if(t == 0, limit_at_zero(_s -> (-1)^caputo_drops(0, b, a) * _s^(caputo_drops(0, b, a) * b - a) *
//     mittag_leffler(b, caputo_drops(0, b, a) * b - a + 1, -_s^b) + if(0.5 < _s, abel_integral_from_ends(1, 0, _v -> _v
//     * sqrt(0.5 - _v / 2) * (_s - _v / 2)^(-1 - a) / 2, _v -> (0.5 - _v / 2) * sqrt(_v / 2) * (_s - 0.5 + _v / 2)^(-1
//     - a)) / (2 * gamma(-a)) - if(whole_order(a) <= 1, 0, if(order_is_covered(a, 2), sqrt(0.5) * _s^(1 - a) / gamma(2
//     - a), 0)), if(whole_order(a) <= 1, _s^(1 - a) * abel_integral_from_ends(1 - a, 0, _v -> sqrt(0.5 - _s * _v) - _s
//     * _v / (2 * sqrt(0.5 - _s * _v)), _v -> sqrt(0.5 - ...
//
//   t: l1(n = 15)
//
// Written by fracc. To change it, edit the model and build again.
import { abelIntegralFromEnds, caputoDrops, denseSolver, fractional, gamma, generalOperators, initialSystem, InputError, l1, limitAtZero, mittagLeffler, orderIsCovered, parameterReader, resolutionOf, shown, solution, Space, stepped, supremum, System, varying, wholeOrder, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given, run), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given, run) {
    const read = parameterReader(given, ["a", "b", "c", "p"]);
    const a = read("a", 0.6);
    const b = read("b", 0.8);
    const c = read("c", 0.2);
    const p = read("p", 0.5);
    if (!(a >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`caputo\` is ${shown(a)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (!(0.3 - supremum((t) => -0.1 * Math.sin(9 * c * t), 0, 1) >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`caputo\` reaches ${shown(0.3 - supremum((t) => -0.1 * Math.sin(9 * c * t), 0, 1))}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (!(b >= -1e-12)) {
        throw new InputError("negative-order", `the order of \`rl\` is ${shown(b)}, but it must be 0 or more`, "use `rl_integral` for an integral", 4);
    }
    if (Math.max(wholeOrder(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b)) - 1, wholeOrder(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)))) > 1) {
        throw new InputError("missing-condition", `too few conditions on \`y\` in t: an order of ${shown(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b))} needs ${shown(wholeOrder(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b)))}, and the model gives 1`, "add one, such as `at t = 0: d(y, t) = 0`", 4);
    }
    if (wholeOrder(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b)) > 1 &&
        Math.max(wholeOrder(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b)) - 1, wholeOrder(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)))) <= 1) {
        run.warnings.push({ code: "missing-rl-condition",
            message: `too few conditions on \`y\` in t: an order of ${shown(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b))} needs ${shown(wholeOrder(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b)))}, and the model gives 1`,
            help: "the solution may not be unique; add one, such as `at t = 0: d(y, t) = 0`", line: 4 });
    }
    if (wholeOrder(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b)) < 1) {
        throw new InputError("extra-condition", `too many conditions on \`y\` in t: an order of ${shown(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b))} needs ${shown(wholeOrder(Math.max(Math.max(a, 0.3 + supremum((t) => 0.1 * Math.sin(9 * c * t), 0, 1)), b)))}, and the model gives 1`, "remove one, or end it with a test such as `when a > 0`", 7);
    }
    return { a, b, c, p };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a, b, c } = parameters;
    const c1 = 1 / (2 * gamma(-a));
    const c2 = wholeOrder(a);
    const c3 = Math.sqrt(0.5) / gamma(2 - a);
    const c4 = -1 / gamma(1 - b);
    const c5 = 1 / (2 * gamma(-b));
    const c6 = wholeOrder(b);
    const c7 = 4 - 2 * b + (1 - b) * (2 - b);
    const space = new Space(run, {}, ["y"]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = l1(tAxis, { n: resolutionOf(run, "t", 15), general: generalOperators, roughSource: true }, { sizes: space.sizes, run });
    const system = new System(space, denseSolver, { time: ["t", stepper] });
    const equation = system.equation("y", { line: 4 });
    const caputoT_y = equation.field("y", { t: fractional("caputo", a) });
    const caputoT_y2 = equation.field("y", { t: varying((t) => fractional("caputo", 0.3 + 0.1 * Math.sin(9 * c * t))) });
    const rlT_y = equation.field("y", { t: fractional("rl", b) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    caputoT_y.coefficient[0] = 1;
    caputoT_y2.coefficient[0] = 1;
    rlT_y.coefficient[0] = 1;
    while (stepper.advance()) {
        const t = stepper.times[0];
        const factorT = t === 0 ? limitAtZero((s) => (-1) ** caputoDrops(0, b, a) * s ** (caputoDrops(0, b, a) * b - a) *
            mittagLeffler(b, caputoDrops(0, b, a) * b - a + 1, -(s ** b)) +
            (s > 0.5 ? c1 * abelIntegralFromEnds(1, 0, (v) => v * Math.sqrt(0.5 - v / 2) * (s - v / 2) ** (-1 - a) / 2, (v) => (0.5 - v / 2) * Math.sqrt(v / 2) * (s - 0.5 + v / 2) ** (-1 - a)) -
                (c2 <= 1 ? 0 : orderIsCovered(a, 2) ? c3 * s ** (1 - a) : 0) : c2 <= 1 ?
                s ** (1 - a) * abelIntegralFromEnds(1 - a, 0, (v) => Math.sqrt(0.5 - s * v) -
                    s * v / (2 * Math.sqrt(0.5 - s * v)), (v) => Math.sqrt(0.5 - s + s * v) -
                    (s - s * v) / (2 * Math.sqrt(0.5 - s + s * v))) : orderIsCovered(a, 2) ?
                s ** (2 - a) * abelIntegralFromEnds(2 - a, 0, (v) => -1 / Math.sqrt(0.5 - s * v) -
                    0.25 * s * v / (0.5 - s * v) ** 1.5, (v) => -1 / Math.sqrt(0.5 - s + s * v) -
                    0.25 * (s - s * v) / (0.5 - s + s * v) ** 1.5) : 0) +
            (-1) ** caputoDrops(0, b, 0.3 + 0.1 * Math.sin(9 * c * s)) *
                s ** (caputoDrops(0, b, 0.3 + 0.1 * Math.sin(9 * c * s)) * b - 0.3 - 0.1 * Math.sin(9 * c * s)) *
                mittagLeffler(b, caputoDrops(0, b, 0.3 + 0.1 * Math.sin(9 * c * s)) * b + 0.7 - 0.1 * Math.sin(9 * c * s), -(s ** b)) + (s > 0.5 ? abelIntegralFromEnds(1, 0, (v) => v * Math.sqrt(0.5 - v / 2) * (s - v / 2) ** (-1.3 - 0.1 * Math.sin(9 * c * s)) / 2, (v) => (0.5 - v / 2) * Math.sqrt(v / 2) * (s - 0.5 + v / 2) ** (-1.3 - 0.1 * Math.sin(9 * c * s))) /
            (2 * gamma(-0.3 - 0.1 * Math.sin(9 * c * s))) :
            s ** (0.7 - 0.1 * Math.sin(9 * c * s)) *
                abelIntegralFromEnds(0.7 - 0.1 * Math.sin(9 * c * s), 0, (v) => Math.sqrt(0.5 - s * v) -
                    s * v / (2 * Math.sqrt(0.5 - s * v)), (v) => Math.sqrt(0.5 - s + s * v) -
                    (s - s * v) / (2 * Math.sqrt(0.5 - s + s * v)))) + s ** (-b) * mittagLeffler(b, 1 - b, -(s ** b)) +
            c4 * s ** (-b) + (s > 0.5 ? c5 * abelIntegralFromEnds(1, 0, (v) => v * Math.sqrt(0.5 - v / 2) * (s - v / 2) ** (-1 - b) / 2, (v) => (0.5 - v / 2) * Math.sqrt(v / 2) * (s - 0.5 + v / 2) ** (-1 - b)) : c6 <= 1 ?
            s ** (1 - b) * abelIntegralFromEnds(1 - b, 1, (v) => (2 - b) * Math.sqrt(0.5 - s * v) -
                s * v / (2 * Math.sqrt(0.5 - s * v)), (v) => (2 - b) * Math.sqrt(0.5 - s + s * v) -
                (s - s * v) / (2 * Math.sqrt(0.5 - s + s * v))) : orderIsCovered(b, 2) ?
            s ** (1 - b) * abelIntegralFromEnds(2 - b, 1, (v) => c7 * Math.sqrt(0.5 - s * v) +
                (b - 3) * s * v / Math.sqrt(0.5 - s * v) - 0.25 * s * s * v * v / (0.5 - s * v) ** 1.5, (v) => c7 * Math.sqrt(0.5 - s + s * v) + (b - 3) * (s - s * v) / Math.sqrt(0.5 - s + s * v) -
                0.25 * (s - s * v) ** 2 / (0.5 - s + s * v) ** 1.5) : 0)) :
            (-1) ** caputoDrops(0, b, a) * t ** (caputoDrops(0, b, a) * b - a) *
                mittagLeffler(b, caputoDrops(0, b, a) * b - a + 1, -(t ** b)) +
                (t > 0.5 ? c1 * abelIntegralFromEnds(1, 0, (v) => v * Math.sqrt(0.5 - v / 2) * (t - v / 2) ** (-1 - a) / 2, (v) => (0.5 - v / 2) * Math.sqrt(v / 2) * (t - 0.5 + v / 2) ** (-1 - a)) -
                    (c2 <= 1 ? 0 : orderIsCovered(a, 2) ? c3 * t ** (1 - a) : 0) : c2 <= 1 ?
                    t ** (1 - a) * abelIntegralFromEnds(1 - a, 0, (v) => Math.sqrt(0.5 - t * v) -
                        t * v / (2 * Math.sqrt(0.5 - t * v)), (v) => Math.sqrt(0.5 - t + t * v) -
                        (t - t * v) / (2 * Math.sqrt(0.5 - t + t * v))) : orderIsCovered(a, 2) ?
                    t ** (2 - a) * abelIntegralFromEnds(2 - a, 0, (v) => -1 / Math.sqrt(0.5 - t * v) -
                        0.25 * t * v / (0.5 - t * v) ** 1.5, (v) => -1 / Math.sqrt(0.5 - t + t * v) -
                        0.25 * (t - t * v) / (0.5 - t + t * v) ** 1.5) : 0) +
                (-1) ** caputoDrops(0, b, 0.3 + 0.1 * Math.sin(9 * c * t)) *
                    t ** (caputoDrops(0, b, 0.3 + 0.1 * Math.sin(9 * c * t)) * b - 0.3 - 0.1 * Math.sin(9 * c * t)) *
                    mittagLeffler(b, caputoDrops(0, b, 0.3 + 0.1 * Math.sin(9 * c * t)) * b + 0.7 - 0.1 * Math.sin(9 * c * t), -(t ** b)) + (t > 0.5 ? abelIntegralFromEnds(1, 0, (v) => v * Math.sqrt(0.5 - v / 2) * (t - v / 2) ** (-1.3 - 0.1 * Math.sin(9 * c * t)) / 2, (v) => (0.5 - v / 2) * Math.sqrt(v / 2) * (t - 0.5 + v / 2) ** (-1.3 - 0.1 * Math.sin(9 * c * t))) /
                (2 * gamma(-0.3 - 0.1 * Math.sin(9 * c * t))) :
                t ** (0.7 - 0.1 * Math.sin(9 * c * t)) *
                    abelIntegralFromEnds(0.7 - 0.1 * Math.sin(9 * c * t), 0, (v) => Math.sqrt(0.5 - t * v) -
                        t * v / (2 * Math.sqrt(0.5 - t * v)), (v) => Math.sqrt(0.5 - t + t * v) -
                        (t - t * v) / (2 * Math.sqrt(0.5 - t + t * v)))) + t ** (-b) * mittagLeffler(b, 1 - b, -(t ** b)) +
                c4 * t ** (-b) + (t > 0.5 ? c5 * abelIntegralFromEnds(1, 0, (v) => v * Math.sqrt(0.5 - v / 2) * (t - v / 2) ** (-1 - b) / 2, (v) => (0.5 - v / 2) * Math.sqrt(v / 2) * (t - 0.5 + v / 2) ** (-1 - b)) : c6 <= 1 ?
                t ** (1 - b) * abelIntegralFromEnds(1 - b, 1, (v) => (2 - b) * Math.sqrt(0.5 - t * v) -
                    t * v / (2 * Math.sqrt(0.5 - t * v)), (v) => (2 - b) * Math.sqrt(0.5 - t + t * v) -
                    (t - t * v) / (2 * Math.sqrt(0.5 - t + t * v))) : orderIsCovered(b, 2) ?
                t ** (1 - b) * abelIntegralFromEnds(2 - b, 1, (v) => c7 * Math.sqrt(0.5 - t * v) +
                    (b - 3) * t * v / Math.sqrt(0.5 - t * v) - 0.25 * t * t * v * v / (0.5 - t * v) ** 1.5, (v) => c7 * Math.sqrt(0.5 - t + t * v) + (b - 3) * (t - t * v) / Math.sqrt(0.5 - t + t * v) -
                    0.25 * (t - t * v) ** 2 / (0.5 - t + t * v) ** 1.5) : 0);
        system.readHistory();
        system.factor();
        {
            const f = factorT;
            equation.residual[0] = f - caputoT_y.values[0] - caputoT_y2.values[0] - rlT_y.values[0];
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
    const { b } = parameters;
    const y = new Float64Array(ts.length);
    for (let i = 0; i < ts.length; i++) {
        const t = ts[i];
        y[i] = mittagLeffler(b, 1, -(t ** b)) - 1 + (t < 0.5 ? t * Math.sqrt(0.5 - t) : 0);
    }
    return { y };
}
