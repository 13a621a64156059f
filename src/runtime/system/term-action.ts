import type { Term } from "./jacobian.js";
import { type Action, countOf, tensorProduct } from "./tensor-product.js";

/** A term without its coefficient: from an unknown of `shape` to the points of a block of `blockShape`. */
export function termAction(
  {
    matrices,
    pointwise,
  }: Pick<Term, "pointwise"> & { readonly matrices: readonly (Term["matrices"][number] | undefined)[] },
  shape: readonly number[],
  blockShape: readonly number[],
): Action {
  if (!pointwise) return tensorProduct(matrices, shape);

  const { axis, rows } = pointwise;
  const others = tensorProduct(
    matrices.map((matrix, index) => (index === axis ? undefined : matrix)),
    shape,
  );
  const outer = countOf(blockShape.slice(0, axis));
  const inner = countOf(blockShape.slice(axis + 1));
  const points = blockShape[axis];
  const size = shape[axis];
  const operand = new Float64Array(outer * size * inner);
  return (source, target) => {
    others(source, operand);
    for (let o = 0, point = 0; o < outer; o++) {
      for (let r = 0; r < points; r++) {
        for (let i = 0; i < inner; i++, point++) {
          let sum = 0;
          for (let c = 0; c < size; c++) sum += rows[point * size + c] * operand[(o * size + c) * inner + i];
          target[point] = sum;
        }
      }
    }
  };
}
