import type { BandMatrix } from "../../linear/matrix-types.js";

/** Weights on consecutive values, from the index `start` on. Lengths are in cells. */
export interface Stencil {
  readonly start: number;
  readonly weights: readonly number[];
}

/** How an axis numbers its degrees of freedom: from -`before` to `last` + `after`. Rows belong to 0..`last`. */
export interface Lattice {
  readonly before: number;
  readonly last: number;
  readonly after: number;
}

export function sizeOf({ before, last, after }: Lattice): number {
  return before + last + after + 1;
}

/** The weights of the `order`-th derivative at 0 of the polynomial through values at `offsets`. */
export function polynomialWeights(offsets: readonly number[], order: number): number[] {
  return offsets.map((own) => {
    // The derivatives at 0 of the product of x - other, by Leibniz's rule.
    const derivatives = new Array<number>(order + 1).fill(0);
    derivatives[0] = 1;
    let denominator = 1;
    for (const other of offsets) {
      if (other === own) continue;
      for (let k = order; k >= 0; k--) derivatives[k] = (k > 0 ? k * derivatives[k - 1] : 0) - other * derivatives[k];
      denominator *= own - other;
    }
    return derivatives[order] / denominator + 0;
  });
}

/** The `order`-th derivative at `position` of the polynomial through `count` values from `start` on. */
export function polynomialStencil(start: number, count: number, order: number, position: number): Stencil {
  const offsets = Array.from({ length: count }, (_, k) => start + k - position);
  return { start, weights: polynomialWeights(offsets, order) };
}

/** One row for each stencil, times `scale`. */
export function bandOf(lattice: Lattice, stencils: readonly Stencil[], scale = 1): BandMatrix {
  const columns = sizeOf(lattice);
  const rows = stencils.length;
  const width = stencils.reduce((widest, { weights }) => Math.max(widest, weights.length), 1);
  const starts = new Int32Array(rows);
  const data = new Float64Array(rows * width);
  stencils.forEach(({ start, weights }, row) => {
    const column = start + lattice.before;
    starts[row] = Math.min(column, columns - width);
    for (let k = 0; k < weights.length; k++) data[row * width + column - starts[row] + k] = scale * weights[k];
  });
  return { kind: "band", rows, columns, width, starts, data };
}
