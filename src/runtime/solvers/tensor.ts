import type { Run } from "../run.js";
import type { Jacobian, LinearSolver } from "../system/jacobian.js";
import { countOf } from "../system/tensor-product.js";
import { bandedSolver } from "./banded.js";
import { denseSolver } from "./dense.js";
import { diagonalStrategy } from "./diagonal.js";
import { directMethod } from "./direct-methods.js";
import { IterativeSolver } from "./iterative.js";
import { sizeOf } from "./layout.js";
import { MOST_DIRECT } from "./limits.js";
import { sliceStrategy } from "./slices/preconditioner.js";
import { direct, muted, type Strategy } from "./strategy.js";
import { tensorStrategy } from "./tensor/preconditioner.js";

/** Up to this size, dense LU is the quicker. */
const SMALL = 100;

/** Several axes, with no Kronecker product formed: exact for a separable problem, and otherwise by GMRES. */
export function tensorSolver(jacobian: Jacobian, run: Run): LinearSolver {
  const [shape] = jacobian.shapes;
  const size = sizeOf(jacobian);
  const hasEquations = jacobian.blocks.every((block) => countOf(block.shape) > 0);
  if (size <= SMALL || !hasEquations) return denseSolver(jacobian, run);
  const width = shape[shape.length - 1];
  const { family, doubles, ...costs } = directMethod(jacobian, width);
  const modes = tensorStrategy(jacobian);
  const isOneLine = Math.max(...shape) === countOf(shape);
  const slices = sliceStrategy(jacobian, run);
  const isBanded = family === bandedSolver && slices.length === 0 && costs.setupCost < modes.setupCost;
  if (isOneLine || isBanded) return (family === bandedSolver ? bandedSolver : denseSolver)(jacobian, run);

  const create = () => direct(family(jacobian, muted(run)), size);
  const whole = { ...costs, isDirect: true, lasts: slices.length === 0, create };
  const stronger: Strategy[] = [...slices, ...(family !== denseSolver && doubles <= MOST_DIRECT ? [whole] : [])];
  // The modes of a long axis may cost more than a direct solve, though they serve for every step.
  const skipsModes = stronger.length > 0 && (stronger[0].lasts ? 4 : 100) * stronger[0].setupCost < modes.setupCost;
  return new IterativeSolver(jacobian, run, [
    ...diagonalStrategy(jacobian),
    ...(skipsModes ? [] : [modes]),
    ...stronger,
  ]);
}
