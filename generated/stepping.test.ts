// Tests of the solver for "Skin heating, fractional in time", with the scheme implicit.
// What they expect comes from the model's claims, the methods' declared orders and solutions in closed form.
//
// Written by `fracc verify --emit-test`.

import { describe, expect, test } from "vitest";
import { type ModelSolution, solve } from "./stepping.js";
import { solve as solveManufactured } from "./stepping.manufactured.js";

const parameters = {};

/** The solution of the manufactured problem. */
function manufactured([x, t]: number[]): Record<string, number> {
  const L = 0.01208;
  return { theta: 3.5 - x / L + Math.sin(2 * x / L + 0.3) * t * Math.sin(0.014 * t + 0.4) / 30 };
}

describe("the model's expect lines", { timeout: 120_000 }, () => {
  test("hold at the scheme's own resolution", () => {
    const solution = solve(parameters, { times: [150] });
    // expect theta(L / 5, 150) = 7.632842726 +- 2e-3
    expect(Math.abs(solution.at({ x: 0.002416, t: 150 }).theta - 7.632842726)).toBeLessThanOrEqual(0.002);
    // expect theta(2 * L / 5, 150) = 4.380069060 +- 2e-3
    expect(Math.abs(solution.at({ x: 0.004832, t: 150 }).theta - 4.38006906)).toBeLessThanOrEqual(0.002);
    // expect theta(L, 150) = 0.8547266070 +- 2e-3
    expect(Math.abs(solution.at({ x: 0.01208, t: 150 }).theta - 0.854726607)).toBeLessThanOrEqual(0.002);
  });
});

describe("on a manufactured solution", { timeout: 120_000 }, () => {
  test("x: differences converges at order 2", () => {
    const run = (n: number) => solveManufactured(parameters, { resolution: { x: n, t: 4096 } });
    // The errors of the other axes cancel in the change from one run to the next.
    const order = Math.log2(distance(run(16), run(32)) / distance(run(32), run(64)));
    expect(order).toBeGreaterThan(1.89);
  });

  test("t: l1 converges at order 1.1", () => {
    const run = (n: number) => solveManufactured(parameters, { resolution: { t: n, x: 32 } });
    const order = Math.log2(errorOf(run(128), manufactured) / errorOf(run(256), manufactured));
    expect(order).toBeGreaterThan(1);
  });

  test("converges to this solution, and to no other", () => {
    // A wrong term leaves an error that refinement does not account for.
    const resolution = { x: 32, t: 4096 };
    const run = (changes = {}) => solveManufactured(parameters, { resolution: { ...resolution, ...changes } });
    const fine = run();
    const changeTo = (changes: Record<string, number>) => distance(run(changes), fine);
    const accounted = changeTo({ x: 16 }) / 2.7 + changeTo({ t: 2048 }) / 0.9;
    expect(errorOf(fine, manufactured)).toBeLessThan(3 * accounted + 1e-8);
  });
});

describe("the model's own solver", { timeout: 120_000 }, () => {
  test("agrees with the manufactured problem's solver when that has its sources off", () => {
    const reference = solveManufactured({ ...parameters, manufactured: 0 });
    const size = largest(Object.values(reference.sample()).map(largest));
    const solution = solve(parameters);
    expect(distance(reference, solution)).toBeLessThanOrEqual(1e-8 * size);
  });
});

function errorOf(solution: ModelSolution, known: Known, where = everywhere): number {
  return largest(errorsOf(solution, known, where(solution.grid)));
}

/** The errors on a grid, at the points where the known solution is finite. */
function errorsOf(solution: ModelSolution, known: Known, grid: Grid = solution.grid): number[] {
  const values = solution.sample(grid);
  const errors: number[] = [];
  let index = 0;
  const visit = (point: number[], [axis, ...rest]: readonly (keyof Grid)[]): void => {
    if (axis !== undefined) return Array.from(grid[axis]).forEach((place) => visit([...point, place], rest));
    const wanted = known(point);
    for (const name of ["theta"] as const) {
      if (Number.isFinite(wanted[name])) errors.push(values[name][index] - wanted[name]);
    }
    index++;
  };
  visit([], ["x", "t"]);
  expect(errors.length).toBeGreaterThan(0);
  return errors;
}

/** The largest difference between two solutions, on the grid of the first. */
function distance(first: ModelSolution, second: ModelSolution, where = everywhere): number {
  const [ours, theirs] = [first, second].map((solution) => Object.values(solution.sample(where(first.grid))));
  return largest(ours.map((values, unknown) => largest(values.map((value, k) => value - theirs[unknown][k]))));
}

function everywhere(grid: Grid): Grid {
  return grid;
}

function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}

type Known = (point: number[]) => Record<string, number>;

type Grid = Record<keyof ModelSolution["grid"], ArrayLike<number>>;
