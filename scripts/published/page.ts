import { basename } from "node:path";
import { packagePath } from "../../src/compiler/package-root.js";
import type { Outcome } from "../../src/verify/expectations.js";
import type { Paper, Part, Row } from "./rows.js";

export const PAGE = packagePath("docs", "published-results.md");

const OPENING = `# Published results

The error that each paper prints, beside fracc's on the same example with the paper's own method. Where a paper's method or data
are wrong, the model has the correct form, and the text above its table says what cannot be reached and why.

\`node scripts/run.mjs scripts/published.ts\` solves every row and writes this page. To repeat one, run \`fracc verify\` on its model
with its \`--scheme\` and \`--set\` flags, and with the row's check as an \`expect\` line. The check says where the error is measured; for
a check on a value, fracc's figure is the distance from that value. \`npm test\` holds each row to its check. Figures near 1e-14 and
below are rounding error, and differ between machines.`;

export function renderPage(parts: readonly Part[], measure: (row: Row) => Outcome): string {
  const sections = parts.flatMap(({ title, papers }) => [
    `## ${title}`,
    ...papers.flatMap((paper) => section(paper, measure)),
  ]);
  return `${[OPENING, ...sections].join("\n\n")}\n`;
}

function section({ authors, title, note, rows }: Paper, measure: (row: Row) => Outcome): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.map((c) => c.replaceAll("|", "\\|")).join(" | ")} |`;
  const heads = ["Case", "Published", "fracc", "Model", "Check", ...(rows.some((row) => row.note) ? ["Note"] : [])];
  const body = rows.map((row) => {
    const { measured, holds } = measure(row);
    const cells = [
      row.case,
      typeof row.published === "number" ? row.published.toExponential(2) : (row.published ?? "none"),
      measured.toExponential(2) + (holds ? "" : " (fails its check)"),
      modelCell(row),
      `\`${row.expect}\``,
      row.note ?? "",
    ];
    return line(cells.slice(0, heads.length));
  });
  const table = [line(heads), line(heads.map(() => "---")), ...body].join("\n");
  return [`### ${title}`, note ? `${authors}. ${note}` : `${authors}.`, table];
}

function modelCell({ model, scheme, set = {} }: Row): string {
  const flags = [
    ...(scheme ? [`--scheme ${scheme}`] : []),
    ...Object.entries(set).map(([name, value]) => `--set ${name}=${value}`),
  ];
  return `[${basename(model, ".frac")}](../${model})${flags.length > 0 ? ` \`${flags.join(" ")}\`` : ""}`;
}
