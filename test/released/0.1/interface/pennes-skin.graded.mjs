// A solver for "Pennes' equation in skin", with the scheme graded:
//
//   rho * c * d(theta, t) = d(k * d(theta, x), x) - wb * cb * theta
//   at t = 0: theta = 0
//   at x = 0: theta = theta0
//   at x = L: d(theta, x) = 0
//   for x in [0, L], t in [0, 150]
//   with k = 0.7 * (1 + 3 * x)
//
//   x: differences(n = 1000)
//   t: crank_nicolson(n = 2000, grading = 2)
//
// Written by fracc. To change it, edit the model and build again.
import { crankNicolson, derivative, differences, face, initialSystem, InputError, lineSolver, parameterReader, resolutionOf, sawtooth, shown, solution, Space, stepped, System, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["wb", "theta0", "rho", "c", "cb", "L"]);
    const wb = read("wb", 0.5, { atLeast: 0, atMost: 5, line: 6 });
    const theta0 = read("theta0", 12, { atLeast: 0, atMost: 20, line: 6 });
    const rho = read("rho", 1000);
    const c = read("c", 4200);
    const cb = read("cb", 4200);
    const L = read("L", 0.01208);
    if (!(L > 0)) {
        throw new InputError("empty-interval", `the axis x runs from 0 to ${shown(L)}, so it is empty`, "its first end must be below its second", 8);
    }
    return { wb, theta0, rho, c, cb, L };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { wb, theta0, rho, c, cb, L } = parameters;
    const xAxis = differences({ name: "x", lo: 0, hi: L }, { n: resolutionOf(run, "x", 1000) });
    const space = new Space(run, { x: xAxis }, ["theta"], [
        { unknown: "theta", axis: "x", end: "lo", order: 0, atStart: true, line: 15 },
        { unknown: "theta", axis: "x", end: "hi", order: 1, line: 16 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 150 };
    const stepper = crankNicolson(tAxis, { n: resolutionOf(run, "t", 2000), grading: 2 }, { sizes: space.sizes, run });
    const system = new System(space, lineSolver, { time: ["t", stepper] });
    // at x = 0: theta = theta0
    const xLo = system.condition(0);
    const thetaAtXLo = xLo.field("theta");
    // at x = L: d(theta, x) = 0
    const xHiSlope = system.condition(1);
    const theta_xAtXHiSlope = xHiSlope.field("theta", { x: derivative(1) });
    const equation = system.equation("theta", { line: 12 });
    const theta_xRight = equation.field("theta", { x: face("right", 1) });
    const theta_xLeft = equation.field("theta", { x: face("left", 1) });
    const theta = equation.field("theta");
    const theta_t = equation.field("theta", { t: derivative(1) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const theta_xRightValues = theta_xRight.values;
    const theta_xLeftValues = theta_xLeft.values;
    const thetaValues = theta.values;
    const theta_tValues = theta_t.values;
    const xFaces = equation.faces("x");
    const xs = equation.points("x");
    const equationResidual = equation.residual;
    thetaAtXLo.coefficient[0] = 1;
    theta_xAtXHiSlope.coefficient[0] = 1;
    theta.coefficient.fill(wb * cb);
    theta_t.coefficient.fill(rho * c);
    for (let i = 0; i < xs.length; i++) {
        theta_xRight.coefficient[i] = -xFaces.weight[i] * (0.7 + 2.1 * xFaces.right[i]);
        theta_xLeft.coefficient[i] = -xFaces.weight[i] * (-0.7 - 2.1 * xFaces.left[i]);
    }
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        xLo.residual[0] = theta0 - thetaAtXLo.values[0];
        xHiSlope.residual[0] = -theta_xAtXHiSlope.values[0];
        for (let i = 0; i < xs.length; i++) {
            equationResidual[i] = xFaces.weight[i] *
                ((0.7 + 2.1 * xFaces.right[i]) * theta_xRightValues[i] + (-0.7 - 2.1 * xFaces.left[i]) * theta_xLeftValues[i]) -
                wb * cb * thetaValues[i] - rho * c * theta_tValues[i];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["theta"],
        parameters,
        warnings: run.warnings,
        review: sawtooth,
    });
}
/** For each unknown, its values at the start. */
function initialState(parameters, space) {
    const { theta0 } = parameters;
    const system = initialSystem(space, lineSolver);
    // at x = 0: theta = theta0
    const xLo = system.condition(0);
    const thetaAtXLo = xLo.field("theta");
    // at x = L: d(theta, x) = 0
    const xHiSlope = system.condition(1);
    const theta_xAtXHiSlope = xHiSlope.field("theta", { x: derivative(1) });
    const start = system.data("theta", 14);
    const theta = start.field("theta");
    system.allocate();
    // The matrix.
    thetaAtXLo.coefficient[0] = 1;
    theta_xAtXHiSlope.coefficient[0] = 1;
    theta.coefficient.fill(1);
    system.factor();
    // The right side.
    xLo.residual[0] = theta0;
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
