import { describe, expect, it } from "vitest";
import { readModel } from "../../src/model/read.js";
import { solution } from "../../src/runtime/index.js";
import { evenPoints } from "../../src/runtime/solution.js";
import { errorOf } from "../../src/verify/error.js";
import { expectationsOf, optionsFor, testExpectations } from "../../src/verify/expectations.js";

/** A solution that is x * t where the exact one is given, on the nodes 0, 0.3, 0.6 of a spectral x and steps in t. */
function madeUp(exact = () => 0, steps = 4) {
  const over = (value, [xs, ts]) => Float64Array.from([...xs].flatMap((x) => Array.from(ts, (t) => value(x, t))));
  const axes = [
    { name: "x", lo: 0, hi: 1, nodes: Float64Array.of(0, 0.3, 0.6), outputAtNodes: false },
    { name: "t", lo: 0, hi: 2, nodes: evenPoints(0, 2, steps + 1), outputAtNodes: true },
  ];
  return solution(
    { axes, sample: (grid) => [over((x, t) => x * t, grid)] },
    { unknowns: ["u"], parameters: { c: 0.5 }, warnings: [], exact: (grid) => ({ u: over(exact, grid) }) },
  );
}

const modelWith = (lines) =>
  readModel(`param c = 1.5
domain x in [0, 1], t in [0, 2]
unknown u(x, t)
equation u_t = u
at t = 0: u = 0
exact u = 0
${lines}`);

describe("expect lines", () => {
  it.each([
    ["error <= 1", 2],
    ["error <= 1 at t = c", 0.5],
    ["error <= 1 on nodes", 1.2],
    ["error <= 1 on nodes at t = 1", 0.6],
    ["error <= 1 on grid(x = 5 in [0, 0.25])", 0.5],
    ["rms <= 1 on grid(x = 3) at t = 2", Math.sqrt(5 / 3)],
    ["u(0.5, 2) = c +- 1", 0.5],
  ])("measures `%s`", (claim, measured) => {
    const model = modelWith(`expect ${claim}`);
    const [outcome] = testExpectations(model, expectationsOf(model), madeUp());
    expect(outcome).toMatchObject({ text: `expect ${claim}`, line: 7, bound: 1, holds: measured <= 1 });
    expect(outcome.measured).toBeCloseTo(measured, 14);
  });

  it("gives a scheme the model's lines and its own", () => {
    const model = modelWith("expect rms <= 1\nscheme a {\nexpect error <= 2\n}\nscheme b {\n}");
    expect(["a", "b", "auto"].map((name) => expectationsOf(model, name).length)).toEqual([2, 1, 1]);
  });

  it("keeps only some times if every line fixes one", () => {
    const optionsOf = (lines) => optionsFor(expectationsOf(modelWith(lines)), new Map(), "t");
    expect(optionsOf("expect u(1, 2) = 0 +- 1\nexpect error <= 1 at t = 1").times).toEqual([2, 1]);
    expect(optionsOf("expect u(1, 2) = 0 +- 1\nexpect error <= 1")).toEqual({ points: [{ x: 1, t: 2 }, {}] });
  });
});

describe("the error of a solution", () => {
  it("counts every point of a grid that is taken in slabs", () => {
    const steps = 7000;
    const meanSquare = (intervals) => (2 * intervals + 1) / (6 * intervals);
    const { max, rms } = errorOf(madeUp(undefined, steps));
    expect(max).toBe(2);
    expect(rms).toBeCloseTo(2 * Math.sqrt(meanSquare(40) * meanSquare(steps)), 11);
  });

  it("says how many points the exact solution leaves out", () => {
    expect(errorOf(madeUp((x) => 0 * Math.log(x)))).toMatchObject({ max: 2, skipped: 5 });
    expect(errorOf(madeUp(() => NaN))).toBeUndefined();
  });
});
