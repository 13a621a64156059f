import { isIdentity } from "../linear/matrix.js";
import type { AxisMatrix, Matrix } from "../linear/matrix-types.js";
import type { Block, Jacobian, Term } from "../system/jacobian.js";
import { countOf, tensorProduct } from "../system/tensor-product.js";
import { termAction } from "../system/term-action.js";
import { vanishes } from "./assemble.js";
import { notFinite } from "./conditioning.js";
import { offsetsOf, rowNumbers, slotLayout } from "./layout.js";
import { largest } from "./vectors.js";

/** A row's value below this part of the sum of its terms' sizes is rounding error. */
export const ROUNDING = 8 * Number.EPSILON;

/** Products with a Jacobian that is never assembled. */
export class JacobianAction {
  readonly offsets: readonly number[];
  readonly size: number;
  readonly blocks: readonly BlockAction[];
  /** For each unknown, and each row: the sum of the magnitudes of the row's entries on that unknown. */
  readonly rowSizes: readonly Float64Array[];
  private readonly peaks: Float64Array;

  constructor(readonly jacobian: Jacobian) {
    this.offsets = offsetsOf(jacobian);
    this.size = this.offsets[jacobian.shapes.length];
    this.blocks = jacobian.blocks.map((block) => new BlockAction(jacobian, block));
    this.rowSizes = jacobian.shapes.map(() => new Float64Array(this.size));
    this.peaks = new Float64Array(jacobian.shapes.length);
  }

  /** Reads the coefficients anew. */
  refresh(): void {
    for (const sizes of this.rowSizes) sizes.fill(0);
    for (const block of this.blocks) block.refresh(this.rowSizes);
  }

  apply(x: Float64Array, target: Float64Array): void {
    target.fill(0);
    for (const block of this.blocks) block.add(1, x, target);
    this.dropRounding(x, target);
  }

  /** Writes `rhs - J x`, and returns the largest ratio of a row's residual to the size of its terms. */
  residual(rhs: Float64Array, x: Float64Array, target: Float64Array): number {
    target.set(rhs);
    for (const block of this.blocks) block.add(-1, x, target);
    this.dropRounding(x, target);
    const [first] = this.rowSizes;
    const peak = this.peaks[0];
    let worst = 0;
    for (let row = 0; row < target.length; row++) {
      const miss = Math.abs(target[row]);
      if (miss <= worst * peak * first[row]) continue;
      worst = Math.max(worst, miss / this.rowScale(row));
    }
    return worst;
  }

  /** Conditions that hold to rounding get an exact zero, which a preconditioner can skip. */
  private dropRounding(x: Float64Array, target: Float64Array): void {
    const { peaks, offsets } = this;
    for (let u = 0; u < peaks.length; u++) peaks[u] = largest(x, offsets[u], offsets[u + 1]);
    for (const { block, rows } of this.blocks) {
      if (block.conditionAxis === undefined) continue;
      for (let i = 0; i < rows.length; i++) {
        if (Math.abs(target[rows[i]]) <= 0.5 * ROUNDING * this.rowScale(rows[i])) target[rows[i]] = 0;
      }
    }
  }

  private rowScale(row: number): number {
    let scale = 0;
    for (let u = 0; u < this.peaks.length; u++) scale += this.peaks[u] * this.rowSizes[u][row];
    return scale;
  }
}

export class BlockAction {
  /** The place of each of its rows in the residual. */
  readonly rows: Int32Array;
  private readonly terms;
  private readonly values: Float64Array;
  private readonly sum: Float64Array;
  private readonly tested: Float64Array;
  private readonly test;
  private readonly testSizes;

