import type { Sum } from "./formula.js";
import { CURVATURE, shareOfThird, SLOPE, THIRD_DIFFERENCE } from "./start-stencils.js";
import type { Term } from "./terms.js";

/** Above this order the closures change next to nothing, and rounding would spoil them. */
const NEAR_TWO = 2 - 1e-6;

/** Grünwald weights (-1)^k C(order, k), by recurrence: the gamma quotient overflows past k = 170. */
function grunwaldWeights(order: number, length: number): Float64Array {
  const weights = new Float64Array(length);
  weights[0] = 1;
  for (let k = 1; k < length; k++) weights[k] = weights[k - 1] * (1 - (order + 1) / k);
  return weights;
}

/** Grünwald's sum, shifted by one node above order 1, where the plain sum is unstable. */
export function shiftedGrunwald({ order }: Term, length: number): Sum {
  const differences = Math.ceil(order);
  const kernel = grunwaldWeights(order - differences, length);
  if (differences === 1) return { differences, kernel };
  return {
    differences,
    kernel,
    start: (row) => kernel[row] / 2,
    taylor: (degree, row) => (degree === 1 ? kernel[row] : kernel[row + 1] - kernel[row]),
  };
}

/**
 * The mean of two Grünwald sums in which the first-order errors cancel: the shifts are 1 and 0 above order 1,
 * and 0 and -1 below it. Taylor terms at the start are exact.
 */
export function correctedGrunwald(term: Term, length: number): Sum {
  const { order } = term;
  const differences = Math.ceil(order);
  const lead = order / 2 + 2 - differences;
  const blended = (weights: Float64Array) =>
    weights.map((value, k) => lead * value + (k > 0 ? (1 - lead) * weights[k - 1] : 0));
  const kernel = blended(grunwaldWeights(order - differences, length));
  const totals = blended(grunwaldWeights(order - differences - 1, length));
  const missing = (row: number) => (row > 0 ? term.response(differences, row) - totals[row - 1] : 0);
  if (differences === 1) return { differences, kernel, start: missing };
  const defect = (row: number) => missing(row) - kernel[row] / 2;
  const closure = term.inner < 2 ? rlClosure(term, kernel) : caputoClosure(term, kernel, defect);
  return { differences, kernel, start: (row) => kernel[row] / 2, defect, closure };
}

/**
 * Under `rl`, real solutions start like x^(order - 1), and the plain sum has its own version of that. This makes the
 * slope in the correction 0 on it, so that such solutions keep second order away from the start.
 */
function rlClosure({ order, response }: Term, kernel: Float64Array): Sum["closure"] {
  if (order > NEAR_TWO) return undefined;
  const share = shareOfThird(SLOPE, solutionFor(kernel, [1, 0, 0]));
  return [{ stencil: THIRD_DIFFERENCE, amount: (row) => share * (response(1, row) - kernel[row]) }];
}

/** Makes the sum exact on parabolas. Real solutions start like x^order, so slope and curvature are made 0 on that. */
function caputoClosure({ order }: Term, kernel: Float64Array, defect: (row: number) => number): Sum["closure"] {
  const parabola = { stencil: CURVATURE, amount: defect };
  // Toward order 1, x^order is nearly a line, and telling them apart makes the matrix stiff.
  if (order < 1.03 || order > NEAR_TWO) return [parabola];
  const power = solutionFor(kernel, [0.5, 1, 1]);
  const [slope, curvature] = [shareOfThird(SLOPE, power), shareOfThird(CURVATURE, power)];
  return [parabola, { stencil: THIRD_DIFFERENCE, amount: (row) => curvature * defect(row) - slope * kernel[row] }];
}

/** The values at the nodes 0 to 3, with none before node 1, on which the plain sum gives these first three rows. */
function solutionFor([k0, k1, k2]: Float64Array, rows: readonly number[]): number[] {
  const v0 = rows[0] / k0;
  const v1 = (rows[1] - k1 * v0) / k0;
  const v2 = (rows[2] - k1 * v1 - k2 * v0) / k0;
  return [0, v0, 2 * v0 + v1, 3 * v0 + 2 * v1 + v2];
}

/** As `correctedGrunwald`, but `rl` above order 1 has only its end value corrected: the sum as it is published. */
export function blendedGrunwald(term: Term, length: number): Sum {
  const sum = correctedGrunwald(term, length);
  if (term.inner >= 2) return sum;
  const taylor = (degree: number, row: number) => (degree === 1 ? sum.kernel[row] : term.response(degree, row));
  return { ...sum, closure: undefined, taylor };
}
