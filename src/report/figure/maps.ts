import type { Heat } from "./panel.js";
import type { Slice } from "./slice.js";
import { logPointsOn, pointsOn } from "./spans.js";

const POINTS = 96;

/**
 * For each unknown of a slice with two free axes: its heat map, and that of its error where that is known.
 * With `logFrom`, the second axis is logarithmic and starts there.
 */
export function heatMaps(slice: Slice, logFrom?: number): Map<string, { solution: Heat; error: Heat[] }> {
  const [x, even] = slice.free.map((span) => ({ label: span.name, points: pointsOn(span, POINTS) }));
  const y = logFrom ? { ...even, points: logPointsOn(slice.free[1], logFrom, POINTS), log: true } : even;
  const [values, errors] = [slice.values([x.points, y.points]), slice.errors([x.points, y.points])];
  const map = (quantity: string, palette: Heat["palette"], field: Iterable<number>): Heat => {
    return { kind: "heat", heading: slice.heading(quantity), palette, x, y, values: [...field] };
  };
  return new Map(
    slice.solution.unknowns.map((name) => {
      const known = errors.get(name);
      const error = known ? [map(`error in ${name}`, "error", known)] : [];
      return [name, { solution: map(name, "solution", values[name]), error }];
    }),
  );
}
