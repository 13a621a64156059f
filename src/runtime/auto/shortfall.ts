import { SolveError, type Notice } from "../failure.js";
import type { Climb, Search } from "./search.js";

/** Says why a search ended above its target. */
export function shortfall(search: Search, estimate: number, budget: number): Notice {
  const { target } = search;
  const [worst] = search.climbs
    .filter(({ obstacle }) => obstacle)
    .sort((p, q) => search.errorOf(q) - search.errorOf(p));
  const [cause, help] = explain(worst, estimate > 1e-4 * search.best.size, budget);
  const figures =
    estimate < Infinity
      ? `the estimated error is ${estimate.toExponential(1)}, above the ${target.toExponential(1)} that the tolerance allows`
      : "the error is unknown, and may be as large as the solution";
  return { code: "tolerance-not-reached", message: `${figures}: ${cause}`, help };
}

function explain(climb: Climb | undefined, isLarge: boolean, budget: number): [cause: string, help: string] {
  const looser = "ask for a larger tolerance";
  if (!climb && isLarge)
    return [
      "two kinds of mesh converge to different answers",
      "the problem may be ill-posed, or have several solutions",
    ];
  if (!climb) return ["that is below the rounding of the arithmetic", looser];
  const { axis, obstacle } = climb;
  if (obstacle instanceof SolveError) {
    return [`a finer level in ${axis.name} failed, because ${obstacle.message}`, obstacle.help ?? looser];
  }
  if (obstacle === "budget") {
    return [
      `a finer level in ${axis.name} does not fit in the budget of ${budget} s`,
      `raise the budget, or ${looser}`,
    ];
  }
  if (obstacle === "rounding" && isLarge && axis.method !== "elements") {
    return [`finer levels in ${axis.name} drift apart`, "the problem may be ill-posed, or the method unstable on it"];
  }
  if (axis.method === "elements" && isLarge) {
    return [
      "small errors grow until runs disagree, as they do in a chaotic or unstable problem",
      `shorten the interval in ${axis.name}, or ask for earlier points only`,
    ];
  }
  if (obstacle === "rounding" || axis.method === "elements") {
    return [`rounding errors keep finer levels in ${axis.name} from doing better`, looser];
  }
  return [
    `the solution is too rough in ${axis.name} for the finest level`,
    `declare each jump or kink in the data with if(...), ask for points away from it, or ${looser}`,
  ];
}
