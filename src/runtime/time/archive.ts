import { copyIn, copyOut } from "../kernels/transfer.js";
import { heap, kernels, reserve } from "../kernels/workspace.js";

/** The solution at every node. Nodes are added in order. */
export interface Archive {
  add(node: number, state: Float64Array): void;
  /** Do not modify the result. */
  at(node: number): Float64Array;
}

const BLOCK = 128;
/** The rows of a block from which the others are interpolated: near Chebyshev's points. */
const KEPT = [0, 5, 19, 40, 64, 87, 108, 122, 127];
/** Of an unknown's size in the block: no more than the rounding that its steps collect. */
const TOLERANCE = 1e-14;

/** `sizes` has the degrees of freedom of each unknown. */
export function archiveFor(nodes: number, sizes: readonly number[]): Archive {
  const size = sizes.reduce((sum, part) => sum + part);
  if (size >= 16 && nodes > 8 * BLOCK) return new ThinnedArchive(nodes, sizes, size);
  const states = new Float64Array(nodes * size);
  return {
    add(node, state) {
      if (size === 1) states[node] = state[0];
      else states.set(state, node * size);
    },
    at: (node) => states.subarray(node * size, (node + 1) * size),
  };
}

/**
 * Fresh memory costs a long run more than its steps do. Where a polynomial through a few rows of a block gives all the
 * others to rounding, only those few are stored.
 */
class ThinnedArchive implements Archive {
  private readonly blocks: Float64Array[] = [];
  /** For each row of a block, Lagrange's weights of the kept rows. */
  private readonly weights = Float64Array.from({ length: BLOCK * KEPT.length }, (_, at) => {
    const [row, own] = [Math.floor(at / KEPT.length), KEPT[at % KEPT.length]];
    return KEPT.reduce((product, other) => (other === own ? product : (product * (row - other)) / (own - other)), 1);
  });
  /** Indices in the heap. */
  private readonly rows: number;
  private readonly kept: number;
  private readonly table = reserve(this.weights.length);

  constructor(
    private readonly nodes: number,
    private readonly sizes: readonly number[],
    private readonly size: number,
  ) {
    this.rows = reserve(BLOCK * size);
    this.kept = reserve((KEPT.length + 4) * size);
    copyIn(this.weights, this.table, this.weights.length);
  }

  add(node: number, state: Float64Array): void {
    const { size } = this;
    const filled = (node % BLOCK) + 1;
    copyIn(state, this.rows + (filled - 1) * size, size);
    if (filled < BLOCK && node < this.nodes - 1) return;
    const isThin = filled === BLOCK && node < this.nodes - 1 && this.isSmooth();
    const block = new Float64Array((isThin ? KEPT.length : filled) * size);
    copyOut(isThin ? this.kept : this.rows, block, block.length);
    this.blocks.push(block);
  }

  at(node: number): Float64Array {
    const { size, weights, blocks } = this;
    const index = Math.floor(node / BLOCK);
    const block = blocks[index];
    const row = node % BLOCK;
    const stored = block.length === BLOCK * size || index === blocks.length - 1 ? row : KEPT.indexOf(row);
    if (stored >= 0) return block.subarray(stored * size, (stored + 1) * size);
    // Differences keep a value that never changes exact.
    const state = block.slice(0, size);
    for (let k = 1; k < KEPT.length; k++) {
      const weight = weights[row * KEPT.length + k];
      for (let i = 0; i < size; i++) state[i] += weight * (block[k * size + i] - block[i]);
    }
    return state;
  }

  /** Gathers the kept rows, and tests every row against them. */
  private isSmooth(): boolean {
    const { sizes, size, rows, kept, table } = this;
    const { gemm, maxAbs } = kernels();
    const count = KEPT.length;
    const memory = heap();
    KEPT.forEach((row, k) => memory.copyWithin(kept + k * size, rows + row * size, rows + (row + 1) * size));
    const misfit = kept + count * size;
    for (let unknown = 0, from = 0; unknown < sizes.length; from += sizes[unknown++]) {
      const part = sizes[unknown];
      const limit = TOLERANCE * Math.max(maxAbs(part, kept + from), maxAbs(part, misfit - size + from));
      for (let row = 0; row < BLOCK; row += 4) {
        for (let k = 0, at = rows + row * size + from; k < 4; k++, at += size) {
          memory.copyWithin(misfit + k * part, at, at + part);
        }
        gemm(4, part, count, 1, table + row * count, count, kept + from, size, -1, misfit, part);
        if (!(maxAbs(4 * part, misfit) <= limit)) return false;
      }
    }
    return true;
  }
}
