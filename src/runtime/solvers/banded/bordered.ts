import { BandedLu } from "../../linear/banded-lu.js";
import { DenseLu } from "../../linear/lu.js";
import type { Storage } from "../assemble.js";
import { notFinite } from "../conditioning.js";
import { requireRoom } from "../limits.js";
import { addScaled, inner } from "../vectors.js";
import type { Pattern } from "./pattern.js";

/**
 * A band matrix with a few full rows, in the interleaved order. The band has unit rows in their place; a small dense
 * system then finds the values to give those unit rows so that the full ones hold.
 */
export class BorderedBand {
  readonly storage: Storage;
  /** What makes each row's magnitudes sum to 1. */
  readonly rowScales: Float64Array;
  /** Whether the factors are of the scaled rows. */
  isScaled = true;
  private readonly lu: BandedLu;
  private readonly full: readonly { place: number; row: Float64Array; response: Float64Array }[];
  private readonly border: DenseLu | undefined;
  private readonly borderEntries: Float64Array;
  private readonly borderValues: Float64Array;

  /** `isFull` is given how far a row reaches from the diagonal. */
  constructor({ places, below, above }: Pattern, isFull: (reach: number) => boolean) {
    const size = places.length;
    const fullRows: number[] = [];
    let lower = 0;
    let upper = 0;
    for (let row = 0; row < size; row++) {
      if (isFull(Math.max(below[row], above[row]))) fullRows.push(row);
      else {
        lower = Math.max(lower, below[row]);
        upper = Math.max(upper, above[row]);
      }
    }
    const bandSize = size * (lower + upper + 1);
    requireRoom(bandSize + fullRows.length * size, size);
    const data = new Float64Array(bandSize + fullRows.length * size);
    const rows = places.map((place) => place * (lower + upper) + lower);
    this.full = fullRows.map((row, index) => {
      rows[row] = bandSize + index * size;
      return { place: places[row], row: data.subarray(rows[row], rows[row] + size), response: new Float64Array(size) };
    });
    this.storage = { data, rows, columns: places };
    this.rowScales = new Float64Array(size);
    this.lu = new BandedLu(size, lower, upper);
    this.border = fullRows.length > 0 ? new DenseLu(fullRows.length) : undefined;
    this.borderEntries = new Float64Array(fullRows.length ** 2);
    this.borderValues = new Float64Array(fullRows.length);
  }

  get hasBorder(): boolean {
    return this.border !== undefined;
  }

  /** Factors what is in `storage`. False if it is singular. */
  factor(): boolean {
    const { lu, full, borderEntries, rowScales } = this;
    const { data } = this.storage;
    for (const { place } of full) data[place * (lu.lower + lu.upper + 1) + lu.lower] = 1;
    this.scaleBand();
    if (!lu.factor(data)) return false;
    for (const { place, row, response } of full) {
      const sum = row.reduce((total, value) => total + Math.abs(value), 0);
      if (!Number.isFinite(sum)) throw notFinite();
      rowScales[place] = 1 / sum;
      for (let c = 0; c < row.length; c++) row[c] /= sum;
      response.fill(0)[place] = 1;
      lu.solve(response);
    }
    for (let i = 0, at = 0; i < full.length; i++) {
      for (const { response } of full) borderEntries[at++] = inner(full[i].row, response);
    }
    return this.border?.factor(borderEntries) ?? true;
  }

  /** In place. The right side must be scaled if the rows are. */
  solve(vector: Float64Array): void {
    const { full, border, borderValues } = this;
    if (!border) return this.lu.solve(vector);
    for (let i = 0; i < full.length; i++) {
      borderValues[i] = vector[full[i].place];
      vector[full[i].place] = 0;
    }
    this.lu.solve(vector);
    for (let i = 0; i < full.length; i++) borderValues[i] -= inner(full[i].row, vector);
    border.solve(borderValues);
    for (let i = 0; i < full.length; i++) addScaled(vector, borderValues[i], full[i].response);
  }

  /** Multiplies each entry of `vector` by the sum of magnitudes in its column of the scaled matrix. */
  timesColumnSizes(vector: Float64Array): void {
    const { size, lower, upper } = this.lu;
    const { data } = this.storage;
    for (let c = 0; c < size; c++) {
      let sum = 0;
      for (let r = Math.max(0, c - upper), last = Math.min(size - 1, c + lower); r <= last; r++) {
        sum += Math.abs(data[r * (lower + upper) + lower + c]) * (this.isScaled ? 1 : this.rowScales[r]);
      }
      vector[c] *= sum;
    }
  }

  /** A dominant tridiagonal matrix is factored without row exchanges, so the scale of its rows does not matter. */
  private scaleBand(): void {
    const { size, lower, upper } = this.lu;
    const { rowScales } = this;
    const { data } = this.storage;
    const width = lower + upper + 1;
    let isDominant = lower === 1 && upper === 1 && size > 4 && !this.border;
    for (let r = 0, at = 0; r < size; r++, at += width) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += Math.abs(data[at + k]);
      if (!Number.isFinite(sum)) throw notFinite();
      rowScales[r] = sum > 0 ? 1 / sum : 1;
      if (!isDominant) continue;
      const diagonal = Math.abs(data[at + 1]);
      isDominant =
        sum <= 2.000000001 * diagonal && Math.max(Math.abs(data[at]), Math.abs(data[at + 2])) <= 0.75 * diagonal;
    }
    this.isScaled = !isDominant;
    if (isDominant) return;
    for (let r = 0, at = 0; r < size; r++) for (let k = 0; k < width; k++) data[at++] *= rowScales[r];
  }
}
