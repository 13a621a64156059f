import { packagePath } from "../../compiler/package-root.js";
import { explain } from "../failure.js";
import type { Case, CaseResult } from "./worker.js";

/** Solves the cases on workers, and reports each as it ends. A worker that dies fails only its own case. */
export async function solveAll(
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
