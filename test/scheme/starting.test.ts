import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { errorOf, ordinary, partial, solve } from "./stepping.js";

test("a stepper does not invent an initial value at an order of 0", async () => {
  const options = { start: "at t = 0: y = 2 when a > 0", more: "param a = 0.5 in [0, 1]" };
  const solver = await compile(ordinary("caputo(y, t, a) + y = 2", "l1(n = 8)", options));
  expect(solver.solve().at({ t: 1 }).y).toBeCloseTo(2, 12);
  expect(() => solver.solve({ a: 0 })).toThrow(/no initial value/);
});

test.each(["k * u_x + u", "t * u_x + u"])("the end `%s` may start with no slope in it", async (left) => {
  const rest = `param k = 0
    exact u = (1 + t) * (1 + x^2)
    derive f
    at t = 0: u = exact
    at x = 0: u = exact
    at x = 1: ${left} = exact`;
  // Both methods are exact on this solution.
  const solution = await solve(partial("u_t = u_xx + f", "differences(n = 8)", "crank_nicolson(n = 4)", rest));
  expect(errorOf(solution)).toBeLessThan(1e-12);
});

test("an initial slope does not stand in for the initial value", async () => {
  const model = "domain t in [0, 1]\nunknown y(t)\nequation y_t = -y\nat t = 0: y_t = 1\n";
  for (const scheme of ["", "scheme { t: l1(n = 8) }", "scheme { t: tau(legendre, n = 8, form = integral) }"]) {
    await expect(compile(model + scheme)).rejects.toThrow(/gives its slope/);
  }
  const collocated = await compile(`${model}scheme { t: collocation(legendre, n = 12) }`);
  expect(collocated.solve().at({ t: 1 }).y).toBeCloseTo(-Math.exp(-1), 10);

  const start = "at t = 0: y = 1 when a > 1\nat t = 0: y_t = 1";
  const crossing = await compile(ordinary("caputo(y, t, a) = 0", "l1(n = 8)", { start, more: "param a = 1.5" }));
  expect(crossing.solve().at({ t: 1 }).y).toBeCloseTo(2, 12);
  expect(() => crossing.solve({ a: 0.5 })).toThrow(/gives its slope/);
});
