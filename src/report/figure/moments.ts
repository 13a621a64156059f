import { cumsum, range } from "d3-array";
import { rangeOf } from "./panel.js";
import type { Slice } from "./slice.js";
import { pointAt, pointsOn } from "./spans.js";

/**
 * Round values of a slice's last free axis, from its start to its end, between which an unknown changes by about
 * the same amount. Even times would do badly: a fractional solution often makes most of its change at once.
 */
export function momentsOf(slice: Slice, unknown: string, intervals: number): number[] {
  const span = slice.free[slice.free.length - 1];
  const { lo, hi, nodes } = span;
  const early = range(-8, -1, 0.25).map((power) => pointAt(span, 10 ** power));
  const times = [...new Set([...pointsOn(span, 48), ...early])].sort((a, b) => a - b);
  const across = slice.free.slice(0, -1).map((other) => range(1, 8).map((k) => pointAt(other, k / 7.7)));
  const values = slice.values([...across, times])[unknown];

  const changes = new Float64Array(times.length);
  values.forEach((value, index) => {
    const k = index % times.length;
    if (k > 0) changes[k] = Math.max(changes[k], Math.abs(value - values[index - 1]));
  });
  const travelled = cumsum(changes);
  const total = travelled[times.length - 1];
  const isStill = !(total > 1e-9 * Math.abs(values[0]) && total < Infinity);

  const inner = range(1, intervals).map((k) => {
    const fraction = k / intervals;
    if (isStill) return fraction * (hi - lo);
    const after = travelled.findIndex((part) => part >= fraction * total);
    const overshoot = (travelled[after] - fraction * total) / changes[after];
    return times[after] - overshoot * (times[after] - times[after - 1]) - lo;
  });
  const rounded = (digits: number) => [...new Set([lo, ...inner.map((time) => lo + +time.toPrecision(digits)), hi])];
  const moments = rounded(1).length > intervals ? rounded(1) : rounded(2);
  // Before the first step there is nothing but interpolation.
  const earliest = nodes?.find((node) => node > lo) ?? lo;
  return [...new Set(moments.map((time) => (time === lo ? lo : Math.min(hi, Math.max(time, earliest)))))];
}

/** Three times at which to map an unknown. The start is one of them, unless there is nothing to see then. */
export function snapshotsOf(slice: Slice, unknown: string): number[] {
  const across = slice.free.slice(0, -1).map((span) => pointsOn(span, 12));
  const { lo, hi } = slice.free[slice.free.length - 1];
  const [atStart, atEnd] = [lo, hi].map((time) => rangeOf(slice.values([...across, [time]])[unknown]));
  const startsFlat = atStart[1] - atStart[0] < 1e-3 * (atEnd[1] - atEnd[0]);
  return startsFlat ? momentsOf(slice, unknown, 3).slice(1) : momentsOf(slice, unknown, 2);
}
