import type { Interval } from "../space/axis.js";
import { type Formula, linearFormula } from "./calculus/formula.js";
import { quadraticFormula } from "./calculus/quadratic-formula.js";
import type { MeshOptions, StepperContext } from "./march.js";
import { GradedMesh } from "./mesh.js";
import { OneStep } from "./one-step.js";
import type { Stepper } from "./stepper.js";

/** Each operator on the piecewise linear interpolant, averaged over the step; sources at the midpoint. Order 2. */
export function crankNicolson(
  interval: Interval,
  { n, grading, general, roughSource }: MeshOptions,
  context: StepperContext,
): Stepper {
  const mesh = new GradedMesh(interval, n, grading);
  const times: Formula = { ...linearFormula(mesh, 1), powers: roughSource ? "midpoint" : "averaged" };
  const formulas = { times, ends: quadraticFormula(mesh, 1) };
  return new OneStep({ name: "crank_nicolson", moment: 1, formulas: () => formulas }, mesh, context, general);
}
