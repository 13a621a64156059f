/** The factors of a band matrix. */
export interface BandFactors {
  /**
   * Entry (r, c) is bands[r * (lower + upper + 1) + c - r + lower]; places outside the matrix are not read.
   * False if a pivot is zero or not finite.
   */
  factor(bands: Float64Array): boolean;
  /** In place. */
  solve(vector: Float64Array): void;
}

/** LU with partial pivoting, in plain JavaScript: the rows of a narrow band are too short for the kernels' blocks. */
export function narrowLu(size: number, lower: number, upper: number): BandFactors {
  // Entry (r, c) is at r * stride + lower + c, which leaves room for what exchanges bring. Pivots are inverted.
  const stride = 2 * lower + upper;
  const entries = new Float64Array(size * (stride + 1));
  const exchanges = new Int32Array(size);
  // How far each column of L and each row of U goes. Often only the rows at the ends fill the band.
  const depths = new Int32Array(size);
  const reaches = new Int32Array(size);
  return {
    factor(bands) {
      entries.fill(0);
      for (let r = 0; r < size; r++) {
        for (let c = Math.max(0, r - lower), end = Math.min(size - 1, r + upper); c <= end; c++) {
          const entry = (entries[r * stride + lower + c] = bands[r * (lower + upper) + lower + c]);
          if (!Number.isFinite(entry)) return false;
        }
      }
      for (let k = 0, pivot = lower; k < size; k++, pivot += stride + 1) {
        let depth = Math.min(lower, size - 1 - k);
        while (depth > 0 && entries[pivot + depth * stride] === 0) depth--;
        let best = 0;
        for (let i = 1; i <= depth; i++) {
          if (Math.abs(entries[pivot + i * stride]) > Math.abs(entries[pivot + best * stride])) best = i;
        }
        let reach = Math.min(lower + upper, size - 1 - k);
        if (best > 0) for (let j = 0; j <= reach; j++) swap(entries, pivot + j, pivot + best * stride + j);
        while (reach > 0 && entries[pivot + reach] === 0) reach--;
        const reciprocal = (entries[pivot] = 1 / entries[pivot]);
        if (reciprocal === 0 || !Number.isFinite(reciprocal)) return false;
        for (let i = 1, at = pivot + stride; i <= depth; i++, at += stride) {
          const multiplier = (entries[at] *= reciprocal);
          for (let j = 1; j <= reach; j++) entries[at + j] -= multiplier * entries[pivot + j];
        }
        exchanges[k] = best;
        depths[k] = depth;
        reaches[k] = reach;
      }
      return true;
    },
    solve(x) {
      let pivot = lower;
      for (let k = 0; k < size; k++, pivot += stride + 1) {
        if (exchanges[k] > 0) swap(x, k, k + exchanges[k]);
        const known = x[k];
        for (let i = depths[k]; i > 0; i--) x[k + i] -= entries[pivot + i * stride] * known;
      }
      for (let k = size - 1; k >= 0; k--) {
        pivot -= stride + 1;
        let sum = x[k];
        for (let j = reaches[k]; j > 0; j--) sum -= entries[pivot + j] * x[k + j];
        x[k] = sum * entries[pivot];
      }
    },
  };
}

export function swap(values: Float64Array, i: number, j: number): void {
  const held = values[i];
  values[i] = values[j];
  values[j] = held;
}
