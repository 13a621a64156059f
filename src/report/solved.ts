import type { Translation } from "../compiler/translate.js";
import type { RunOptions, Solution } from "../runtime/index.js";

/** Coordinates on some or all of the axes. */
export type Place = Readonly<Record<string, number>>;

/** A model and its answer: what every output file is written from. */
export interface Solved {
  readonly text: string;
  readonly translation: Translation;
  readonly solution: Solution;
  /** The points and slices that were asked for. With none, the whole domain is meant. */
  readonly at?: readonly Place[];
  /** Against the exact solution, where there is one. */
  readonly error?: { readonly max: number; readonly rms: number };
  /** What a page needs to solve again in the same way. */
  readonly options?: Pick<RunOptions, "tolerance" | "force" | "budget">;
}

/** An axis may be called `constructor`, so a plain look-up will not do. */
export function coordinateIn(place: Place, axis: string): number | undefined {
  return Object.hasOwn(place, axis) ? place[axis] : undefined;
}

/** The unknowns whose exact solution the model gives. */
export function withExact({ exact, axes, unknowns }: Solution): string[] {
  const known = exact?.(Object.fromEntries(axes.map(({ name, lo }) => [name, [lo]]))) ?? {};
  return unknowns.filter((name) => Object.hasOwn(known, name));
}
