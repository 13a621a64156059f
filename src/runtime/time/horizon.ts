import type { RunOptions } from "../run.js";
import { HALF_LINE_OUTPUT } from "../solution.js";
import type { Interval } from "../space/axis.js";

/** How far a stepper goes. A half line is followed over the output grid, and somewhat past the last time asked for. */
export function horizonOf({ name, lo, hi }: Interval, { points = [], times = [], until = hi }: RunOptions): number {
  if (until > lo && until < hi) return until;
  if (hi < Infinity) return hi;
  const asked = [...points.map((point) => point[name]), ...times].filter(Number.isFinite);
  return lo + Math.max(HALF_LINE_OUTPUT, ...asked.map((time) => 1.3 * (time - lo)));
}

/** A few dozen roundings later. */
export function justPast(time: number): number {
  return time + 32 * Number.EPSILON * Math.abs(time);
}
