import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const inBench = (name) => fileURLToPath(new URL(name, import.meta.url));
export const CLI = inBench("../dist/cli.cjs");

/** The output of a command, which must succeed. */
export function output(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", ...options });
  if (status !== 0) throw new Error(`\`${[command, ...args].join(" ")}\` failed:\n${error ?? (stderr || stdout)}`);
  return stdout;
}

/** The seconds that a whole Node process takes. */
export function processTime(args, cache) {
  const start = performance.now();
  output(process.execPath, args, { env: { ...process.env, FRACC_CACHE_DIR: cache } });
  return (performance.now() - start) / 1000;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const rounded = (value) => String(Number(value.toPrecision(3)));
export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

export function duration(seconds) {
  if (seconds >= 1) return `${rounded(seconds)} s`;
  return seconds >= 1e-3 ? `${rounded(1e3 * seconds)} ms` : `${rounded(1e6 * seconds)} µs`;
}

/** The cell of a target. */
export const target = (text, isMet) => (isMet ? text : `${text}, **missed**`);

export function table(header, rows) {
  const widths = header.map((_, c) => Math.max(3, ...[header, ...rows].map((row) => (row[c] ?? "").length)));
  const line = (cells) => `| ${widths.map((width, c) => (cells[c] ?? "").padEnd(width)).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}
