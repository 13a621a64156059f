import { describe, expect, it } from "vitest";
import { transpose } from "../../../src/runtime/linear/matrix.js";
import { constrainedLeastSquares, leastSquares } from "../../../src/runtime/linear/qr.js";
import { dense, distance, largest, product, randomValues, tabulate } from "./reference.js";

/** A^T (A x - b) */
function gradient(matrix, x, right) {
  const { rows, columns, data } = matrix;
  const residual = product(rows, 1, columns, data, x).map((value, i) => value - right[i]);
  return product(columns, 1, rows, transpose(matrix).data, residual);
}

describe("leastSquares", () => {
  it.each([
    [1, 1],
    [5, 2],
    [25, 25],
    [130, 77],
  ])("leaves no gradient for %i x %i", (rows, columns) => {
    const [matrix, right, x] = [dense(rows, columns), randomValues(rows, 9), new Float64Array(columns)];
    leastSquares(matrix)(right, x);
    expect(largest(gradient(matrix, x, right))).toBeLessThan(1e-13 * largest(x) * Math.sqrt(rows));
  });

  it("solves Läuchli's problem, which the normal equations cannot", () => {
    const x = new Float64Array(2);
    leastSquares(dense(3, 2, [1, 1, 1e-9, 0, 0, 1e-9]))(Float64Array.of(3, 1e-9, 2e-9), x);
    expect(distance(x, [1, 2])).toBeLessThan(1e-6);
  });

  it("refuses dependent columns, too few rows and NaN", () => {
    expect(leastSquares(tabulate(6, 3, (r, c) => r / 7 + c))).toBeUndefined();
    expect(leastSquares(dense(2, 3))).toBeUndefined();
    expect(leastSquares(dense(2, 1, [1, NaN]))).toBeUndefined();
  });
});

describe("constrainedLeastSquares", () => {
  it.each([
    [6, 4, 0],
    [6, 4, 1],
    [1, 3, 2],
    [2, 3, 3],
    [90, 80, 31],
  ])("meets Lagrange's conditions for %i x %i with %i constraints", (rows, columns, fixed) => {
    const [matrix, constraints] = [dense(rows, columns), dense(fixed, columns)];
    const [right, values, x] = [randomValues(rows, 8), randomValues(fixed, 9), new Float64Array(columns)];
    constrainedLeastSquares(matrix, constraints)(right, values, x);
    expect(distance(product(fixed, 1, columns, constraints.data, x), values)).toBeLessThan(1e-13);
    const [slope, multipliers] = [gradient(matrix, x, right), new Float64Array(fixed)];
    leastSquares(transpose(constraints))(slope, multipliers);
    expect(distance(product(1, columns, fixed, multipliers, constraints.data), slope)).toBeLessThan(1e-12);
  });

  it("refuses repeated constraints, and a solution that is not unique", () => {
    expect(constrainedLeastSquares(dense(5, 3), dense(2, 3, [1, 2, 3, 2, 4, 6]))).toBeUndefined();
    expect(constrainedLeastSquares(dense(2, 2, [1, 3, 2, 6]), dense(1, 2, [0.1, 0.3]))).toBeUndefined();
  });
});
