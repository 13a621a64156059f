import type { RunOptions } from "../run.js";
import { evenPoints, type Grid, type Solution } from "../solution.js";
import { largest } from "../solvers/vectors.js";
import type { Interval } from "../space/axis.js";
import type { AutoProblem } from "./resolution.js";

/** What attempts are compared by. */
export interface Reading {
  /** All unknowns, where the error counts. */
  readonly values: readonly Float64Array[];
  /** The largest magnitude there, on the output grid and between its points. */
  readonly size: number;
}

/** Two attempts may cross at a point by chance, so its neighbours count too, at these parts of the reach. */
const NEIGHBOURS = [0, -1, -0.43, 0.37, 1];
const OFF_GRID = [0.1459, 0.382, 0.618, 0.7639, 0.9098];

/** Attempts on a grid are compared at even points, so those are its output too. */
export function withEvenOutput(solution: Solution, { axes }: AutoProblem): Solution {
  const grid = { ...solution.grid };
  for (const { name, lo, hi } of solution.axes) {
    const isGrid = axes.some((axis) => axis.name === name && axis.method === "differences");
    if (isGrid) grid[name] = evenPoints(lo, hi, axes.length < 3 ? 41 : 21);
  }
  return { ...solution, grid, sample: (wanted = grid) => solution.sample(wanted) };
}

export function readSolution(solution: Solution, problem: AutoProblem, options: RunOptions): Reading {
  const points = pointsOf(problem, options);
  const output = Object.values(solution.sample());
  const size = largestIn([...output, ...Object.values(solution.sample(between(solution.grid)))]);
  if (points.length === 0) return { values: output, size };
  const values = points.flatMap((point) => Object.values(solution.sample(gridAround(point, solution, problem))));
  return { values, size: Math.max(size, largestIn(values)) };
}

/** Even points may all lie on the zeros of a wave. */
function between(grid: Grid): Grid {
  const places = (points: ArrayLike<number>) =>
    OFF_GRID.map((part) => points[0] + part * (points[points.length - 1] - points[0]));
  return Object.fromEntries(Object.entries(grid).map(([name, points]) => [name, places(points)]));
}

/** With no points, the times to keep say where the error counts. */
function pointsOf({ axes }: AutoProblem, { points = [], times = [] }: RunOptions): NonNullable<RunOptions["points"]> {
  const marched = axes.find(({ method }) => method === "elements");
  return points.length > 0 || !marched ? points : times.map((time) => ({ [marched.name]: time }));
}

function gridAround(point: Readonly<Record<string, number>>, solution: Solution, problem: AutoProblem): Grid {
  const around = Object.entries(point).map(([name, value]): [string, number[]] => {
    const interval = solution.axes.find((axis) => axis.name === name);
    const method = problem.axes.find((axis) => axis.name === name)?.method;
    return [name, interval && method !== "fixed" ? neighbours(value, interval) : [value]];
  });
  return { ...solution.grid, ...Object.fromEntries(around) };
}

/** They keep away from the ends, where the solution may be much rougher than at the point. */
function neighbours(value: number, { lo, hi }: Interval): number[] {
  const reach = Math.min(0.03 * (hi - lo), 0.25 * (value - lo), 0.25 * (hi - value));
  return reach > 0 ? NEIGHBOURS.map((part) => value + part * reach) : [value];
}

function largestIn(arrays: readonly Float64Array[]): number {
  return arrays.reduce((peak, values) => Math.max(peak, largest(values)), 0);
}

export function distance(first: Reading, second: Reading): number {
  let result = 0;
  for (const [index, values] of first.values.entries()) {
    const others = second.values[index];
    for (let i = 0; i < values.length; i++) result = Math.max(result, Math.abs(values[i] - others[i]));
  }
  return result;
}
