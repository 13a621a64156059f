import type { Diagnostic, Finding } from "./diagnostic.js";

const LINE_BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/;
const WIDEST_LINE = 120;

/** Adds the line and column at which the finding's span starts. */
export function locate(finding: Finding, text: string): Diagnostic {
  if (!finding.span) return finding;
  const lines = text.slice(0, finding.span.start).split(LINE_BREAK);
  const before = lines[lines.length - 1].replace("\ufeff", "");
  return { ...finding, line: lines.length, column: [...before].length + 1 };
}

/** The message, its place, the line with the place marked, and the help. There is no line break at the end. */
export function renderDiagnostic(diagnostic: Diagnostic, text: string, fileName: string, colour: boolean): string {
  const { severity, code, message, help, span, line, column } =
    diagnostic.line === undefined ? locate(diagnostic, text) : diagnostic;
  const paint = (style: string, words: string) => (colour ? `\u001b[${style}m${words}\u001b[0m` : words);
  const alarm = severity === "error" ? "1;31" : "1;33";
  const margin = " ".repeat(String(line ?? 0).length + 1);
  const bar = paint("34", "|");
  const rows = [paint(alarm, `${severity}[${code}]`) + paint("1", `: ${printable(message)}`)];

  const source = line === undefined ? undefined : text.split(LINE_BREAK)[line - 1];
  if (line !== undefined) {
    rows.push(
      `${margin}${paint("34", "-->")} ${printable(fileName)}:${line}${column === undefined ? "" : `:${column}`}`,
    );
  }
  if (source !== undefined) {
    const characters = [...source.replace("\ufeff", "")];
    const start = (column ?? 1) - 1;
    const length = span ? [...text.slice(span.start, span.end).split(LINE_BREAK)[0]].length : 1;
    const { before, marked, after } = cut(characters, start, length);
    rows.push(`${margin} ${bar}`, `${paint("34", ` ${line}`)} ${bar} ${before}${marked}${after}`.trimEnd());
    if (column !== undefined) {
      rows.push(`${margin} ${bar} ${" ".repeat(width(before))}${paint(alarm, "^".repeat(Math.max(1, width(marked))))}`);
    }
  }
  if (help) rows.push(`${margin} ${paint("34", "=")} ${paint("1", "help")}: ${printable(help)}`);
  return rows.join("\n");
}

/** Splits a line around its marked part, and leaves out the far ends of a long one. */
function cut(characters: readonly string[], start: number, length: number) {
  const from = characters.length > WIDEST_LINE && start > WIDEST_LINE / 2 ? start - WIDEST_LINE / 4 : 0;
  const to = from + WIDEST_LINE;
  const end = Math.min(start + length, to);
  const part = (lo: number, hi: number) => printable(characters.slice(lo, hi).join(""));
  return {
    before: (from > 0 ? "..." : "") + part(from, start),
    marked: part(start, end),
    after: part(end, to) + (to < characters.length ? "..." : ""),
  };
}

/** The user's text must not steer the terminal. */
function printable(words: string): string {
  return words
    .replaceAll("\t", "    ")
    .replace(/\p{Cf}/gu, "")
    .replace(/[^\P{Cc}\n]/gu, "\ufffd");
}

/** Accents take no column of a terminal, and East Asian characters take two. */
function width(words: string): number {
  const wide = /[\u3000-\u9fff\uac00-\ud7a3\uff01-\uff60]/g;
  return [...words.replace(/\p{M}/gu, "").replace(wide, "  ")].length;
}
