import { copyIn, copyOut } from "../kernels/transfer.js";
import { kernels, scratch } from "../kernels/workspace.js";
import { bandAlong, bandLoops } from "./band-along.js";
import { toDense } from "./matrix.js";
import type { AxisMatrix, Matrix } from "./matrix-types.js";
import { toeplitzAlong } from "./toeplitz-along.js";

export type Apply = (source: Float64Array, target: Float64Array) => void;

/**
 * target[o, r, i] = sum over c of matrix[r, c] source[o, c, i], for o < outer and i < inner. The two arrays must differ.
 * The entries of a dense matrix may change between calls. The result holds no kernel memory, so it outlives a workspace.
 */
export function alongAxis(matrix: AxisMatrix, outer: number, inner: number): Apply {
  if (matrix.kind === "band") return bandAlong(matrix, outer, inner);
  const largestDense = outer * inner < 4 ? 56 * 56 : 120 * 120;
  if (matrix.kind === "toeplitz" && matrix.rows * matrix.columns > largestDense)
    return toeplitzAlong(matrix, outer, inner);
  return denseAlong(toDense(matrix), outer, inner);
}

function denseAlong({ rows, columns, data }: Matrix, outer: number, inner: number): Apply {
  if (rows === 1 && columns === 1 && outer * inner <= 64) {
    const count = outer * inner;
    return (source, target) => {
      for (let i = 0; i < count; i++) target[i] = data[0] * source[i];
    };
  }
  if (outer * inner * rows * columns <= 32) {
    return bandLoops({ kind: "band", rows, columns, width: columns, starts: new Int32Array(rows), data }, outer, inner);
  }
  const { gemm, gemv, transpose } = kernels();
  const entries = rows * columns;
  const inputs = outer * columns * inner;
  const outputs = outer * rows * inner;
  const transposes = inner === 1 && outer >= 4 && rows >= 3;
  return (source, target) => {
    const x = scratch(inputs + outputs + (transposes ? 2 : 1) * entries);
    const y = x + inputs;
    const a = y + outputs;
    copyIn(source, x, inputs);
    copyIn(data, a, entries);
    if (transposes) {
      transpose(rows, columns, a, a + entries);
      gemm(outer, rows, columns, 1, x, columns, a + entries, rows, 0, y, rows);
    } else if (inner === 1 && rows === 1) {
      gemv(outer, columns, 1, x, columns, a, 0, y);
    } else {
      for (let o = 0; o < outer; o++) {
        gemm(rows, inner, columns, 1, a, columns, x + o * columns * inner, inner, 0, y + o * rows * inner, inner);
      }
    }
    copyOut(y, target, outputs);
  };
}
