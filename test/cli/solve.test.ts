import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CLI, workspace } from "./fracc.js";
import { ENDLESS, FOUR_FIFTHS, HALF, RELAXATION, ROD } from "./models.js";

const { run, json, start, path, write, folder } = workspace({
  "y.frac": RELAXATION,
  "rod.frac": ROD,
  "long.frac": ENDLESS,
});
const read = (name) => readFileSync(path(name), "utf8");

describe("fracc solve", () => {
  it("prints a summary, with no colour and nothing else when not on a terminal", () => {
    const { stdout, stderr, status } = run("solve y.frac");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^Relaxation\n[^]*1 +0\.42758\d+\n[^]*t: bdf2\(n = N\)[^]*a = 0\.5, N = 256/);
  });

  it("gives the fields of --json", () => {
    const { values, error, seconds, ok, diagnostics } = json("solve rod.frac --at x=0.5,t=1 --at t=1/2,x=pi/4");
    expect([ok, diagnostics]).toEqual([true, []]);
    expect(values).toEqual([
      { at: { x: 0.5, t: 1 }, u: expect.closeTo(Math.sin(0.5), 10) },
      { at: { x: Math.PI / 4, t: 0.5 }, u: expect.closeTo(Math.SQRT1_2 / 4, 10) },
    ]);
    expect(error.rms).toBeLessThan(error.max);
    expect(error.max).toBeLessThan(1e-11);
    expect(Object.keys(seconds)).toEqual(["compile", "solve"]);
  });

  it("reads a slice along the axes that --at leaves out", () => {
    const { values } = json("solve rod.frac --at t=1");
    expect(values).toHaveLength(41);
    for (const { at, u } of values) expect(u).toBeCloseTo(Math.sin(at.x), 10);
  });

  it("takes parameters, and reads standard input", () => {
    const { values } = json("solve - --set a=4/5,N=2048 --at t=1", { input: RELAXATION });
    expect(values[0].y).toBeCloseTo(FOUR_FIFTHS, 7);
  });

  it("solves any model to a tolerance", () => {
    const { values, estimate, chosen } = json("solve y.frac --scheme auto --tolerance 1e-11 --at t=1");
    expect(Math.abs(values[0].y - HALF)).toBeLessThan(1e-11);
    expect(estimate).toBeLessThan(1e-11);
    expect(chosen).toContain("elements");
  });

  it("gives its best answer, and status 1, when the tolerance is out of reach", () => {
    const { values, status, ok, diagnostics } = json("solve y.frac --scheme auto --tolerance 1e-30 --at t=1");
    expect([status, ok, diagnostics[0].code]).toEqual([1, false, "tolerance-not-reached"]);
    expect(values[0].y).toBeCloseTo(HALF, 11);
  });

  it("warns that a fixed scheme ignores a tolerance", () => {
    expect(json("solve y.frac --tolerance 1e-9").diagnostics).toMatchObject([{ code: "unused-flag" }]);
    expect(json("check y.frac --tolerance 1e-9")).toMatchObject({ status: 0, diagnostics: [{ code: "unused-flag" }] });
    expect(run("build y.frac --scheme auto --tolerance 1e-9").stdout).toContain("tolerance: 1e-9");
  });

  it("warns of a source that is wrong for the parameters given, and only then", () => {
    write("stated.frac", ROD.replace("derive f", "let f = sin(x) * (t^2 + 2 * t^1.5 / gamma(2.5))"));
    expect(json("solve stated.frac").diagnostics).toEqual([]);
    expect(json("solve stated.frac --set a=0.7")).toMatchObject({ status: 0, diagnostics: [{ severity: "warning" }] });
    expect(json("check stated.frac --set a=0.7")).toMatchObject({ status: 1, diagnostics: [{ severity: "error" }] });
  });

  it("fails with status 1 when the solution blows up", () => {
    write("up.frac", RELAXATION.replace("= -y", "= 20 * y^2"));
    const { status, stdout, stderr } = run("solve up.frac");
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^error\[.*t = /);
  });
});

