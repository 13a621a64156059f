// Rewrites docs/published-results.md: node scripts/run.mjs scripts/published.ts
import { writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { PAGE, renderPage } from "./published/page.js";
import { measurer, readParts } from "./published/rows.js";

const measure = measurer();
const page = renderPage(readParts(), (row) => {
  const outcome = measure(row);
  if (!outcome.holds) {
    console.error(`${row.model}, ${row.case}: ${outcome.measured} is above ${outcome.bound}`);
    process.exitCode = 1;
  }
  return outcome;
});
writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
