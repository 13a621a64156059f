import { once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { workspace } from "./fracc.js";
import { FOUR_FIFTHS, HALF, RELAXATION } from "./models.js";

const { json, start, path, write } = workspace({ "y.frac": RELAXATION });
const solved = (cache, more = "") =>
  json(`solve y.frac --at t=1${more}`, { env: { FRACC_CACHE_DIR: path(cache) } }).values[0].y;
const entries = (cache) => readdirSync(path(cache)).map((name) => join(path(cache), name));
const stamps = (cache) => entries(cache).map((entry) => [entry, statSync(entry).mtimeMs]);

it("compiles once, whatever the parameters", () => {
  expect(solved("once")).toBeCloseTo(HALF, 5);
  const before = stamps("once");
  expect(before.length).toBeGreaterThan(0);
  expect(solved("once", " --set a=0.8")).toBeCloseTo(FOUR_FIFTHS, 5);
  expect(stamps("once")).toEqual(before);
});

it("compiles again when the model changes", () => {
  write("edited.frac", RELAXATION);
  expect(json("solve edited.frac --at t=1").values[0].y).toBeCloseTo(HALF, 5);
  write("edited.frac", RELAXATION.replace("y = 1", "y = 2"));
  expect(json("solve edited.frac --at t=1").values[0].y).toBeCloseTo(2 * HALF, 5);
});

it.each([
  ["cut short", (bytes) => bytes.subarray(0, 200)],
  ["changed but still valid", (bytes) => Buffer.from(bytes.toString("latin1").replaceAll("0.5", "0.8"), "latin1")],
])("ignores an entry that is %s", (_, damage) => {
  solved("damaged");
  for (const entry of entries("damaged")) writeFileSync(entry, damage(readFileSync(entry)));
  expect(solved("damaged")).toBeCloseTo(HALF, 5);
});

it("does without a cache that cannot be written", () => {
  expect(solved("y.frac/cache")).toBeCloseTo(HALF, 5);
});

it("serves runs that start together", async () => {
  const runs = [1, 2, 3].map(() => start("solve y.frac", { FRACC_CACHE_DIR: path("shared") }));
  expect(await Promise.all(runs.map(async (child) => (await once(child, "exit"))[0]))).toEqual([0, 0, 0]);
  expect(entries("shared").filter((entry) => entry.endsWith(".draft"))).toEqual([]);
  expect(solved("shared")).toBeCloseTo(HALF, 5);
});