  constructor(
    jacobian: Jacobian,
    readonly block: Block,
  ) {
    const offsets = offsetsOf(jacobian);
    this.rows = rowNumbers(slotLayout(jacobian, block));
    this.terms = block.terms.map((term) => ({
      term,
      from: offsets[term.unknown],
      to: offsets[term.unknown + 1],
      isActive: true,
      action: termAction(withoutIdentities(term), jacobian.shapes[term.unknown], block.shape),
      leadingSizes: term.matrices.slice(0, -1).map(rowSums).reduce(outerProduct, Float64Array.of(1)),
      lastSizes: new Float64Array(block.shape[block.shape.length - 1]),
    }));
    this.values = new Float64Array(countOf(block.shape));
    this.sum = new Float64Array(this.values.length);
    const isTested = block.tests.some((test) => test);
    this.tested = isTested ? new Float64Array(this.rows.length) : this.sum;
    this.test = isTested ? tensorProduct(block.tests, block.shape) : undefined;
    this.testSizes = isTested ? tensorProduct(block.tests.map(magnitudes), block.shape) : undefined;
  }

  refresh(rowSizes: readonly Float64Array[]): void {
    const { sum, tested, rows } = this;
    for (let unknown = 0; unknown < rowSizes.length; unknown++) {
      sum.fill(0);
      for (const part of this.terms) {
        const { term, leadingSizes, lastSizes } = part;
        if (term.unknown !== unknown) continue;
        writeRowSums(term.matrices[term.matrices.length - 1], lastSizes);
        const total = vanishes(term) ? 0 : addSizes(sum, term.coefficient, leadingSizes, lastSizes);
        if (!Number.isFinite(total)) throw notFinite();
        part.isActive = total > 0;
      }
      this.testSizes?.(sum, tested);
      const sizes = rowSizes[unknown];
      for (let i = 0; i < rows.length; i++) sizes[rows[i]] += tested[i];
    }
  }

  /** Adds `weight` times its rows of `J x` to `target`. */
  add(weight: number, x: Float64Array, target: Float64Array): void {
    const { sum, values, tested, rows } = this;
    sum.fill(0);
    for (const { term, from, to, isActive, action } of this.terms) {
      if (!isActive) continue;
      action(to - from === x.length ? x : x.subarray(from, to), values);
      const { coefficient } = term;
      for (let p = 0; p < sum.length; p++) sum[p] += coefficient[p] * values[p];
    }
    this.test?.(sum, tested);
    for (let i = 0; i < rows.length; i++) target[rows[i]] += weight * tested[i];
  }
}

/** Only the last axis's matrices can change, so an identity on another axis stays one. */
function withoutIdentities({ matrices, pointwise }: Term) {
  const isFixed = (axis: number) => axis < matrices.length - 1;
  return { pointwise, matrices: matrices.map((m, axis) => (isFixed(axis) && isIdentity(m) ? undefined : m)) };
}

function addSizes(sum: Float64Array, coefficient: Float64Array, leading: Float64Array, last: Float64Array): number {
  let total = 0;
  for (let i = 0, p = 0; i < leading.length; i++) {
    for (let j = 0; j < last.length; j++, p++) {
      const size = Math.abs(coefficient[p]) * leading[i] * last[j];
      sum[p] += size;
      total += size;
    }
  }
  return total;
}

function outerProduct(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length * b.length);
  for (let i = 0, k = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) product[k++] = a[i] * b[j];
  return product;
}

function magnitudes(matrix: Matrix | undefined): Matrix | undefined {
  return matrix && { ...matrix, data: matrix.data.map(Math.abs) };
}

function rowSums(matrix: AxisMatrix): Float64Array {
  return writeRowSums(matrix, new Float64Array(matrix.rows));
}

/** The sum of magnitudes in each row; for a Toeplitz matrix, a bound on it. */
function writeRowSums(matrix: AxisMatrix, sums: Float64Array): Float64Array {
  const total = (values: Float64Array, from = 0, to = values.length) => {
    let sum = 0;
    for (let i = from; i < to; i++) sum += Math.abs(values[i]);
    return sum;
  };
  if (matrix.kind === "toeplitz") {
    sums.fill(total(matrix.diagonals));
    for (const { index, values } of matrix.edgeRows) sums[index] += total(values);
    for (const { values } of matrix.edgeColumns) for (let r = 0; r < sums.length; r++) sums[r] += Math.abs(values[r]);
    return sums;
  }
  const width = matrix.kind === "band" ? matrix.width : matrix.columns;
  for (let r = 0; r < sums.length; r++) sums[r] = total(matrix.data, r * width, (r + 1) * width);
  return sums;
}
