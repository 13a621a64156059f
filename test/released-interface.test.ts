import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { compile } from "../src/index.js";
import { largest } from "./auto/support.js";
import { workspace } from "./cli/fracc.js";

// Solvers that release 0.1 built, with the values that they gave on its runtime. Together they use every option that
// its compiler could write.
const folder = "test/released/0.1/interface";
const read = (name) => readFileSync(`${folder}/${name}`, "utf8");
const results = JSON.parse(read("results.json"));

/** A fixed scheme repeats its values but for rounding. Two automatic runs may differ by both their errors. */
function expectSame(solution, { grid, values, estimate }) {
  const allowed = estimate === undefined ? 0 : 3 * (estimate + solution.estimate);
  for (const [name, found] of Object.entries(solution.sample(grid))) {
    const gap = largest(found.map((value, k) => value - values[name][k]));
    expect(gap).toBeLessThanOrEqual(allowed + 1e-9 * largest(values[name]));
  }
}

it("the pinned modules import every export of release 0.1", () => {
  const imported = readdirSync(folder)
    .filter((name) => name.endsWith(".mjs"))
    .flatMap((name) => /^import \{([^}]*)\}/m.exec(read(name))[1].match(/\w+/g));
  expect(imported).toEqual(expect.arrayContaining(read("../exports.txt").trim().split(/\s+/)));
});

it("a program that calls the runtime itself gets what it got", async () => {
  const { run } = await import("./released/0.1/interface/program.mjs");
  expect(JSON.parse(JSON.stringify(run()))).toEqual(JSON.parse(read("program.json")));
});

describe.each(Object.entries(results))("%s", (file, result) => {
  const [name, scheme] = file.split(".");
  it("runs as it did", async () => {
    const { solve } = await import(`./released/0.1/interface/${name}.${scheme}.mjs`);
    const solution = solve({}, result.options);
    expectSame(solution, result);
    expect(solution.warnings.map(({ code }) => code)).toEqual(result.warnings);
  });

  it("has a model that still gives those values", async () => {
    expectSame((await compile(read(`${name}.frac`), { scheme })).solve({}, result.options), result);
  });
});

describe("JSON keeps the fields of format 1", () => {
  const { run, path } = workspace({ "steppers.frac": read("steppers.frac") });
  const shapeOf = (value) => {
    if (Array.isArray(value)) return value.map(shapeOf);
    if (typeof value !== "object" || value === null) return expect.any(value.constructor);
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, shapeOf(entry)]));
  };

  it.each([
    ["solve-output.json", "solve --json"],
    ["solve-file.json", "solve -o out.json"],
    ["sweep-file.json", "sweep --vary a=0.5,0.7 -o out.json"],
  ])("%s", (name, command) => {
    const { stdout } = run(`${command} steppers.frac --scheme auto --at t=1`);
    const written = command.includes("-o out") ? readFileSync(path("out.json"), "utf8") : stdout;
    expect(JSON.parse(written)).toMatchObject(shapeOf(JSON.parse(read(name))));
  });
});
