import type { Mesh } from "../mesh.js";
import type { Kernel, Lags } from "./exponentials.js";

/** A kernel's exponentials on a mesh. As the steps grow the fastest are given up, and the others keep their places. */
export class LiveKernel {
  readonly rates: Float64Array;
  /** One for each rate that is still in use. */
  weights: Float64Array;
  private readonly lags: Lags;
  private nextLook: number;

  /** Lags are as short as the part `reach` of a step. */
  constructor(
    private readonly kernel: Kernel,
    private readonly mesh: Mesh,
    degree: number,
    private readonly reach = 1,
  ) {
    this.lags = { shortest: reach * mesh.shortest, longest: mesh.offset(mesh.steps), degree };
    ({ rates: this.rates, weights: this.weights } = kernel(this.lags));
    this.nextLook = mesh.growing ? 8 : Infinity;
  }

  /** The number of exponentials in use at step n. */
  countAt(n: number): number {
    if (n >= this.nextLook) {
      this.nextLook = 2 * n;
      const { rates, weights } = this.kernel({ ...this.lags, shortest: this.reach * this.mesh.step(n - 2) });
      if (rates.length < this.weights.length && rates.every((rate, j) => rate === this.rates[j]))
        this.weights = weights;
    }
    return this.weights.length;
  }
}
