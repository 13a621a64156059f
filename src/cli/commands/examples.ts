import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, sep } from "node:path";
import { packagePath } from "../../compiler/package-root.js";
import { refuse } from "../../language/diagnostic.js";
import { didYouMean, listNames } from "../../language/suggest.js";
import type { Command, Outcome } from "../command.js";
import { type CommonFlags, refuseCall } from "../flags.js";
import { OutputFile } from "../output-file.js";

export const examples: Command<CommonFlags> = {
  summary: "list the gallery of models, or copy one out",
  argument: ["[name]", "a model of the gallery; its folder may be left out"],
  flags: [
    ["-o, --output <file>", "write the model to a .frac file (default: standard output)"],
    ["--force", "replace a file that exists"],
  ],
  examples: ["fracc examples", "fracc examples relaxation -o model.frac", "fracc examples lorenz | fracc solve -"],
  async run(wanted: string | undefined, { output, force }) {
    const names = readdirSync(packagePath("dsl"), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".frac"))
      .map((path) => path.slice(0, -".frac".length).replaceAll(sep, "/"))
      .sort();
    if (wanted === undefined) {
      return output === undefined ? list(names) : refuseCall("name the model to copy", "`fracc examples` lists them");
    }
    const name = find(wanted.replace(/^dsl\/|\.frac$/g, ""), names);
    const text = textOf(name);
    if (output === undefined) return { text, json: { name, text } };
    const file = new OutputFile(output, [".frac"]);
    if (existsSync(output) && !force) {
      refuse("overwrites-model", `${output} exists`, undefined, "choose another name, or add `--force` to replace it");
    }
    await file.write(text);
    return { text: `wrote ${output}`, json: { name, output } };
  },
};

function textOf(name: string): string {
  return readFileSync(packagePath("dsl", `${name}.frac`), "utf8");
}

function list(names: readonly string[]): Outcome {
  const models = names.map((name) => ({ name, title: /^model "(.*)"/m.exec(textOf(name))?.[1] ?? "" }));
  const width = Math.max(...names.map(({ length }) => length));
  const lines = models.map(({ name, title }) => `${name.padEnd(width)}  ${title}`.trimEnd());
  return {
    text: `${lines.join("\n")}\n\nCopy one with: fracc examples NAME -o model.frac`,
    json: { examples: models },
  };
}

function find(wanted: string, names: readonly string[]): string {
  const matches = names.filter((name) => name === wanted || basename(name) === wanted);
  if (matches.length === 1) return matches[0];
  const near = matches.length > 0 ? matches : names.filter((name) => name.includes(wanted.toLowerCase()));
  const help =
    near.length > 0
      ? `did you mean ${listNames(near.slice(0, 6), "or")}?`
      : didYouMean(wanted, [...names, ...names.map((name) => basename(name))]);
  const message = `the gallery has ${matches.length > 0 ? "several models" : "no model"} called \`${wanted}\``;
  return refuse("unknown-example", message, undefined, help ?? "`fracc examples` lists them");
}
