// Solves generated problems that have independent answers: `npm run test:campaign -- [count] [first seed]`.
// It fails if an answer that claims the tolerance errs by over three estimates, or if fewer than 95% claim it.

import { compile, SolveError } from "../../src/index.js";
import { errorInEstimates, FAMILIES, problemFor } from "./problems.js";

const [count = 1000, first = 0] = process.argv.slice(2).map(Number);
const tally = () => ({ problems: 0, reached: 0, flagged: 0, wrong: 0, worst: 0 });
const rows = Object.fromEntries([...Object.keys(FAMILIES), "all"].map((family) => [family, tally()]));

for (let seed = first; seed < first + count; seed++) {
  const { family, text, at, values, options } = problemFor(seed);
  const describe = (what) =>
    console.log(`seed ${seed}, ${JSON.stringify(options)}: ${what}\n  ${text.replaceAll("\n", "; ")}`);
  const own = [rows[family], rows.all];
  own.forEach((row) => row.problems++);
  try {
    const solution = (await compile(text)).solve({}, options);
    const error = errorInEstimates(solution, at, values);
    if (!solution.reached) {
      describe(solution.warnings.at(-1).message);
      continue;
    }
    // A flag is counted, but excuses nothing.
    const isFlagged = solution.warnings.some(({ code }) => code === "uncontrolled-point");
    if (error > 3)
      describe(
        `WRONG by ${error.toPrecision(2)} estimates of ${solution.estimate.toPrecision(2)}${isFlagged ? ", and flagged" : ""}`,
      );
    for (const row of own) {
      row.reached++;
      row.flagged += Number(isFlagged);
      row.wrong += Number(error > 3);
      row.worst = Math.max(row.worst, +error.toPrecision(2));
    }
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    describe(`${error.code}: ${error.message}`);
  }
}

console.table(rows);
process.exitCode = rows.all.wrong > 0 || rows.all.reached < 0.95 * count ? 1 : 0;
