import { InputError } from "../failure.js";
import type { Interval } from "../space/axis.js";

/** Times as distances from the start, so that the shortest steps of a graded mesh keep their digits. */
export interface Mesh {
  readonly steps: number;
  readonly uniform: boolean;
  /** Whether each step is longer than the last. */
  readonly growing?: boolean;
  readonly shortest: number;
  /** From the start to node k. */
  offset(k: number): number;
  /** From node k - 1 to node k. */
  step(k: number): number;
}

const REMEMBERED = 32;

/** t_k = lo + (hi - lo) (k / steps)^grading. No node is stored, so its size does not grow with the steps. */
export class GradedMesh implements Mesh {
  readonly uniform: boolean;
  readonly growing: boolean;
  readonly span: number;
  readonly shortest: number;
  readonly longest: number;
  private readonly indices = new Float64Array(REMEMBERED);
  private readonly offsets = new Float64Array(REMEMBERED);

  constructor(
    readonly interval: Interval,
    readonly steps: number,
    readonly grading = 1,
  ) {
    const { name, lo, hi } = interval;
    this.span = hi - lo;
    this.uniform = grading === 1;
    this.growing = !this.uniform;
    if (!(this.span > 0 && this.span < Infinity)) {
      throw new InputError("invalid-option", `a stepper needs a finite interval, and ${name} is in [${lo}, ${hi}]`);
    }
    if (!(Number.isInteger(steps) && steps >= 1)) {
      throw new InputError("invalid-option", `the number of steps must be a whole number from 1, and is ${steps}`);
    }
    this.shortest = this.step(1);
    this.longest = this.step(steps);
    if (!(grading >= 1 && this.shortest > 1e-140)) {
      throw new InputError(
        "invalid-option",
        `a grading of ${grading} ${grading >= 1 ? "makes the first step too short to compute with" : "is below 1"}`,
        "for an order a below 1, a grading from 1 to (2 - a) / a is usual",
      );
    }
  }

  offset(k: number): number {
    if (this.uniform) return this.span * (k / this.steps);
    const slot = k & (REMEMBERED - 1);
    if (this.indices[slot] !== k) {
      this.indices[slot] = k;
      this.offsets[slot] = this.span * (k / this.steps) ** this.grading;
    }
    return this.offsets[slot];
  }

  step(k: number): number {
    return this.uniform ? this.span / this.steps : this.offset(k) - this.offset(k - 1);
  }

  time(k: number): number {
    return k === this.steps ? this.interval.hi : this.interval.lo + this.offset(k);
  }

  /** The inverse of `time`: a fraction between nodes. */
  position(time: number): number {
    return this.steps * (Math.max(0, time - this.interval.lo) / this.span) ** (1 / this.grading);
  }
}

/** The image of a mesh under psi, given with its derivatives. */
export function warpedMesh(mesh: GradedMesh, [psi, slope]: readonly ((t: number) => number)[]): Mesh {
  const rise = (from: number, to: number, length: number): number => {
    const [start, end] = [mesh.time(from), mesh.time(to)];
    const base = psi(start);
    const difference = psi(end) - base;
    // Both psi and its argument are rounded.
    const size = Math.abs(base) + (length < 1e-5 * Math.abs(start) ? Math.abs(start * slope(start)) || 0 : 0);
    if (!(Math.abs(difference) < 1e-5 * size && size < Infinity)) return difference;
    // The difference has lost digits: two-point Gauss quadrature of the slope has not.
    const [middle, reach] = [start + length / 2, length / Math.sqrt(12)];
    const integral = (length * (slope(middle - reach) + slope(middle + reach))) / 2;
    return Math.abs(integral - difference) <= 1e-14 * size ? integral : difference;
  };
  const step = (k: number) => rise(k - 1, k, mesh.step(k));
  let shortest = Infinity;
  for (let k = 1; k <= mesh.steps; k++) {
    const length = step(k);
    if (!(length > 1e-140 && length < Infinity)) {
      throw new InputError(
        "invalid-psi",
        `psi must be finite and increasing, and is not so near ${mesh.interval.name} = ${mesh.time(k - 1)}`,
        "change psi or the interval",
      );
    }
    shortest = Math.min(shortest, length);
  }
  return { steps: mesh.steps, uniform: false, shortest, step, offset: (k) => rise(0, k, mesh.offset(k)) };
}
