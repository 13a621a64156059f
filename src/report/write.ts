import { csvFile, jsonFile } from "./data-files.js";
import type { Solved } from "./solved.js";

/** The plotting and typesetting libraries are loaded only for the files that need them. */
const WRITERS = {
  ".csv": csvFile,
  ".json": jsonFile,
  ".svg": async (solved) => [(await import("./solution-plot.js")).solutionPlot(solved)],
  ".html": async (solved) => [await (await import("./page/html.js")).htmlPage(solved)],
} satisfies Record<string, (solved: Solved) => Iterable<string> | Promise<Iterable<string>>>;

export type SolutionEnding = keyof typeof WRITERS;

export const SOLUTION_ENDINGS = Object.keys(WRITERS) as readonly SolutionEnding[];

/** The text of a file, in chunks. Data files are made as they are read, so a failure may come part of the way in. */
export async function solutionFile(ending: SolutionEnding, solved: Solved): Promise<Iterable<string>> {
  return WRITERS[ending](solved);
}
