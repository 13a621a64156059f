import * as Plot from "@observablehq/plot";
import { type Ruler, SUPERSCRIPTS } from "./ruler.js";

/** Where a panel is drawn, and its size in pixels. */
export interface Surface {
  readonly document: Document;
  readonly width: number;
  readonly height: number;
  /** Show the values under the pointer. */
  readonly tips?: boolean;
}

const FONT = { family: "Helvetica, Arial, sans-serif", size: 12 };

/** Nothing can be measured outside a browser, so widths are estimated. */
export function textWidth(text: string): number {
  return 0.56 * FONT.size * text.length;
}

export function labelWidth(ruler: Ruler): number {
  return Math.max(...ruler.ticks.map((tick) => textWidth(ruler.format(tick))));
}

export interface Frame {
  readonly heading: string;
  readonly x: { readonly label: string; readonly ruler: Ruler };
  readonly y: { readonly label: string; readonly ruler: Ruler };
  /** Room for a legend above and a colour bar beside. */
  readonly above?: number;
  readonly beside?: number;
  readonly marks: readonly Plot.Markish[];
}

export const MARGIN = { top: 12, heading: 18, right: 16, bottom: 42 };

export function leftMargin(y: Ruler): number {
  return Math.max(56, Math.ceil(labelWidth(y)) + 32);
}

/** A boxed plot with its axes and heading. */
export function drawFrame({ heading, x, y, above = 0, beside = 0, marks }: Frame, surface: Surface): SVGSVGElement {
  const { document, width, height } = surface;
  const left = leftMargin(y.ruler);
  const top = MARGIN.top + Math.max(MARGIN.heading, above + (heading ? MARGIN.heading : 0));
  const right = Math.max(MARGIN.right + beside, Math.ceil(labelWidth(x.ruler) / 2));
  const scale = ({ type, domain, ticks, format }: Ruler, room: number, need: number): Plot.ScaleOptions => {
    const stride = Math.ceil((need * (ticks.length - 1)) / room) || 1;
    return {
      type,
      domain,
      ticks: ticks.filter((_, k) => k % stride === 0),
      tickFormat: format,
      tickSize: 4,
      label: null,
    };
  };
  const svg = Plot.plot({
    document,
    width,
    height,
    marginLeft: left,
    marginRight: right,
    marginTop: top,
    marginBottom: MARGIN.bottom,
    x: scale(x.ruler, width - left - right, 1.1 * labelWidth(x.ruler) + 10),
    y: scale(y.ruler, height - top - MARGIN.bottom, 1.5 * FONT.size),
    marks: [Plot.frame({ strokeWidth: 0.8 }), ...marks],
  }) as SVGSVGElement;
  svg.querySelector("style")?.remove();
  svg.removeAttribute("class");
  svg.setAttribute("font-family", FONT.family);
  svg.setAttribute("font-size", String(FONT.size));

  const titled = ({ label, ruler }: Frame["x"]) => (ruler.unit ? `${label} (${ruler.unit})` : label);
  const [across, down] = [(left + width - right) / 2, (top + height - MARGIN.bottom) / 2];
  add(svg, "text", { x: across, y: height - 8, "font-size": 13 }, titled(x));
  add(svg, "text", { transform: `translate(15,${down}) rotate(-90)`, "font-size": 13 }, titled(y));
  if (heading) add(svg, "text", { x: across, y: MARGIN.top + 9, "font-size": 13 }, heading);
  return svg;
}

export function add(parent: Element, tag: string, attributes: Record<string, string | number>, text?: string): Element {
  const element = parent.ownerDocument.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(typeof value === "number" ? +value.toFixed(2) : value));
  }
  if (text !== undefined) element.textContent = text;
  parent.append(element);
  return element;
}

/** Sets exponents as raised digits: most fonts lack some of the superscript characters. */
export function raiseExponents(svg: SVGSVGElement): void {
  for (const text of svg.querySelectorAll("text")) {
    const [, before, exponent, after] = /^(.*10)([⁰¹²³⁴-⁹⁻]+)(.*)$/.exec(text.textContent) ?? [];
    if (exponent === undefined) continue;
    text.textContent = before;
    const digits = exponent.replace(/./g, (raised) => "0123456789−"[SUPERSCRIPTS.indexOf(raised)]);
    add(text, "tspan", { dy: -5, "font-size": 9 }, digits);
    if (after) add(text, "tspan", { dy: 5 }, after);
  }
}

/** A number for a tip. */
export function brief(value: number): string {
  return String(+value.toPrecision(7));
}
