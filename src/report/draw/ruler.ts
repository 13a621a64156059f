import { nice, range, ticks, tickStep } from "d3-array";
import { rangeOf } from "../figure/panel.js";

/** An axis or a colour bar. Values are drawn in a unit that keeps the labels short. */
export interface Ruler {
  /** A value in that unit, or NaN if the ruler has no place for it. */
  place(value: number): number;
  readonly type: "linear" | "log";
  readonly domain: [number, number];
  readonly ticks: readonly number[];
  format(tick: number): string;
  /** Such as "×10⁻⁶", or nothing. */
  readonly unit: string;
}

/** Values that agree to this are drawn as one, or their rounding errors would fill the plot. */
const FLAT = 1e-10;

/** With `round`, the ends move out to round numbers. */
export function linearRuler(values: Iterable<number>, count: number, round: boolean): Ruler {
  const extremes = rangeOf(values);
  const size = Math.max(...extremes.map(Math.abs));
  const power = size === 0 || (size >= 0.01 && size < 1e5) ? 0 : Math.max(-300, Math.floor(Math.log10(size) + 1e-9));
  const place = (value: number) => (Number.isFinite(value) ? value / Number(`1e${power}`) : NaN);
  let [lo, hi] = extremes.map(place);
  if (hi - lo <= FLAT * place(size)) {
    const margin = place(size) / 10 || 1;
    [lo, hi] = [lo - margin, hi + margin];
  }
  // An overshoot too small to see must not cost a whole step.
  const slack = 1e-3 * (hi - lo);
  const domain: [number, number] = round ? nice(lo + slack, hi - slack, 2 * count) : [lo, hi];
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(tickStep(...domain, count)) + 1e-9)));
  return {
    place,
    type: "linear",
    domain,
    ticks: ticks(...domain, count),
    format: (tick) => tick.toFixed(decimals).replace("-", "−"),
    unit: power === 0 ? "" : `×${powerOfTen(power)}`,
  };
}

/** Whole decades, or the range of the `marks` if there are any. */
export function logRuler(values: readonly number[], count: number, marks?: readonly number[]): Ruler {
  const place = (value: number) => (value > 0 && value < Infinity ? value : NaN);
  const [lo, hi] = rangeOf(values.map((value) => Math.log10(place(value))));
  if (marks) {
    const margin = 0.04 * (hi - lo) || 0.3;
    const domain: [number, number] = [10 ** (lo - margin), 10 ** (hi + margin)];
    return { place, type: "log", domain, ticks: marks, format: String, unit: "" };
  }
  const first = Math.max(-307, Math.floor(lo));
  const last = Math.min(308, Math.max(first + 1, Math.ceil(hi)));
  const step = Math.ceil((last - first) / (count + 2));
  return {
    place,
    type: "log",
    domain: [10 ** first, 10 ** last],
    ticks: range(last, first - 1, -step).map((power) => 10 ** power),
    format: (tick) => powerOfTen(Math.round(Math.log10(tick))),
    unit: "",
  };
}

export const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

function powerOfTen(power: number): string {
  return `10${String(power).replace(/./g, (digit) => SUPERSCRIPTS[digit === "-" ? 10 : Number(digit)])}`;
}
