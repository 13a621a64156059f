import { InputError, SolveError, type Notice } from "../failure.js";
import type { Run, RunOptions } from "../run.js";
import type { Solution } from "../solution.js";
import { Attempts } from "./attempts.js";
import { chooseScales } from "./half-line.js";
import { laddersOf } from "./ladder.js";
import type { AutoProblem, Resolution } from "./resolution.js";
import { schemeText } from "./scheme-text.js";
import { Search } from "./search.js";
import { shortfall } from "./shortfall.js";

const DEFAULT_BUDGET = 15;

/** Solves at finer and finer resolutions until the estimated error is within the tolerance, or cannot be. */
export function refine<Axis extends string, Unknown extends string>(
  attempt: (resolution: Resolution, run: Run) => Solution<Axis, Unknown>,
  problem: AutoProblem,
  options: RunOptions,
): Solution<Axis, Unknown> {
  const { tolerance = problem.tolerance, budget = DEFAULT_BUDGET } = options;
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError("invalid-option", `the tolerance ${tolerance} is not between 0 and 1`, "use one such as 1e-8");
  }
  if (!(budget > 0)) throw new InputError("invalid-option", `the budget ${budget} is not a positive number of seconds`);

  const search = searchWithin(new Attempts(attempt, problem, options, budget), problem, tolerance);
  const { estimate, target } = search;
  const { solution, resolution, size } = search.best;
  const reached = estimate <= target;
  options.progress?.(1);
  return {
    ...(solution as Solution<Axis, Unknown>),
    warnings: [...solution.warnings, ...fixedAxes(problem), ...(reached ? [] : [shortfall(search, budget)])],
    ...(search.climbs.length > 0 && { estimate: estimate < Infinity ? estimate : size }),
    reached,
    scheme: schemeText(problem, resolution),
  };
}

function searchWithin(attempts: Attempts, problem: AutoProblem, tolerance: number): Search {
  try {
    const ladders = laddersOf(problem, tolerance);
    const search = new Search(ladders, chooseScales(ladders, attempts), attempts, tolerance);
    search.run();
    return search;
  } catch (error) {
    if (!(error instanceof SolveError && error.code === "out-of-time")) throw error;
    const message = `even the coarsest level does not fit in the budget of ${attempts.budget} s`;
    throw new SolveError(error.code, message, "raise the budget, or ask for a larger tolerance");
  }
}

function fixedAxes({ axes }: AutoProblem): Notice[] {
  return axes
    .filter(({ method }) => method === "fixed")
    .map(({ name }) => ({
      code: "fixed-axis",
      message: `the method in ${name} is fixed by hand, so the estimate leaves out its error`,
      help: `remove the line for ${name} from the scheme to have it refined too`,
    }));
}
