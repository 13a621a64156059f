import { withWorkspace } from "../kernels/workspace.js";
import { zeros } from "../linear/matrix.js";
import type { Matrix } from "../linear/matrix-types.js";
import { type ConstrainedLeastSquares, constrainedLeastSquares } from "../linear/qr.js";
import type { Run } from "../run.js";
import type { Jacobian, LinearSolver } from "../system/jacobian.js";
import { countOf } from "../system/tensor-product.js";
import { assembler } from "./assemble.js";
import { estimateByIteration, judgeCondition, notFinite, requireRoom, singularSystem } from "./conditioning.js";
import { rowShape, sequence, sizeOf, stridesOf } from "./layout.js";
import { largest, rescale } from "./vectors.js";

/**
 * Meets the conditions exactly, and minimises the equations' rows by QR. The right side holds the blocks' rows end to
 * end, in the order of the blocks.
 */
export function leastSquaresSolver(jacobian: Jacobian, run: Run): LinearSolver {
  const size = sizeOf(jacobian);
  const equationRows: number[] = [];
  const conditionRows: number[] = [];
  const layouts = jacobian.blocks.map((block) => {
    const shape = rowShape(block);
    const offset = equationRows.length + conditionRows.length;
    const rows = block.conditionAxis === undefined ? equationRows : conditionRows;
    for (let row = 0, count = countOf(shape); row < count; row++) rows.push(offset + row);
    return { offset, along: stridesOf(shape).map((stride, axis) => sequence(shape[axis], stride)) };
  });
  // The equations' rows are stored first, then the conditions'.
  const order = [...equationRows, ...conditionRows];
  const split = equationRows.length;
  requireRoom(2 * order.length * size, size);
  const { data } = zeros(order.length, size);
  const storage = { data, rows: new Int32Array(order.length), columns: sequence(size) };
  order.forEach((row, place) => (storage.rows[row] = place * size));
  const part = (from: number, to: number): Matrix => ({
    kind: "dense",
    rows: to - from,
    columns: size,
    data: data.subarray(from * size, to * size),
  });
  const assemble = assembler(jacobian, layouts);
  const rowScales = new Float64Array(order.length);
  const columnScales = new Float64Array(size);
  const right = new Float64Array(order.length);
  let factorings = 0;
  let kept: ConstrainedLeastSquares | undefined;

  function decompose(): ConstrainedLeastSquares {
    const solve = constrainedLeastSquares(part(0, split), part(split, order.length));
    if (!solve) throw singularSystem(Infinity, jacobian);
    return solve;
  }

  const solveScaled = (solve: ConstrainedLeastSquares, x: Float64Array) =>
    solve(right.subarray(0, split), right.subarray(split), x);

  return {
    factor() {
      data.fill(0);
      assemble(storage);
      equilibrate(data, split, rowScales, columnScales);
      // A decomposition holds its kernel memory to the end of the run, so only the first is kept.
      const first = (kept = factorings++ === 0 ? decompose() : undefined);
      if (!first) return;
      const x = new Float64Array(size);
      const estimate = estimateByIteration(right, () => {
        solveScaled(first, x);
        right.fill(0).set(x);
      });
      judgeCondition(estimate, jacobian, run);
    },
    solve(rhs, x) {
      for (let i = 0; i < order.length; i++) right[i] = rhs[order[i]] * rowScales[i];
      withWorkspace(() => solveScaled(kept ?? decompose(), x));
      for (let c = 0; c < size; c++) x[c] *= columnScales[c];
    },
  };
}

/** The equations' rows, before `split`, share one scale: any other choice would move the minimum. */
function equilibrate(data: Float64Array, split: number, rowScales: Float64Array, columnScales: Float64Array): void {
  const size = columnScales.length;
  if (!Number.isFinite(largest(data))) throw notFinite();
  rowScales.fill(1 / (largest(data, 0, split * size) || 1));
  columnScales.fill(0);
  for (let r = 0; r < rowScales.length; r++) {
    const row = data.subarray(r * size, (r + 1) * size);
    if (r >= split) rowScales[r] = 1 / (largest(row) || 1);
    rescale(row, rowScales[r]);
    for (let c = 0; c < size; c++) columnScales[c] = Math.max(columnScales[c], Math.abs(row[c]));
  }
  for (let c = 0; c < size; c++) columnScales[c] = 1 / (columnScales[c] || 1);
  for (let at = 0; at < data.length; at += size) for (let c = 0; c < size; c++) data[at + c] *= columnScales[c];
}
