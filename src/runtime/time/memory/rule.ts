import type { Mesh } from "../mesh.js";
import type { Exponentials } from "./exponentials.js";

/**
 * How a stepper convolves a sum of exponentials with its input x. With a state y_j for each, step n gives
 * `lead x_n + sum_j read_j y_j`, and then y_j becomes `y_j - loss_j y_j + write_j x_n`.
 */
export interface MemoryRule {
  readonly loss: Float64Array;
  readonly write: Float64Array;
  readonly read: Float64Array;
  /** Sets the arrays for step n and returns the lead. Steps come in order. */
  fill(n: number): number;
}

/** On a uniform mesh, no rule changes after this step. */
export const LAST_IRREGULAR_STEP = 2;

/** 1 - exp(-rate h). Where a rate is twice an earlier one, squaring saves the exponential. */
export function fillLosses(rates: Float64Array, h: number, loss: Float64Array): void {
  for (let j = 0; j < rates.length; j++) {
    loss[j] = j > 1 && rates[j] === 2 * rates[j - 2] ? loss[j - 2] * (2 - loss[j - 2]) : -Math.expm1(-rates[j] * h);
  }
}

/** The sum over k of (-z)^k / (k + p)!, given loss = 1 - exp(-z), for p >= 1. */
export function phi(p: number, z: number, loss: number): number {
  let inverseFactorial = 1;
  if (p > 1 && Math.abs(z) < 0.125 * p) {
    for (let k = 2; k <= p; k++) inverseFactorial /= k;
    let sum = 1;
    for (let k = p + 1, term = 1; Math.abs(term) > 1e-15; k++) sum += term *= -z / k;
    return sum * inverseFactorial;
  }
  let value = z === 0 ? 1 : loss / z;
  for (let k = 1; k < p; k++) value = ((inverseFactorial /= k) - value) / z;
  return value;
}

/**
 * The kernel convolved with the slope of the piecewise linear function whose increments are the input. Moment 0 is the
 * value at the step's end, and moment p the p-fold integral over the step divided by h^p: 1 is the average.
 */
export class LinearRule implements MemoryRule {
  readonly loss: Float64Array;
  readonly write: Float64Array;
  readonly read: Float64Array;
  /** Each exponential's part of the lead. */
  readonly leads: Float64Array;

  constructor(
    private readonly kernel: Exponentials,
    private readonly mesh: Pick<Mesh, "step">,
    private readonly moment: number,
  ) {
    [this.loss, this.write, this.read, this.leads] = [0, 0, 0, 0].map(() => new Float64Array(kernel.rates.length));
  }

  fill(n: number): number {
    const { loss, write, read, leads, moment } = this;
    const { rates, weights } = this.kernel;
    const h = this.mesh.step(n);
    fillLosses(rates, h, loss);
    let lead = 0;
    for (let j = 0; j < rates.length; j++) {
      const z = rates[j] * h;
      const mean = (write[j] = z === 0 ? 1 : loss[j] / z);
      read[j] = weights[j] * (moment === 0 ? decay(z, loss[j]) : moment === 1 ? mean : phi(moment, z, loss[j]));
      lead += leads[j] = weights[j] * (moment === 0 ? mean : phi(moment + 1, z, loss[j]));
    }
    return lead;
  }
}

/** exp(-z). Squaring can leave a loss one rounding short of 1, and fast rates have large weights. */
export function decay(z: number, loss: number): number {
  return z > 36 ? 0 : 1 - loss;
}
