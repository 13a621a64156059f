import { InputError, type Notice } from "../failure.js";
import type { Run, RunOptions } from "../run.js";
import type { Solution } from "../solution.js";
import { Budget } from "../work.js";
import { Attempts } from "./attempts.js";
import type { AutoProblem, Resolution } from "./resolution.js";
import { schemeText } from "./scheme-text.js";
import { shortfall } from "./shortfall.js";
import { bestSearch } from "./strategy.js";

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

  const allowance = new Budget(budget);
  const { search, estimate } = bestSearch(new Attempts(attempt, problem, options, allowance), problem, tolerance);
  const { solution, resolution, size } = search.best;
  const reached = estimate <= search.target;
  options.progress?.(1);
  return {
    ...(solution as Solution<Axis, Unknown>),
    warnings: [
      ...solution.warnings,
      ...fixedAxes(problem),
      ...allowance.notices,
      ...(reached ? [] : [shortfall(search, estimate, budget)]),
    ],
    ...(search.climbs.length > 0 && { estimate: estimate < Infinity ? estimate : size }),
    ...(search.climbs.length > 0 && {
      estimates: Object.fromEntries(
        solution.unknowns.map((name) => [name, estimate < Infinity ? estimate : size]),
      ) as Record<Unknown, number>,
    }),
    reached,
    scheme: schemeText(problem, resolution),
  };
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
