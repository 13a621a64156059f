import type { Curves, Line } from "./figure/panel.js";
import { svgFigure } from "./svg.js";

/** The errors found as one axis is refined. */
export interface Convergence {
  readonly axis: string;
  readonly n: readonly number[];
  readonly errors: readonly number[];
  readonly expected?: number | "spectral";
  /** The errors are differences between solutions, since the exact one is not known. */
  readonly estimated?: boolean;
}

/** An SVG panel for each study: log-log with the expected slope, or semi-log on a spectral axis. */
export function convergencePlot(studies: readonly Convergence[], title = "Convergence"): string {
  return svgFigure(studies.map(panelOf), title);
}

function panelOf({ axis, n, errors, expected, estimated }: Convergence): Curves {
  const quantity = estimated ? "estimated error" : "error";
  const lines: Line[] = [{ label: quantity, style: "measured", series: 0, x: n, y: errors }];
  const last = errors.findLastIndex((error) => error > 0 && error < Infinity);
  if (typeof expected === "number" && last > 0) {
    // Below the last point, so that it does not hide errors that follow it.
    const x = [n[0], n[last]];
    const y = x.map((count) => 0.5 * errors[last] * (n[last] / count) ** expected);
    lines.push({ label: `order ${+expected.toPrecision(3)}`, style: "guide", x, y });
  }
  return {
    kind: "curves",
    heading: `refining ${axis}`,
    x: expected === "spectral" ? { label: "degree n", ticks: n } : { label: "n", log: true, ticks: n },
    // An error of zero has no logarithm.
    y: { label: quantity, log: last >= 0 },
    lines,
  };
}
