import type { Solution } from "../../runtime/index.js";

import { coordinateIn, type Place } from "../solved.js";
import type { Span } from "./spans.js";

type Points = readonly ArrayLike<number>[];

export function coordinateText(value: number): string {
  const rounded = +value.toPrecision(6);
  const size = Math.abs(rounded);
  return size >= 1e6 || (size > 0 && size < 1e-4) ? rounded.toExponential().replace("+", "") : String(rounded);
}

/** A solution with some axes fixed. Points are given for each free axis, and values come with the last fastest. */
export class Slice {
  readonly free: readonly Span[];

  constructor(
    readonly solution: Solution,
    private readonly spans: readonly Span[],
    private readonly place: Place = {},
  ) {
    this.free = spans.filter(({ name }) => coordinateIn(place, name) === undefined);
  }

  /** Such as "y = 0.5, t = 1", or nothing. */
  get label(): string {
    return this.spans
      .filter((span) => !this.free.includes(span))
      .map(({ name }) => `${name} = ${coordinateText(this.place[name])}`)
      .join(", ");
  }

  /** What a plot of this slice shows, for its heading. */
  heading(quantity: string): string {
    return this.label ? `${quantity} at ${this.label}` : quantity;
  }

  fix({ name }: Span, value: number): Slice {
    return new Slice(this.solution, this.spans, { ...this.place, [name]: value });
  }

  values(points: Points): Record<string, Float64Array> {
    return this.solution.sample(this.grid(points));
  }

  exact(points: Points): Map<string, Float64Array> {
    return new Map(Object.entries(this.solution.exact?.(this.grid(points)) ?? {}) as [string, Float64Array][]);
  }

  errors(points: Points): Map<string, number[]> {
    if (!this.solution.exact) return new Map();
    const values = this.values(points);
    return new Map(
      [...this.exact(points)].map(([name, exact]) => [
        name,
        Array.from(exact, (known, k) => Math.abs(values[name][k] - known)),
      ]),
    );
  }

  private grid(points: Points): Record<string, ArrayLike<number>> {
    const fixed = Object.entries(this.place).map(([name, value]) => [name, [value]]);
    return Object.fromEntries([...fixed, ...this.free.map(({ name }, k) => [name, points[k]])]);
  }
}
