import { readdirSync, readFileSync } from "node:fs";
import { loadSolver } from "../../src/compiler/load.js";
import { packagePath } from "../../src/compiler/package-root.js";
import { translateModel } from "../../src/compiler/translate.js";
import { readModel } from "../../src/model/read.js";
import type { Solution } from "../../src/runtime/index.js";
import { type Outcome, testExpectations } from "../../src/verify/expectations.js";

/** One JSON file of this folder. */
export interface Part {
  readonly title: string;
  readonly papers: readonly Paper[];
}

export interface Paper {
  readonly authors: string;
  readonly title: string;
  readonly note?: string;
  readonly rows: readonly Row[];
}

export interface Row {
  /** Unique within its paper. */
  readonly case: string;
  readonly model: string;
  readonly scheme?: string;
  readonly set?: Readonly<Record<string, number>>;
  /** An `expect` line without its keyword. It says where the error is measured, and bounds it. */
  readonly expect: string;
  readonly published?: number | string;
  readonly note?: string;
}

export function readParts(): Part[] {
  const folder = packagePath("scripts", "published");
  return readdirSync(folder)
    .filter((file) => file.endsWith(".json"))
    .sort()
    .map((file) => JSON.parse(readFileSync(`${folder}/${file}`, "utf8")) as Part);
}

/** Measures rows. It compiles each scheme once, and solves once for rows in sequence that share their parameters. */
export function measurer(): (row: Row) => Outcome {
  const solvers = new Map<string, ReturnType<typeof loadSolver>>();
  let last: { key: string; solution: Solution } | undefined;
  return ({ model: path, scheme, set = {}, expect }) => {
    const model = readModel(`${readFileSync(packagePath(path), "utf8")}\nexpect ${expect}\n`);
    const name = `${path} ${scheme ?? model.schemes[0]?.name}`;
    const solve = solvers.get(name) ?? loadSolver(translateModel(model, scheme).script);
    solvers.set(name, solve);
    const key = name + JSON.stringify(set);
    if (last?.key !== key) last = { key, solution: solve(set) };
    return testExpectations(model, model.expectations.slice(-1), last.solution)[0];
  };
}
