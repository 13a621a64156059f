import type { Matrix } from "../../linear/matrix-types.js";

const CAPACITY = 96;
const near = (p: number, q: number) => Math.abs(p - q) <= 4e-15 * Math.abs(p);

/** Matrices that depend on three numbers, which geometric and even meshes repeat up to rounding. */
export class ShapeCache {
  private readonly entries: { a: number; b: number; c: number; matrix: Matrix }[] = [];
  private oldest = 0;

  get(a: number, b: number, c: number, make: () => Matrix): Matrix {
    for (const entry of this.entries) {
      if (near(a, entry.a) && near(b, entry.b) && near(c, entry.c)) return entry.matrix;
    }
    const matrix = make();
    this.entries[this.oldest] = { a, b, c, matrix };
    this.oldest = (this.oldest + 1) % CAPACITY;
    return matrix;
  }
}
