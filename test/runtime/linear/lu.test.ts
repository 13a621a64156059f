import { describe, expect, it } from "vitest";
import { BandedLu } from "../../../src/runtime/linear/banded-lu.js";
import { narrowLu } from "../../../src/runtime/linear/narrow-lu.js";
import { BatchLu } from "../../../src/runtime/linear/batch-lu.js";
import { conditionEstimate, oneNorm } from "../../../src/runtime/linear/condition.js";
import { DenseLu, inverse } from "../../../src/runtime/linear/lu.js";
import { transpose } from "../../../src/runtime/linear/matrix.js";
import { backwardError, dense, distance, randomValues, tabulate } from "./reference.js";

function solveError(data, size, solve) {
  const right = randomValues(size, 5);
  const x = right.slice();
  solve(x);
  return backwardError(data, x, right);
}

describe("DenseLu", () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 14, 20, 33, 150])("solves a system of size %i and its transpose", (n) => {
    const lu = new DenseLu(n);
    for (const seed of [1, 2]) {
      const matrix = dense(n, n, randomValues(n * n, seed));
      if (n > 1) matrix.data[0] = 0;
      expect(lu.factor(matrix.data)).toBe(true);
      expect(solveError(matrix.data, n, (x) => lu.solve(x))).toBeLessThan(1e-15);
      expect(solveError(transpose(matrix).data, n, (x) => lu.solveTransposed(x))).toBeLessThan(1e-15);
    }
  });

  it.each([1, 3, 11])("refuses a zero column, and any entry that is not finite, at size %i", (n) => {
    const lu = new DenseLu(n);
    expect(lu.factor(tabulate(n, n, (r, c) => (c === n - 1 ? 0 : Math.sin(r * r + c * r + 1))).data)).toBe(false);
    for (const bad of [NaN, Infinity]) {
      for (let at = 0; at < n * n; at++) {
        expect(lu.factor(tabulate(n, n, (r, c) => (r * n + c === at ? bad : Number(r === c))).data)).toBe(false);
      }
    }
  });

  it.each([3, 12])("inverts the matrix min(i, j) of size %i", (n) => {
    const expected = tabulate(n, n, (r, c) => (r === c ? 2 - Number(r === n - 1) : -Number(Math.abs(r - c) === 1)));
    expect(distance(inverse(tabulate(n, n, (r, c) => Math.min(r, c) + 1)).data, expected.data)).toBeLessThan(1e-14);
    expect(inverse(tabulate(n, n, () => 1))).toBeUndefined();
  });

  it("inverts a matrix that is not symmetric", () => {
    const shift = tabulate(7, 7, (r, c) => (c === (r + 1) % 7 ? 2 : 0));
    expect(distance(inverse(shift).data, tabulate(7, 7, (r, c) => (r === (c + 1) % 7 ? 0.5 : 0)).data)).toBe(0);
  });

  it("estimates the condition of the Hilbert matrix of size 6, which is 29070279", () => {
    const { data } = tabulate(6, 6, (r, c) => 1 / (r + c + 1));
    const lu = new DenseLu(6);
    lu.factor(data);
    const estimate = conditionEstimate(
      6,
      oneNorm(6, data),
      (x) => lu.solve(x),
      (x) => lu.solveTransposed(x),
    );
    expect(estimate / 29070279).toBeCloseTo(1, 7);
  });
});

it.each([
  [1, 1],
  [300, 1],
  [3, 3],
  [21, 2],
  [13, 14],
  [6, 20],
  [4, 7],
  [5, 33],
])("BatchLu solves %i combinations of size %i", (count, size) => {
  const matrices = [1, 2, 3].map((seed) => randomValues(size * size, seed));
  const weights = randomValues(3 * count);
  const right = randomValues(count * size, 4);
  const batch = new BatchLu(count, size);
  const together = right.slice();
  expect(batch.factorCombinations(matrices, weights)).toBe(true);
  batch.solve(together);
  for (let i = 0; i < count; i++) {
    const data = matrices[0].map((_, e) =>
      matrices.reduce((sum, matrix, k) => sum + weights[3 * i + k] * matrix[e], 0),
    );
    const part = (values) => values.subarray(i * size, (i + 1) * size);
    expect(backwardError(data, part(together), part(right))).toBeLessThan(1e-15);
  }
  expect(batch.factorCombinations(matrices, weights.fill(0, 3 * count - 3))).toBe(false);
});

describe.each([
  ["BandedLu", (size, lower, upper) => new BandedLu(size, lower, upper)],
  ["narrowLu", narrowLu],
])("%s", (_, factorsOf) => {
  /** Places outside the matrix hold NaN, since they must not be read. */
  function band(size, lower, upper, entry) {
    const { data } = tabulate(size, size, (r, c) => (r - c <= lower && c - r <= upper ? entry(r, c) : 0));
    const inside = (r, c) => (c >= 0 && c < size ? data[r * size + c] : NaN);
    return { data, bands: tabulate(size, lower + upper + 1, (r, k) => inside(r, r + k - lower)).data };
  }

  it.each([
    [0, 0],
    [1, 1],
    [1, 0],
    [0, 2],
    [2, 2],
    [5, 2],
    [3, 11],
    [20, 20],
    [60, 1],
    [0, 60],
  ])("solves with bands %i and %i, with and without row exchanges", (lower, upper) => {
    for (const size of [1, 2, 4, 5, 6, 7, 8, 9, 30, 61]) {
      const lu = factorsOf(size, lower, upper);
      const values = randomValues(size * size);
      for (const shift of [0, 4, 0.5]) {
        const { data, bands } = band(size, lower, upper, (r, c) => values[r * size + c] + (r === c ? shift : 0));
        expect(lu.factor(bands)).toBe(true);
        lu.solve(new Float64Array(size).fill(NaN));
        expect(solveError(data, size, (x) => lu.solve(x))).toBeLessThan(1e-15);
      }
    }
  });

  it("solves the second difference of a parabola", () => {
    const lu = factorsOf(513, 1, 1);
    lu.factor(band(513, 1, 1, (r, c) => (r === c ? 2 : -1)).bands);
    const x = new Float64Array(513).fill(2);
    lu.solve(x);
    expect(Math.max(...x.map((value, i) => Math.abs(value / ((i + 1) * (513 - i)) - 1)))).toBeLessThan(1e-12);
  });

  it.each([
    [1, 1],
    [2, 3],
    [3, 0],
  ])("refuses a zero row, and any entry that is not finite, with bands %i and %i", (lower, upper) => {
    const lu = factorsOf(10, lower, upper);
    const good = (r, c) => (r === c ? 9 : 1);
    for (let row = 0; row < 10; row++) {
      expect(lu.factor(band(10, lower, upper, (r, c) => (r === row ? 0 : good(r, c))).bands)).toBe(false);
      for (let column = Math.max(0, row - lower); column <= Math.min(9, row + upper); column++) {
        for (const bad of [NaN, Infinity]) {
          const { bands } = band(10, lower, upper, (r, c) => (r === row && c === column ? bad : good(r, c)));
          expect(lu.factor(bands)).toBe(false);
        }
      }
    }
  });
});
