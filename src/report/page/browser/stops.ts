import { ticks } from "d3-array";

export interface Range {
  readonly lo: number;
  readonly hi: number;
  readonly openLo: boolean;
  readonly openHi: boolean;
}

const STOPS = 100;

/**
 * The values that a slider can take: round numbers in the range, its closed ends, and the `anchor`.
 * Toward an infinite end it reaches a few times as far as the anchor. Over three decades or more it is logarithmic.
 */
export function stopsOf({ lo, hi, openLo, openHi }: Range, anchor: number, whole: boolean): number[] {
  const origin = [lo, hi, 0].find(Number.isFinite)!;
  const reach = 4 * (Math.abs(anchor - origin) || Math.abs(origin) || 1);
  const [first, last] = [Number.isFinite(lo) ? lo : origin - reach, Number.isFinite(hi) ? hi : origin + reach];
  const round = first > 0 && last >= 1000 * first ? decades(first, last) : ticks(first, last, STOPS);
  const candidates = [first, ...round, last].map((value) => (whole ? Math.round(value) : value));
  const allowed = [...candidates, anchor].filter(
    (value) => (openLo ? value > lo : value >= lo) && (openHi ? value < hi : value <= hi),
  );
  return [...new Set(allowed)].sort((a, b) => a - b);
}

function decades(first: number, last: number): number[] {
  const powers = ticks(Math.log10(first), Math.log10(last), STOPS);
  return powers.map((power) => +(10 ** power).toPrecision(2));
}
