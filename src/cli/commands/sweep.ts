import { availableParallelism } from "node:os";
import { cachedTranslation } from "../../compiler/compile.js";
import { packagePath } from "../../compiler/package-root.js";
import { refuse } from "../../language/diagnostic.js";
import { didYouMean, listNames } from "../../language/suggest.js";
import { formatTable, tableWriter } from "../../report/table.js";
import type { Command } from "../command.js";
import { explain } from "../failure.js";
import {
  type CommonFlags,
  readNumber,
  readOverrides,
  readPoints,
  readRunOptions,
  refuseCall,
  RUN_FLAGS,
  SCHEME,
  SET,
  splitAssignment,
  splitList,
} from "../flags.js";
import { GrowingFile } from "../growing-file.js";
import { OutputFile } from "../output-file.js";
import { unusedRunFlags } from "../solving.js";
import { type Row, rowJson, sweepColumns } from "../sweep-table.js";
import type { Case, CaseResult } from "../sweep-worker.js";
import { optionsFor } from "../values.js";

const STYLES = { ".csv": "csv", ".md": "markdown", ".tex": "latex", ".json": undefined } as const;
const ENDINGS = Object.keys(STYLES) as (keyof typeof STYLES)[];
const MOST_CASES = 100_000;

export const sweep: Command<CommonFlags & { readonly vary?: readonly string[]; readonly jobs?: string }> = {
  summary: "solve for every combination of some parameters, on all cores",
  flags: [
    ["--vary <a=0.3,0.5>", "a parameter and its values; repeatable", "repeatable"],
    ["-o, --output <file>", "write the table, row by row: .csv, .md, .tex or .json"],
    ["--at <x=0.5,t=1>", "a point to tabulate; repeatable", "repeatable"],
    ["--jobs <count>", "the number of workers (default: one for each core)"],
    SET,
    SCHEME,
    ...RUN_FLAGS,
  ],
  examples: [
    "fracc sweep model.frac --vary a=0.3,0.5 --vary N=4,8",
    "fracc sweep model.frac --vary N=4,8,16 -o table.tex",
  ],
  async run(argument, flags, session) {
    const file = await session.open(argument);
    const output = flags.output === undefined ? undefined : new OutputFile(flags.output, ENDINGS, file);
    const [overrides, options] = [await readOverrides(flags), await readRunOptions(flags)];
    const varied = await readVaried(flags.vary ?? [], overrides);
    const jobs = flags.jobs === undefined ? availableParallelism() : await readNumber(flags.jobs, "--jobs");
    if (!Number.isInteger(jobs) || jobs < 1) refuseCall(`--jobs must be a whole number from 1, and is ${jobs}`);

    const translation = await cachedTranslation(file.text, flags.scheme);
    const { script, time, hasExact } = translation;
    requireParameters([...varied.keys(), ...overrides.keys()], translation.parameters);
    session.report([...translation.diagnostics, ...unusedRunFlags(options, translation)]);
    const axes = translation.axes.map(({ name }) => name);
    const points = await readPoints(flags, axes);
    if (points.some((point) => Object.keys(point).length < axes.length)) {
      refuseCall("a sweep tabulates points, so --at must give every axis", `the axes are ${listNames(axes)}`);
    }
    const shared = { script, time, points, options: { ...options, ...optionsFor(points, translation, !hasExact) } };
    const cases = [...varied].reduce<Record<string, number>[]>(
      (partial, [name, values]) => partial.flatMap((chosen) => values.map((value) => ({ ...chosen, [name]: value }))),
      [Object.fromEntries(overrides)],
    );

    const readers = sweepColumns([...varied.keys()], points, translation);
    const columns = readers.map(([column]) => column);
    const cells = (row: Row) => readers.map(([, read]) => read(row));
    const rows = new Array<Row | undefined>(cases.length);
    const finished = (): Row[] => rows.filter((row) => row !== undefined);
    const style = output && STYLES[output.ending];
    const table =
      output &&
      new GrowingFile(output, () =>
        style
          ? formatTable(columns, finished().map(cells), style)
          : `${JSON.stringify({ format: 1, rows: finished().map(rowJson) })}\n`,
      );
    const typical = cases
      .slice(0, 1000)
      .map((parameters) =>
        readers.map(([{ format }, read]) =>
          format ? -1e-3 / 3 : read({ parameters, ok: true, diagnostics: [], values: [] }),
        ),
      );
    const printer = tableWriter(columns, "text", typical);
    const progress = session.progress.track("sweeping");

    session.print(printer.head);
    let [printed, done] = [0, 0];
    await solveAll(
      cases.map((parameters) => ({ ...shared, parameters })),
      jobs,
      (index, result) => {
        rows[index] = { ...result, parameters: cases[index] };
        table?.update();
        for (let row; (row = rows[printed]); printed++) session.print(printer.row(cells(row)));
        progress(++done / cases.length);
      },
    );
    await table?.close();

    const failed = finished().filter(({ ok }) => !ok).length;
    const message = `${failed} of ${cases.length} cases failed: their rows give the reasons`;
    return {
      text: output && `\nwrote ${output.path}`,
      json: { rows: finished().map(rowJson), output: output?.path },
      diagnostics: failed > 0 ? [{ severity: "error", code: "failed-cases", message }] : [],
    };
  },
};

async function readVaried(
  lists: readonly string[],
  overrides: ReadonlyMap<string, number>,
): Promise<Map<string, number[]>> {
  if (lists.length === 0) refuseCall("a sweep needs a parameter to vary", "add one, such as `--vary a=0.3,0.5`");
  const varied = new Map<string, number[]>();
  for (const list of lists) {
    const [name, values] = splitAssignment(list, "--vary", "a=0.3,0.5");
    if (varied.has(name) || overrides.has(name))
      refuseCall(`\`${name}\` is given twice`, "list all its values in one --vary");
    varied.set(name, await Promise.all(splitList(values).map((value) => readNumber(value, `--vary ${name}`))));
  }
  const count = [...varied.values()].reduce((product, { length }) => product * length, 1);
  if (count > MOST_CASES) refuse("too-large", `the sweep has ${count} cases, and the limit is ${MOST_CASES}`);
  return varied;
}

function requireParameters(names: readonly string[], known: readonly string[]): void {
  const stray = names.find((name) => !known.includes(name));
  if (stray === undefined) return;
  const listed = known.length > 0 ? `its parameters are ${listNames(known)}` : "declare one with `param`";
  refuse("unknown-parameter", `the model has no parameter \`${stray}\``, undefined, didYouMean(stray, known) ?? listed);
}

async function solveAll(
  cases: readonly Case[],
  jobs: number,
  finish: (index: number, result: CaseResult) => void,
): Promise<void> {
  const { Tinypool } = await import("tinypool");
  const workers = Math.min(jobs, cases.length);
  const pool = new Tinypool({
    filename: packagePath("dist", "sweep-worker.js"),
    minThreads: workers,
    maxThreads: workers,
  });
  const crashed = (error: unknown): CaseResult => ({ ok: false, diagnostics: explain(error).diagnostics, values: [] });
  try {
    await Promise.all(cases.map(async (task, index) => finish(index, await pool.run(task).catch(crashed))));
  } finally {
    await pool.destroy();
  }
}
