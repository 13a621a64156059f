import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { workspace } from "./fracc.js";
import { ENDLESS, FOUR_FIFTHS, HALF, RELAXATION, ROD } from "./models.js";

const { run, json, start, path } = workspace({ "y.frac": RELAXATION, "rod.frac": ROD, "long.frac": ENDLESS });
const read = (name) => readFileSync(path(name), "utf8");

it("lists every combination in a fixed order, however long each takes", () => {
  const { rows, status } = json("sweep y.frac --vary a=0.5,0.8 --vary N=50000,256 --at t=1 --jobs 2");
  expect(status).toBe(0);
  expect(rows.map(({ parameters: { a, N }, values }) => [a, N, values[0].y])).toEqual([
    [0.5, 50000, expect.closeTo(HALF, 9)],
    [0.5, 256, expect.closeTo(HALF, 5)],
    [0.8, 50000, expect.closeTo(FOUR_FIFTHS, 9)],
    [0.8, 256, expect.closeTo(FOUR_FIFTHS, 5)],
  ]);
});

it("gives a failed case a row with its reason, and goes on", () => {
  const { stdout, status } = run("sweep rod.frac --vary a=7,0.5 -o table.csv");
  expect(status).toBe(1);
  expect(stdout).toMatch(/7 +parameter-out-of-range.*\n *0\.5 .*e-1\d .* ok\n/);
  expect(read("table.csv")).toMatch(/^a,error,rms,seconds,status\n7,,,,"parameter-out-of-range.*\n0\.5,.*,ok\n$/);
});

it("writes Markdown and LaTeX", () => {
  for (const name of ["table.md", "table.tex"]) run(`sweep rod.frac --vary N=4,8 -o ${name}`);
  expect(read("table.md")).toMatch(/^\| +N \| +error \|/);
  expect(read("table.tex")).toMatch(/^\\begin\{tabular\}[^]*10\^\{-\d+\}[^]*\\end\{tabular\}\n$/);
});

it("keeps the finished rows of an interrupted sweep, even behind one that has not finished", async () => {
  const child = start("sweep long.frac --vary N=2e8,10,20 --at t=1 --jobs 2 -o partial.csv");
  const counts = () => (existsSync(path("partial.csv")) ? read("partial.csv").match(/^\d+/gm) : []);
  await vi.waitFor(() => expect(counts()).toEqual(["10", "20"]), 60_000);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(counts()).toEqual(["10", "20"]);
});

it.each([
  ["", "invalid-argument"],
  [" --vary b=1,2", "unknown-parameter"],
  [" --vary a=0.3,,0.5", "invalid-argument"],
  [" --vary a=0.3 --set a=0.5", "invalid-argument"],
  [" --vary a=0.3 --at t=1", "invalid-argument"],
  [" --vary a=0.3 --jobs 0", "invalid-argument"],
])("refuses `sweep rod.frac%s` before it solves", (flags, code) => {
  expect(json(`sweep rod.frac${flags}`)).toMatchObject({ status: 2, diagnostics: [{ code }] });
});
