import katex from "katex";
import { describe, expect, test } from "vitest";
import { workspace } from "./fracc.js";

const HEAD = "param a = 0.5 in (0, 1]\ndomain x in [0, 1], t in [0, 1]\nunknown u(x, t)\n";
const DATA = "at t = 0: u = 0\nat x = 0, 1: u = exact\nexact u = t^2 * exp(x)\n";
const { run, json } = workspace({
  "heat.frac": `${HEAD}${DATA}equation caputo(u, t, a) = u_xx + f\nderive f`,
  "fixed.frac": `${HEAD}${DATA}equation caputo(u, t, a) = u_xx\nscheme {\n x: tau(legendre, n = 2)\n t: l1(n = 4)\n}`,
  "singular.frac":
    "domain t in [0, 1]\nunknown u(t)\nequation rl(u, t, 0.5) = f\nexact u = 1\nderive f\nat t = 0: u = 1",
  "plain.frac": "domain t in [0, 1]\nunknown u(t)\nequation u_t = u\nat t = 0: u = 1",
});

describe("fracc derive", () => {
  test("prints statements that could stand in the model", () => {
    const lines = [
      "let f = exp(x) * (2 * t^(2 - a) / gamma(3 - a) - t^2)",
      "at x = 0: u = t^2",
      "at x = 1: u = exp(1) * t^2",
    ];
    expect(run("derive heat.frac")).toMatchObject({ status: 0, stdout: `${lines.join("\n")}\n`, stderr: "" });
  });

  test("prints LaTeX that renders", () => {
    const { stdout } = run("derive heat.frac --latex");
    expect(stdout).toContain(String.raw`\Gamma\left(3 - a\right)`);
    expect(katex.renderToString(stdout, { displayMode: true, strict: "error" })).toContain("katex");
  });

  test("gives values, at the parameters that are set", () => {
    const { values, formulas } = json("derive heat.frac --at x=1,t=0.5 --set a=1");
    expect(values).toEqual([{ at: { x: 1, t: 0.5 }, f: expect.closeTo(0.75 * Math.E, 14) }]);
    expect(formulas).toHaveLength(3);
  });

  test.each([
    ["heat.frac --at x=1", 2, "invalid-argument"],
    ["heat.frac --at x=2,t=1", 2, "outside-domain"],
    ["plain.frac", 2, "nothing-to-derive"],
    ["singular.frac --at t=0", 1, "not-finite"],
  ])("refuses %s", (call, status, code) => {
    expect(json(`derive ${call}`)).toMatchObject({ ok: false, status, diagnostics: [{ code }] });
  });
});

describe("fracc matrix", () => {
  test("gives numbers, closed forms and condition numbers", () => {
    const [derivative] = json("matrix fixed.frac --axis x --exact").matrices;
    expect(derivative).toMatchObject({ operator: "d(u, x)", rank: 2, condition: expect.closeTo(3, 10) });
    expect(derivative.rows[2][1]).toBeCloseTo(6, 12);
    expect(derivative.exact[0].fractions.flat().join("")).toBe("000200060");
    expect(run("matrix fixed.frac --axis x").stdout).toContain("condition number 3\n  0  0  0\n  2  0  0\n  0  6  0\n");
  });

  test.each([
    ["fixed.frac", "invalid-argument"],
    ["fixed.frac --axis y", "unknown-axis"],
    ["fixed.frac --axis t", "no-matrices"],
    ["heat.frac --axis x", "missing-method"],
  ])("refuses %s", (call, code) => {
    expect(json(`matrix ${call}`)).toMatchObject({ ok: false, status: 2, diagnostics: [{ code }] });
  });
});
