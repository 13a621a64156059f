import { SolveError } from "../failure.js";
import type { Term } from "./calculus/terms.js";
import type { OneStep } from "./one-step.js";
import { LARGEST_DENSE, type LinearMap, outerSpectrum, wholeSpectrum } from "./stability/spectrum.js";
import { isStable, type Look, stepsNeeded } from "./stability/verdict.js";

const MOST_LOOKS = 32;
const QUICK_PASSES = 24;
const CAREFUL_PASSES = 96;

/**
 * Refuses an explicit `l1` run whose step is past the limit of stability. `amplification` applies J^-1 K, with J the
 * step's Jacobian and K that of the terms read at the last node. Call it on any step: it decides when to look again.
 */
export function checkStepLimit(stepper: OneStep, amplification: LinearMap, size: number): void {
  const { mesh, run } = stepper;
  const step = stepper.taken + 1;
  if (step < stepper.nextLimitCheck) return;
  stepper.nextLimitCheck = step + Math.max(Math.ceil(mesh.steps / MOST_LOOKS), 8 * Math.min(size, LARGEST_DENSE));

  const { sums, singles } = derivativeTerms(stepper);
  const all = [...sums, ...singles];
  let look: Look = { mesh, step, roughOnly: false, modes: [] };
  const inflated = (factor: number) => ({
    ...look,
    modes: look.modes.map((m) => ({ re: factor * m.re, im: factor * m.im })),
  });
  if (size <= LARGEST_DENSE) look = { ...look, modes: wholeSpectrum(amplification, size) };
  else {
    look = { ...look, modes: outerSpectrum(amplification, size, QUICK_PASSES) };
    if (isStable(inflated(1.1), all, mesh.steps)) return;
    look = { ...look, modes: outerSpectrum(amplification, size, CAREFUL_PASSES) };
  }
  if (isStable(look, all, mesh.steps)) return;

  // Later in a run, a resolved mode may be only passing through the edge of the region.
  const certain = !isStable({ ...look, roughOnly: step > 1 }, sums, mesh.steps);
  if (!certain && run.warnings.some(({ code }) => code === "step-near-limit")) return;
  // Arnoldi's estimates lie a little inside the spectrum.
  const needed = stepsNeeded(size <= LARGEST_DENSE ? look : inflated(1.002), all);
  const when = step > 1 ? ` at ${mesh.interval.name} = ${Number(mesh.time(step - 1).toPrecision(6))}` : "";
  const count = needed < 1e15 ? String(needed) : needed.toExponential(2);
  const remedy = needed < Infinity ? `it needs at least ${count} steps` : "more steps will not make it stable";
  const message = `explicit \`l1\` with ${mesh.steps} steps ${certain ? "is" : "may be"} unstable${when}: ${remedy}`;
  const help = `${needed < Infinity ? `set n = ${count} or more${step > 1 ? " (later times may need many more)" : ""}, or ` : ""}remove \`explicit = true\``;
  if (certain && !run.options.force)
    throw new SolveError("unstable-step", message, `${help}; \`--force\` runs it anyway`);
  run.warnings.push({ code: certain ? "unstable-step" : "step-near-limit", message, help });
  if (certain) stepper.nextLimitCheck = Infinity;
}

/**
 * The stepper does not see the coefficients of an unknown's derivatives. `sums` takes them as equal, and `singles`
 * has each derivative alone: the true region lies among those.
 */
function derivativeTerms({ requests, variables }: OneStep): { sums: Term[][]; singles: Term[][] } {
  const operators = [
    ...requests.filter(({ at }) => at === "times"),
    ...variables.map(({ unknown, operator }) => ({ unknown, terms: operator.lowest ? [operator.lowest] : [] })),
  ]
    .map(({ unknown, terms }) => ({ unknown, terms: terms.filter(({ order }) => order > 0) }))
    .filter(({ terms }) => terms.length > 0);
  const byUnknown = [...new Set(operators.map(({ unknown }) => unknown))].map((unknown) =>
    operators.filter((operator) => operator.unknown === unknown).map(({ terms }) => terms),
  );
  return { sums: byUnknown.map((own) => own.flat()), singles: byUnknown.filter((own) => own.length > 1).flat() };
}
