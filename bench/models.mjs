import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, inBench, output, processTime } from "./support.mjs";

/** Builds a model of this folder as a standalone module, once, and returns its path. */
export function built(name, folder) {
  const path = join(folder, `${name}.mjs`);
  if (!existsSync(path)) processTime([CLI, "build", inBench(`${name}.frac`), "--standalone", "-o", path], folder);
  return path;
}

export function expectation(name) {
  const text = readFileSync(inBench(`${name}.frac`), "utf8");
  const [, unknown, point, value, tolerance] = /^expect (\w+)\((.*)\) = (\S+) \+- (\S+)/m.exec(text);
  return { unknown, point: point.split(",").map(Number), value: Number(value), tolerance: Number(tolerance) };
}

/** A time counts only with the right answer. */
export function requireExpected(name, who, found, tolerance = expectation(name).tolerance) {
  const { value } = expectation(name);
  if (Math.abs(found - value) <= tolerance) return;
  throw new Error(`${who} gives ${found} for ${name}, and ${value} +- ${tolerance} is expected.`);
}

/** Calls `solve` for at least `seconds`, and at least `runs` times after the first. */
export function timeModel(name, folder, { tolerance, ...settings } = {}) {
  const call = JSON.stringify({ ...expectation(name), seconds: 3, runs: 5, ...settings });
  const result = JSON.parse(output(process.execPath, [inBench("time-solver.mjs"), built(name, folder), call]));
  requireExpected(name, "fracc", result.value, tolerance);
  return result;
}