describe("a wrong call", () => {
  it.each([
    ["solve none.frac", "unreadable-file", "no such file"],
    ["solve .", "unreadable-file", "folder"],
    ["solve", "invalid-argument", "missing"],
    ["y.frac", "invalid-argument", "fracc solve y.frac"],
    ["slove y.frac", "invalid-argument", "did you mean solve"],
    ["solve y.frac --sceme steps", "invalid-argument", "--scheme"],
    ["solve y.frac --scheme step", "unknown-scheme", "steps"],
    ["solve y.frac --set b=1", "unknown-parameter", "`b`"],
    ["solve y.frac --set a=2", "parameter-out-of-range", "(0, 1]"],
    ["solve y.frac --set a=0,7", "invalid-argument", "decimal point"],
    ["solve y.frac --set a=", "invalid-argument", "number"],
    ["solve y.frac --set a=1/0", "invalid-argument", "finite"],
    ["solve y.frac --set N=2.5", "invalid-option", "whole"],
    ["solve y.frac --at x=1", "unknown-axis", "`x`"],
    ["solve y.frac --at t=2", "outside-domain", "[0, 1]"],
    ["solve y.frac --tolerance 2", "invalid-argument", "between 0 and 1"],
    ["solve y.frac -o y.txt", "invalid-argument", ".csv"],
    ["solve y.frac -o y.frac", "overwrites-model", "the model itself"],
    ["solve y.frac -o y.frac/out.csv", "unwritable-file", "not a folder"],
    ["solve long.frac --set N=1e10", "too-large", "limit"],
  ])("%s is refused as %s", (args, code, words) => {
    const { status, ok, diagnostics } = json(args);
    expect([status, ok, diagnostics[0].code]).toEqual([2, false, code]);
    expect(`${diagnostics[0].message} ${diagnostics[0].help}`).toContain(words);
  });

  it("shows each error of a model in its place", () => {
    write("bad.frac", RELAXATION.replace("= -y", "= -rate * y").replace("y = 1", "y = 2x"));
    const { status, stderr } = run("solve bad.frac");
    expect(status).toBe(2);
    expect(stderr).toMatch(/error\[unknown-name\][^]*bad\.frac:5:29[^]*error\[missing-operator\][^]*2 \* x/);
  });

  it("refuses a huge file", () => {
    write("huge.frac", "# filler\n".repeat(600_000));
    expect(json("check huge.frac")).toMatchObject({ status: 2, diagnostics: [{ code: "file-size-limit" }] });
  });
});

describe("output files", () => {
  it("are replaced whole, through a link, with their permissions", () => {
    chmodSync(path(write("old.csv", "old")), 0o600);
    symlinkSync(path("old.csv"), path("link.csv"));
    expect(run("solve y.frac -o link.csv").status).toBe(0);
    expect(read("old.csv").trim().split("\n")).toHaveLength(258);
    expect(statSync(path("old.csv")).mode & 0o777).toBe(0o600);
  });

  it("get the folders that they need", () => {
    run("solve y.frac -o results/first/y.json");
    expect(JSON.parse(read("results/first/y.json")).format).toBe(1);
  });

  it("never replace the model under another name", () => {
    symlinkSync(path("y.frac"), path("alias.csv"));
    expect(run("solve y.frac -o alias.csv").status).toBe(2);
    expect(read("y.frac")).toBe(RELAXATION);
  });

  it("survive a Ctrl-C, which comes after a report of progress and is quiet", async () => {
    write("kept.csv", "kept");
    const child = start("solve long.frac --at t=1 -o kept.csv");
    const [progress] = await once(child.stderr, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expect(String(progress)).toMatch(/^solving: \d+% after \d+ s\n$/);
    expect(read("kept.csv")).toBe("kept");
    expect(readdirSync(folder).filter((name) => name.endsWith(".draft"))).toEqual([]);
  });
});

describe("fracc", () => {
  it("has help with examples, and a version", () => {
    expect(run("--help").stdout).toMatch(/solve[^]*sweep[^]*Examples:/);
    expect(run("solve --help").stdout).toMatch(/--tolerance[^]*Examples:\n {2}fracc solve/);
    expect(run("--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  it("copies a model out of the gallery, but not over a file", () => {
    expect(json("examples").examples).toContainEqual({ name: "classics/relaxation", title: "Fractional relaxation" });
    expect(run("examples relaxation -o y.frac").status).toBe(2);
    expect(read("y.frac")).toBe(RELAXATION);
    expect(json("examples relaxaton -o copy.frac").diagnostics[0].help).toContain("relaxation");
    expect(existsSync(path("copy.frac"))).toBe(false);
    run("examples relaxation -o copy.frac");
    expect(json("solve copy.frac --at t=1").values[0].y).toBeCloseTo(HALF, 9);
  });

  it("checks every scheme that is written", () => {
    write("two.frac", `${RELAXATION}scheme other {\n  t: l2(n = 4)\n}\n`);
    expect(json("check two.frac")).toMatchObject({ status: 2, diagnostics: [{ code: "unknown-method", line: 11 }] });
    expect(run("check two.frac --scheme steps").stdout).toBe("two.frac: no problems found\n");
  });
});

it("says when the error leaves points out", () => {
  const input = `domain t in [0, 1]
    unknown y(t)
    equation y_t = log(t) + 1
    at t = 0: y = 0
    exact y = t * log(t)
    scheme { t: l1(n = 4) }`;
  const { diagnostics, status } = json("solve -", { input });
  expect(status).toBe(0);
  expect(diagnostics).toMatchObject([{ code: "not-checked", message: expect.stringContaining("leaves out 1 value ") }]);
});

it("refuses a second output file, and does not drop the first", () => {
  expect(json("solve y.frac -o one.csv -o two.svg")).toMatchObject({
    status: 2,
    diagnostics: [{ code: "invalid-argument" }],
  });
});

it.runIf(existsSync("/dev/full"))("fails when standard output cannot be written", () => {
  const { status, stderr } = spawnSync("sh", ["-c", '"$0" "$1" --version > /dev/full', process.execPath, CLI]);
  expect([status, String(stderr)]).toEqual([1, expect.stringContaining("cannot write standard output")]);
});
