import type { Mesh } from "../mesh.js";
import type { Exponentials } from "./exponentials.js";
import { decay, fillLosses, type MemoryRule, phi } from "./rule.js";

/**
 * The kernel convolved with the slope of a piecewise quadratic, at the fraction sigma of the step. A past step takes
 * the parabola through its ends and the next node, and the present step continues the last parabola. For a power
 * kernel at its own sigma that last curvature has no effect, and this is Alikhanov's L2-1 sigma formula.
 */
export class QuadraticRule implements MemoryRule {
  readonly loss: Float64Array;
  readonly write: Float64Array;
  readonly read: Float64Array;
  private readonly partLoss: Float64Array;
  /** What a unit of curvature in the last step left in each state. */
  private readonly bends: Float64Array;

  constructor(
    private readonly kernel: Exponentials,
    private readonly mesh: Mesh,
    private readonly sigma: number,
  ) {
    // One more state holds the last input.
    const count = kernel.rates.length + 1;
    [this.loss, this.write, this.read, this.partLoss, this.bends] = [0, 0, 0, 0, 0].map(() => new Float64Array(count));
    this.loss[count - 1] = this.write[count - 1] = 1;
  }

  fill(n: number): number {
    const { loss, write, read, partLoss, bends, sigma, mesh } = this;
    const { rates, weights } = this.kernel;
    const h = mesh.step(n);
    const before = n > 1 ? mesh.step(n - 1) : Infinity;
    // The curvature that this step's increment adds to the last parabola, and takes from its own.
    const added = 2 / (h * (before + h));
    const taken = 2 / (h * (h + mesh.step(n + 1)));
    fillLosses(rates, h, loss);
    fillLosses(rates, sigma * h, partLoss);
    let lead = 0;
    let presentBend = 0;
    for (let j = 0; j < rates.length; j++) {
      const z = rates[j] * h;
      const mean = phi(1, z, loss[j]);
      const part = sigma * phi(1, sigma * z, partLoss[j]);
      const bend = h * h * (phi(2, z, loss[j]) - mean / 2);
      read[j] = weights[j] * decay(sigma * z, partLoss[j]);
      write[j] = mean - taken * bend + added * bends[j] * decay(z, loss[j]);
      lead += weights[j] * part + added * bends[j] * read[j];
      presentBend += weights[j] * h * h * (sigma * sigma * phi(2, sigma * z, partLoss[j]) - part / 2);
      bends[j] = bend;
    }
    read[rates.length] = (-2 * presentBend) / (before * (before + h));
    return lead + added * presentBend;
  }
}
