import type { Run } from "../run.js";
import type { Jacobian, LinearSolver } from "../system/jacobian.js";
import { countOf } from "../system/tensor-product.js";
import { bandedSolver } from "./banded.js";
import { denseSolver } from "./dense.js";
import { IterativeSolver } from "./iterative.js";
import { sizeOf } from "./layout.js";
import { TensorPreconditioner } from "./tensor/preconditioner.js";

/** Up to this size, dense LU is the quicker. */
const SMALL = 100;

/** Several axes, with no Kronecker product formed: exact for a separable problem, and otherwise by GMRES. */
export function tensorSolver(jacobian: Jacobian, run: Run): LinearSolver {
  const [shape] = jacobian.shapes;
  const longest = Math.max(...shape);
  const rest = (countOf(shape) / longest) * jacobian.shapes.length;
  const isBanded = jacobian.blocks.every(({ terms }) =>
    terms.every(({ matrices }) => matrices[shape.indexOf(longest)].kind === "band"),
  );
  if (sizeOf(jacobian) <= SMALL) return denseSolver(jacobian, run);
  // The modes of a long grid would cost more than a band.
  if (isBanded && longest > 8 * rest) return bandedSolver(jacobian, run);
  const hasEquations = jacobian.blocks.every((block) => countOf(block.shape) > 0);
  if (longest === countOf(shape) || !hasEquations) return denseSolver(jacobian, run);
  return new IterativeSolver(jacobian, run, (action) => new TensorPreconditioner(action));
}
