import { copyIn, copyOut } from "../kernels/transfer.js";
import { heap, kernels, Reservation, scratch } from "../kernels/workspace.js";

/**
 * Earlier solutions of one system, with orthonormal images (Fischer's projection). The right sides of a smooth
 * evolution lie near a space of few dimensions, so that most steps need few iterations or none.
 */
export class EarlierSolutions {
  /** Each holds an image, then its solution. */
  private readonly pairs: Reservation[] = [];
  private readonly capacity: number;
  private count = 0;

  constructor(private readonly size: number) {
    this.capacity = Math.min(48, Math.floor(2 ** 23 / size));
  }

  get isFull(): boolean {
    return this.count >= this.capacity;
  }

  clear(): void {
    this.count = 0;
  }

  /** Takes from `rhs` the part that is already solved, and writes that part's solution to `x`. */
  project(rhs: Float64Array, x: Float64Array): void {
    const { size } = this;
    const work = scratch(2 * size);
    copyIn(rhs, work, size);
    heap().fill(0, work + size, work + 2 * size);
    this.orthogonalise(work);
    copyOut(work, rhs, size);
    kernels().scale(size, -1, work + size);
    copyOut(work + size, x, size);
  }

  add(image: Float64Array, solution: Float64Array): void {
    if (this.isFull) return;
    const { size } = this;
    const { dot, scale, maxAbs } = kernels();
    const { index } = (this.pairs[this.count] ??= new Reservation(2 * size));
    copyIn(image, index, size);
    copyIn(solution, index + size, size);
    scale(2 * size, 1 / maxAbs(size, index), index);
    this.orthogonalise(index);
    const norm = Math.sqrt(dot(size, index, index));
    // What is left after much cancellation is mostly rounding error.
    if (!(norm > 1e-2)) return;
    scale(2 * size, 1 / norm, index);
    this.count++;
  }

  private orthogonalise(pair: number): void {
    const { size } = this;
    const { dot, axpy } = kernels();
    for (let i = 0; i < this.count; i++) {
      const { index } = this.pairs[i];
      axpy(2 * size, -dot(size, index, pair), index, pair);
    }
  }
}
