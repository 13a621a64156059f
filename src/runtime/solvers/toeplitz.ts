import type { Run } from "../run.js";
import type { Jacobian, LinearSolver } from "../system/jacobian.js";
import { vanishes } from "./assemble.js";
import { bandedSolver } from "./banded.js";
import { denseSolver } from "./dense.js";
import { IterativeSolver } from "./iterative.js";
import { longestAxis, sizeOf } from "./layout.js";
import { tensorSolver } from "./tensor.js";
import { CirculantPreconditioner } from "./toeplitz/preconditioner.js";

/** Up to this size, dense LU is the quicker even when it is redone at every step. */
const SMALL = 300;
/** With other axes, a grid this short is cheaper to reduce to its modes. */
const SHORT_GRID = 260;

/** One grid axis with fractional operators, in linear memory: GMRES with products and a preconditioner by FFT. */
export function toeplitzSolver(jacobian: Jacobian, run: Run): LinearSolver {
  const axis = longestAxis(jacobian);
  const [shape] = jacobian.shapes;
  const isLocal = jacobian.blocks.every(
    ({ terms, conditionAxis }) =>
      conditionAxis === axis || terms.every((term) => term.matrices[axis].kind === "band" || vanishes(term)),
  );
  if (isLocal) return bandedSolver(jacobian, run);
  if (sizeOf(jacobian) <= SMALL) return denseSolver(jacobian, run);
  const hasOtherAxes = shape.some((size, index) => index !== axis && size > 1);
  const isTested = jacobian.blocks.some(({ tests }) => tests[axis]);
  if (isTested || (hasOtherAxes && shape[axis] <= SHORT_GRID)) return tensorSolver(jacobian, run);
  return new IterativeSolver(jacobian, run, (action) => new CirculantPreconditioner(action, axis));
}
