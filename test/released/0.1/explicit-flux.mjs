// A solver for this model:
//
//   caputo(u, t, 0.9) = d((1 + x) * u_x, x) + f
//   at t = 0: u = exact
//   at x = 0: u = exact
//   at x = 1: u_x + u = exact
//   for x in [0, 1], t in [0, 0.1]
//
//   exact u = (1 + t^2) * cos(x)
//   f = 2 * cos(x) * t^1.1 / gamma(2.1) + (1 + t^2) * sin(x) + (1 + x) * (1 + t^2) * cos(x)
//
//   x: differences(n = 10)
//   t: l1(n = 400, explicit = true)
//
// Written by fracc. To change it, edit the model and build again.
import { amplification, bandedSolver, checkStepLimit, derivative, differences, face, fractional, gamma, initialSystem, l1, parameterReader, resolutionOf, solution, Space, stepped, System, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    parameterReader(given, []);
    return {};
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const c1 = -Math.sin(1);
    const c2 = Math.cos(1);
    const c3 = 2 / gamma(2.1);
    const xAxis = differences({ name: "x", lo: 0, hi: 1 }, { n: resolutionOf(run, "x", 10) });
    const space = new Space(run, { x: xAxis }, ["u"], [
        { unknown: "u", axis: "x", end: "lo", order: 0, atStart: true, line: 7 },
        { unknown: "u", axis: "x", end: "hi", order: 1, line: 8 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 0.1 };
    const stepper = l1(tAxis, { n: resolutionOf(run, "t", 400), explicit: true, roughSource: true }, { sizes: space.sizes, run });
    const system = new System(space, bandedSolver, { time: ["t", stepper] });
    // at x = 0: u = exact
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u_x + u = exact
    const xHiSlope = system.condition(1);
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const uAtXHiSlope = xHiSlope.field("u");
    const equation = system.equation("u", { line: 3 });
    const u_xRight = equation.field("u", { x: face("right", 1) });
    const u_xLeft = equation.field("u", { x: face("left", 1) });
    const caputoT_u = equation.field("u", { t: fractional("caputo", 0.9) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const u_xRightValues = u_xRight.values;
    const u_xLeftValues = u_xLeft.values;
    const caputoT_uValues = caputoT_u.values;
    const xFaces = equation.faces("x");
    const xs = equation.points("x");
    const equationResidual = equation.residual;
    const cosX = xs.map((x) => c3 * Math.cos(x));
    const sinX = xs.map((x) => Math.sin(x));
    const cosX2 = xs.map((x) => (1 + x) * Math.cos(x));
    uAtXLo.coefficient[0] = 1;
    u_xAtXHiSlope.coefficient[0] = 1;
    uAtXHiSlope.coefficient[0] = 1;
    caputoT_u.coefficient.fill(1);
    for (let i = 0; i < xs.length; i++) {
        u_xRight.coefficient[i] = -xFaces.weight[i] * (1 + xFaces.right[i]);
        u_xLeft.coefficient[i] = -xFaces.weight[i] * (-1 - xFaces.left[i]);
    }
    const growth = amplification(system, [u_xRight, u_xLeft]);
    while (stepper.advance()) {
        const tEnd = stepper.ends[0];
        const t = stepper.times[0];
        const factorT = c1 * (1 + tEnd * tEnd) + (1 + tEnd * tEnd) * c2;
        const powerT = t ** 1.1;
        system.readHistory();
        if (stepper.changed)
            system.factor();
        checkStepLimit(stepper, growth, system.state.length);
        xLo.residual[0] = 1 + tEnd * tEnd - uAtXLo.values[0];
        xHiSlope.residual[0] = factorT - u_xAtXHiSlope.values[0] - uAtXHiSlope.values[0];
        for (let i = 0; i < xs.length; i++) {
            const f = cosX[i] * powerT + (1 + t * t) * sinX[i] + cosX2[i] * (1 + t * t);
            equationResidual[i] = xFaces.weight[i] *
                ((1 + xFaces.right[i]) * u_xRightValues[i] + (-1 - xFaces.left[i]) * u_xLeftValues[i]) + f - caputoT_uValues[i];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["u"],
        parameters,
        warnings: run.warnings,
        exact: (grid) => exactSolution(parameters, grid),
    });
}
/** For each unknown, its values at the start. */
function initialState(_parameters, space) {
    const c1 = Math.cos(1) - Math.sin(1);
    const system = initialSystem(space, bandedSolver);
    // at x = 0: u = exact
    const xLo = system.condition(0);
    const uAtXLo = xLo.field("u");
    // at x = 1: u_x + u = exact
    const xHiSlope = system.condition(1);
    const u_xAtXHiSlope = xHiSlope.field("u", { x: derivative(1) });
    const uAtXHiSlope = xHiSlope.field("u");
    const start = system.data("u", 6);
    const u = start.field("u");
    system.allocate();
    const xs = start.points("x");
    // The matrix.
    uAtXLo.coefficient[0] = 1;
    u_xAtXHiSlope.coefficient[0] = 1;
    uAtXHiSlope.coefficient[0] = 1;
    u.coefficient.fill(1);
    system.factor();
    // The right side.
    xLo.residual[0] = 1;
    xHiSlope.residual[0] = c1;
    for (let i = 0; i < xs.length; i++) {
        const x = xs[i];
        start.residual[i] = Math.cos(x);
    }
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
/** The known solution on a grid. */
function exactSolution(_parameters, [xs, ts]) {
    const u = new Float64Array(xs.length * ts.length);
    const cosX = xs.map((x) => Math.cos(x));
    for (let i = 0, p = 0; i < xs.length; i++) {
        for (let j = 0; j < ts.length; j++, p++) {
            const t = ts[j];
            u[p] = (1 + t * t) * cosX[i];
        }
    }
    return { u };
}
