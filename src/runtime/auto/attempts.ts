import { SolveError } from "../failure.js";
import { withWorkspace } from "../kernels/workspace.js";
import type { Run, RunOptions } from "../run.js";
import type { Solution } from "../solution.js";
import { startRun } from "../system/run.js";
import { type Budget, workCounter } from "../work.js";
import { readSolution, type Reading, withEvenOutput } from "./probes.js";
import type { AutoProblem, Resolution } from "./resolution.js";

export type Attempt = (resolution: Resolution, run: Run) => Solution;

export interface Outcome extends Reading {
  readonly resolution: Resolution;
  readonly solution: Solution;
  /** Of counted work. */
  readonly seconds: number;
}

/** The part of the progress that is left which one attempt takes: their number is not known in advance. */
const PROGRESS_SHARE = 0.2;

/** Runs attempts within a budget, each at most once. */
export class Attempts {
  private readonly outcomes = new Map<string, Outcome | SolveError>();
  private done = 0;
  /** Seconds that are kept back for a later search. */
  reserve = 0;

  constructor(
    private readonly attempt: Attempt,
    private readonly problem: AutoProblem,
    private readonly options: RunOptions,
    private readonly allowance: Budget,
  ) {}

  get budget(): number {
    return this.allowance.seconds;
  }

  get secondsLeft(): number {
    return this.allowance.left - this.reserve;
  }

  /** A failure is returned, since another resolution may succeed. */
  run(resolution: Resolution, seconds = Infinity): Outcome | SolveError {
    const key = JSON.stringify(resolution);
    const outcome = this.outcomes.get(key) ?? this.solve(resolution, seconds);
    if (!(outcome instanceof SolveError && outcome.code === "out-of-time")) this.outcomes.set(key, outcome);
    return outcome;
  }

  private solve(resolution: Resolution, seconds: number): Outcome | SolveError {
    const { options, done } = this;
    const share = PROGRESS_SHARE * (1 - done);
    const progress = options.progress && ((fraction: number) => options.progress?.(done + share * fraction));
    const spent = workCounter();
    const run = startRun({ ...options, progress }, () => spent() > seconds || this.secondsLeft < 0);
    this.done += share;
    try {
      run.checkpoint(0);
      const solution = withEvenOutput(
        withWorkspace(() => this.attempt(resolution, run)),
        this.problem,
      );
      const reading = readSolution(solution, this.problem, options);
      return { ...reading, resolution, solution, seconds: spent() };
    } catch (error) {
      if (error instanceof SolveError && error.code !== "aborted") return error;
      throw error;
    }
  }
}
