import type { Term } from "./terms.js";

/**
 * A one-sided operator as a sum over the differences v(l) of the values: row i is the sum of `kernel[i - l]` v(l)
 * over l from 1 to i, plus `start(i)` v(0). That leaves out the Taylor terms of degree below `differences`.
 */
export interface Sum {
  /** 0: the values. 1: backward differences. 2: central second differences. */
  readonly differences: number;
  readonly kernel: Float64Array;
  readonly start?: (row: number) => number;
  /** What the sum lacks of being exact where every v(l) is 1. It serves where a ghost gives v(0). */
  readonly defect?: (row: number) => number;
  /** What the formula makes of a Taylor term that the sum leaves out, where that is not the exact response. */
  readonly taylor?: (degree: number, row: number) => number;
}

/** Gives a term's sum, with `length` weights. */
export type Formula = (term: Term, length: number) => Sum;

/** Product integration with the derivative constant on each cell: L1 below order 1, L2 above. */
export function productRectangle(term: Term, length: number): Sum {
  const differences = Math.ceil(term.order);
  const integrals = new Float64Array(length + 1).map((_, k) => term.response(differences, k));
  const kernel = integrals.slice(1).map((value, k) => value - integrals[k]);
  if (differences <= term.inner || differences === 1) return { differences, kernel };
  // This turns the slope in the Taylor term into that of the first cell. With a second-order slope it is unstable.
  return { differences, kernel, start: (row) => term.response(1, row) / 2 };
}

/** Product integration with the values (for an integral) or the second derivative linear on each cell. */
export function productTrapezoid(term: Term, length: number): Sum {
  const differences = term.order < 0 ? 0 : 2;
  const twice = new Float64Array(length + 1).map((_, k) => term.response(differences + 1, k));
  const rise = (k: number) => (k > 0 ? twice[k] - twice[k - 1] : 0);
  return {
    differences,
    kernel: new Float64Array(length).map((_, k) => rise(k + 1) - rise(k)),
    start: (row) => term.response(differences, row) - rise(row),
  };
}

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
  return { differences, kernel, start: (row) => kernel[row] / 2, defect: (row) => missing(row) - kernel[row] / 2 };
}

/** As `correctedGrunwald`, but above order 1 only the end value is corrected, so the rest stays Toeplitz. */
export function blendedGrunwald(term: Term, length: number): Sum {
  const sum = correctedGrunwald(term, length);
  return { ...sum, taylor: (degree, row) => (degree === 1 ? sum.kernel[row] : term.response(degree, row)) };
}
