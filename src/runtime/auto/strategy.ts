import { InputError, SolveError } from "../failure.js";
import type { Attempts } from "./attempts.js";
import { isAlgebraic, lastRate } from "./estimate.js";
import { chooseScales } from "./half-line.js";
import { canGrade, gradedLadder, type Ladder, laddersOf } from "./ladder.js";
import { distance } from "./probes.js";
import type { AutoProblem, Resolution } from "./resolution.js";
import { type Climb, Search } from "./search.js";

export interface Verdict {
  readonly search: Search;
  readonly estimate: number;
}

/** The part of the budget after which a first attempt gives way to one with loose time elements. */
const FIRST_SHARE = 0.15;
const LOOSE = 1e-3;
/** A difference that falls by less than this between levels is not that of a smooth solution. */
const SMOOTH_RATE = 0.05;
/** Under a fractional operator, plain polynomials may converge far more slowly than their first differences show. */
const FRACTIONAL_DOUBT = 10;

/** Raises the degrees of plain polynomials and, if they converge slowly, tries pieces that shrink toward the ends. */
export function bestSearch(attempts: Attempts, problem: AutoProblem, tolerance: number): Verdict {
  let ladders = laddersOf(problem, tolerance);
  const scales = chooseScales(ladders, attempts);
  const isFractional = problem.axes.some(({ method }) => method === "fractional");
  const canLoosen = tolerance < LOOSE && problem.axes.some(({ method }) => method === "elements");

  let plain = tried(
    () => new Search(ladders, scales, attempts, tolerance, canLoosen ? FIRST_SHARE * attempts.budget : Infinity),
  );
  if (canLoosen && plain instanceof SolveError && plain.code === "out-of-time") {
    ladders = laddersOf(problem, LOOSE);
    plain = tried(() => new Search(ladders, scales, attempts, tolerance));
  }
  if (plain instanceof Search)
    plain = advanced(plain, (search) => search.climbs.some((climb) => isRough(search, climb)));
  if (plain instanceof Search && plain.isReached) return alone(plain);
  // Collocation of a fractional operator can be unstable where the graded form is not.
  if (plain instanceof SolveError && !isFractional) throw explained(plain, attempts);

  // Two graded fractional axes are dear and gain few digits, which tight time elements would only slow down.
  if (canLoosen && problem.axes.filter(({ method }) => method === "fractional").length > 1) {
    ladders = laddersOf(problem, LOOSE);
  }
  const graded = gradedSearch(plain instanceof Search ? plain : undefined, ladders, scales, attempts, tolerance);
  if (graded instanceof Search && graded.isReached) return alone(graded);
  if (plain instanceof Search) {
    const toBeat = graded instanceof Search ? graded.estimate : Infinity;
    plain = advanced(
      plain,
      (search) => search.estimate > toBeat && search.climbs.some((climb) => isHopeless(search, climb)),
    );
  }
  const doubt = isFractional && plain instanceof Search && !plain.isReached ? FRACTIONAL_DOUBT : 1;
  if (plain instanceof Search && graded instanceof Search) return better(plain, graded, doubt);
  if (graded instanceof Search && isFractional) return alone(graded);
  if (plain instanceof Search) return { search: plain, estimate: doubt * plain.estimate };
  throw explained(graded instanceof SolveError ? graded : plain, attempts);
}

function gradedSearch(
  plain: Search | undefined,
  ladders: readonly Ladder[],
  scales: Resolution["scales"],
  attempts: Attempts,
  tolerance: number,
): Search | SolveError | undefined {
  const lags = (climb: Climb) =>
    canGrade(climb.axis) && plain!.errorOf(climb) > plain!.target / 2 && lastRate(climb.differences) > SMOOTH_RATE;
  const chosen = ladders.map(({ axis }, index) => axis.method === "fractional" || (plain && lags(plain.climbs[index])));
  if (!chosen.some(Boolean)) return undefined;
  const isFractional = ladders.some(({ axis }) => axis.method === "fractional");
  const mixed = ladders.map((ladder, index) => (chosen[index] ? gradedLadder(ladder.axis) : ladder));
  const isLosing = (search: Search) =>
    !isFractional &&
    search.estimate > plain!.estimate &&
    search.climbs.every(({ differences }, index) => !chosen[index] || differences.length >= 4);
  attempts.reserve = isFractional ? 0 : attempts.secondsLeft / 3;
  const begun = tried(() => new Search(mixed, scales, attempts, tolerance));
  const search = begun instanceof Search ? advanced(begun, isLosing) : begun;
  attempts.reserve = 0;
  return search;
}

/** Under a fractional operator only a made-up solution is smooth, so little evidence is needed there. */
function isRough(search: Search, climb: Climb): boolean {
  const { axis, differences } = climb;
  // While a smooth solution is still unresolved, its large differences fall at any rate.
  const isTelling = differences.length >= 5 || search.errorOf(climb) < 1e-3 * search.best.size;
  if (axis.method !== "fractional") return canGrade(axis) && isTelling && isAlgebraic(differences, search.target);
  if (differences.length === 1) return differences[0] > 1e-4 * search.best.size;
  return differences.length > 1 && lastRate(differences) > SMOOTH_RATE && search.errorOf(climb) > search.target;
}

function isHopeless({ target }: Search, { axis, differences }: Climb): boolean {
  return isAlgebraic(differences, target) || (axis.method === "fractional" && differences.length >= 4);
}

/** Neither estimate can be below the distance between the two answers, less a generous allowance for the other. */
function better(plain: Search, graded: Search, doubt: number): Verdict {
  const isPlain = graded.estimate === Infinity || plain.estimate * doubt < graded.estimate;
  const [search, other] = isPlain ? [plain, graded] : [graded, plain];
  const unexplained = distance(plain.best, graded.best) - 10 * other.estimate;
  return { search, estimate: Math.max((isPlain ? doubt : 1) * search.estimate, unexplained) };
}

function alone(search: Search): Verdict {
  return { search, estimate: search.estimate };
}

function advanced(search: Search, pause: (search: Search) => boolean): Search | SolveError {
  return tried(() => (search.run(() => pause(search)), search));
}

/** Returns a numerical failure, which another kind of mesh may avoid. */
function tried(make: () => Search): Search | SolveError {
  try {
    return make();
  } catch (error) {
    if (error instanceof SolveError && !(error instanceof InputError) && error.code !== "aborted") return error;
    throw error;
  }
}

function explained(error: SolveError, { budget }: Attempts): SolveError {
  if (error.code !== "out-of-time") return error;
  const message = `even the coarsest level does not fit in the budget of ${budget} s`;
  return new SolveError(error.code, message, "raise the budget");
}
