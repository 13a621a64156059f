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
  const power = size === 0 || (size >= 0.01 && size < 1e5) ? 0 : Math.max(-320, Math.floor(Math.log10(size) + 1e-9));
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

const positive = (value: number): number => (value > 0 && value < Infinity ? value : NaN);

/** With `round`, the ends move out to whole decades. */
export function logRuler(values: readonly number[], count: number, round: boolean): Ruler {
  const [lo, hi] = rangeOf(values.map((value) => Math.log10(positive(value))));
  const first = round ? Math.max(-307, Math.floor(lo)) : lo;
  const last = round ? Math.min(308, Math.max(first + 1, Math.ceil(hi))) : hi;
  const step = Math.ceil((last - first) / (count + 2));
  return {
    place: positive,
    type: "log",
    domain: [10 ** first, 10 ** last],
    ticks: range(Math.floor(last + 1e-9), first - 1e-9, -step).map((power) => 10 ** power),
    format: (tick) => powerOfTen(Math.round(Math.log10(tick))),
    unit: "",
  };
}

/** An axis that is marked at the given counts, with a little room at each end. */
export function countRuler(counts: readonly number[], type: Ruler["type"]): Ruler {
  const [lo, hi] = rangeOf(counts);
  const [ratio, gap] = hi > lo ? [(hi / lo) ** 0.04, 0.04 * (hi - lo)] : [2, 1];
  const domain: [number, number] = type === "log" ? [lo / ratio, hi * ratio] : [lo - gap, hi + gap];
  return { place: positive, type, domain, ticks: counts, format: String, unit: "" };
}

export const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

function powerOfTen(power: number): string {
  return `10${String(power).replace(/./g, (digit) => SUPERSCRIPTS[digit === "-" ? 10 : Number(digit)])}`;
}
