import type { Grid, Solution } from "../runtime/index.js";

/** The distance from the exact solution, over every unknown that has one. */
export interface MeasuredError {
  readonly max: number;
  readonly rms: number;
  /** The largest magnitude of the exact solution. */
  readonly size: number;
  /** Values left out because the exact solution's formula has none there, as x * log(x) at 0. */
  readonly skipped: number;
}

const SLAB_POINTS = 2 ** 18;

/** The error on a grid, by default the output grid. Undefined if there is no exact value to compare with. */
export function errorOf(solution: Solution, grid: Grid = solution.grid): MeasuredError | undefined {
  if (!solution.exact) return undefined;
  const names = solution.axes.map(({ name }) => name);
  let [max, squares, size, count, skipped] = [0, 0, 0, 0, 0];
  for (const slab of slabsOf(grid, names)) {
    const computed = solution.sample(slab);
    for (const [unknown, exact = []] of Object.entries(solution.exact(slab))) {
      const values = computed[unknown];
      for (let i = 0; i < exact.length; i++) {
        if (!Number.isFinite(exact[i])) {
          skipped++;
          continue;
        }
        const error = Math.abs(values[i] - exact[i]);
        max = Math.max(max, error);
        size = Math.max(size, Math.abs(exact[i]));
        squares += error * error;
        count++;
      }
    }
  }
  return count > 0 ? { max, rms: Math.sqrt(squares / count), size, skipped } : undefined;
}

/** The largest difference between two solutions on a grid, by default the first's, and the largest value of the first. */
export function distanceOf(first: Solution, second: Solution, grid: Grid = first.grid): { max: number; size: number } {
  const all = Object.values(compared(first, second, grid));
  return { max: Math.max(...all.map(({ max }) => max)), size: Math.max(...all.map(({ size }) => size)) };
}

/** That difference for each unknown. */
export function distancesOf(first: Solution, second: Solution, grid: Grid): Record<string, number> {
  return Object.fromEntries(Object.entries(compared(first, second, grid)).map(([name, { max }]) => [name, max]));
}

function compared(first: Solution, second: Solution, grid: Grid): Record<string, { max: number; size: number }> {
  const names = first.axes.map(({ name }) => name);
  const found = Object.fromEntries(first.unknowns.map((name) => [name, { max: 0, size: 0 }]));
  for (const slab of slabsOf(grid, names)) {
    const others = second.sample(slab);
    for (const [unknown, values] of Object.entries(first.sample(slab))) {
      const [other, own] = [others[unknown], found[unknown]];
      for (let i = 0; i < values.length; i++) {
        own.max = Math.max(own.max, Math.abs(values[i] - other[i]));
        own.size = Math.max(own.size, Math.abs(values[i]));
      }
    }
  }
  return found;
}

/** A grid cut along its last axis, so that a long run is never copied whole. */
function* slabsOf(grid: Grid, axes: readonly string[]): Generator<Grid> {
  const last = axes[axes.length - 1];
  const across = axes.slice(0, -1).reduce((points, axis) => points * (grid[axis]?.length ?? 1), 1);
  const thickness = Math.max(1, Math.floor(SLAB_POINTS / across));
  if (!(grid[last]?.length > thickness)) return yield grid;
  const along = Float64Array.from(grid[last]);
  for (let start = 0; start < along.length; start += thickness) {
    yield { ...grid, [last]: along.subarray(start, start + thickness) };
  }
}
