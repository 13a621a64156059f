import { alongAxis } from "../../linear/apply-along.js";
import type { BatchLu } from "../../linear/batch-lu.js";
import { identityMatrix, multiply } from "../../linear/matrix.js";
import type { Matrix } from "../../linear/matrix-types.js";
import { countOf } from "../../system/tensor-product.js";
import { vanishes } from "../assemble.js";
import type { Conditions } from "./conditions.js";
import type { Decompositions } from "./decomposition.js";
import { ModalSolver, type ModalTerm } from "./modes.js";
import { choosePencil } from "./pencil.js";
import { AxisReduction } from "./reduction.js";
import type { SeparableTerm } from "./separable.js";

/** An unknown with its equation. */
export interface Member {
  readonly unknown: number;
  /** Where it starts in the state. */
  readonly offset: number;
  readonly shape: readonly number[];
  readonly conditions: Conditions;
  /** The slots of its equation along each axis. */
  readonly slots: readonly Int32Array[];
  readonly terms: readonly SeparableTerm[];
}

/** The equations of unknowns that share their modes on the first `reduced` axes, with homogeneous conditions. */
export class Group {
  private readonly terms: readonly SeparableTerm[];
  private readonly axes: readonly AxisReduction[];
  private readonly solver: ModalSolver;
  /** Each unknown's share of the small system of a mode. */
  private readonly shares = new Map<number, Share>();
  private readonly width: number;
  private readonly lines: number;
  private readonly blocks = new Map<SeparableTerm, { version: number; block: Float64Array }>();

  constructor(
    readonly members: readonly Member[],
    private readonly reduced: number,
    decompositions: Decompositions,
    batchOf: (count: number, size: number) => BatchLu,
  ) {
    const [{ shape, slots, conditions }] = members;
    this.lines = countOf(shape.slice(0, reduced));
    this.width = 0;
    for (const member of members) {
      const share = shareOf(member, reduced, this.lines, this.width);
      this.shares.set(member.unknown, share);
      this.width += share.slots.length;
    }
    this.terms = members.flatMap(({ terms }) => terms.filter(({ term }) => this.shares.has(term.unknown)));
    this.axes = slots.slice(0, reduced).map((along, axis) => {
      const basis = conditions.basis(axis);
      const pencil = choosePencil(this.terms.filter(isLive), axis, basis, along.length);
      return new AxisReduction(axis, pencil, basis, along, decompositions);
    });
    this.solver = new ModalSolver(this.axes, this.width, batchOf);
  }

  factor(): boolean {
    return this.solver.factor(this.terms.filter(isLive).map((term) => this.modalTerm(term)));
  }

  /** Adds to `x` the solution for the equations' rows of `residual`. */
  solve(residual: Float64Array, x: Float64Array): void {
    const { lines, solver } = this;
    const { values, stride } = solver;
    if (stride > this.width) values.fill(0);
    for (const { offset, size, start, slots } of this.shares.values()) {
      for (let line = 0; line < lines; line++) {
        const from = offset + line * size;
        for (let k = 0, to = line * stride + start; k < slots.length; k++) values[to + k] = residual[from + slots[k]];
      }
    }
    solver.solve();
    for (const { offset, start, slots, free, expand } of this.shares.values()) {
      for (let line = 0, to = 0; line < lines; line++) {
        for (let k = 0, from = line * stride + start; k < slots.length; k++) free[to++] = values[from + k];
      }
      const whole = expand();
      for (let i = 0; i < whole.length; i++) x[offset + i] += whole[i];
    }
  }

  private modalTerm(term: SeparableTerm): ModalTerm {
    const version = term.versions.at(this.reduced) ?? 0;
    let known = this.blocks.get(term);
    if (known?.version !== version) this.blocks.set(term, (known = { version, block: this.blockOf(term) }));
    return { amplitude: term.amplitude, spectra: this.axes.map((axis) => axis.spectrum(term)), block: known.block };
  }

  private blockOf(term: SeparableTerm): Float64Array {
    const { width, reduced, shares } = this;
    const top = shares.get(term.block.owner)!.start;
    const { start: left, basis } = shares.get(term.term.unknown)!;
    const whole = reduced < term.versions.length ? term.along(reduced) : identityMatrix(1);
    const { rows, columns, data } = basis ? multiply(whole, basis) : whole;
    if (rows === width && columns === width) return data;
    const block = new Float64Array(width * width);
    for (let r = 0; r < rows; r++) {
      for (let c = 0; c < columns; c++) block[(top + r) * width + left + c] = data[r * columns + c];
    }
    return block;
  }
}

interface Share {
  readonly offset: number;
  /** Its size along the axis that is not reduced, and its equation's slots there. */
  readonly size: number;
  readonly slots: Int32Array;
  /** Its first row and column in the small system. */
  readonly start: number;
  readonly basis: Matrix | undefined;
  /** Coordinates in `basis`, which `expand` turns into degrees of freedom. */
  readonly free: Float64Array;
  readonly expand: () => Float64Array;
}

function shareOf(member: Member, reduced: number, lines: number, start: number): Share {
  const size = member.shape.at(reduced) ?? 1;
  const slots = member.slots.at(reduced) ?? Int32Array.of(0);
  const basis = member.conditions.basis(reduced);
  const free = new Float64Array(lines * slots.length);
  const whole = basis ? new Float64Array(lines * size) : free;
  const apply = basis && alongAxis(basis, lines, 1);
  const expand = () => {
    apply?.(free, whole);
    return whole;
  };
  return { offset: member.offset, size, slots, start, basis, free, expand };
}

function isLive({ amplitude, term }: SeparableTerm): boolean {
  return amplitude !== 0 && !vanishes(term);
}
