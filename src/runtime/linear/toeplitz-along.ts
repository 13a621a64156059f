import { copyIn, copyOut } from "../kernels/transfer.js";
import { heap, kernels, scratch } from "../kernels/workspace.js";
import type { Apply } from "./apply-along.js";
import { CircularConvolution, fftSize } from "./fft.js";
import type { ToeplitzMatrix } from "./matrix-types.js";

/** So many of the lowest diagonals may be left out of the circulant: 2^k + 1 nodes then need no doubling of its size. */
const MOST_LEFT_OUT = 8;

/** The product by embedding in a circulant matrix, one line at a time. */
export function toeplitzAlong(matrix: ToeplitzMatrix, outer: number, inner: number): Apply {
  const { rows, columns, diagonals, edgeRows, edgeColumns } = matrix;
  const { axpy, dot, transpose } = kernels();
  const size = fftSize(Math.max(rows, columns, rows + columns - 1 - MOST_LEFT_OUT));
  const leftOut = Math.max(0, rows + columns - 1 - size);
  const column = new Float64Array(size);
  for (let k = leftOut; k < rows + columns - 1; k++) column[(rows - 1 - k) & (size - 1)] = diagonals[k];
  const circulant = new CircularConvolution(size);
  circulant.setColumn(column);
  const edgeEntries = edgeRows.length * columns + edgeColumns.length * rows;
  const block = Math.max(rows, columns) * inner;

  /** What the circulant lacks: the edges, and the corner where the left-out diagonals met wrapped ones. */
  function addRest(edges: number, x: number, y: number): void {
    const memory = heap();
    for (let k = 0; k < leftOut; k++) {
      const difference = diagonals[k] - diagonals[k + size];
      for (let c = 0; c <= k; c++) memory[y + rows - 1 - k + c] += difference * memory[x + c];
    }
    for (let e = 0; e < edgeRows.length; e++, edges += columns) memory[y + edgeRows[e].index] += dot(columns, edges, x);
    for (let e = 0; e < edgeColumns.length; e++, edges += rows) axpy(rows, memory[x + edgeColumns[e].index], edges, y);
  }

  return (source, target) => {
    const line = scratch(circulant.room + edgeEntries + 2 * block);
    const memory = heap();
    const edges = line + circulant.room;
    const first = edges + edgeEntries;
    const second = first + block;
    circulant.load(line);
    let at = edges;
    for (let e = 0; e < edgeRows.length; e++, at += columns) copyIn(edgeRows[e].values, at, columns);
    for (let e = 0; e < edgeColumns.length; e++, at += rows) copyIn(edgeColumns[e].values, at, rows);
    for (let o = 0; o < outer; o++) {
      copyIn(source, inner > 1 ? second : first, columns * inner, o * columns * inner);
      if (inner > 1) transpose(columns, inner, second, first);
      for (let i = 0; i < inner; i++) {
        const x = first + i * columns;
        memory.copyWithin(line, x, x + columns).fill(0, line + columns, line + size);
        circulant.applyLoaded(line);
        addRest(edges, x, line);
        if (inner > 1) memory.copyWithin(second + i * rows, line, line + rows);
      }
      if (inner > 1) transpose(inner, rows, second, first);
      copyOut(inner > 1 ? first : line, target, rows * inner, o * rows * inner);
    }
  };
}
