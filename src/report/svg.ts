import { DOMParser } from "linkedom";
import { drawPanel } from "./draw/panel.js";
import { escapeMarkup, oneLine } from "./escape.js";
import type { Panel } from "./figure/panel.js";

const [WIDTH, HEIGHT] = [400, 310];

/** Panels in a grid. The title is not drawn, since a paper gives a figure its own caption. */
export function svgFigure(panels: readonly Panel[], title: string, description = ""): string {
  const document = new DOMParser().parseFromString("<svg/>", "image/svg+xml") as unknown as Document;
  const count = panels.length;
  const columns = count === 1 ? 1 : count % 2 === 0 && count % 3 !== 0 ? 2 : 3;
  const width = count === 1 ? 1.2 * WIDTH : WIDTH;
  const drawn = panels.map((panel, k) => {
    const svg = drawPanel(panel, { document, width, height: HEIGHT });
    svg.setAttribute("x", String(width * (k % columns)));
    svg.setAttribute("y", String(HEIGHT * Math.floor(k / columns)));
    for (const path of svg.querySelectorAll("path")) path.setAttribute("d", shortened(path.getAttribute("d") ?? ""));
    return `${svg.outerHTML}\n`;
  });
  const [across, down] = [width * columns, HEIGHT * Math.ceil(count / columns)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${across}" height="${down}" viewBox="0 0 ${across} ${down}" color="#000">\n`,
    `<title>${escapeMarkup(oneLine(title))}</title>\n`,
    description && `<desc>${escapeMarkup(oneLine(description))}</desc>\n`,
    `<rect width="${across}" height="${down}" fill="#fff"/>\n`,
    ...drawn,
    "</svg>\n",
  ].join("");
}

/** A tenth of a pixel is finer than print. */
function shortened(path: string): string {
  return path.replace(/\d+\.\d{2,}/g, (number) => String(+Number(number).toFixed(1)));
}
