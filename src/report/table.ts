import { escapeCsv, escapeLatex, escapeMarkdown, oneLine } from "./escape.js";

/** `undefined` and NaN are empty cells. */
export type Cell = number | string | undefined;

/** Digits after the point, or in all. CSV ignores the format and keeps every digit. */
export type NumberFormat =
  { readonly scientific: number } | { readonly fixed: number } | { readonly significant: number };

export interface Column {
  readonly title: string;
  /** By default, up to 12 significant digits. */
  readonly format?: NumberFormat;
  /** To the right by default, as suits numbers. */
  readonly align?: "left" | "right";
}

export type TableStyle = "text" | "markdown" | "csv" | "latex";

/** A table in pieces, so that rows can be written as they come. A piece is whole lines, or empty. */
export interface TableWriter {
  readonly head: string;
  row(cells: readonly Cell[]): string;
  readonly foot: string;
}

export function formatTable(columns: readonly Column[], rows: readonly (readonly Cell[])[], style: TableStyle): string {
  const { head, row, foot } = tableWriter(columns, style, rows);
  return head + rows.map(row).join("") + foot;
}

/** The columns are made wide enough for `typical` rows. A wider cell is never cut. */
export function tableWriter(
  columns: readonly Column[],
  style: TableStyle,
  typical: readonly (readonly Cell[])[] = [],
): TableWriter {
  const titles = columns.map(({ title }) => title);
  const texts = (cells: readonly Cell[]): string[] => columns.map(({ format }, k) => cellText(cells[k], format, style));
  if (style === "csv") {
    const row = (cells: readonly Cell[]): string => `${texts(cells).join(",")}\n`;
    return { head: row(titles), row, foot: "" };
  }

  const left = columns.map(({ align }) => align === "left");
  const widths = [titles, ...typical].reduce<number[]>(
    (widest, cells) => texts(cells).map((text, k) => Math.max(widest[k], text.length)),
    columns.map(() => (style === "markdown" ? 3 : 0)),
  );
  const padded = (cells: readonly Cell[]): string[] =>
    texts(cells).map((text, k) => (left[k] ? text.padEnd(widths[k]) : text.padStart(widths[k])));
  switch (style) {
    case "text": {
      const row = (cells: readonly Cell[]): string => `${padded(cells).join("  ").trimEnd()}\n`;
      return { head: row(titles), row, foot: "" };
    }
    case "markdown": {
      const line = (parts: readonly string[]): string => `| ${parts.join(" | ")} |\n`;
      const rule = widths.map((width, k) => (left[k] ? ":".padEnd(width, "-") : ":".padStart(width, "-")));
      return { head: line(padded(titles)) + line(rule), row: (cells) => line(padded(cells)), foot: "" };
    }
    case "latex": {
      const row = (cells: readonly Cell[]): string => `  ${padded(cells).join(" & ")} \\\\\n`;
      const alignment = left.map((isLeft) => (isLeft ? "l" : "r")).join("");
      return {
        head: `\\begin{tabular}{${alignment}}\n  \\toprule\n${row(titles)}  \\midrule\n`,
        row,
        foot: "  \\bottomrule\n\\end{tabular}\n",
      };
    }
  }
}

const ESCAPES = { text: oneLine, markdown: escapeMarkdown, csv: escapeCsv, latex: escapeLatex };

function cellText(cell: Cell, format: NumberFormat | undefined, style: TableStyle): string {
  if (typeof cell === "string") return ESCAPES[style](cell);
  if (cell === undefined || Number.isNaN(cell)) return "";
  if (!Number.isFinite(cell)) return `${cell < 0 ? "-" : ""}${style === "latex" ? "$\\infty$" : "inf"}`;
  if (style === "csv") return String(cell);
  const text = formatNumber(cell, format);
  return style === "latex" ? `$${text.replace(/e\+?(-?\d+)/, " \\times 10^{$1}")}$` : text;
}

function formatNumber(value: number, format?: NumberFormat): string {
  if (!format) return String(+value.toPrecision(12));
  if ("fixed" in format) return value.toFixed(format.fixed);
  if ("significant" in format) return value.toPrecision(format.significant);
  return value === 0 ? "0" : value.toExponential(format.scientific);
}
