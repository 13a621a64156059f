import { fftSize } from "../../linear/fft.js";
import { DenseLu } from "../../linear/lu.js";
import { countOf } from "../../system/tensor-product.js";
import type { BlockAction, JacobianAction } from "../action.js";
import { vanishes } from "../assemble.js";
import type { Preconditioner } from "../iterative.js";
import { addScaled, largest } from "../vectors.js";
import { chooseAnchors, hat } from "./anchors.js";
import { circulantInverse, type CirculantInverse } from "./circulant.js";
import { FrozenTerm } from "./frozen-term.js";

/** The degrees of freedom along the grid, for one index on every other axis. */
interface Line {
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

/**
 * Solves on a circle that holds the grid, with the coefficients frozen at a few anchors and the answers blended.
 * Sources in the slots of the grid's conditions then make those hold (the capacitance method).
 */
export class CirculantPreconditioner implements Preconditioner {
  readonly mayBeExact = false;
  private readonly nodes: number;
  private readonly period: number;
  private readonly lines: readonly Line[];
  private readonly terms: readonly FrozenTerm[];
  private readonly inverses: CirculantInverse[] = [];
  private hats: Float64Array[] = [];
  /** For each row, what brings it to unit size; 0 for a condition at an end of the grid. */
  private readonly rowScales: Float64Array;
  private readonly source: Float64Array[];
  private readonly target: Float64Array[];
  private readonly ends: readonly BlockAction[];
  private readonly endRows: readonly number[];
  private readonly responses: readonly Float64Array[];
  private readonly capacitance: DenseLu | undefined;
  private readonly endScales: Float64Array;
  private readonly endValues: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly action: JacobianAction,
    private readonly axis: number,
  ) {
    const { jacobian, offsets, size } = action;
    this.nodes = Math.max(...jacobian.shapes.map((shape) => shape[axis]));
    this.period = fftSize(Math.ceil(1.2 * this.nodes));
    this.lines = jacobian.shapes.flatMap((shape, unknown) => {
      const step = countOf(shape.slice(axis + 1));
      const count = shape[axis];
      return Array.from({ length: countOf(shape) / count }, (_, k) => {
        return { start: offsets[unknown] + Math.floor(k / step) * count * step + (k % step), step, count };
      });
    });
    this.terms = jacobian.blocks
      .filter(({ conditionAxis }) => conditionAxis !== axis)
      .flatMap((block) => block.terms.map((term) => new FrozenTerm(jacobian, block, term, axis, this.period)));
    this.rowScales = new Float64Array(size);
    this.work = new Float64Array(size);
    this.source = this.lines.map(() => new Float64Array(this.nodes));
    this.target = this.lines.map(() => new Float64Array(this.nodes));
    this.ends = action.blocks.filter(({ block }) => block.conditionAxis === axis);
    this.endRows = this.ends.flatMap(({ rows }) => [...rows]);
    this.responses = this.endRows.map(() => new Float64Array(size));
    this.capacitance = this.endRows.length > 0 ? new DenseLu(this.endRows.length) : undefined;
    this.endScales = new Float64Array(this.endRows.length);
    this.endValues = new Float64Array(this.endRows.length);
  }

  factor(): boolean {
    const { lines, nodes, period } = this;
    const terms = this.terms.filter(({ term }) => !vanishes(term));
    if (terms.length === 0) return false;
    const scaleAt = this.scaleRows();
    const frozenAt = (term: FrozenTerm, node: number) => term.blockAt(node, scaleAt(term, node));
    const anchors = chooseAnchors(
      terms,
      nodes,
      (term, node) => terms[term].weightAt(node) * scaleAt(terms[term], node),
    );
    this.hats = anchors.map((_, index) => new Float64Array(nodes).map((_, node) => hat(anchors, index, node)));
    const symbols = terms.map(({ symbol }) => symbol);
    const isRegular = anchors.every((node, index) => {
      const blocks = terms.map((term) => frozenAt(term, node));
      return (this.inverses[index] ??= circulantInverse(period, lines.length)).factor(symbols, blocks);
    });
    return isRegular && this.factorEnds();
  }

  apply(residual: Float64Array, x: Float64Array): void {
    const { endRows, endValues, endScales, work, responses } = this;
    this.solveOnCircle(residual, this.rowScales, x);
    if (!this.capacitance) return;
    this.readEnds(x);
    for (let i = 0; i < endRows.length; i++) endValues[i] = (residual[endRows[i]] - work[endRows[i]]) * endScales[i];
    this.capacitance.solve(endValues);
    for (let i = 0; i < endRows.length; i++) addScaled(x, endValues[i], responses[i]);
  }

  /** Gives the rows of a block at a node one scale. Returns the scale of a term's rows near a node. */
  private scaleRows(): (term: FrozenTerm, node: number) => number {
    const { action, axis, rowScales } = this;
    const scales = new Map(
      action.blocks
        .filter((part) => !this.ends.includes(part))
        .map(({ block, rows }) => {
          const points = block.slots[axis].length;
          const inner = countOf(block.slots.slice(axis + 1).map(({ length }) => length));
          const pointOf = (i: number) => Math.floor(i / inner) % points;
          const sums = new Float64Array(points);
          for (const sizes of action.rowSizes) for (let i = 0; i < rows.length; i++) sums[pointOf(i)] += sizes[rows[i]];
          const along = sums.map((sum) => (sum > 0 ? 1 / sum : 1));
          for (let i = 0; i < rows.length; i++) rowScales[rows[i]] = along[pointOf(i)];
          return [block, along];
        }),
    );
    return (term, node) => scales.get(term.block)![term.pointAt(node)];
  }

  private factorEnds(): boolean {
    const { endRows, responses, endScales, work } = this;
    const count = endRows.length;
    const entries = new Float64Array(count * count);
    for (const [column, response] of responses.entries()) {
      work.fill(0)[endRows[column]] = 1;
      this.solveOnCircle(work, work, response);
      this.readEnds(response);
      for (let i = 0; i < count; i++) entries[i * count + column] = work[endRows[i]];
    }
    for (let i = 0; i < count; i++) {
      endScales[i] = 1 / largest(entries, i * count, (i + 1) * count);
      for (let j = 0; j < count; j++) entries[i * count + j] *= endScales[i];
    }
    return this.capacitance?.factor(entries) ?? true;
  }

  /** Leaves the conditions' values on `x` in their rows of `work`. */
  private readEnds(x: Float64Array): void {
    for (const row of this.endRows) this.work[row] = 0;
    for (const end of this.ends) end.add(1, x, this.work);
  }

  private solveOnCircle(residual: Float64Array, scales: Float64Array, x: Float64Array): void {
    const { lines, source, target, hats } = this;
    for (let line = 0; line < lines.length; line++) {
      const { start, step, count } = lines[line];
      const values = source[line];
      for (let i = 0, at = start; i < count; i++, at += step) values[i] = residual[at] * scales[at];
    }
    x.fill(0);
    for (let anchor = 0; anchor < hats.length; anchor++) {
      this.inverses[anchor].solve(source, target);
      const weights = hats[anchor];
      for (let line = 0; line < lines.length; line++) {
        const { start, step, count } = lines[line];
        const values = target[line];
        for (let i = 0, at = start; i < count; i++, at += step) x[at] += weights[i] * values[i];
      }
    }
  }
}
