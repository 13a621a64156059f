import { copyIn, copyOut } from "../kernels/transfer.js";
import { kernels, Reservation, scratch } from "../kernels/workspace.js";
import { factorSmall, LARGEST_SMALL_SYSTEM, solveSmall } from "./small-lu.js";

/** Many systems of one size. It lasts as long as the workspace that it was made in. */
export class BatchLu {
  /** The room for one system. Size 1 has no row exchange to record. */
  private readonly stride: number;
  private readonly small: Float64Array;
  private readonly resident: Reservation | undefined;

  constructor(
    readonly count: number,
    readonly size: number,
  ) {
    const isSmall = size === 1 || (size <= LARGEST_SMALL_SYSTEM && count <= 8);
    this.stride = size === 1 ? 1 : size * (size + 1);
    this.small = new Float64Array(isSmall ? count * this.stride : 0);
    this.resident = isSmall ? undefined : new Reservation(count * this.stride);
  }

  /** Factors one system from its entries by rows. False if a pivot is zero or not finite. */
  factor(index: number, data: Float64Array): boolean {
    const { size, stride, small, resident } = this;
    if (resident) {
      const at = resident.index + index * stride;
      copyIn(data, at, size * size);
      return kernels().luFactor(1, size, at) !== 0;
    }
    for (let i = 0; i < size * size; i++) small[index * stride + i] = data[i];
    return this.factorInPlace(index);
  }

  /** Factors every system: number i is the sum over k of weights[i * matrices.length + k] matrices[k]. */
  factorCombinations(matrices: readonly Float64Array[], weights: Float64Array): boolean {
    const { count, size, stride, small, resident } = this;
    const terms = matrices.length;
    const entries = size * size;
    if (resident) {
      const { gemm, luFactor } = kernels();
      const stacked = scratch(terms * (entries + count));
      const factors = stacked + terms * entries;
      for (let k = 0; k < terms; k++) copyIn(matrices[k], stacked + k * entries, entries);
      copyIn(weights, factors, count * terms);
      // A few at a time, so that they are still in the cache when they are factored.
      for (let i = 0; i < count; i += 4) {
        const group = Math.min(4, count - i);
        const at = resident.index + i * stride;
        gemm(group, entries, terms, 1, factors + i * terms, terms, stacked, entries, 0, at, stride);
        if (!luFactor(group, size, at)) return false;
      }
      return true;
    }
    for (let i = 0; i < count; i++) {
      for (let e = 0; e < entries; e++) {
        let sum = 0;
        for (let k = 0; k < terms; k++) sum += weights[i * terms + k] * matrices[k][e];
        small[i * stride + e] = sum;
      }
      if (!this.factorInPlace(i)) return false;
    }
    return true;
  }

  /** Solves all systems in place. The vector of system i starts at i * size. */
  solve(vectors: Float64Array): void {
    const { count, size, stride, small, resident } = this;
    if (resident) {
      const x = scratch(count * size);
      copyIn(vectors, x, count * size);
      kernels().luSolve(count, size, resident.index, x);
      copyOut(x, vectors, count * size);
    } else if (size === 1) for (let i = 0; i < count; i++) vectors[i] *= small[i];
    else for (let i = 0; i < count; i++) solveSmall(size, small, i * stride, vectors, i * size);
  }

  solveOne(index: number, vector: Float64Array, offset = 0): void {
    const { size, stride, small, resident } = this;
    if (resident) {
      const x = scratch(size);
      copyIn(vector, x, size, offset);
      kernels().luSolve(1, size, resident.index + index * stride, x);
      copyOut(x, vector, size, offset);
    } else if (size === 1) vector[offset] *= small[index];
    else solveSmall(size, small, index * stride, vector, offset);
  }

  private factorInPlace(index: number): boolean {
    const { size, small } = this;
    if (size > 1) return factorSmall(size, small, index * this.stride);
    small[index] = 1 / small[index];
    return small[index] !== 0 && Number.isFinite(small[index]);
  }
}
