import { copyIn, copyOut } from "../kernels/transfer.js";
import { heap, kernels, Reservation } from "../kernels/workspace.js";
import { DenseLu } from "./lu.js";
import { LARGEST_SMALL_SYSTEM } from "./small-lu.js";
import { TwistedLu } from "./twisted-lu.js";

interface Factors {
  factor(bands: Float64Array): boolean;
  solve(vector: Float64Array): void;
}

/** LU of a band matrix with partial pivoting. It lasts as long as the workspace that it was made in. */
export class BandedLu {
  private readonly general: Factors;
  private readonly twisted: TwistedLu | undefined;
  private isTwisted = false;

  constructor(
    readonly size: number,
    readonly lower: number,
    readonly upper: number,
  ) {
    const isSmall = size <= LARGEST_SMALL_SYSTEM;
    this.general = isSmall ? new SmallBand(size, lower, upper) : new BlockedBand(size, lower, upper);
    this.twisted = !isSmall && lower === 1 && upper === 1 ? new TwistedLu(size) : undefined;
  }

  /**
   * Entry (r, c) is bands[r * (lower + upper + 1) + c - r + lower]; places outside the matrix are not read.
   * False if a pivot is zero or not finite.
   */
  factor(bands: Float64Array): boolean {
    this.isTwisted = this.twisted?.factor(bands) ?? false;
    return this.isTwisted || this.general.factor(bands);
  }

  solve(vector: Float64Array): void {
    if (this.isTwisted) this.twisted?.solve(vector);
    else this.general.solve(vector);
  }
}

class SmallBand implements Factors {
  private readonly lu: DenseLu;
  private readonly dense: Float64Array;

  constructor(
    size: number,
    private readonly lower: number,
    private readonly upper: number,
  ) {
    this.lu = new DenseLu(size);
    this.dense = new Float64Array(size * size);
  }

  factor(bands: Float64Array): boolean {
    const { lu, dense, lower, upper } = this;
    for (let r = 0; r < lu.size; r++) {
      const last = Math.min(lu.size - 1, r + upper);
      for (let c = Math.max(0, r - lower); c <= last; c++)
        dense[r * lu.size + c] = bands[r * (lower + upper) + c + lower];
    }
    return lu.factor(dense);
  }

  solve(vector: Float64Array): void {
    this.lu.solve(vector);
  }
}

/** The work grows as the square of the lower band, so the unknowns are reversed when that is the wider one. */
class BlockedBand implements Factors {
  private readonly reversed: boolean;
  private readonly narrow: number;
  private readonly wide: number;
  /** The size, padded with rows of the identity to whole blocks of four. */
  private readonly padded: number;
  private readonly rowSize: number;
  /** The vector, then the rows and the records as the kernel takes them. */
  private readonly resident: Reservation;

  constructor(
    private readonly size: number,
    private readonly lower: number,
    private readonly upper: number,
  ) {
    this.reversed = lower > upper;
    this.narrow = Math.min(lower, upper, size - 1);
    this.wide = Math.min(Math.max(lower, upper), size - 1);
    this.padded = 4 * Math.ceil(size / 4);
    this.rowSize = 2 * this.narrow + this.wide + 7;
    this.resident = new Reservation(this.padded * (this.rowSize + 3));
  }

  factor(bands: Float64Array): boolean {
    const { size, lower, upper, reversed, narrow, wide, padded, rowSize } = this;
    const { bandedFactor, maxAbs } = kernels();
    const rows = this.resident.index + padded;
    const records = rows + padded * rowSize;
    const memory = heap().fill(0, rows, records);
    const direction = reversed ? -1 : 1;
    for (let r = 0; r < size; r++) {
      const from = (reversed ? size - 1 - r : r) * (lower + upper + 1) + lower;
      const to = rows + r * rowSize + narrow + 3;
      const last = Math.min(wide, size - 1 - r);
      for (let k = 0 - Math.min(narrow, r); k <= last; k++) memory[to + k] = bands[from + direction * k];
    }
    for (let r = size; r < padded; r++) memory[rows + r * rowSize + narrow + 3] = 1;
    // In a triangular matrix a bad entry never reaches a pivot.
    if (narrow === 0 && !Number.isFinite(maxAbs(padded * rowSize, rows))) return false;
    return bandedFactor(padded, narrow, wide, rows, records) !== 0;
  }

  solve(vector: Float64Array): void {
    const { size, reversed, padded } = this;
    const memory = heap();
    const x = this.resident.index;
    if (reversed) for (let i = 0; i < size; i++) memory[x + i] = vector[size - 1 - i];
    else copyIn(vector, x, size);
    for (let i = size; i < padded; i++) memory[x + i] = 0;
    kernels().bandedSolve(padded, this.narrow, this.wide, x + padded, x + padded * (this.rowSize + 1), x);
    if (reversed) for (let i = 0; i < size; i++) vector[size - 1 - i] = memory[x + i];
    else copyOut(x, vector, size);
  }
}
