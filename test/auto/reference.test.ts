import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { answersOf, budget, errorAt, largest, problemNames, problemText } from "./support.js";

// The answers come from series and Laplace transforms: answers.py recomputes them.
describe("the reference problems reach their tolerance, and the error is within three estimates", () => {
  test.each(problemNames)("%s", async (name) => {
    const text = problemText(name);
    const answers = answersOf(text);
    const solver = await compile(text);
    for (const tolerance of name.startsWith("space-fractional") ? [1e-3, 1e-5] : [1e-3, 1e-6, 1e-9]) {
      const solution = solver.solve({}, { tolerance, budget, points: answers.map(({ at }) => at) });
      const size = largest(Object.values(solution.sample()).map(largest));
      const error = errorAt(solution, answers);
      expect(solution.reached).toBe(true);
      expect(error).toBeLessThanOrEqual(tolerance * size);
      expect(error).toBeLessThanOrEqual(3 * solution.estimate);
    }
  });
});

describe("the printed scheme gives the same answer", () => {
  const halfLines = {
    "a layered half line":
      "domain x in [0, inf);unknown u(x);equation d(if(x < 1, 4, 1) * u_x, x) = u;at x = 0: u = 1;at x = inf: u = 0",
    "a half line in time": "domain t in [0, inf);unknown u(t);equation caputo(u, t, 0.5) = -u;at t = 0: u = 1",
  };
  const others = {
    "a final value": "domain t in [0, 1];unknown u(t);equation caputo(u, t, 0.5) = -u;at t = 1: u = 1",
    "a periodic condition in time":
      "domain t in [0, 1];unknown u(t);equation u_t = t - u;require integral(u, t, 0, 1) = 1",
    "an Abel equation": "domain t in [0, 1];unknown u(t);equation rl_integral(u, t, 0.5) = sqrt(t) * exp(t)",
    "a loaded beam":
      "domain x in [0, 1];unknown u(x);equation u_xxxx = if(x < 0.3, 0, 1);at x = 0, 1: u = 0;at x = 0, 1: u_x = 0",
  };
  const stored = ["subdiffusion", "layered-wall", "deep-soil", "beam", "space-fractional-soil", "bagley-torvik"];
  const models = [...stored.map((name) => [name, problemText(name)]), ...Object.entries({ ...halfLines, ...others })];
  test.each(models)("%s", async (_, lines) => {
    const text = lines.replaceAll(/;(?=\w)/g, "\n");
    const automatic = (await compile(text)).solve({}, { tolerance: 1e-3, budget });
    const pasted = (await compile(`${text}\n${automatic.scheme}\n`)).solve();
    const { u } = automatic.sample();
    expect(pasted.estimate).toBeUndefined();
    expect(largest(pasted.sample().u.map((value, index) => value - u[index]))).toBeLessThan(1e-10 * largest(u));
  });
});
