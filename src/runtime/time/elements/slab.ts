import type { Matrix } from "../../linear/matrix-types.js";

const CHUNK = 4096;

/** Hands out small arrays of zeros as parts of larger ones: a buffer for each would cost more than its arithmetic. */
export class Slab {
  private chunk = new Float64Array(0);
  private used = 0;

  array(length: number): Float64Array {
    if (length > CHUNK / 4) return new Float64Array(length);
    if (this.used + length > this.chunk.length) {
      this.chunk = new Float64Array(CHUNK);
      this.used = 0;
    }
    return new Float64Array(this.chunk.buffer, 8 * ((this.used += length) - length), length);
  }

  matrix(rows: number, columns: number): Matrix {
    return { kind: "dense", rows, columns, data: this.array(rows * columns) };
  }
}
