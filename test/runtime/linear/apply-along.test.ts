import { describe, expect, it } from "vitest";
import { alongAxis } from "../../../src/runtime/linear/apply-along.js";
import { identityMatrix, isIdentity, multiply, selection, toDense } from "../../../src/runtime/linear/matrix.js";
import { dense, distance, product, randomValues, tabulate } from "./reference.js";

const layouts = [
  [1, 1],
  [2, 1],
  [41, 1],
  [1, 6],
  [3, 5],
];

function expectSameAs(matrix, { rows, columns, data }) {
  expect(distance(toDense(matrix).data, data)).toBeLessThan(1e-15);
  for (const [outer, inner] of layouts) {
    const source = randomValues(outer * columns * inner, 7);
    const target = new Float64Array(outer * rows * inner).fill(NaN);
    alongAxis(matrix, outer, inner)(source, target);
    const expected = new Float64Array(target.length);
    for (let o = 0; o < outer; o++) {
      expected.set(product(rows, inner, columns, data, source.subarray(o * columns * inner)), o * rows * inner);
    }
    expect(distance(target, expected)).toBeLessThan(1e-13);
  }
}

describe("alongAxis", () => {
  it.each([
    [1, 1],
    [1, 19],
    [2, 3],
    [13, 15],
    [33, 20],
  ])("applies a dense matrix of %i x %i", (rows, columns) => {
    expectSameAs(dense(rows, columns), dense(rows, columns));
  });

  it.each([2, 12])("sees a change to a dense matrix of size %i", (n) => {
    const matrix = dense(n, n);
    const apply = alongAxis(matrix, 4, 1);
    const [source, target] = [randomValues(4 * n), new Float64Array(4 * n)];
    apply(source, target);
    matrix.data.set(identityMatrix(n).data);
    apply(source, target);
    expect(target).toEqual(source);
  });

  it.each([
    [4, 3, true],
    [70, 1, false],
    [70, 3, true],
    [70, 3, false],
    [45, 5, true],
  ])("applies a band of %i rows and width %i (one stencil: %s)", (rows, width, isStencil) => {
    const starts = Int32Array.from({ length: rows }, (_, r) => Math.max(0, Math.min(rows - width, r - (width >> 1))));
    const data = randomValues(rows * width).map((value, k) => (isStencil && k >= width ? (k % width) - 0.7 : value));
    const entry = (r, c) => (c >= starts[r] && c < starts[r] + width ? data[r * width + c - starts[r]] : 0);
    expectSameAs({ kind: "band", rows, columns: rows + 1, width, starts, data }, tabulate(rows, rows + 1, entry));
  });

  it.each([[[0, 49]], [[3, 1, 2]], [Array.from({ length: 48 }, (_, k) => k + 1)]])("picks entries", (indices) => {
    expectSameAs(
      selection(indices, 50),
      tabulate(indices.length, 50, (r, c) => (indices[r] === c ? 1 : 0)),
    );
  });

  it.each([
    [5, 7],
    [100, 110],
    [127, 129],
    [129, 129],
    [135, 130],
    [256, 6],
    [40, 300],
    [1, 4096],
    [4096, 1],
  ])("applies a Toeplitz matrix of %i x %i with edges", (rows, columns) => {
    const diagonals = randomValues(rows + columns - 1).map((value) => value / 8);
    const [lastRow, firstColumn] = [randomValues(columns, 2).map((value) => value / 8), randomValues(rows, 3)];
    const edgeRows = [{ index: rows - 1, values: lastRow }];
    const edgeColumns = [{ index: 0, values: firstColumn }];
    const entry = (r, c) => diagonals[c - r + rows - 1] + (r === rows - 1 ? lastRow[c] : 0) + (c ? 0 : firstColumn[r]);
    expectSameAs({ kind: "toeplitz", rows, columns, diagonals, edgeRows, edgeColumns }, tabulate(rows, columns, entry));
  });
});

it.each([2, 17])("multiplies matrices of about size %i", (n) => {
  const [a, b] = [dense(n, n + 1), dense(n + 1, n + 2)];
  expect(distance(multiply(a, b).data, product(n, n + 2, n + 1, a.data, b.data))).toBeLessThan(1e-14);
  expect(() => multiply(b, a)).toThrow(RangeError);
});

it("knows the identity in each form", () => {
  const toeplitz = { kind: "toeplitz", rows: 2, columns: 2, diagonals: Float64Array.of(0, 1, 0), edgeRows: [] };
  const identities = [identityMatrix(3), selection([0, 1], 2), { ...toeplitz, edgeColumns: [] }];
  const edgeColumns = [{ index: 0, values: Float64Array.of(0, 1) }];
  const others = [dense(2, 2, [1, 0, 1, 1]), selection([1, 0], 2), selection([0, 1], 3), { ...toeplitz, edgeColumns }];
  expect(identities.every(isIdentity)).toBe(true);
  expect(others.some(isIdentity)).toBe(false);
});
