import { type Panel, rangeOf } from "../figure/panel.js";
import { drawCurves } from "./curves.js";
import { brief, raiseExponents, type Surface } from "./frame.js";
import { drawHeat } from "./heat.js";

/** The same drawing serves SVG files and the page. */
export function drawPanel(panel: Panel, surface: Surface): SVGSVGElement {
  const svg = panel.kind === "curves" ? drawCurves(panel, surface) : drawHeat(panel, surface);
  raiseExponents(svg);
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", description(panel));
  return svg;
}

function description(panel: Panel): string {
  const { heading, x, y } = panel;
  const values = panel.kind === "heat" ? panel.values : panel.lines.flatMap((line) => line.y);
  const subject =
    panel.kind === "heat"
      ? `Heat map of ${heading} over ${x.label} and ${y.label}`
      : `Plot of ${y.label} against ${x.label}${heading && ` (${heading})`}`;
  return `${subject}, from ${rangeOf(values).map(brief).join(" to ")}`;
}
