import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { errorOf } from "../../src/verify/error.js";
import { largestError, METHODS, solved, withScheme } from "./spectral-support.js";

const VALUE = "at t = 0: u = exact";
const SLOPE = `${VALUE}; at t = 0: u_t = exact`;
const problem = (operator, conditions, exact = "1 + t + t^3") =>
  `domain t in [0, 1]; unknown u(t); equation ${operator} + (1 + t) * u = f; exact u = ${exact}; derive f; ${conditions}`;

/** The operator, its conditions, and whether it exists on a basis that holds sqrt(t). */
const LEFT_SIDED = [
  ["caputo(u, t, 0.6)", VALUE, true],
  ["caputo(u, t, 1.5)", SLOPE, false],
  ["rl(u, t, 0.6)", VALUE, true],
  ["rl(u, t, 1.5)", SLOPE, false],
  ["u_t + rl_integral(u, t, 0.4)", VALUE, true],
  ["caputo_fabrizio(u, t, 0.6)", VALUE, true],
  ["atangana_baleanu(u, t, 0.6)", VALUE, true],
  ["caputo(u, t, 0.6, tempered = 2)", VALUE, true],
  ["caputo(u, t, 0.6, psi = t + t^2)", VALUE, true],
  ["caputo(u, t, 0.5 + 0.1 * t)", VALUE, true],
  ["integral(m * caputo(u, t, m), m, 0, 1)", VALUE, true],
  ["integral(caputo(u, t, m), m, 0.5, 1.7)", SLOPE, false],
  ["u_t + integral(t * u, t, 0, 1)", VALUE, true],
];
const OTHERS = [
  ["caputo(u, t, 0.6, side = right)", "at t = 1: u = exact", false],
  ["-riesz(u, t, 1.5)", "at t = 0, 1: u = exact", false, "t^2 * (1 - t)^2"],
];

// Each solution lies in the basis, so anything above rounding is a fault in an operator's matrix.
describe.each(METHODS)("%s", (method) => {
  test.each([...LEFT_SIDED, ...OTHERS])("%s on Jacobi bases", async (operator, conditions, onRoot, exact) => {
    const body = `param a = 0, b = 0, p = 1; ${problem(operator, conditions, exact)}`;
    const solver = await compile(withScheme(body, { t: `${method}(jacobi(a, b, power = p), n = 7)` }));
    for (const basis of [{}, { a: -0.5, b: -0.5 }, { a: 1.5, b: -0.3 }, ...(onRoot ? [{ p: 0.5 }] : [])]) {
      expect(errorOf(solver.solve(basis)).max, JSON.stringify(basis)).toBeLessThan(1e-9);
    }
  });
});

/** The methods share their operators' matrices, so on the other bases each operator takes one method, in turn. */
const inTurn = (cases) => cases.map((row, index) => [METHODS[index % METHODS.length], ...row]);

test.each(inTurn(LEFT_SIDED))("%s: %s on Romanovski's basis", async (method, operator, conditions) => {
  const error = await largestError(problem(operator, conditions), { t: `${method}(romanovski(3, -55), n = 6)` });
  expect(error).toBeLessThan(1e-10);
});

describe.each([
  ["laguerre, n = 24", 1e-9],
  ["rational_jacobi(0, 0, scale = 3), n = 36", 1e-8],
])("on a half line, with %s", (basis, bound) => {
  test.each(
    inTurn([
      ["-caputo(u, x, 1.5)", "at x = 0, inf: u = exact"],
      ["caputo_fabrizio(u, x, 0.5)", "at x = 0: u = 0"],
      ["caputo(u, x, 0.5, tempered = 1)", "at x = 0: u = 0"],
      ["integral(caputo(u, x, m), m, 0, 1)", "at x = 0: u = 0"],
      ["rl_integral(u, x, 0.5)", ""],
    ]),
  )("%s: %s", async (method, operator, conditions) => {
    const body = `domain x in [0, inf); unknown u(x); equation ${operator} + u = f; exact u = x * exp(-x); derive f; ${conditions}`;
    expect(await largestError(body, { x: `${method}(${basis})` })).toBeLessThan(bound);
  });
});

test("a right-sided derivative from infinity multiplies exp(-k x) by k^a", async () => {
  const body = `domain x in [0, inf); unknown u(x); equation caputo(u, x, 0.5, side = right) + u = (1 + sqrt(2)) * exp(-2 * x)
    exact u = exp(-2 * x); at x = inf: u = 0`;
  expect(await largestError(body, { x: "tau(laguerre(scale = 1/2), n = 30)" })).toBeLessThan(1e-10);
});

describe("problems with no manufactured source", () => {
  const relaxation = `domain t in [0, 1]; unknown u(t); equation caputo(u, t, 0.6) = -u
    exact u = mittag_leffler(0.6, -t^0.6); at t = 0: u = 1`;
  test.each([...METHODS.map((method) => [method, ""]), ["tau", ", form = integral"]])(
    "%s%s relaxes like Mittag-Leffler's function",
    async (method, form) => {
      const error = await largestError(relaxation, { t: `${method}(legendre(power = 0.6), n = 24${form})` });
      expect(error).toBeLessThan(1e-13);
    },
  );

  // The solution is singular at both ends. Chebyshev's weight times Riesz's derivative has no integral there.
  const exitTime = "domain x in [-1, 1]; unknown u(x); equation -riesz(u, x, 1.9) = 1; at x = -1, 1: u = 0";
  const GAMMA_OF_2_9 = 1.827355080624036;
  test.each(METHODS)("%s converges on the mean exit time of a stable process", async (method) => {
    const solution = await solved(exitTime, { x: `${method}(chebyshev, n = 32)` });
    for (const x of [-0.95, 0, 0.5]) {
      expect(Math.abs(solution.at({ x }).u - (1 - x * x) ** 0.95 / GAMMA_OF_2_9)).toBeLessThan(3e-4);
    }
  });
});
