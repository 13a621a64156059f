// A solver for "Fractional Brusselator", with the scheme auto:
//
//   caputo(u, t, a) = feed - (supply + 1) * u + u^2 * v
//   caputo(v, t, a) = supply * u - u^2 * v
//   at t = 0: u = 1.2
//   at t = 0: v = 2.8
//   for t in [0, 20]
//
//   t: elements, refined to the tolerance
//
// Written by fracc. To change it, edit the model and build again.

import {
  adaptiveElements,
  denseSolver,
  fractional,
  initialSystem,
  Newton,
  parameterReader,
  refine,
  solution,
  Space,
  stepped,
  System,
  type Resolution,
  type Run,
  type RunOptions,
  type Solution,
} from "fracc/runtime";

export interface ModelParameters {
  /** Default 0.8. Range [0.3, 1]. */
  readonly a: number;
  /** Default 1. Range [0.5, 2]. */
  readonly feed: number;
  /** Default 3. Range [1, 5]. */
  readonly supply: number;
}

export type ModelSolution = Solution<"t", "u" | "v">;

/** Solves the model. A parameter that is not given keeps its default. Throws a `SolveError` that says what failed. */
export function solve(given?: Partial<ModelParameters>, options: RunOptions = {}): ModelSolution {
  return refine(
    (resolution, run) => solveScheme(checkParameters(given), run, resolution),
    { axes: [{ name: "t", method: "elements" }], tolerance: 1e-8, scansData: true },
    options,
  );
}

/** The parameters of a run, with their defaults, tested as the compiler tested those. */
function checkParameters(given: Partial<ModelParameters> | undefined): ModelParameters {
  const read = parameterReader(given, ["a", "feed", "supply"]);
  const a = read("a", 0.8, { atLeast: 0.3, atMost: 1, line: 5 });
  const feed = read("feed", 1, { atLeast: 0.5, atMost: 2, line: 6 });
  const supply = read("supply", 3, { atLeast: 1, atMost: 5, line: 6 });

  return { a, feed, supply };
}

/** Solves at one resolution. */
function solveScheme(parameters: ModelParameters, run: Run, resolution: Resolution): ModelSolution {
  const { a, feed, supply } = parameters;

  const space = new Space(run, {}, ["u", "v"]);
  const tAxis = { name: "t", lo: 0, hi: 20 };
  const stepper = adaptiveElements(tAxis, { degree: resolution.time.degree, tolerance: resolution.time.tolerance },
    { sizes: space.sizes, run });

  const system = new System(space, denseSolver, { time: ["t", stepper] });
  const uEquation = system.equation("u", { line: 10 });
  const uForU = uEquation.field("u");
  const vForU = uEquation.field("v");
  const caputoT_uForU = uEquation.field("u", { t: fractional("caputo", a) });
  const vEquation = system.equation("v", { line: 11 });
  const uForV = vEquation.field("u");
  const vForV = vEquation.field("v");
  const caputoT_vForV = vEquation.field("v", { t: fractional("caputo", a) });

  stepper.start(initialState(parameters, space));
  system.allocate();
  const uForUValues = uForU.values;
  const vForUValues = vForU.values;
  const caputoT_uForUValues = caputoT_uForU.values;
  const uForVValues = uForV.values;
  const vForVValues = vForV.values;
  const caputoT_vForVValues = caputoT_vForV.values;
  const uForUCoefficient = uForU.coefficient;
  const vForUCoefficient = vForU.coefficient;
  const uForVCoefficient = uForV.coefficient;
  const vForVCoefficient = vForV.coefficient;
  const uEquationResidual = uEquation.residual;
  const vEquationResidual = vEquation.residual;
  caputoT_uForU.coefficient.fill(1);
  caputoT_vForV.coefficient.fill(1);

  const newton = new Newton(system);
  while (stepper.advance()) {
    const residual = (): void => {
      for (let i = 0; i < uEquationResidual.length; i++) {
        const uForUValuesHere = uForUValues[i];
        uEquationResidual[i] = feed + (-supply - 1) * uForUValuesHere +
          uForUValuesHere * uForUValuesHere * vForUValues[i] - caputoT_uForUValues[i];
      }
      for (let i = 0; i < vEquationResidual.length; i++) {
        const uForVValuesHere = uForVValues[i];
        vEquationResidual[i] = supply * uForVValuesHere - uForVValuesHere * uForVValuesHere * vForVValues[i] -
          caputoT_vForVValues[i];
      }
    };
    const jacobian = (): void => {
      for (let i = 0; i < uForUCoefficient.length; i++) {
        const uForUValuesHere = uForUValues[i];
        uForUCoefficient[i] = supply + 1 - 2 * uForUValuesHere * vForUValues[i];
        vForUCoefficient[i] = -uForUValuesHere * uForUValuesHere;
      }
      for (let i = 0; i < uForVCoefficient.length; i++) {
        const uForVValuesHere = uForVValues[i];
        uForVCoefficient[i] = 2 * uForVValuesHere * vForVValues[i] - supply;
        vForVCoefficient[i] = uForVValuesHere * uForVValuesHere;
      }
    };
    if (newton.step(residual, jacobian)) stepper.accept(system.state);
  }

  return solution(stepped(space, tAxis, stepper.finish()), {
    unknowns: ["u", "v"],
    parameters,
    warnings: run.warnings,
  });
}

/** For each unknown, its values at the start. */
function initialState(_parameters: ModelParameters, space: Space): Float64Array[][] {
  const system = initialSystem(space, denseSolver);
  const uStart = system.data("u", 12);
  const uForU = uStart.field("u");
  const vStart = system.data("v", 13);
  const vForV = vStart.field("v");
  system.allocate();

  // The matrix.
  uForU.coefficient[0] = 1;
  vForV.coefficient[0] = 1;
  system.factor();

  // The right side.
  uStart.residual[0] = 1.2;
  vStart.residual[0] = 2.8;
  system.solve();
  return space.split(system.state).map((values) => [values]);
}
