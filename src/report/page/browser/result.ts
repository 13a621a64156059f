import type { Notice } from "../../../runtime/index.js";
import { drawPanel } from "../../draw/panel.js";
import type { Panel } from "../../figure/panel.js";
import type { View } from "../view.js";

const LEAST_WIDTH = 340;

export const byId = (id: string): HTMLElement => document.getElementById(id)!;

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function sentence({ message, help }: Pick<Notice, "message" | "help">): string {
  return help ? `${message} (${help})` : message;
}

export function showFacts({ values, error, estimate, warnings }: View): void {
  const facts = values.map(({ label, value }) => [label, String(+value.toPrecision(10))]);
  if (error)
    facts.push(
      ["largest error on the output grid", error.max.toExponential(2)],
      ["rms error", error.rms.toExponential(2)],
    );
  if (estimate !== undefined) facts.push(["estimated error", estimate.toExponential(1)]);
  byId("facts").replaceChildren(
    ...facts.map(([term, text]) => element("div", element("dt", term), element("dd", text))),
  );
  byId("warnings").replaceChildren(...warnings.map((warning) => element("li", sentence(warning))));
}

/** Panels are drawn at the size that they get, so that their text keeps its size on any screen. */
export function showPlots(panels: readonly Panel[]): void {
  const plots = byId("plots");
  const room = plots.clientWidth;
  const fitting = Math.max(1, Math.min(panels.length, Math.floor(room / LEAST_WIDTH)));
  const columns = Math.ceil(panels.length / Math.ceil(panels.length / fitting));
  const width = Math.max(240, Math.floor(room / columns) - 1);
  const height = Math.round(Math.min(440, Math.max(280, 0.8 * width)));
  plots.replaceChildren(...panels.map((panel) => drawPanel(panel, { document, width, height, tips: true })));
}
