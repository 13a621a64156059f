import type { Matrix } from "../../linear/matrix-types.js";
import { multiply } from "../../linear/matrix.js";
import type { Operator } from "../../operator.js";
import type { Axis, ConditionShape, Discretisation, Interval, Sample } from "../axis.js";
import type { Basis, Family } from "./bases.js";
import { FunctionSpace } from "./function-space.js";
import { integratedRules } from "./integrated.js";
import { familyNodes, warnOfReach } from "./nodes.js";
import { operatorMatrix, valueMatrix } from "./operator-matrix.js";
import { orthonormalModes } from "./polynomials.js";
import { projectedMatrix } from "./projection.js";
import { freeSlots, layOut, type Layout, perRun } from "./slots.js";
import { type Constraint, testFunctions } from "./test-functions.js";
import { analysisMatrix, modeSpace, type SingularEnds, weightRule } from "./weight-rule.js";

export interface ModalOptions {
  readonly n: number;
  /** `separate` projects each coefficient and each operator's result on the basis before they are multiplied. */
  readonly product?: "fused" | "separate";
  /** The ends at which the equation or its data may not be smooth. */
  readonly singular?: SingularEnds;
}

export interface LeastSquaresOptions extends Omit<ModalOptions, "product"> {
  readonly test: Basis;
}

/** Which of the taken conditions the test functions meet. */
type Choice = (taken: readonly ConditionShape[]) => boolean;

/** Makes the residual orthogonal to the lowest modes. */
export function tau(interval: Interval, basis: Basis, options: ModalOptions): Discretisation {
  return modal(interval, basis, basis, options, () => false);
}

/**
 * Makes the residual orthogonal to the functions that meet the homogeneous conditions. With every condition at one
 * end, as in time, those tests are unstable, and the lowest modes take their place.
 */
export function galerkin(interval: Interval, basis: Basis, options: ModalOptions): Discretisation {
  const atBothEnds: Choice = (all) => interval.hi === Infinity || all.some(({ end }) => end !== all[0].end);
  return modal(interval, basis, basis, options, atBothEnds);
}

/** Minimises the residual's coefficients on the lowest n modes of another basis. */
export function leastSquares(interval: Interval, basis: Basis, options: LeastSquaresOptions): Discretisation {
  return modal(interval, basis, options.test, options, () => false, options.n);
}

function modal(
  interval: Interval,
  basis: Basis,
  testBasis: Basis,
  options: ModalOptions,
  constrained: Choice,
  leastRows = 0,
): Discretisation {
  const { n, singular = { lo: false, hi: false } } = options;
  const separate = options.product === "separate";
  const sharedTests = perRun<ReturnType<typeof setUpTests>>();
  const sharedSpace = perRun<FunctionSpace>();
  return (conditions, run) => {
    const family = basis(interval, n);
    const layout = layOut(family, conditions);
    const ends = { lo: singular.lo || family.coordinate.power !== 1, hi: singular.hi };
    const tests = sharedTests(run, "", () => setUpTests(family, testBasis(interval, n), ends, separate));
    const space = sharedSpace(
      run,
      layout.lifts.join(),
      () => new FunctionSpace(family, orthonormalModes(family), layout.lifts),
    );
    warnOfReach(tests.family, tests.points, run);
    const axis: Axis = {
      name: interval.name,
      lo: interval.lo,
      hi: interval.hi,
      size: space.size,
      nodes: tests.nodes,
      outputAtNodes: false,
      slots: layout.slots,
      ownsSlot: layout.ownsSlot,
      sample(taken, role) {
        const free = freeSlots(n, layout, taken);
        const rows = role === "equation" && free.length > 0 ? Math.max(free.length, leastRows) : free.length;
        const constraints = constraintsOf(tests.family, conditions, layout, taken, constrained(conditions));
        const functions = testFunctions(tests.family, rows, rows > free.length ? [] : constraints);
        const slots = Int32Array.from({ length: rows }, (_, row) => free[Math.min(row, free.length - 1)]);
        return { points: tests.points, slots, test: multiply(functions, tests.analysis) };
      },
      matrix: (operator, points) => operatorMatrix(space, operator, points),
      interpolation: (points) => valueMatrix(space, points),
      integratedSample: tests.integratedSample,
    };
    if (!separate) return axis;
    return { ...axis, matrix: (operator, points) => separateMatrix(space, operator, points), project: tests.project };
  };
}

function setUpTests(trial: Family, family: Family, singular: SingularEnds, separate: boolean) {
  const modes = modeSpace(family);
  const rule = weightRule(family, singular);
  const analysis = analysisMatrix(modes, rule);
  /** By the points of a sample: from values there to coefficients. */
  const analyses = new Map<Float64Array, Matrix>([[rule.points, analysis]]);
  return {
    family,
    nodes: familyNodes(trial, !trial.jacobi, false),
    points: rule.points,
    analysis,
    integratedSample(order: number) {
      const { plain, integrated } = integratedRules(modes, order);
      analyses.set(plain.points, plain.test);
      const slots = Int32Array.from({ length: modes.size }, (_, slot) => slot);
      if (!separate) return { plain: { ...plain, slots }, integrated: { ...integrated, slots } };
      // The operational matrix of the integral acts on what is left after truncation.
      const test = multiply(multiply(integrated.test, valueMatrix(modes, integrated.points)), plain.test);
      return { plain: { ...plain, slots }, integrated: { points: plain.points, test, slots } };
    },
    project(values: Float64Array, { points }: Sample): Float64Array {
      const toModes = analyses.get(points)!;
      const coefficients = multiply(toModes, { kind: "dense", rows: values.length, columns: 1, data: values });
      return multiply(valueMatrix(modes, points), coefficients).data;
    },
  };
}

/**
 * A nonlocal condition makes the tests vanish at the end that it takes, under every method: the lowest mode would
 * repeat an integral condition.
 */
function constraintsOf(
  family: Family,
  conditions: readonly ConditionShape[],
  { ends, ownsSlot }: Layout,
  taken: readonly number[],
  withLocal: boolean,
): Constraint[] {
  const constraints: Constraint[] = [];
  for (const index of taken) {
    const end = ends[index];
    const local = conditions[index].end !== "nonlocal";
    let order = local ? Math.floor(conditions[index].order) : 0;
    if (ownsSlot[index] || (local && !withLocal) || (end === "hi" && !family.jacobi)) continue;
    if (end === "lo" && order > 0 && family.coordinate.power !== 1) continue;
    while (constraints.some((other) => other.end === end && other.order === order)) order++;
    constraints.push({ end, order });
  }
  return constraints;
}

/** Conditions read the ends, and stay exact. */
function separateMatrix(space: FunctionSpace, operator: Operator, points: Float64Array): Matrix {
  const { lo, hi } = space.family.interval;
  const atEnds = points.every((point) => point === lo || point === hi);
  return atEnds ? operatorMatrix(space, operator, points) : projectedMatrix(space, operator, points, false);
}
