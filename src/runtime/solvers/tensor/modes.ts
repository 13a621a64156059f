import { alongAxis } from "../../linear/apply-along.js";
import type { BatchLu } from "../../linear/batch-lu.js";
import { type Action, countOf } from "../../system/tensor-product.js";
import { realForms } from "../complex-blocks.js";
import { stridesOf } from "../layout.js";
import type { ComplexMatrix } from "./decomposition.js";
import type { AxisReduction, Spectrum } from "./reduction.js";

/** A term in the modes: a spectrum on each reduced axis, and a small square matrix on the rest. */
export interface ModalTerm {
  readonly amplitude: number;
  readonly spectra: readonly Spectrum[];
  readonly block: Float64Array;
}

/**
 * Solves a sum of modal terms: changes to the modes, solves a small system for each, and changes back. Where an axis
 * has a Schur form, a mode holds its real parts and then its imaginary parts, and the modes are solved last to first.
 */
export class ModalSolver {
  /** The numbers for each mode. */
  readonly stride: number;
  /** The right side going in and the solution coming out. */
  readonly values: Float64Array;
  private readonly isComplex: boolean;
  private readonly count: number;
  private readonly lu: BatchLu;
  private readonly modal: Float64Array;
  private readonly changes: { toModes: Action; fromModes: Action };
  private readonly pushed: Float64Array;
  private blocks: readonly Float64Array[] = [];
  private weights: Float64Array = new Float64Array(0);
  /** For each Schur axis, the weights of the blocks that its triangle multiplies. */
  private couplings: { axis: number; step: number; weights: Float64Array }[] = [];

  constructor(
    private readonly axes: readonly AxisReduction[],
    private readonly width: number,
    batchOf: (count: number, size: number) => BatchLu,
  ) {
    this.isComplex = axes.some(({ triangle }) => triangle);
    this.stride = this.isComplex ? 2 * width : width;
    this.count = countOf(axes.map(({ modes }) => modes));
    this.lu = batchOf(this.count, this.stride);
    this.values = new Float64Array(countOf(axes.map(({ right }) => right.real.rows)) * this.stride);
    this.modal = new Float64Array(this.count * this.stride);
    this.pushed = new Float64Array(this.stride);
    const spare = new Float64Array(axes.length > 1 ? this.values.length : 0);
    const between = [spare, axes.length > 2 ? spare.slice() : spare];
    this.changes = {
      toModes: this.change(
        axes.map(({ left }) => left),
        between,
      ),
      fromModes: this.change(
        axes.map(({ right }) => right),
        between,
      ),
    };
  }

  /** False if a mode is singular. */
  factor(terms: readonly ModalTerm[]): boolean {
    const { axes, isComplex, width } = this;
    this.blocks = terms.flatMap(({ block }) => (isComplex ? realForms(block, width) : [block]));
    if (this.weights.length !== this.count * this.blocks.length) {
      this.weights = new Float64Array(this.count * this.blocks.length);
      const steps = stridesOf(axes.map(({ modes }) => modes));
      this.couplings = axes.flatMap(({ triangle }, axis) =>
        triangle ? { axis, step: steps[axis], weights: this.weights.slice() } : [],
      );
    }
    for (const [index, term] of terms.entries()) {
      this.writeWeights(this.weights, index, term, -1);
      for (const { axis, weights } of this.couplings) this.writeWeights(weights, index, term, axis);
    }
    return terms.length > 0 && this.lu.factorCombinations(this.blocks, this.weights);
  }

  solve(): void {
    this.changes.toModes(this.values, this.modal);
    if (this.isComplex) this.substitute();
    else this.lu.solve(this.modal);
    this.changes.fromModes(this.modal, this.values);
  }

  /** The outer product of a term's spectra, with its slope in place of the spectrum on the axis `sloped`. */
  private writeWeights(weights: Float64Array, index: number, { amplitude, spectra }: ModalTerm, sloped: number): void {
    const { isComplex } = this;
    const step = this.blocks.length;
    let at = isComplex ? 2 * index : index;
    const visit = (axis: number, re: number, im: number): void => {
      const { real, imaginary, slope } = spectra[axis];
      for (let i = 0; i < real.length; i++) {
        const a = axis === sloped ? slope : real[i];
        const b = axis === sloped ? 0 : imaginary[i];
        if (axis + 1 < spectra.length) {
          visit(axis + 1, re * a - im * b, re * b + im * a);
          continue;
        }
        weights[at] = re * a - im * b;
        if (isComplex) weights[at + 1] = re * b + im * a;
        at += step;
      }
    };
    visit(0, amplitude, 0);
  }

  private substitute(): void {
    const { modal, stride, width, pushed, blocks } = this;
    for (let mode = this.count - 1; mode >= 0; mode--) {
      const at = mode * stride;
      this.lu.solveOne(mode, modal, at);
      for (const { axis, step, weights } of this.couplings) {
        const { modes, triangle } = this.axes[axis];
        const column = Math.floor(mode / step) % modes;
        if (!triangle || column === 0) continue;
        for (let r = 0; r < stride; r++) {
          let sum = 0;
          for (let k = 0; k < blocks.length; k++) {
            const block = blocks[k];
            let product = 0;
            for (let c = 0; c < stride; c++) product += block[r * stride + c] * modal[at + c];
            sum += weights[mode * blocks.length + k] * product;
          }
          pushed[r] = sum;
        }
        const { real, imaginary } = triangle;
        for (let w = 0; w < width; w++) {
          const re = pushed[w];
          const im = pushed[width + w];
          for (let row = 0, to = at - column * step * stride + w; row < column; row++, to += step * stride) {
            const a = real[column * modes + row];
            const b = imaginary[column * modes + row];
            modal[to] -= a * re - b * im;
            modal[to + width] -= a * im + b * re;
          }
        }
      }
    }
  }

  /** One matrix along each reduced axis in turn. */
  private change(matrices: readonly ComplexMatrix[], between: readonly Float64Array[]): Action {
    const { stride, width } = this;
    const sizes = matrices.map(({ real }) => real.columns);
    const stages = matrices.map(({ real, imaginary }, axis): Action => {
      const outer = countOf(sizes.slice(0, axis));
      const inner = countOf(sizes.slice(axis + 1)) * stride;
      sizes[axis] = real.rows;
      const applyReal = alongAxis(real, outer, inner);
      if (!imaginary) return applyReal;
      const applyImaginary = alongAxis(imaginary, outer, inner);
      const part = new Float64Array(outer * real.rows * inner);
      return (source, target) => {
        applyReal(source, target);
        applyImaginary(source, part);
        for (let at = 0; at < part.length; at += stride) {
          for (let w = at; w < at + width; w++) {
            target[w] -= part[w + width];
            target[w + width] += part[w];
          }
        }
      };
    });
    return (source, target) => {
      for (let k = 0; k < stages.length; k++) {
        stages[k](k === 0 ? source : between[(k - 1) % 2], k === stages.length - 1 ? target : between[k % 2]);
      }
    };
  }
}
