import type { Notice, Solution } from "../../runtime/index.js";
import type { Panel } from "../figure/panel.js";
import { panelsOf } from "../figure/panels.js";
import { Slice } from "../figure/slice.js";
import { pointAt, spansOf } from "../figure/spans.js";
import { coordinateIn, type Place, type Solved } from "../solved.js";

/** What stays the same from one view of a page to the next. */
export interface Setting {
  readonly time?: string;
  /** Where values are read out. With none: at the cursor, and on other axes in the middle of space or at the last time. */
  readonly points: readonly Place[];
  readonly options: Solved["options"];
}

/** What the controls ask for. */
export interface Question {
  readonly parameters: Readonly<Record<string, number>>;
  /** For each axis with a slider, how far along it stands, from 0 to 1. */
  readonly fractions: Place;
}

/** All that a page shows of one solution. */
export interface View {
  readonly panels: readonly Panel[];
  readonly cursor: Place;
  readonly values: readonly { readonly label: string; readonly value: number }[];
  readonly error: Solved["error"];
  readonly estimate?: number;
  readonly warnings: readonly Notice[];
}

export type Reply = { readonly view: View } | { readonly failure: Pick<Notice, "message" | "help"> };

export function viewOf(solution: Solution, error: Solved["error"], { time, points }: Setting, fractions: Place): View {
  const spans = spansOf(solution);
  const probe = spans.map((span): [string, number] => {
    return [span.name, pointAt(span, coordinateIn(fractions, span.name) ?? (span.name === time ? 1 : 0.5))];
  });
  const cursor = Object.fromEntries(probe.filter(([name]) => Object.hasOwn(fractions, name)));
  // A parameter may have moved an end of the domain past a point.
  const inside = points.filter((point) =>
    solution.axes.every(({ name, lo, hi }) => point[name] >= lo && point[name] <= hi),
  );
  const values = (inside.length > 0 ? inside : [Object.fromEntries(probe)]).flatMap((point) => {
    const slice = new Slice(solution, spans, point);
    return Object.entries(solution.at(point)).map(([name, value]) => ({ label: slice.heading(name), value }));
  });
  const { estimate, warnings } = solution;
  return { panels: panelsOf(solution, { time, cursor }), cursor, values, error, estimate, warnings };
}
