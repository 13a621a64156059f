import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { workspace } from "./cli/fracc.js";

// Models on which release 0.1 went wrong. The first line of each is its command.
const folder = new URL("faults/", import.meta.url);
const models = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), "utf8")]),
);
const fracc = workspace(models);
const commandOf = (name) => models[`${name}.frac`].split("\n")[0].replace("# fracc ", "");
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

/** The values, and the rounding with which they are given. */
const SOLVED = {
  "consistent-start": [{ x: 0.3046963, y: 2.983238, z: 4.5926307 }, 2e-7],
  "contact-spring": [{ y: 1 + Math.sin(1) / 10 }],
  "debye-half-line": [{ u: Math.exp(-1) }],
  "early-point-of-a-long-run": [{ x: -1.49494, y: 0.24014, z: 1.96425 }, 5e-6],
  "elements-in-series": [{ sigma: 0.948662619122122 }],
  "fwhm-source": [{ u: 0.27754111887582145 }],
  "latent-heat": [{ T: 370 }],
  "logistic-beside-a-density": [{ N: 1e12 * Math.exp(-0.06), y: 0.9849985076809542 }],
  "root-of-zero": [{ x: 2.25, y: 1.25 ** 1.2 + 0.5, z: 1.25 ** 1.8 + 0.3 }],
  "sequential-derivative": [{ y: 0.877005014470574 }],
  "step-in-strain": [{ sigma: Math.exp(-1) }],
  "step-under-an-order": [{ sigma: 0.367944680341941 }],
  "third-derivative": [{ u: 0.4169618823437 }, 1e-13],
  "unbounded-start": [{ y: 14.809852334802477 }],
};
const CHECKED = {
  "erfc-without-the-2": ["wrong-source"],
  "ogata-banks": [],
  "ramp-source-cut-off": ["wrong-source"],
};
const OTHERS = ["l1-damps-an-oscillator", "rate-under-trapezoid", "smooth-ramp"];

test("every model has a test", () => {
  const tested = [...Object.keys(SOLVED), ...Object.keys(CHECKED), ...OTHERS].map((name) => `${name}.frac`);
  expect(tested.sort()).toEqual(Object.keys(models).sort());
});

test.each(Object.entries(SOLVED))("%s is solved within its estimates", (name, [values, rounding = 0]) => {
  const result = fracc.json(commandOf(name));
  expect(result.status).toBe(0);
  for (const [unknown, value] of Object.entries(values)) {
    const estimate = result.estimates[unknown];
    expect(Math.abs(result.values[0][unknown] - value)).toBeLessThanOrEqual(3 * estimate + rounding);
    expect(estimate).toBeLessThan((name === "step-under-an-order" ? 1e-3 : 1e-7) * Math.abs(value));
  }
});

test.each(Object.entries(CHECKED))("%s is judged rightly", (name, codes) => {
  const result = fracc.json(commandOf(name));
  expect(codesOf(result)).toEqual(codes);
  expect(result.status).toBe(codes.length > 0 ? 1 : 0);
});

test.each(["l1", "bdf2", "cn"])("%s counts a step under the order 0.9", (scheme) => {
  const { values } = fracc.json(`solve step-under-an-order.frac --scheme ${scheme} --set a=0.9 --at t=2`);
  expect(values[0].sigma).toBeCloseTo(0.376066021424642, 3);
});

test("a derived source keeps 12 digits long after a ramp", () => {
  const { values } = fracc.json(commandOf("smooth-ramp"));
  expect(Math.abs(values[0].f / 0.01784570338437583 - 1)).toBeLessThan(1e-12);
});

test("check refuses a rate that trapezoid cannot give", () => {
  const result = fracc.json("check rate-under-trapezoid.frac");
  expect(codesOf(result)).toEqual(["unsupported-operator"]);
  expect(result.diagnostics[0].line).toBe(6);
});

describe("a hand-written scheme", () => {
  const command = commandOf("l1-damps-an-oscillator");

  test("says that its error is not controlled", () => {
    expect(fracc.run(command).stdout).toMatch(/estimate +none: .* not controlled; --estimate measures it/);
  });

  test("has its error measured on request", () => {
    const { values, estimate, estimates } = fracc.json(`${command} --estimate`);
    expect(estimate / Math.abs(values[0].y + 0.30673070428)).toBeCloseTo(1, 2);
    expect(estimates).toEqual({ y: estimate });
  });

  test("is measured against itself where auto has no line of its own", () => {
    const text = "domain t in [0, 1]\nunknown y(t)\nequation y_t = -y\nat t = 0: y = 1\n";
    fracc.write("fixed.frac", `${text}scheme { t: l1(n = 50) }\nscheme auto { t: l1(n = 50) }\n`);
    const { values, estimate } = fracc.json("solve fixed.frac --at t=1 --estimate");
    expect(estimate / Math.abs(values[0].y - Math.exp(-1))).toBeCloseTo(1.5, 1);
  });
});

describe("the summary", () => {
  test("prints no digit below an unknown's estimate, and a file keeps them all", () => {
    const { stdout } = fracc.run("solve logistic-beside-a-density.frac --at t=6 --tolerance 1e-4 -o all.json");
    const file = JSON.parse(readFileSync(fracc.path("all.json"), "utf8"));
    const [, printed] = /^6 +\S+ +(\S+)$/m.exec(stdout);
    const unit = 10 ** (2 - printed.length);
    expect(unit).toBeGreaterThanOrEqual(file.estimates.y);
    expect(unit).toBeLessThan(10 * file.estimates.y);
    expect(String(file.rows[0][2]).length).toBeGreaterThan(15);
    expect(file.axes).toEqual([{ name: "t", lo: 0, hi: 100 }]);
  });

  test.each(["auto", "l1", "bdf2", "elements"])("%s stops at the last time asked for, before a blow-up", (scheme) => {
    const schemes =
      "scheme l1 { t: l1(n = 4000) }\nscheme bdf2 { t: bdf2(n = 4000) }\nscheme elements { t: elements(longest = 0.05) }\n";
    fracc.write("blow.frac", `domain t in [0, 2]\nunknown y(t)\nequation y_t = y^2\nat t = 0: y = 1\n${schemes}`);
    const { values, status } = fracc.json(`solve blow.frac --scheme ${scheme} --at t=0.5 --at t=0.25`);
    expect(status).toBe(0);
    expect(values[0].y).toBeCloseTo(2, 2);
  });
});
