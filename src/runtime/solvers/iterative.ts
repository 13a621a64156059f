import { SolveError } from "../failure.js";
import type { Run } from "../run.js";
import type { Jacobian, LinearSolver } from "../system/jacobian.js";
import { JacobianAction, ROUNDING } from "./action.js";
import { estimateByIteration, judgeCondition } from "./conditioning.js";
import { denseSolver } from "./dense.js";
import { Gmres } from "./gmres.js";
import { EarlierSolutions } from "./recycling.js";
import { addScaled, largest } from "./vectors.js";

/** An approximate inverse of a Jacobian. */
export interface Preconditioner {
  /** Whether it may be the exact inverse, which is then worth trying first. */
  readonly mayBeExact: boolean;
  /** Follows the Jacobian, keeping what is dear to make. False if it is singular. */
  factor(): boolean;
  /** Makes everything anew. */
  renew?(): boolean;
  apply(residual: Float64Array, target: Float64Array): void;
}

const LARGEST_DENSE = 5000;
const MOST_ITERATIONS = 3000;
const SUSPECT_CONDITION = 1e11;

/** GMRES with a left preconditioner, so that its residual measures the error. Dense LU takes over where it fails. */
export class IterativeSolver implements LinearSolver {
  private readonly action: JacobianAction;
  private readonly preconditioner: Preconditioner;
  private readonly residual: Float64Array;
  private readonly error: Float64Array;
  private krylov: { gmres: Gmres; earlier: EarlierSolutions; step: Float64Array } | undefined;
  private dense: LinearSolver | undefined;
  private useDense: "no" | "this-matrix" | "always" = "no";
  private isExact: boolean;
  /** Whether the Jacobian has changed since the preconditioner was made anew. */
  private isStale = false;
  /** The iterations that a stale preconditioner may take. */
  private patience = 16;
  private factorings = 0;
  private solves = 0;
  private iterations = 0;

  constructor(
    private readonly jacobian: Jacobian,
    private readonly run: Run,
    precondition: (action: JacobianAction) => Preconditioner,
  ) {
    this.action = new JacobianAction(jacobian);
    this.preconditioner = precondition(this.action);
    this.isExact = this.preconditioner.mayBeExact;
    this.residual = new Float64Array(this.action.size);
    this.error = new Float64Array(this.action.size);
  }

  factor(): void {
    if (this.useDense === "always") return this.dense?.factor();
    this.useDense = "no";
    this.solves = this.iterations = 0;
    this.krylov?.earlier.clear();
    this.action.refresh();
    this.isStale = this.factorings > 0 && this.preconditioner.renew !== undefined;
    const isRegular = this.preconditioner.factor() || (this.isStale && this.renew());
    const isDue = this.factorings++ % 64 === 0;
    const condition = !isRegular ? Infinity : isDue ? this.estimateCondition() : 1;
    if (condition < SUSPECT_CONDITION) return;
    if (this.action.size <= LARGEST_DENSE) this.switchToDense("always");
    else judgeCondition(condition, this.jacobian, this.run);
  }

  solve(rhs: Float64Array, x: Float64Array, relative = 0, absolute = 0): void {
    if (this.useDense === "no" && this.isDenseCheaper()) this.switchToDense("this-matrix");
    if (this.useDense !== "no") return this.dense?.solve(rhs, x);
    const given = largest(rhs);
    if (given === 0 || !Number.isFinite(given)) return void x.fill(given === 0 ? 0 : NaN);
    this.solves++;
    if (this.iterate(rhs, x, Math.max(relative, ROUNDING), absolute)) return;
    if (this.action.size > LARGEST_DENSE) throw noConvergence(this.action.size);
    this.switchToDense("always");
    this.dense?.solve(rhs, x);
  }

