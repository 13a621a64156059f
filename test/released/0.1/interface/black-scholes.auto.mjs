// A solver for "Time-fractional Black-Scholes put", with the scheme auto:
//
//   caputo(V, t, a) = sigma^2 / 2 * V_xx + (r - sigma^2 / 2) * V_x - r * V
//   at t = 0: V = if(x < 0, 1 - exp(x), 0)
//   at x = -3: V = mittag_leffler(a, -r * t^a) - exp(x)
//   at x = 3: V = 0
//   for x in [-3, 3], t in [0, 1]
//
//   x: piecewise, refined to the tolerance
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, denseSolver, derivative, face, fractional, initialSystem, mittagLeffler, parameterReader, piecewise, refine, solution, Space, stepped, System, tensorSolver, withExactStart, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "piecewise" }, { name: "t", method: "elements" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["a", "r", "sigma"]);
    const a = read("a", 0.8, { atLeast: 0.3, atMost: 1, line: 5 });
    const r = read("r", 0.05, { atLeast: 0, atMost: 0.2, line: 6 });
    const sigma = read("sigma", 0.25, { atLeast: 0.1, atMost: 0.6, line: 6 });
    return { a, r, sigma };
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const { a, r, sigma } = parameters;
    const c1 = -Math.exp(-3);
    const c2 = r - sigma * sigma / 2;
    const xAxis = piecewise({ name: "x", lo: -3, hi: 3 }, { n: resolution.degrees["x"], levels: resolution.levels["x"], breaks: [0], peaks: [(x) => x] });
    const space = new Space(run, { x: xAxis }, ["V"], [
        { unknown: "V", axis: "x", end: "lo", order: 0, atStart: true, line: 12 },
        { unknown: "V", axis: "x", end: "hi", order: 0, atStart: true, line: 13 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, tensorSolver, { time: ["t", stepper] });
    // at x = -3: V = mittag_leffler(a, -r * t^a) - exp(x)
    const xLo = system.condition(0);
    const VAtXLo = xLo.field("V");
    // at x = 3: V = 0
    const xHi = system.condition(1);
    const VAtXHi = xHi.field("V");
    const equation = system.equation("V", { line: 10 });
    const V_xx = equation.field("V", { x: derivative(2) });
    const V_xRight = equation.field("V", { x: face("right", 1) });
    const V_xLeft = equation.field("V", { x: face("left", 1) });
    const V_x = equation.field("V", { x: derivative(1) });
    const V = equation.field("V");
    const caputoT_V = equation.field("V", { t: fractional("caputo", a) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const V_xxValues = V_xx.values;
    const V_xRightValues = V_xRight.values;
    const V_xLeftValues = V_xLeft.values;
    const V_xValues = V_x.values;
    const VValues = V.values;
    const caputoT_VValues = caputoT_V.values;
    const xFaces = equation.faces("x");
    const ts = equation.points("t");
    const xs = equation.points("x");
    const tsAtXLo = xLo.points("t");
    const equationResidual = equation.residual;
    VAtXLo.coefficient.fill(1);
    VAtXHi.coefficient.fill(1);
    V_xx.coefficient.fill(-sigma * sigma / 2);
    V_x.coefficient.fill(sigma * sigma / 2 - r);
    V.coefficient.fill(r);
    caputoT_V.coefficient.fill(1);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            V_xRight.coefficient[p] = -sigma * sigma * xFaces.weight[i] / 2;
            V_xLeft.coefficient[p] = sigma * sigma * xFaces.weight[i] / 2;
        }
    }
    while (stepper.advance()) {
        const factorT = tsAtXLo.map((t) => mittagLeffler(a, 1, -r * t ** a) + c1);
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < tsAtXLo.length; i++) {
            xLo.residual[i] = factorT[i] - VAtXLo.values[i];
        }
        for (let i = 0; i < xHi.residual.length; i++) {
            xHi.residual[i] = -VAtXHi.values[i];
        }
        for (let i = 0, p = 0; i < xs.length; i++) {
            for (let j = 0; j < ts.length; j++, p++) {
                equationResidual[p] = sigma * sigma *
                    (V_xxValues[p] + xFaces.weight[i] * (V_xRightValues[p] - V_xLeftValues[p])) / 2 + c2 * V_xValues[p] -
                    r * VValues[p] - caputoT_VValues[p];
            }
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(withExactStart(stepped(space, tAxis, stepper.finish()), space, [(x) => x < 0 ? 1 - Math.exp(x) : 0]), {
        unknowns: ["V"],
        parameters,
        warnings: run.warnings,
    });
}
/** For each unknown, its values at the start. */
function initialState(parameters, space) {
    const { a, r } = parameters;
    const c1 = mittagLeffler(a, 1, -r * 0 ** a) - Math.exp(-3);
    const system = initialSystem(space, denseSolver);
    // at x = -3: V = mittag_leffler(a, -r * t^a) - exp(x)
    const xLo = system.condition(0);
    const VAtXLo = xLo.field("V");
    // at x = 3: V = 0
    const xHi = system.condition(1);
    const VAtXHi = xHi.field("V");
    const start = system.data("V", 11);
    const V = start.field("V");
    system.allocate();
    const xs = start.points("x");
    // The matrix.
    VAtXLo.coefficient[0] = 1;
    VAtXHi.coefficient[0] = 1;
    V.coefficient.fill(1);
    system.factor();
    // The right side.
    xLo.residual[0] = c1;
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        start.residual[i] = x < 0 ? 1 - Math.exp(x) : 0;
    }
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
