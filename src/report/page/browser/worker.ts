import type { Solve } from "../../../compiler/load.js";
import * as runtime from "../../../runtime/index.js";
import { errorOf } from "../../../verify/error.js";
import { type Question, type Reply, type Setting, viewOf } from "../view.js";

/** The page puts these two before this script. */
declare const fraccSolver: (exports: object, require: () => typeof runtime) => void;
declare const fraccSetting: Setting;

const solver = {} as { solve: Solve };
fraccSolver(solver, () => runtime);

/** The last solution, so that another slice of it costs no solve. */
let kept: { key: string; solution: runtime.Solution; error: ReturnType<typeof errorOf> } | undefined;

function answer({ parameters, fractions }: Question): Reply {
  try {
    const key = JSON.stringify(parameters);
    if (kept?.key !== key) {
      kept = undefined;
      const solution = solver.solve(parameters, { ...fraccSetting.options, progress: reporter() });
      kept = { key, solution, error: errorOf(solution) };
    }
    return { view: viewOf(kept.solution, kept.error, fraccSetting, fractions) };
  } catch (error) {
    if (error instanceof runtime.SolveError) return { failure: { message: error.message, help: error.help } };
    throw error;
  }
}

function reporter(): (fraction: number) => void {
  let last = performance.now();
  return (fraction) => {
    if (performance.now() - last < 200) return;
    last = performance.now();
    postMessage(fraction);
  };
}

onmessage = ({ data }: MessageEvent<Question>) => postMessage(answer(data));
