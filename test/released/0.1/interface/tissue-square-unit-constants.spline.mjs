// A solver for "Tissue square, unit constants", with the scheme spline:
//
//   rc * caputo(T, t, alpha) = mu * (caputo(T, x, beta) + caputo(T, y, beta)) + w * (Ta - T) + qm + f
//   at t = 0: T = exact
//   at x = 0: d(T, x) = exact
//   at x = 1: d(T, x) = exact
//   at y = 0: d(T, y) = exact
//   at y = 1: d(T, y) = exact
//   for x in [0, 1], y in [0, 1], t in [0, 1]
//
//   exact T = (5 * x^3 + y^3) * cos(1 + t^2) + 37
//   f = rc * (5 * x^3 + y^3) * t^(2 - alpha) * abel_integral(1 - alpha, 1, _v -> -2 * cos(1) * sin(t^2 * _v^2) - 2 *
//     sin(1) * cos(t^2 * _v^2)) - mu * (30 * cos(1 + t^2) * x^(3 - beta) / gamma(4 - beta) + 6 * cos(1 + t^2) * y^(3 -
//     beta) / gamma(4 - beta)) - w * (Ta - (5 * x^3 + y^3) * cos(1 + t^2) - 37) - qm
//
//   x: spline(n = 20)
//   y: spline(n = 20)
//   t: l1(n = 1000)
//
// Written by fracc. To change it, edit the model and build again.
import { abelIntegral, derivative, fractional, gamma, initialSystem, l1, parameterReader, resolutionOf, solution, Space, spline, stepped, System, tensorSolver, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["alpha", "beta", "rc", "mu", "w", "Ta", "qm"]);
    const alpha = read("alpha", 0.5, { above: 0, atMost: 1, line: 7 });
    const beta = read("beta", 1.6, { above: 1, atMost: 2, line: 7 });
    const rc = read("rc", 1);
    const mu = read("mu", 1);
    const w = read("w", 1);
    const Ta = read("Ta", 37);
    const qm = read("qm", 0);
    return { alpha, beta, rc, mu, w, Ta, qm };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { alpha, beta, rc, mu, w, Ta, qm } = parameters;
    const c1 = -2 * Math.cos(1);
    const c2 = -2 * Math.sin(1);
    const c3 = 30 / gamma(4 - beta);
    const c4 = 6 / gamma(4 - beta);
    const xAxis = spline({ name: "x", lo: 0, hi: 1 }, { n: resolutionOf(run, "x", 20) });
    const yAxis = spline({ name: "y", lo: 0, hi: 1 }, { n: resolutionOf(run, "y", 20) });
    const space = new Space(run, { x: xAxis, y: yAxis }, ["T"], [
        { unknown: "T", axis: "x", end: "lo", order: 1, line: 18 },
        { unknown: "T", axis: "x", end: "hi", order: 1, line: 18 },
        { unknown: "T", axis: "y", end: "lo", order: 1, line: 19 },
        { unknown: "T", axis: "y", end: "hi", order: 1, line: 19 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = l1(tAxis, { n: resolutionOf(run, "t", 1000), roughSource: true }, { sizes: space.sizes, run });
    const system = new System(space, tensorSolver, { time: ["t", stepper] });
    // at x = 0: d(T, x) = exact
    const xLoSlope = system.condition(0);
    const T_xAtXLoSlope = xLoSlope.field("T", { x: derivative(1) });
    // at x = 1: d(T, x) = exact
    const xHiSlope = system.condition(1);
    const T_xAtXHiSlope = xHiSlope.field("T", { x: derivative(1) });
    // at y = 0: d(T, y) = exact
    const yLoSlope = system.condition(2);
    const T_yAtYLoSlope = yLoSlope.field("T", { y: derivative(1) });
    // at y = 1: d(T, y) = exact
    const yHiSlope = system.condition(3);
    const T_yAtYHiSlope = yHiSlope.field("T", { y: derivative(1) });
    const equation = system.equation("T", { line: 12 });
    const caputoX_T = equation.field("T", { x: fractional("caputo", beta) });
    const caputoY_T = equation.field("T", { y: fractional("caputo", beta) });
    const T = equation.field("T");
    const caputoT_T = equation.field("T", { t: fractional("caputo", alpha) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const caputoX_TValues = caputoX_T.values;
    const caputoY_TValues = caputoY_T.values;
    const TValues = T.values;
    const caputoT_TValues = caputoT_T.values;
    const equationResidual = equation.residual;
    const xs = equation.points("x");
    const ys = equation.points("y");
    const powerX = xs.map((x) => x ** (3 - beta));
    const powerY = ys.map((y) => y ** (3 - beta));
    T_xAtXLoSlope.coefficient.fill(1);
    T_xAtXHiSlope.coefficient.fill(1);
    T_yAtYLoSlope.coefficient.fill(1);
    T_yAtYHiSlope.coefficient.fill(1);
    caputoX_T.coefficient.fill(-mu);
    caputoY_T.coefficient.fill(-mu);
    T.coefficient.fill(w);
    caputoT_T.coefficient.fill(rc);
    while (stepper.advance()) {
        const tEnd = stepper.ends[0];
        const t = stepper.times[0];
        const cosT = 15 * Math.cos(1 + tEnd * tEnd);
        const cosT2 = 3 * Math.cos(1 + tEnd * tEnd);
        const factorT = rc * t ** (2 - alpha) *
            abelIntegral(1 - alpha, 1, (v) => c1 * Math.sin(t * t * v * v) + c2 * Math.cos(t * t * v * v));
        const cosT3 = c3 * Math.cos(1 + t * t);
        const cosT4 = c4 * Math.cos(1 + t * t);
        const cosT5 = -Math.cos(1 + t * t);
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < xLoSlope.residual.length; i++) {
            xLoSlope.residual[i] = -T_xAtXLoSlope.values[i];
        }
        for (let i = 0; i < xHiSlope.residual.length; i++) {
            xHiSlope.residual[i] = cosT - T_xAtXHiSlope.values[i];
        }
        for (let i = 0; i < yLoSlope.residual.length; i++) {
            yLoSlope.residual[i] = -T_yAtYLoSlope.values[i];
        }
        for (let i = 0; i < yHiSlope.residual.length; i++) {
            yHiSlope.residual[i] = cosT2 - T_yAtYHiSlope.values[i];
        }
        for (let i = 0, p = 0; i < xs.length; i++) {
            const x = xs[i];
            for (let j = 0; j < ys.length; j++, p++) {
                const y = ys[j];
                const commonValue = 5 * x * x * x + y * y * y;
                const f = factorT * commonValue - mu * (cosT3 * powerX[i] + cosT4 * powerY[j]) -
                    w * (Ta - 37 + cosT5 * commonValue) - qm;
                equationResidual[p] = mu * (caputoX_TValues[p] + caputoY_TValues[p]) + w * (Ta - TValues[p]) + qm + f -
                    rc * caputoT_TValues[p];
            }
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["T"],
        parameters,
        warnings: run.warnings,
        exact: (grid) => exactSolution(parameters, grid),
    });
}
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const c1 = Math.cos(1);
    const system = initialSystem(space, tensorSolver);
    // at x = 0: d(T, x) = exact
    const xLoSlope = system.condition(0);
    const T_xAtXLoSlope = xLoSlope.field("T", { x: derivative(1) });
    // at x = 1: d(T, x) = exact
    const xHiSlope = system.condition(1);
    const T_xAtXHiSlope = xHiSlope.field("T", { x: derivative(1) });
    // at y = 0: d(T, y) = exact
    const yLoSlope = system.condition(2);
    const T_yAtYLoSlope = yLoSlope.field("T", { y: derivative(1) });
    // at y = 1: d(T, y) = exact
    const yHiSlope = system.condition(3);
    const T_yAtYHiSlope = yHiSlope.field("T", { y: derivative(1) });
    const start = system.data("T", 17);
    const T = start.field("T");
    system.allocate();
    const ys = start.points("y");
    const xs = start.points("x");
    // The matrix.
    T_xAtXLoSlope.coefficient.fill(1);
    T_xAtXHiSlope.coefficient.fill(1);
    T_yAtYLoSlope.coefficient.fill(1);
    T_yAtYHiSlope.coefficient.fill(1);
    T.coefficient.fill(1);
    system.factor();
    // The right side.
    xHiSlope.residual.fill(15 * Math.cos(1));
    yHiSlope.residual.fill(3 * Math.cos(1));
    for (let i = 0, p = 0; i < xs.length; i++) {
        const x = xs[i];
        for (let j = 0; j < ys.length; j++, p++) {
            const y = ys[j];
            start.residual[p] = (5 * x * x * x + y * y * y) * c1 + 37;
        }
    }
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
/** The known solution on a grid. */
function exactSolution(_parameters, [xs, ys, ts]) {
    const T = new Float64Array(xs.length * ys.length * ts.length);
    const cosT = ts.map((t) => Math.cos(1 + t * t));
    for (let i = 0, p = 0; i < xs.length; i++) {
        const x = xs[i];
        for (let j = 0; j < ys.length; j++) {
            const y = ys[j];
            for (let k = 0; k < ts.length; k++, p++) {
                T[p] = (5 * x * x * x + y * y * y) * cosT[k] + 37;
            }
        }
    }
    return { T };
}
