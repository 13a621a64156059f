import { availableParallelism } from "node:os";
import { cachedTranslation } from "../../compiler/compile.js";
import { listNames } from "../../language/suggest.js";
import { formatTable } from "../../report/table.js";
import type { Command } from "../command.js";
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
} from "../flags.js";
import { OutputFile } from "../output-file.js";
import { unusedRunFlags } from "../solving.js";
import { combinations, readVaried, requireParameters } from "../sweep/cases.js";
import { GrowingFile } from "../sweep/growing-file.js";
import { solveAll } from "../sweep/pool.js";
import { type Row, rowJson, sweepTable } from "../sweep/table.js";
import { optionsFor } from "../values.js";

const STYLES = { ".csv": "csv", ".md": "markdown", ".tex": "latex", ".json": undefined } as const;
const ENDINGS = Object.keys(STYLES) as (keyof typeof STYLES)[];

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
    const cases = combinations(varied, overrides);

    const { columns, cells, printer } = sweepTable([...varied.keys()], cases, points, translation);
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
