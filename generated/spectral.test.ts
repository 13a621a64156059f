// Tests of the solver for "Stokes' first problem for a heated second-grade fluid", with the scheme jacobi.
// What they expect comes from the model's claims, the methods' declared orders and solutions in closed form.
//
// Written by `fracc verify --emit-test`.

import { describe, expect, test } from "vitest";
import { type ModelSolution, solve } from "./spectral.js";
import { solve as solveManufactured } from "./spectral.manufactured.js";

const parameters = {};

/** The model's exact solution. */
function exact([x, t]: number[]): Record<string, number> {
  const g = 0.5;
  return { u: Math.exp(x) * t ** (g + 2) };
}

/** The solution of the manufactured problem. */
function manufactured([x, t]: number[]): Record<string, number> {
  return { u: 0.4 + 0.75 * (1 - 0.4 * x) * t * Math.sin(2.1 * t + 0.4) +
    1.5 * Math.sin(2 * x + 0.3) * t * Math.sin(2.1 * t + 0.4) };
}

describe("the model's expect lines", { timeout: 120_000 }, () => {
  test("hold at the scheme's own resolution", () => {
    const solution = solve(parameters);
    // expect error <= 1e-6 on grid(x = N + 1, t = M + 1)
    expect(largest(errorsOf(solution, exact,
      { x: evenPoints(0, 1, 9), t: evenPoints(0, 1, 17) }))).toBeLessThanOrEqual(1e-6);
    // expect error <= 2e-6 on grid(x = 21, t = 101)
    expect(largest(errorsOf(solution, exact,
      { x: evenPoints(0, 1, 21), t: evenPoints(0, 1, 101) }))).toBeLessThanOrEqual(2e-6);
  });
});

describe("on the exact solution", { timeout: 120_000 }, () => {
  test("x: collocation converges exponentially", () => {
    const run = (n: number) => solve(parameters, { resolution: { x: n, t: 48 } });
    // The errors of the other axes cancel in the change from one run to the next.
    expect(distance(run(10), run(12))).toBeLessThan(3e-9);
  });

  test("converges to this solution, and to no other", () => {
    // A wrong term leaves an error that refinement does not account for.
    const resolution = { x: 10, t: 48 };
    const run = (changes = {}) => solve(parameters, { resolution: { ...resolution, ...changes } });
    const fine = run();
    const changeTo = (changes: Record<string, number>) => distance(run(changes), fine);
    const accounted = changeTo({ x: 8 }) + 10 * changeTo({ t: 40 });
    expect(errorOf(fine, exact)).toBeLessThan(3 * accounted + 5e-9);
  });
});

describe("on a manufactured solution", { timeout: 120_000 }, () => {
  test("x: collocation converges exponentially", () => {
    const run = (n: number) => solveManufactured(parameters, { resolution: { x: n, t: 14 } });
    expect(errorOf(run(10), manufactured)).toBeLessThan(2e-9);
  });

  test("t: collocation converges exponentially", () => {
    const run = (n: number) => solveManufactured(parameters, { resolution: { t: n, x: 12 } });
    expect(errorOf(run(12), manufactured)).toBeLessThan(2e-9);
  });

  test("converges to this solution, and to no other", () => {
    // A wrong term leaves an error that refinement does not account for.
    const resolution = { x: 12, t: 14 };
    const run = (changes = {}) => solveManufactured(parameters, { resolution: { ...resolution, ...changes } });
    const fine = run();
    const changeTo = (changes: Record<string, number>) => distance(run(changes), fine);
    const accounted = changeTo({ x: 10 }) + changeTo({ t: 12 });
    expect(errorOf(fine, manufactured)).toBeLessThan(3 * accounted + 4e-9);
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
    for (const name of ["u"] as const) {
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

function evenPoints(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => (k === count - 1 ? to : from + ((to - from) * k) / (count - 1)));
}

function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}

type Known = (point: number[]) => Record<string, number>;

type Grid = Record<keyof ModelSolution["grid"], ArrayLike<number>>;
