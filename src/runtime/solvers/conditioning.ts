import { InputError, SolveError } from "../failure.js";
import type { Run } from "../run.js";
import type { Block, Jacobian } from "../system/jacobian.js";
import { isZero, largest, rescale } from "./vectors.js";

const ILL_CONDITIONED = 1e12;
const SINGULAR = 1e16;
const MOST_BYTES = 2 ** 30;

/** Throws if the system is singular, and warns once in a run if it is nearly so. */
export function judgeCondition(estimate: number, jacobian: Jacobian, run: Run): void {
  if (estimate < ILL_CONDITIONED) return;
  if (!(estimate < SINGULAR)) throw singularSystem(estimate, jacobian);
  if (run.warnings.some(({ code }) => code === "ill-conditioned")) return;
  run.warnings.push({
    code: "ill-conditioned",
    message: `the discrete system is nearly singular (condition estimate ${estimate.toExponential(0)}), so digits may be lost`,
    help: "compare with a smaller n or another basis, and check that the conditions fix one solution",
  });
}

export function singularSystem(estimate: number, jacobian: Jacobian): SolveError {
  const size = Number.isFinite(estimate) ? estimate.toExponential(0) : "infinite";
  return new SolveError(
    "singular-system",
    `the discrete system is singular (condition estimate ${size})`,
    likelyCause(jacobian),
  );
}

function likelyCause({ blocks, shapes }: Jacobian): string {
  const equations = blocks.filter((block) => block.conditionAxis === undefined);
  const vanishesSomewhere = ({ terms }: Block) =>
    terms.length === 0 || terms[0].coefficient.some((_, p) => terms.every((term) => term.coefficient[p] === 0));
  if (equations.some(vanishesSomewhere)) {
    return "every coefficient of an equation vanishes at some point: check the parameters, or move the nodes off that point";
  }
  const fixesLevel = (unknown: number) =>
    blocks.some(({ terms }) =>
      terms.some(
        (term) =>
          term.unknown === unknown &&
          !isZero(term.coefficient) &&
          term.orders.every((order, axis) => order <= 0 || shapes[unknown][axis] === 1),
      ),
    );
  if (!shapes.every((_, unknown) => fixesLevel(unknown))) {
    return "only derivatives of an unknown appear, so nothing fixes its level: give a value in place of one flux condition";
  }
  return "a parameter may be at a resonance, a condition may be missing or repeated, or n may be too large for this basis";
}

export function notFinite(): SolveError {
  return new SolveError(
    "not-finite",
    "a coefficient of the equation is not finite at some point of the scheme",
    "look for a division by zero, or a root or logarithm of a negative number, at the ends of the domain too",
  );
}

/** Refuses a matrix of more entries than is sane to hold. */
export function requireRoom(entries: number, unknowns: number): void {
  if (entries * 8 <= MOST_BYTES / 2) return;
  throw new InputError(
    "too-large",
    `a direct solve of ${unknowns} unknowns needs ${((entries * 16) / MOST_BYTES).toFixed(1)} GB for its matrix`,
    "lower n, or march in time with a stepper",
  );
}

/** The condition is estimated at factorisations 1, 2, 4, 8, ..., so that it costs little in a long run. */
export function isCheckDue(factorings: number): boolean {
  return (factorings & (factorings - 1)) === 0;
}

/** The condition number of a scaled matrix, by inverse iteration. `solve` works in place on `probe`. */
export function estimateByIteration(probe: Float64Array, solve: () => void): number {
  // The start leans to one sign, as the modes that cause trouble do.
  for (let i = 0, noise = 1; i < probe.length; i++) {
    noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
    probe[i] = 0.3 + 0.7 * noise * 2 ** -31;
  }
  solve();
  const first = largest(probe);
  if (first < 1e6) return first;
  rescale(probe, 1 / first);
  solve();
  const estimate = Math.max(first, largest(probe));
  return Number.isNaN(estimate) ? Infinity : estimate;
}
