// A solver for this model, with the scheme auto:
//
//   integral(caputo(u, t, m), m, 0, 1) = d(if(x < 0.5, 1, 4) * u_x, x)
//   at t = 0: u = exact
//   at x = 0: u = exact
//   at x = 1: u = exact
//   for x in [0, 1], t in [0, 1]
//
//   exact u = if(x < 0.5, 4 * x, 1.5 + x)
//
//   x: piecewise, refined to the tolerance
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.
import { adaptiveElements, denseSolver, derivative, distributed, face, fractional, initialSystem, parameterReader, piecewise, refine, solution, Space, stepped, System, tensorSolver, withExactStart, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return refine((resolution, run) => solveScheme(checkParameters(given), run, resolution), { axes: [{ name: "x", method: "piecewise" }, { name: "t", method: "elements" }], tolerance: 1e-8 }, options);
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Solves at one resolution. */
function solveScheme(parameters, run, resolution) {
    const xAxis = piecewise({ name: "x", lo: 0, hi: 1 }, { n: resolution.degrees["x"], levels: resolution.levels["x"], breaks: [0.5] });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 7 },
        { unknown: "u", axis: "x", end: "hi", order: 0, atStart: true, line: 7 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 1 };
    const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance }, { sizes: space.sizes, run });
    const system = new System(space, tensorSolver, { time: ["t", stepper] });
    // at x = 0: u = exact
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = exact
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const equation = system.equation("u", { line: 4 });
    const u_xx = equation.field("u", { x: derivative(2) });
    const u_xRight = equation.field("u", { x: face("right", 1) });
    const u_xLeft = equation.field("u", { x: face("left", 1) });
    const distributedT_u = equation.field("u", { t: distributed(0, 1, () => 1, (m) => fractional("caputo", m)) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const u_xxValues = u_xx.values;
    const u_xRightValues = u_xRight.values;
    const u_xLeftValues = u_xLeft.values;
    const distributedT_uValues = distributedT_u.values;
    const xs = equation.points("x");
    const xFaces = equation.faces("x");
    const ts = equation.points("t");
    const equationResidual = equation.residual;
    const factorX = xs.map((x) => -(x < 0.5 ? 1 : 4));
    const knownValues = new Float64Array(xs.length * ts.length);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            knownValues[p] = -(xFaces.left[i] < 0.5 ? 1 : 4);
        }
    }
    uAtXLo.coefficient.fill(1);
    uAtXHi.coefficient.fill(1);
    distributedT_u.coefficient.fill(1);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            u_xx.coefficient[p] = factorX[i];
            u_xRight.coefficient[p] = -xFaces.weight[i] * (xFaces.right[i] < 0.5 ? 1 : 4);
            u_xLeft.coefficient[p] = xFaces.weight[i] * (xFaces.left[i] < 0.5 ? 1 : 4);
        }
    }
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        for (let i = 0; i < xLo.residual.length; i++) {
            xLo.residual[i] = -uAtXLo.values[i];
        }
        for (let i = 0; i < xHi.residual.length; i++) {
            xHi.residual[i] = 2.5 - uAtXHi.values[i];
        }
        for (let i = 0, p = 0; i < xs.length; i++) {
            const x = xs[i];
            for (let j = 0; j < ts.length; j++, p++) {
                equationResidual[p] = (x < 0.5 ? 1 : 4) * u_xxValues[p] +
                    xFaces.weight[i] * ((xFaces.right[i] < 0.5 ? 1 : 4) * u_xRightValues[p] + knownValues[p] * u_xLeftValues[p]) -
                    distributedT_uValues[p];
            }
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(withExactStart(stepped(space, tAxis, stepper.finish()), space, [(x) => x < 0.5 ? 4 * x : 1.5 + x]), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        exact: (grid) => exactSolution(parameters, grid),
    });
}
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const system = initialSystem(space, denseSolver);
    // at x = 0: u = exact
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u = exact
    const xHi = system.condition(1);
    const uAtXHi = xHi.field("u");
    const start = system.data("u", 6);
    const u = start.field("u");
    system.allocate();
    const xs = start.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    uAtXHi.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    xHi.residual[0] = 2.5;
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        start.residual[i] = x < 0.5 ? 4 * x : 1.5 + x;
    }
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
/** The known solution on a grid. */
function exactSolution(_parameters, [xs, ts]) {
    const u = new Float64Array(xs.length * ts.length);
    const factorX = xs.map((x) => x < 0.5 ? 4 * x : 1.5 + x);
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            u[p] = factorX[i];
        }
    }
    return { u };
}
