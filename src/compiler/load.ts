import { compileFunction } from "node:vm";
import * as runtime from "../runtime/index.js";

export type Solve = (parameters?: Readonly<Record<string, number>>, options?: runtime.RunOptions) => runtime.Solution;

/** Runs a solver's CommonJS script against this process's runtime. */
export function loadSolver(script: string): Solve {
  const exports: { solve?: Solve } = {};
  compileFunction(script, ["exports", "require"], { filename: "solver.js" })(exports, () => runtime);
  return exports.solve!;
}
