// A solver for this model:
//
//   caputo(u, t, a) = riesz(u, x, 1.5) - u^3 + f
//   at t = 0: u = exact
//   at t = 0: u_t = exact when 1 < a
//   at x = 0: u = 0
//   at x = 1: u = 0
//   for x in [0, 1], t in [0, 1]
//
//   exact u = (1 + t + t^3) * x^3 * (1 - x)^3
//   f = x^3 * (1 - x)^3 * (if(whole_order(a) <= 1, t^(1 - a) / gamma(2 - a), 0) + 6 * t^(3 - a) / gamma(4 - a)) + (1 +
//     t + t^3) * (6 * x^1.5 / gamma(2.5) - 72 * x^2.5 / gamma(3.5) + 360 * x^3.5 / gamma(4.5) - 720 * x^4.5 /
//     gamma(5.5) + 6 * (1 - x)^1.5 / gamma(2.5) - 72 * (1 - x)^2.5 / gamma(3.5) + 360 * (1 - x)^3.5 / gamma(4.5) - 720
//     * (1 - x)^4.5 / gamma(5.5)) / (2 * cos(0.75 * pi)) + (1 + t + t^3)^3 * x^9 * (1 - x)^9
//
//   x: differences(n = 64)
//   t: bdf2(n = 64)
//
// Written by fracc. To change it, edit the model and build again.
import { bdf2, differences, fitted, fractional, gamma, initialSystem, InputError, lineSolver, Newton, parameterReader, resolutionOf, secondOrder, shown, solution, Space, stepped, System, toeplitzSolver, wholeOrder, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a"]);
    const a = read("a", 1.5, { above: 0, below: 2, line: 1 });
    if (1 + (a > 1 ? 1 : 0) < wholeOrder(a)) {
        throw new InputError("missing-condition", `too few conditions on \`u\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives ${shown(1 + (a > 1 ? 1 : 0))}`, "add one, such as `at t = 0: d(u, t, 2) = 0`", 4);
    }
    if (wholeOrder(a) < 1 + (a > 1 ? 1 : 0)) {
        throw new InputError("extra-condition", `too many conditions on \`u\` in t: an order of ${shown(a)} needs ${shown(wholeOrder(a))}, and the model gives ${shown(1 + (a > 1 ? 1 : 0))}`, "remove one, or end it with a test such as `when a > 1`", 8);
    }
    if (a > 1 && wholeOrder(a) <= 1) {
        throw new InputError("unsupported-condition", `at an order of ${shown(a)} in t, bdf2 starts from the value of \`u\`, and this condition gives its slope`, "give `u` itself, or use collocation on t", 8);
    }
    return { a };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { a } = parameters;
    const c1 = wholeOrder(a);
    const c2 = 1 / gamma(2 - a);
    const c3 = 6 / gamma(4 - a);
    const c4 = 1 / (2 * Math.cos(0.75 * Math.PI));
    const c5 = 6 / gamma(2.5);
    const c6 = -72 / gamma(3.5);
    const c7 = 360 / gamma(4.5);
    const c8 = -720 / gamma(5.5);
    const xAxis = differences({ name: "x", lo: 0, hi: 1 }, { n: resolutionOf(run, "x", 64), fractional: secondOrder });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 9 },
        { unknown: "u", axis: "x", end: "hi", order: 0, atStart: true, line: 9 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = bdf2(tAxis, { n: resolutionOf(run, "t", 64), roughSource: true }, { sizes: space.sizes, run });
    const system = new System(space, toeplitzSolver, { time: ["t", stepper] });
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 4 });
    const rieszX_u = equation.field("u", { x: fractional("riesz", 1.5) });
    const u = equation.field("u");
    const caputoT_u = equation.field("u", { t: fractional("caputo", a) });
    stepper.start(initialState(parameters, space));
    do {
        system.allocate();
        const rieszX_uValues = rieszX_u.values;
        const uValues = u.values;
        const caputoT_uValues = caputoT_u.values;
        const uCoefficient = u.coefficient;
        const equationResidual = equation.residual;
        const xs = equation.points("x");
        const ts = equation.points("t");
        const powerX = xs.map((x) => x * x * x * (1 - x) ** 3);
        const factorX = xs.map((x) => c5 * x ** 1.5 + c6 * x ** 2.5 + c7 * x ** 3.5 + c8 * x ** 4.5 + c5 * (1 - x) ** 1.5 +
            c6 * (1 - x) ** 2.5 + c7 * (1 - x) ** 3.5 + c8 * (1 - x) ** 4.5);
        const factorX2 = xs.map((x) => x ** 9 * (1 - x) ** 9);
        uAtXLo.coefficient.fill(1);
        uAtXHi.coefficient.fill(1);
        rieszX_u.coefficient.fill(-1);
        caputoT_u.coefficient.fill(1);
        const newton = new Newton(system);
        while (stepper.advance()) {
            const factorT = ts.map((t) => (c1 <= 1 ? c2 * t ** (1 - a) : 0) + c3 * t ** (3 - a));
            const factorT2 = ts.map((t) => c4 * (1 + t + t * t * t));
            const powerT = ts.map((t) => (1 + t + t * t * t) ** 3);
            const residual = () => {
                for (let i = 0; i < xLo.residual.length; i++) {
                    xLo.residual[i] = -uAtXLo.values[i];
                }
                for (let i = 0; i < xHi.residual.length; i++) {
                    xHi.residual[i] = -uAtXHi.values[i];
                }
                for (let i = 0, p = 0; i < xs.length; i++) {
                    for (let j = 0; j < ts.length; j++, p++) {
                        const uValuesHere = uValues[p];
                        const f = powerX[i] * factorT[j] + factorT2[j] * factorX[i] + powerT[j] * factorX2[i];
                        equationResidual[p] = rieszX_uValues[p] - uValuesHere * uValuesHere * uValuesHere + f - caputoT_uValues[p];
                    }
                }
            };
            const jacobian = () => {
                for (let p = 0; p < uCoefficient.length; p++) {
                    const uValuesHere = uValues[p];
                    uCoefficient[p] = 3 * uValuesHere * uValuesHere;
                }
            };
            if (newton.step(residual, jacobian))
                stepper.accept(system.state);
        }
    } while (stepper.nextPhase());
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        exact: (grid) => exactSolution(parameters, grid),
    });
}
/** For each unknown, its values at the start, then its slopes. */
function initialState(parameters, space) {
    const { a } = parameters;
    const system = initialSystem(space, lineSolver);
    // at x = 0: u = 0
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = 0
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const start = system.data("u", 7);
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
        start.residual[i] = x * x * x * (1 - x) ** 3;
    }
    system.solve();
    const slopes = fitted(space, lineSolver, [(x) => a > 1 ? x * x * x * (1 - x) ** 3 : 0]);
    return space.split(system.state).map((values, unknown) => [values, slopes[unknown]]);
}
/** The known solution on a grid. */
function exactSolution(_parameters, [xs, ts]) {
    const u = new Float64Array(xs.length * ts.length);
    const powerX = xs.map((x) => x * x * x * (1 - x) ** 3);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            u[p] = (1 + t + t * t * t) * powerX[i];
        }
    }
    return { u };
}
