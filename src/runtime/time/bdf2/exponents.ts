import { inverse } from "../../linear/lu.js";
import { zeros } from "../../linear/matrix.js";
import type { Matrix } from "../../linear/matrix-types.js";
import { largest } from "../../solvers/vectors.js";
import type { Expansion } from "../calculus/plain-terms.js";

const MOST_EXPONENTS = 6;
/** Of exponents closer than this, the first nearly serves for the second. */
const CLOSEST = 0.005;
const LARGEST_FIT = 1e7;

/** From values at 1, 2, ... to the coefficients of k^exponent. Undefined if that would lose too many digits. */
export function powerFit(exponents: readonly number[]): Matrix | undefined {
  const { length } = exponents;
  const powers = zeros(length, length);
  for (let k = 0; k < length; k++)
    exponents.forEach((exponent, s) => (powers.data[k * length + s] = (k + 1) ** exponent));
  const fit = inverse(powers);
  return fit && largest(fit.data) <= LARGEST_FIT ? fit : undefined;
}

/**
 * For each unknown, equally many powers of t on which its quadrature is to be exact. A solution starts as a series in
 * sums of the `gaps` between orders, and the powers up to 1 + the unknown's order would spoil the order 2.
 */
export function startingExponents(unknowns: readonly Expansion[], gaps: readonly number[], steps: number): number[][] {
  const sums = sumsOf([1, ...gaps.filter((gap) => gap > CLOSEST)], MOST_EXPONENTS + 2);
  const lists = unknowns.map(({ conditions }) => {
    const chosen: number[] = [];
    for (const sum of sums) {
      if (chosen.length === MOST_EXPONENTS) break;
      if (sum > conditions - 1 + CLOSEST && powerFit([...chosen, sum])) chosen.push(sum);
    }
    return chosen;
  });
  const wanted = lists.map((list, k) => list.filter((sum) => sum < 1 + unknowns[k].order + CLOSEST).length);
  const count = Math.min(Math.max(1, ...wanted), steps, ...lists.map(({ length }) => length));
  return lists.map((list) => list.slice(0, count));
}

/** The positive sums of the parts, in rising order, up to a limit. */
function sumsOf(parts: readonly number[], limit: number): number[] {
  const sums = [0];
  while (sums[sums.length - 1] < limit) {
    const floor = sums[sums.length - 1] + CLOSEST;
    sums.push(Math.min(...parts.map((part) => part + (sums.find((sum) => sum + part > floor) ?? floor))));
  }
  return sums.slice(1);
}
