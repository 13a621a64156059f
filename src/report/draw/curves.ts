import * as Plot from "@observablehq/plot";
import { sum } from "d3-array";
import { type Curves, type Line, type PanelAxis, rangeOf } from "../figure/panel.js";
import { add, brief, drawFrame, leftMargin, MARGIN, type Surface, textWidth } from "./frame.js";
import { countRuler, linearRuler, logRuler, type Ruler } from "./ruler.js";

/** Okabe and Ito's colours, which stay distinct under colour blindness. Dashes tell them apart once they repeat. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const DASHES = ["none", "6 3", "1.5 3"];
const LEGEND = { most: 12, row: 16, sample: 16, gap: 10 };

export function drawCurves(panel: Curves, surface: Surface): SVGSVGElement {
  const { heading, lines } = panel;
  const rulerOf = (side: "x" | "y", { log, ticks }: PanelAxis): Ruler => {
    const values = lines.flatMap((line) => line[side]);
    if (ticks) return countRuler(ticks, log ? "log" : "linear");
    if (log) return logRuler(values, 6, true);
    // An axis of the domain ends where the domain does.
    const isDomain = side === "x" && lines.every(({ x }) => x.every((value, k) => k === 0 || value >= x[k - 1]));
    return linearRuler(values, 5, !isDomain);
  };
  const [x, y] = [rulerOf("x", panel.x), rulerOf("y", panel.y)];
  const pointsOf = (line: Line) => line.x.map((value, k) => [x.place(value), y.place(line.y[k])]);

  const marks: Plot.Markish[] = lines.flatMap((line) => {
    const { stroke, width, dash } = penOf(line);
    const points = pointsOf(line);
    return [
      line.style === "circles" ? null : Plot.line(points, { stroke, strokeWidth: width, strokeDasharray: dash }),
      line.style === "circles" ? Plot.dot(points, { stroke, strokeWidth: width, r: 2.5 }) : null,
      line.style === "measured" || points.length === 1 ? Plot.dot(points, { fill: stroke, r: 3 }) : null,
    ];
  });
  if (surface.tips) {
    const spots = lines.flatMap((line) => line.x.map((_, k) => ({ line, k })));
    const title = ({ line, k }: (typeof spots)[number]) =>
      `${line.label ?? panel.y.label}: ${brief(line.y[k])}\n${panel.x.label} = ${brief(line.x[k])}`;
    const shown = spots.filter(({ line, k }) => Number.isFinite(line.y[k]));
    const [across, up] = [
      shown.map(({ line, k }) => x.place(line.x[k])),
      shown.map(({ line, k }) => y.place(line.y[k])),
    ];
    marks.push(Plot.tip(shown, Plot.pointer({ x: across, y: up, title })));
  }

  const legend = legendOf(lines, leftMargin(y), surface.width - MARGIN.right);
  const above = LEGEND.row * ((legend.at(-1)?.row ?? -1) + 1) + 2;
  const svg = drawFrame(
    { heading, x: { label: panel.x.label, ruler: x }, y: { label: panel.y.label, ruler: y }, above, marks },
    surface,
  );
  for (const { line, left, row } of legend) {
    const middle = MARGIN.top + (heading ? MARGIN.heading : 0) + LEGEND.row * row + 5;
    const { stroke, width, dash } = penOf(line);
    const pen = { stroke, fill: "none", "stroke-width": width, "stroke-dasharray": dash };
    if (line.style === "circles") add(svg, "circle", { ...pen, cx: left + LEGEND.sample - 4, cy: middle, r: 2.5 });
    else add(svg, "line", { ...pen, x1: left, x2: left + LEGEND.sample, y1: middle, y2: middle });
    add(svg, "text", { x: left + LEGEND.sample + 4, y: middle + 4, "text-anchor": "start" }, line.label);
  }
  return svg;
}

function penOf({ style, series, y }: Line): { stroke: string; width: number; dash: string } {
  const stroke = series === undefined ? "currentColor" : COLOURS[series % COLOURS.length];
  const width = { solid: isBusy(y) ? 0.7 : 1.6, circles: 0.8, measured: 1.6, guide: 1, cursor: 2.6 }[style];
  const dash = style === "guide" ? "5 4" : DASHES[Math.floor((series ?? 0) / COLOURS.length) % DASHES.length];
  return { stroke, width, dash };
}

/** A curve that sweeps its range many times needs a fine pen. */
function isBusy(y: readonly number[]): boolean {
  const [lo, hi] = rangeOf(y);
  return sum(y, (value, k) => Math.abs(value - y[k - 1])) > 20 * (hi - lo);
}

/** Entries flow from the left in rows. Too many would say nothing, so then there are none. */
function legendOf(lines: readonly Line[], start: number, end: number): { line: Line; left: number; row: number }[] {
  const labelled = [...new Map(lines.filter(({ label }) => label).map((line) => [line.label, line])).values()];
  if (labelled.length > LEGEND.most) return [];
  let [next, row] = [start, 0];
  return labelled.map((line) => {
    const width = LEGEND.sample + 4 + 0.9 * textWidth(line.label!);
    if (next > start && next + width > end) [next, row] = [start, row + 1];
    const left = next;
    next += width + LEGEND.gap;
    return { line, left, row };
  });
}
