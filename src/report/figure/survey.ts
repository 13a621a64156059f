import { maxIndex, range } from "d3-array";
import { rangeOf } from "./panel.js";
import type { Slice } from "./slice.js";
import { pointAt } from "./spans.js";

const CELLS = 8;

/**
 * A coarse look at an unknown: its range, and how far along each free axis it is largest in size. A plane through
 * the middle would often show nothing, since an odd solution is zero there.
 */
export function surveyOf(slice: Slice, unknown: string): { range: [number, number]; peak: number[] } {
  const { free } = slice;
  const values = slice.values(free.map((span) => range(CELLS + 1).map((k) => pointAt(span, k / CELLS))))[unknown];
  const fractionsOf = (index: number) =>
    free.map((_, axis) => (Math.floor(index / (CELLS + 1) ** (free.length - 1 - axis)) % (CELLS + 1)) / CELLS);
  // Ends hold given data, so they count only on the last axis. Of points that nearly tie, the most central wins.
  const best = maxIndex(values, (value, index) => {
    const offsets = fractionsOf(index).map((fraction) => Math.abs(fraction - 0.5));
    const offCentre = offsets.reduce((total, offset) => total + offset);
    return offsets.slice(0, -1).includes(0.5) ? -1 : (Math.abs(value) + 1e-300) * (1 - 0.01 * offCentre);
  });
  return { range: rangeOf(values), peak: fractionsOf(best) };
}
