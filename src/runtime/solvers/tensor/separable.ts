import { multiply, toDense } from "../../linear/matrix.js";
import type { Matrix } from "../../linear/matrix-types.js";
import type { Block, Term } from "../../system/jacobian.js";
import { stridesOf } from "../layout.js";
import { inner } from "../vectors.js";

/** Factors that differ by less than this are the same. */
const SAME = 1e-14;

/** A term as `amplitude` times a Kronecker product, its coefficient fitted by a product of one factor for each axis. */
export class SeparableTerm {
  amplitude = 0;
  /** For each axis, a count of the changes to its matrix. */
  readonly versions: number[];
  private readonly factors: Float64Array[];
  private readonly matrices: (Matrix | undefined)[];
  private readonly seenCoefficient: Float64Array;
  private readonly seenLast: Float64Array | undefined;

  constructor(
    readonly block: Block,
    readonly term: Term,
  ) {
    this.versions = block.shape.map(() => 0);
    this.factors = block.shape.map((points) => new Float64Array(points).fill(1));
    this.matrices = block.shape.map(() => undefined);
    this.seenCoefficient = new Float64Array(term.coefficient.length);
    const last = term.matrices[term.matrices.length - 1];
    this.seenLast = last.kind === "dense" ? last.data.slice() : undefined;
  }

  /** Follows the term, and tells whether it has changed. */
  update(): boolean {
    const { coefficient, matrices } = this.term;
    const last = matrices[matrices.length - 1];
    const hasMoved = last.kind === "dense" && this.seenLast !== undefined && follow(this.seenLast, last.data);
    if (hasMoved) this.touch(matrices.length - 1);
    if (!follow(this.seenCoefficient, coefficient)) return hasMoved;
    const { amplitude, factors } = fitProduct(coefficient, this.block.shape);
    this.amplitude = amplitude;
    for (const [axis, factor] of factors.entries()) {
      const known = this.factors[axis];
      if (factor.every((value, p) => Math.abs(value - known[p]) <= SAME * Math.abs(value))) continue;
      this.factors[axis] = factor;
      this.touch(axis);
    }
    return true;
  }

  /** Its matrix on one axis, from degrees of freedom to rows. Do not modify it. */
  along(axis: number): Matrix {
    return (this.matrices[axis] ??= this.weighted(axis, this.factors[axis]));
  }

  /** The same, but without a factor that vanishes or changes sign. */
  regularAlong(axis: number): Matrix {
    const isRegular = this.factors[axis].every((value) => value > 1e-12);
    return isRegular ? this.along(axis) : this.weighted(axis, undefined);
  }

  /** How many times `other` it holds on all axes but one, by projection. Both must be of one block and unknown. */
  multipleOf(other: SeparableTerm, except: number): number {
    let multiple = this.amplitude;
    for (let axis = 0; axis < this.factors.length && other !== this; axis++) {
      if (axis === except) continue;
      const { data } = other.along(axis);
      multiple *= inner(this.along(axis).data, data) / inner(data, data);
    }
    return multiple;
  }

  private touch(axis: number): void {
    this.versions[axis]++;
    this.matrices[axis] = undefined;
  }

  private weighted(axis: number, factor: Float64Array | undefined): Matrix {
    let matrix = toDense(this.term.matrices[axis]);
    if (factor?.some((value) => value !== 1)) {
      const { rows, columns } = matrix;
      const data = matrix.data.slice();
      for (let r = 0, at = 0; r < rows; r++) for (let c = 0; c < columns; c++) data[at++] *= factor[r];
      matrix = { kind: "dense", rows, columns, data };
    }
    const test = this.block.tests[axis];
    return test ? multiply(test, matrix) : matrix;
  }
}

/** Copies `values` to `seen`, and tells whether they differed. */
function follow(seen: Float64Array, values: Float64Array): boolean {
  for (let i = 0; i < seen.length; i++) {
    if (seen[i] === values[i]) continue;
    seen.set(values);
    return true;
  }
  return false;
}

/**
 * The product of a tensor's marginal sums, signed as the fibres through its largest entry are. It is exact for a
 * product, and keeps a positive coefficient positive. Each factor has a mean magnitude near 1.
 */
function fitProduct(values: Float64Array, shape: readonly number[]): { amplitude: number; factors: Float64Array[] } {
  let peak = 0;
  let total = 0;
  let isConstant = true;
  for (let p = 0, most = 0; p < values.length; p++) {
    const size = Math.abs(values[p]);
    total += size;
    if (values[p] !== values[0]) isConstant = false;
    if (size <= most) continue;
    most = size;
    peak = p;
  }
  if (isConstant) return { amplitude: values[0], factors: shape.map((size) => new Float64Array(size).fill(1)) };

  const sign = Math.sign(values[peak]);
  const strides = stridesOf(shape);
  const signs = shape.map((size, axis) => {
    const start = peak - (Math.floor(peak / strides[axis]) % size) * strides[axis];
    return new Float64Array(size).map((_, i) => (values[start + i * strides[axis]] * sign < 0 ? -1 : 1));
  });
  const sums = shape.map((size) => new Float64Array(size));
  const last = shape.length - 1;
  const gather = (axis: number, at: number, outerSign: number): number => {
    const own = signs[axis];
    const marginal = sums[axis];
    let sum = 0;
    for (let i = 0; i < own.length; i++) {
      const s = outerSign * own[i];
      const part = axis === last ? s * values[at + i] : gather(axis + 1, at + i * strides[axis], s);
      marginal[i] += part;
      sum += part;
    }
    return sum;
  };
  gather(0, 0, sign);
  return {
    amplitude: (sign * total) / values.length,
    factors: sums.map((marginal, axis) => marginal.map((sum, i) => (signs[axis][i] * sum * shape[axis]) / total)),
  };
}