  /** False if the iteration stalls. */
  private iterate(rhs: Float64Array, x: Float64Array, relative: number, absolute: number): boolean {
    const { action, preconditioner, residual, error } = this;
    const recycles = !this.isExact && this.solves > 1;
    let backward = Infinity;
    if (this.isExact) {
      preconditioner.apply(rhs, x);
      backward = action.residual(rhs, x, residual);
      if (backward <= ROUNDING) return true;
      this.isExact = backward < 1e-10;
      preconditioner.apply(residual, error);
      // A step of refinement squares the relative error.
      if (this.isExact && largest(error) <= 1e-9 * largest(x)) {
        addScaled(x, 1, error);
        return true;
      }
    } else {
      preconditioner.apply(rhs, error);
      if (recycles) this.krylovParts().earlier.project(error, x);
      else x.fill(0);
    }

    const end = this.iterations + Math.min(MOST_ITERATIONS, this.costOfDense());
    for (let before = Infinity, gain = 1, cycles = 0; ; cycles++) {
      const size = largest(error);
      const scale = largest(x) || size;
      const goal = Math.max(absolute, relative * scale);
      if (!Number.isFinite(size + scale)) return false;
      if (size * gain <= goal) {
        if (!recycles) addScaled(x, 1, error);
        return true;
      }
      if (size > before / 2 || this.iterations >= end) return backward < 1e3 * ROUNDING;

      const { gmres, earlier, step } = this.krylovParts();
      const limit = Math.min(end - this.iterations, this.isStale ? this.patience : Infinity);
      const cycle = gmres.solve(error, step, goal / size, limit);
      this.iterations += cycle.iterations;
      gain = Math.min(cycle.gain, 1e3);
      addScaled(x, 1, step);
      const isMet = cycle.reduction * size * cycle.gain <= Math.max(absolute, relative * largest(x));
      if (recycles && cycles === 0) {
        gmres.image(error);
        if (earlier.isFull) earlier.clear();
        else earlier.add(error, step);
      }
      if (cycle.iterations === 1 && cycle.reduction < 1e-10) this.isExact = preconditioner.mayBeExact;
      // Far above rounding, the residual that GMRES keeps is the true one.
      if (isMet && goal > 1e-9 * Math.max(size, largest(step))) return true;

      backward = action.residual(rhs, x, residual);
      if (backward <= ROUNDING && cycle.iterations < limit) return true;
      before = size;
      if (this.isStale && cycle.iterations >= limit) {
        if (!this.renew()) return false;
        before = Infinity;
      }
      preconditioner.apply(residual, error);
    }
  }

  private krylovParts() {
    if (this.krylov) return this.krylov;
    const { action, preconditioner, residual, run } = this;
    let products = 0;
    const gmres = new Gmres(action.size, (source, target) => {
      if (++products % 8 === 0) run.checkpoint();
      action.apply(source, residual);
      preconditioner.apply(residual, target);
    });
    return (this.krylov = { gmres, earlier: new EarlierSolutions(action.size), step: new Float64Array(action.size) });
  }

  private renew(): boolean {
    this.isStale = false;
    this.patience = Math.min(100, 1.5 * this.patience);
    this.krylov?.earlier.clear();
    return this.preconditioner.renew?.() ?? false;
  }

  /** The iterations that cost about as much as a dense factorisation. */
  private costOfDense(): number {
    const { size } = this.action;
    return size > LARGEST_DENSE ? Infinity : Math.ceil(40 + size / 10 + (size * size) / 1500);
  }

  /** True once the iterations on this matrix have cost a factorisation, and more than its solves would. */
  private isDenseCheaper(): boolean {
    return this.iterations > this.costOfDense() + (this.solves * this.action.size) / 150;
  }

  private switchToDense(extent: "this-matrix" | "always"): void {
    this.useDense = extent;
    (this.dense ??= denseSolver(this.jacobian, this.run)).factor();
  }

  /** Inverse iteration with the preconditioner, on the equations' rows scaled to unit size. */
  private estimateCondition(): number {
    const { action, residual, error } = this;
    return estimateByIteration(error, () => {
      residual.fill(0);
      for (const { block, rows } of action.blocks) {
        if (block.conditionAxis !== undefined) continue;
        const sizes = action.rowSizes[block.owner];
        for (let i = 0; i < rows.length; i++) residual[rows[i]] = error[rows[i]] * sizes[rows[i]];
      }
      this.preconditioner.apply(residual, error);
    });
  }
}

function noConvergence(size: number): SolveError {
  return new SolveError(
    "no-convergence",
    `the iterative solve of ${size} unknowns stalled, and the system is too large for a direct solve`,
    `the problem may be singular or near a resonance; lower n until there are at most ${LARGEST_DENSE} unknowns, or march in time`,
  );
}
