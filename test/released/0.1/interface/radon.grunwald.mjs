// A solver for "Radon in soil", with the scheme grunwald:
//
//   d(C, t) = D * rl(C - Cb, x, beta) - lambda * C
//   at t = 0: C = 0
//   at x = 0: C = Cb
//   at x = L: d(C, x) = 0
//   for x in [0, L], t in [0, 500]
//
//   x: differences(n = N, fractional = grunwald)
//   t: crank_nicolson(n = 1000)
//
// Written by fracc. To change it, edit the model and build again.
import { crankNicolson, derivative, differences, fractional, grunwald, initialSystem, InputError, lineSolver, parameterReader, resolutionOf, sawtooth, shown, solution, Space, stepped, System, toeplitzSolver, withRun, } from "fracc/runtime";
/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given, options = {}) {
    return withRun(options, (run) => solveScheme(checkParameters(given), run));
}
/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given) {
    const read = parameterReader(given, ["beta", "D", "lambda", "Cb", "L", "N"]);
    const beta = read("beta", 1.8, { above: 1, atMost: 2, line: 6 });
    const D = read("D", 4.1e-7, { atLeast: 1e-7, atMost: 0.000001, line: 7 });
    const lambda = read("lambda", 0.0000021, { atLeast: 0, atMost: 0.001, line: 7 });
    const Cb = read("Cb", 40000);
    const L = read("L", 0.017278);
    const N = read("N", 160);
    if (!(L > 0)) {
        throw new InputError("empty-interval", `the axis x runs from 0 to ${shown(L)}, so it is empty`, "its first end must be below its second", 9);
    }
    return { beta, D, lambda, Cb, L, N };
}
/** Sets up the discrete equations, and solves them. */
function solveScheme(parameters, run) {
    const { beta, D, lambda, Cb, L, N } = parameters;
    const xAxis = differences({ name: "x", lo: 0, hi: L }, { n: resolutionOf(run, "x", N), fractional: grunwald });
    const space = new Space(run, { x: xAxis }, ["C"], [
        { unknown: "C", axis: "x", end: "lo", order: 0, atStart: true, line: 15 },
        { unknown: "C", axis: "x", end: "hi", order: 1, line: 16 },
    ]);
    const tAxis = { name: "t", lo: 0, hi: 500 };
    const stepper = crankNicolson(tAxis, { n: resolutionOf(run, "t", 1000) }, { sizes: space.sizes, run });
    const system = new System(space, toeplitzSolver, { time: ["t", stepper] });
    // at x = 0: C = Cb
    const xLo = system.condition(0);
    const CAtXLo = xLo.field("C");
    // at x = L: d(C, x) = 0
    const xHiSlope = system.condition(1);
    const C_xAtXHiSlope = xHiSlope.field("C", { x: derivative(1) });
    const equation = system.equation("C", { line: 12 });
    const rlX_C = equation.field("C", { x: fractional("rl", beta) });
    const C = equation.field("C");
    const C_t = equation.field("C", { t: derivative(1) });
    stepper.start(initialState(parameters, space));
    system.allocate();
    const rlX_CValues = rlX_C.values;
    const CValues = C.values;
    const C_tValues = C_t.values;
    const equationResidual = equation.residual;
    const onConstant = equation.onConstant("C", "x", fractional("rl", beta));
    const xs = equation.points("x");
    CAtXLo.coefficient[0] = 1;
    C_xAtXHiSlope.coefficient[0] = 1;
    rlX_C.coefficient.fill(-D);
    C.coefficient.fill(lambda);
    C_t.coefficient.fill(1);
    while (stepper.advance()) {
        system.readHistory();
        if (stepper.changed)
            system.factor();
        xLo.residual[0] = Cb - CAtXLo.values[0];
        xHiSlope.residual[0] = -C_xAtXHiSlope.values[0];
        for (let i = 0; i < xs.length; i++) {
            equationResidual[i] = D * (rlX_CValues[i] - Cb * onConstant[i]) - lambda * CValues[i] - C_tValues[i];
        }
        system.solve();
        stepper.accept(system.state);
    }
    return solution(stepped(space, tAxis, stepper.finish()), {
        unknowns: ["C"],
        parameters,
        warnings: run.warnings,
        review: sawtooth,
    });
}
/** For each unknown, its values at the start. */
function initialState(parameters, space) {
    const { Cb } = parameters;
    const system = initialSystem(space, lineSolver);
    // at x = 0: C = Cb
    const xLo = system.condition(0);
    const CAtXLo = xLo.field("C");
    // at x = L: d(C, x) = 0
    const xHiSlope = system.condition(1);
    const C_xAtXHiSlope = xHiSlope.field("C", { x: derivative(1) });
    const start = system.data("C", 14);
    const C = start.field("C");
    system.allocate();
    // The matrix.
    CAtXLo.coefficient[0] = 1;
    C_xAtXHiSlope.coefficient[0] = 1;
    C.coefficient.fill(1);
    system.factor();
    // The right side.
    xLo.residual[0] = Cb;
    system.solve();
    return space.split(system.state).map((values) => [values]);
}
