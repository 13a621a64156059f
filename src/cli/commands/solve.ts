import { cachedTranslation } from "../../compiler/compile.js";
import { loadSolver } from "../../compiler/load.js";
import type { Translation } from "../../compiler/translate.js";
import type { Diagnostic } from "../../language/diagnostic.js";
import { oneLine } from "../../report/escape.js";
import { shown } from "../../runtime/parameters.js";
import type { Solution } from "../../runtime/solution.js";
import { errorOf } from "../../verify/error.js";
import type { Command } from "../command.js";
import { AT, type CommonFlags, readOverrides, readPoints, readRunOptions, RUN_FLAGS, SCHEME, SET } from "../flags.js";
import { OutputFile } from "../output-file.js";
import { noticesOf, unusedRunFlags } from "../solving.js";
import { glimpse, optionsFor, valuesAt, valuesJson, valuesTable } from "../values.js";

export const solve: Command<CommonFlags> = {
  summary: "compile a model, solve it and print a summary",
  flags: [["-o, --output <file>", "write the solution: .csv, .json, .svg or .html"], AT, SET, SCHEME, ...RUN_FLAGS],
  examples: [
    "fracc solve model.frac --set a=0.7 --at x=0.5,t=1",
    "fracc solve model.frac --scheme auto --tolerance 1e-10 -o answer.csv",
    "fracc solve model.frac -o explore.html",
  ],
  async run(argument, flags, session) {
    const file = await session.open(argument);
    const { text } = file;
    const report = flags.output === undefined ? undefined : await import("../../report/write.js");
    const output = report && new OutputFile(flags.output!, report.SOLUTION_ENDINGS, file);
    const [overrides, options] = [await readOverrides(flags), await readRunOptions(flags)];

    const started = process.uptime();
    const cached = await cachedTranslation(text, flags.scheme);
    const translation = overrides.size > 0 ? { ...cached, diagnostics: await warningsFor(text, overrides) } : cached;
    const { axes, scheme, hasExact } = translation;
    session.report(translation.diagnostics);
    session.report(unusedRunFlags(options, translation));
    const at = await readPoints(
      flags,
      axes.map(({ name }) => name),
    );
    const run = loadSolver(translation.script);
    const isPlotted = [".svg", ".html"].includes(output?.ending ?? "");

    const compiled = process.uptime();
    const solution = run(Object.fromEntries(overrides), {
      ...options,
      ...(isPlotted ? {} : optionsFor(at, translation, !hasExact)),
      progress: session.progress.track("solving"),
    });
    const seconds = { compile: compiled - started, solve: process.uptime() - compiled };
    const values =
      at.length > 0 ? at.flatMap((point) => valuesAt(solution, point)) : glimpse(solution, translation.time);
    const error = errorOf(solution);
    await output?.write(await report!.solutionFile(output.ending, { text, translation, solution, at, error, options }));

    const { estimate, parameters, scheme: chosen } = solution;
    const facts = factsOf(translation, solution, error, seconds);
    return {
      text: [
        oneLine(translation.title ?? file.name),
        "",
        valuesTable(values),
        ...facts,
        ...(output ? [`wrote       ${output.path}`] : []),
      ].join("\n"),
      json: {
        values: valuesJson(values),
        error: error && { max: error.max, rms: error.rms },
        estimate,
        scheme,
        chosen,
        parameters,
        output: output?.path,
        seconds,
      },
      diagnostics: noticesOf(solution, error),
    };
  },
};

/** The cached warnings are those of the default parameters. */
async function warningsFor(text: string, overrides: ReadonlyMap<string, number>): Promise<Diagnostic[]> {
  const { located, warningsOf } = await import("../../compiler/diagnose.js");
  const { readModel } = await import("../../model/read.js");
  return located(text, () => warningsOf(readModel(text), overrides));
}

function factsOf(
  { scheme, axes }: Translation,
  { parameters, estimate, scheme: chosen }: Solution,
  error: { max: number; rms: number } | undefined,
  seconds: { compile: number; solve: number },
): string[] {
  const written = [
    `scheme ${scheme === "default" ? "" : `${scheme} `}{`,
    ...axes.map(({ name, method }) => `  ${name}: ${oneLine(method ?? "")}`),
    "}",
  ];
  const facts = {
    parameters: Object.entries(parameters)
      .map(([name, value]) => `${name} = ${shown(value)}`)
      .join(", "),
    error: error && `${error.max.toExponential(2)} (largest), ${error.rms.toExponential(2)} (rms)`,
    estimate: estimate === undefined ? undefined : `${estimate.toExponential(1)} (absolute error)`,
    seconds: `${seconds.compile.toFixed(3)} to compile, ${seconds.solve.toFixed(3)} to solve`,
  };
  return [
    (chosen ?? written.join("\n")).trimEnd(),
    "",
    ...Object.entries(facts).flatMap(([name, fact]) => (fact ? `${name.padEnd(12)}${fact}` : [])),
  ];
}
