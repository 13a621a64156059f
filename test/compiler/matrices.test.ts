import { describe, expect, test } from "vitest";
import { axisMatrices } from "../../src/compiler/matrices/axis-matrices.js";
import { readModel } from "../../src/model/read.js";

function matricesOf(method, terms = "", domain = "[0, 1]", exact = true) {
  const end = domain.slice(1, -1);
  const model = readModel(
    `domain x in ${domain}\nunknown u(x)\nequation u_xx ${terms} = 1\nat x = ${end}: u = 0\nscheme { x: ${method} }`,
  );
  const { matrices } = axisMatrices(model, new Map(), { exact });
  return Object.fromEntries(matrices.map((matrix) => [matrix.operator, matrix]));
}

const table = ({ exact }) => exact.map(({ factor, fractions }) => [factor, fractions.map((row) => row.join(" "))]);

function expectRows({ rows }, wanted, digits = 12) {
  wanted.forEach((row, i) => expect(rows[i]).toEqual(row.map((value) => expect.closeTo(value, digits))));
}

describe("closed forms are the textbook's", () => {
  test("for the shifted Legendre polynomials", () => {
    const found = matricesOf("tau(legendre, n = 3)", "+ caputo(u, x, 0.5)");
    expect(table(found["d(u, x)"])).toEqual([["1", ["0 0 0 0", "2 0 0 0", "0 6 0 0", "2 0 10 0"]]]);
    expect(table(found["rl_integral(u, x, 1)"])[0][1].slice(0, 3)).toEqual([
      "1/2 1/2 0 0",
      "-1/6 0 1/6 0",
      "0 -1/10 0 1/10",
    ]);
    expect(table(found["x * u"])[0][1][1]).toBe("1/6 1/2 1/3 0");
    // The half derivative of 2 x - 1 is 4 sqrt(x / pi), and sqrt(x) = 2/3 P_0 + 2/5 P_1 - 2/21 P_2 + 2/45 P_3 - ...
    const [[factor, rows]] = table(found["caputo(u, x, 0.5)"]);
    expect([factor, rows[0], rows[1]]).toEqual(["1 / sqrt(pi)", "0 0 0 0", "8/3 8/5 -8/21 8/45"]);
  });

  test("for Chebyshev's of both kinds, on another interval", () => {
    const derivative = (basis) => table(matricesOf(`tau(${basis}, n = 3)`, "", "[-1, 1]")["d(u, x)"]);
    expect(derivative("chebyshev")).toEqual([["0.5", ["0 0 0 0", "2 0 0 0", "0 8 0 0", "6 0 12 0"]]]);
    expect(derivative("chebyshev_u")).toEqual([["0.5", ["0 0 0 0", "4 0 0 0", "0 8 0 0", "4 0 12 0"]]]);
  });

  test("for Laguerre's functions", () => {
    const found = matricesOf("collocation(laguerre, n = 2)", "", "[0, inf)");
    expect(table(found["d(u, x)"])).toEqual([["1", ["-1/2 0 0", "-1 -1/2 0", "-1 -1 -1/2"]]]);
    expect(table(found["x * u"])).toEqual([["1", ["1 -1 0", "-1 3 -2", "0 -2 5"]]]);
  });
});

test.each([
  ["tau(legendre, n = 24)", "+ caputo(u, x, 1.7) + rl_integral(u, x, 0.3)", "[0, 1]", 6],
  ["collocation(jacobi(1/2, -1/4), n = 12)", "+ rl(u, x, 0.6) + caputo(u, x, 1.5, side = right)", "[1, 4]", 6],
  ["galerkin(chebyshev, n = 10)", "+ riesz(u, x, 0.4) + rl_integral(u, x, 1.25, side = right)", "[-1, 1]", 6],
  ["tau(jacobi(1, 1), n = 8)", "+ riesz(u, x, 1.8)", "[0, 2]", 5],
  ["tau(legendre(power = 0.7), n = 14)", "+ caputo(u, x, 0.7) + caputo(u, x, 0.4)", "[0, 3]", 5],
  ["collocation(romanovski(3, -40), n = 8)", "+ caputo(u, x, 1.5)", "[0, 1]", 5],
  ["collocation(romanovski(3, -40, power = 0.8), n = 4)", "+ caputo(u, x, 0.5)", "[0, 1]", 5],
  ["collocation(rational_jacobi(0, 1, scale = 2), n = 10)", "", "[0, inf)", 2],
  ["collocation(laguerre(scale = 1/2), n = 10)", "", "[0, inf)", 3],
])("the solver's matrices equal the closed forms: %s %s", (method, terms, domain, count) => {
  const closed = Object.values(matricesOf(method, terms, domain)).filter(({ exact }) => exact);
  expect(closed).toHaveLength(count);
  for (const { operator, difference } of closed) expect(difference, operator).toBeLessThan(1e-12);
});

test("a distributed order's matrix is the integral of those of its orders", () => {
  const rowsAt = (term, name) => matricesOf("tau(legendre, n = 3)", `+ ${term}`, "[0, 1]", false)[name ?? term].rows;
  const [left, middle, right] = [0.49, 0.5, 0.51].map((order) => rowsAt(`caputo(u, x, ${order})`));
  const simpson = left.map((row, i) => row.map((value, j) => ((value + 4 * middle[i][j] + right[i][j]) * 0.01) / 3));
  expectRows({ rows: rowsAt("integral(caputo(u, x, m), m, 0.49, 0.51)") }, simpson, 8);
});

test("says why an operator has no matrix, or no closed form", () => {
  const terms = "+ rl(u, x, 1.5) + caputo(u, x, x) + caputo(u, x, 0.5, tempered = 1)";
  const found = matricesOf("tau(legendre, n = 3)", terms);
  expect(found["rl(u, x, 1.5)"]).toEqual({ operator: "rl(u, x, 1.5)", note: expect.stringContaining("too singular") });
  expect(found["caputo(u, x, x)"].note).toContain("changes from point to point");
  expect(found["caputo(u, x, 0.5, tempered = 1)"]).toMatchObject({
    rows: { length: 4 },
    note: expect.stringMatching(/no closed form/),
  });
});

test("a grid's matrices are its formulas at the inner nodes", () => {
  const found = matricesOf("differences(n = 4, fractional = grunwald)", "+ rl(u, x, 1.5)", "[0, 4]", false);
  expectRows(found["d(u, x, 2)"], [[1, -2, 1, 0, 0]]);
  expectRows(found["x * u"], [[0, 1, 0, 0, 0]]);
  // The shifted Grünwald weights (-1)^k C(3/2, k).
  expect(found["rl(u, x, 1.5)"].rows[2].slice(1)).toEqual([1 / 16, 3 / 8, -3 / 2, 1].map((w) => expect.closeTo(w, 12)));
  expect(matricesOf("spline(n = 4)", "", "[0, 4]", false)["d(u, x, 2)"].rows).toHaveLength(4);
  expect(() => matricesOf("differences(n = 4)")).toThrow(/spectral bases/);
});

test("a fractional operator on a half line is projected too", () => {
  // From the right, exp(-x / 2) has the eigenvalue 2^-a. From the left, its Laplace transform gives the mean.
  const found = matricesOf("tau(laguerre, n = 2)", "+ rl(u, x, 0.3, side = right) + rl(u, x, 0.3)", "[0, inf)", false);
  expectRows(found["rl(u, x, 0.3, side = right)"], [[2 ** -0.3, 0, 0]]);
  expect(found["rl(u, x, 0.3)"].rows[0][0]).toBeCloseTo(2 ** -0.3, 12);
});
