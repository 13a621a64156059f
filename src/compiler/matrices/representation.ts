import { refuse } from "../../language/diagnostic.js";
import type { Values } from "../../model/guards.js";
import * as runtime from "../../runtime/index.js";
import type { AxisMatrix } from "../../runtime/linear/matrix-types.js";
import { multiply, toDense } from "../../runtime/linear/matrix.js";
import type { Operator } from "../../runtime/operator.js";
import type { Run } from "../../runtime/run.js";
import type { Axis, Discretisation, Interval } from "../../runtime/space/axis.js";
import type { Basis } from "../../runtime/space/spectral/bases.js";
import { oneSidedTerms, valueMatrix } from "../../runtime/space/spectral/operator-matrix.js";
import { projectedMatrix } from "../../runtime/space/spectral/projection.js";
import { analysisMatrix, modeSpace, weightRule } from "../../runtime/space/spectral/weight-rule.js";
import type { Construct } from "../../scheme/construct.js";
import type { PlannedAxis } from "../../scheme/plan.js";
import { evaluate } from "../../symbolic/evaluate.js";
import type { Expr } from "../../symbolic/expression.js";
import { type BasisShape, valueAtStart } from "../../symbolic/matrices/family.js";
import { shapeOf } from "./basis-shape.js";

/** How an axis holds a function, and the matrices that the solver's own code makes for it. */
export interface Representation {
  /** What the rows and columns mean. */
  readonly description: string;
  /** On a spectral axis. */
  readonly basis?: { readonly shape: BasisShape; readonly degree: number; readonly length: Expr };
  /** On a grid: where each row is read. */
  readonly points?: readonly number[];
  matrix(operator: Operator | "times"): number[][];
}

const LARGEST = 256;

export function representationOf(axis: PlannedAxis, values: Values, run: Run): Representation {
  const { method, name } = axis;
  const interval = { name, lo: evaluate(axis.lo, values), hi: evaluate(axis.hi, values) };
  const [first] = method.args;
  const isSpectral = method.definition.options.includes("basis");
  if (!isSpectral && method.definition.kind !== "grid") {
    const message = `${method.definition.name} works through ${name} a part at a time, and has no operational matrices`;
    refuse("no-matrices", message, undefined, "use collocation, tau, galerkin, least_squares, differences or spline");
  }
  const args = method.args.map((construct) => built(construct, values));
  const n = runtime.resolutionOf(run, name, (args.at(-1) as { n: number }).n);
  if (n > LARGEST)
    refuse("too-large", `n is ${n} on ${name}, and matrices are shown up to n = ${LARGEST}`, undefined, "lower n");
  if (isSpectral && first.kind === "runtime") return spectral(axis, interval, first, n, values);
  const make = exported(method.runtime) as (...parts: unknown[]) => Discretisation;
  const ends = (["lo", "hi"] as const).map((end) => ({ end, order: 0 }));
  return grid(
    make(interval, ...args.slice(0, -1), { ...(args.at(-1) as object), n })(ends, run),
    method.definition.name,
  );
}

const exported = (name: string) => runtime[name as keyof typeof runtime];

/** The value that the emitted code for a construct has. */
function built(construct: Construct | undefined, values: Values): unknown {
  const inner = (part: Construct | undefined) => built(part, values);
  switch (construct?.kind) {
    case "value":
    case "resolution":
      return evaluate(construct.value, values);
    case "literal":
      return construct.value;
    case "list":
      return construct.items.map(inner);
    case "record":
      return Object.fromEntries(Object.entries(construct.entries).map(([key, part]) => [key, inner(part)]));
    case "runtime": {
      const found = exported(construct.name) as (...parts: unknown[]) => unknown;
      return construct.args ? found(...construct.args.map(inner)) : found;
    }
    default:
      return undefined;
  }
}

function rowsOf(matrix: AxisMatrix): number[][] {
  const { rows, columns, data } = toDense(matrix);
  return Array.from({ length: rows }, (_, row) => [...data.subarray(row * columns, (row + 1) * columns)]);
}

type Reader = Pick<Axis, "lo" | "matrix" | "interpolation">;

function atPoints(axis: Reader, operator: Operator | "times", points: Float64Array): AxisMatrix {
  if (operator !== "times") return axis.matrix(operator, points);
  const values = toDense(axis.interpolation(points));
  return { ...values, data: values.data.map((value, k) => value * (points[Math.floor(k / values.columns)] - axis.lo)) };
}

function grid(axis: Axis, method: string): Representation {
  const { points } = axis.sample([0, 1], "equation");
  const columns = method === "spline" ? "the coefficients of the B-splines" : `the values at the ${axis.size} nodes`;
  return {
    description: `Row i is the operator at inner point i, from ${columns}.`,
    points: [...points],
    matrix: (operator) => rowsOf(atPoints(axis, operator, points)),
  };
}

function spectral(
  axis: PlannedAxis,
  interval: Interval,
  written: Construct & { kind: "runtime" },
  n: number,
  values: Values,
): Representation {
  const family = (built(written, values) as Basis)(interval, n);
  const modes = modeSpace(family);
  const { shape, length, member } = shapeOf(axis, written, values);
  const rule = weightRule(family, { lo: family.coordinate.power !== 1, hi: false });
  const analysis = analysisMatrix(modes, rule);
  const reader: Reader = {
    lo: interval.lo,
    matrix: (operator, points) => projectedMatrix(modes, operator, points, false),
    interpolation: (points) => valueMatrix(modes, points),
  };
  // The solver's modes are orthonormal. These factors turn them into the handbooks' members.
  const scales = rowsOf(reader.interpolation(Float64Array.of(interval.lo)))[0].map(
    (mode, k) => valueAtStart(shape, k) / mode,
  );
  return {
    description: `Row i expands the operator's result on member i in the members j = 0 to ${n}. Member i is ${member}.`,
    basis: { shape, degree: n, length },
    matrix(operator) {
      if (operator === "times" && shape.power === undefined) {
        throw new runtime.InputError("projection-does-not-exist", "the product is unbounded on a half line");
      }
      const project = (part: Operator | "times") =>
        rowsOf(multiply(analysis, toDense(atPoints(reader, part, rule.points))));
      // A distributed order's projection diverges if that of an order at its ends does.
      if (operator !== "times" && operator.kind === "distributed")
        [operator.lo, operator.hi].map(operator.at).forEach(project);
      const terms = termsOf(operator).map(({ weight, operator: part }) => ({ weight, modal: project(part) }));
      const entry = (i: number, j: number) => terms.reduce((sum, { weight, modal }) => sum + weight * modal[j][i], 0);
      return scales.map((from, i) => scales.map((to, j) => (entry(i, j) * from) / to));
    },
  };
}

/** Each one-sided operator of fixed order has a rule that projects it exactly. */
function termsOf(operator: Operator | "times"): readonly { weight: number; operator: Operator | "times" }[] {
  const isSum = operator !== "times" && (operator.kind === "riesz" || operator.kind === "distributed");
  return isSum ? oneSidedTerms(operator) : [{ weight: 1, operator }];
}
