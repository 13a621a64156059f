import type { Edge, Matrix, ToeplitzMatrix } from "../../linear/matrix-types.js";
import { sizeOf, type Lattice, type Stencil } from "./stencil.js";

/** Some consecutive rows of an operator, from `first` on, as they are summed: a Toeplitz part and its edges. */
export interface Assembly {
  readonly lattice: Lattice;
  readonly first: number;
  readonly rows: number;
  readonly diagonals: Float64Array;
  readonly edgeRows: Map<number, Float64Array>;
  readonly edgeColumns: Map<number, Float64Array>;
}

/** Adds to an assembly, with rows and values numbered from one end. Values that the lattice lacks count as zero. */
export interface Writer {
  /** The least and the greatest row. */
  readonly from: number;
  readonly to: number;
  /** In every row i, adds `weight` times value i + `offset`. */
  diagonal(offset: number, weight: number): void;
  /** In every row i, adds `amount(i)` times the stencil. */
  columns(stencil: Stencil, amount: (row: number) => number): void;
  /** In one row, adds `amount` times the stencil. */
  row(row: number, stencil: Stencil, amount: number): void;
}

export function assemblyOf(lattice: Lattice, first: number, rows: number): Assembly {
  const diagonals = new Float64Array(rows + sizeOf(lattice) - 1);
  return { lattice, first, rows, diagonals, edgeRows: new Map(), edgeColumns: new Map() };
}

/** Each entry is multiplied by `factor`, and tempered by exp(-rate distance). */
export function writerOf(assembly: Assembly, side: "left" | "right", factor: number, rate: number): Writer {
  const { lattice, first, rows, diagonals } = assembly;
  const size = sizeOf(lattice);
  const turned = (index: number) => (side === "left" ? index : lattice.last - index);
  const scale = (offset: number) => (rate === 0 ? factor : factor * Math.exp(rate * offset));
  const from = Math.min(turned(first), turned(first + rows - 1));
  const to = from + rows - 1;
  const eachValue = ({ start, weights }: Stencil, visit: (index: number, column: number, weight: number) => void) =>
    weights.forEach((weight, k) => {
      const column = turned(start + k) + lattice.before;
      if (weight !== 0 && column >= 0 && column < size) visit(start + k, column, weight);
    });
  return {
    from,
    to,
    diagonal(offset, weight) {
      const index = (side === "left" ? offset : -offset) + first + lattice.before + rows - 1;
      if (index >= 0 && index < diagonals.length) diagonals[index] += weight * scale(offset);
    },
    columns(stencil, amount) {
      const amounts = new Float64Array(rows).map((_, k) => amount(from + k));
      eachValue(stencil, (index, column, weight) => {
        const values = edge(assembly.edgeColumns, column, rows);
        for (let i = from; i <= to; i++) values[turned(i) - first] += amounts[i - from] * weight * scale(index - i);
      });
    },
    row(row, stencil, amount) {
      if (row < from || row > to) return;
      eachValue(stencil, (index, column, weight) => {
        edge(assembly.edgeRows, turned(row) - first, size)[column] += amount * weight * scale(index - row);
      });
    },
  };
}

function edge(edges: Map<number, Float64Array>, index: number, length: number): Float64Array {
  const values = edges.get(index) ?? new Float64Array(length);
  edges.set(index, values);
  return values;
}

/** Edges that cancel to rounding are dropped, so that solvers see a plain Toeplitz matrix where there is one. */
export function toeplitzOf({ lattice, rows, diagonals, edgeRows, edgeColumns }: Assembly): ToeplitzMatrix {
  const rounding = 8 * Number.EPSILON * diagonals.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const kept = (edges: Map<number, Float64Array>): Edge[] =>
    Array.from(edges, ([index, values]) => ({ index, values }))
      .filter(({ values }) => values.some((value) => !(Math.abs(value) <= rounding)))
      .sort((p, q) => p.index - q.index);
  const columns = sizeOf(lattice);
  return { kind: "toeplitz", rows, columns, diagonals, edgeRows: kept(edgeRows), edgeColumns: kept(edgeColumns) };
}

/** The matrix with `before` more copies of its first row, and `after` more of its last. */
export function withRepeatedEnds(matrix: ToeplitzMatrix, before: number, after: number): ToeplitzMatrix {
  if (before + after === 0) return matrix;
  const { columns } = matrix;
  const rows = before + matrix.rows + after;
  const original = (row: number) => Math.max(0, Math.min(row - before, matrix.rows - 1));
  const diagonals = new Float64Array(rows + columns - 1);
  diagonals.set(matrix.diagonals, after);
  const edgeRows: Edge[] = [];
  for (let index = 0; index < rows; index++) {
    const own = matrix.edgeRows.find((edge) => edge.index === original(index))?.values;
    const shift = index - before - original(index);
    if (!own && shift === 0) continue;
    const at = rows - 1 - index;
    const values = new Float64Array(columns).map(
      (_, c) => (own?.[c] ?? 0) + diagonals[at + shift + c] - diagonals[at + c],
    );
    edgeRows.push({ index, values });
  }
  const edgeColumns = matrix.edgeColumns.map(({ index, values }) => ({
    index,
    values: new Float64Array(rows).map((_, row) => values[original(row)]),
  }));
  return { kind: "toeplitz", rows, columns, diagonals, edgeRows, edgeColumns };
}

/** A dense matrix from assemblies of one row each. */
export function stackRows(lattice: Lattice, rows: number, assemble: (row: number) => Assembly): Matrix {
  const columns = sizeOf(lattice);
  const data = new Float64Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    const { diagonals, edgeRows, edgeColumns } = assemble(row);
    edgeRows.get(0)?.forEach((value, column) => (diagonals[column] += value));
    edgeColumns.forEach(([value], column) => (diagonals[column] += value));
    data.set(diagonals, row * columns);
  }
  return { kind: "dense", rows, columns, data };
}

/** Adds, in row i, the sum over l >= `first` of `kernel[i - l]` times the stencil moved to l. */
export function addConvolution(writer: Writer, kernel: Float64Array, stencil: Stencil, first: number): void {
  const { start, weights } = stencil;
  const reach = start + weights.length - 1;
  for (let offset = reach; offset > reach - kernel.length; offset--) {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += start + k >= offset ? weights[k] * kernel[start + k - offset] : 0;
    writer.diagonal(offset, sum);
  }
  // The diagonals run on past the start, over the ghosts.
  for (let l = first - 1; writer.to - l < kernel.length; l--) {
    writer.columns({ start: start + l, weights }, (i) => -kernel[i - l]);
  }
}

/** The length of kernel that `addConvolution` needs, for a stencil that reaches one value ahead. */
export function kernelLength(writer: Writer, ghosts: number): number {
  return writer.to + ghosts + 2;
}
