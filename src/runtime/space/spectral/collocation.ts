import type { AxisMatrix, BandMatrix } from "../../linear/matrix-types.js";
import { selection } from "../../linear/matrix.js";
import type { Operator } from "../../operator.js";
import type { Discretisation, Interval } from "../axis.js";
import type { Basis, Family } from "./bases.js";
import { FunctionSpace } from "./function-space.js";
import { lagrangePolynomials } from "./lagrange.js";
import { familyNodes, warnOfReach } from "./nodes.js";
import { operatorMatrix } from "./operator-matrix.js";
import { orthonormalModes } from "./polynomials.js";
import { projectedMatrix } from "./projection.js";
import { freeSlots, layOut, openLifts, perRun } from "./slots.js";

export interface CollocationOptions {
  readonly n: number;
  readonly nodes: "lobatto" | "radau" | "gauss";
  /** `projected` replaces the result of each operator by its projection on the basis. */
  readonly derivative?: "exact" | "projected";
}

/** Imposes the equation at the nodes that the conditions leave. */
export function collocation(interval: Interval, basis: Basis, options: CollocationOptions): Discretisation {
  const shared = perRun<ReturnType<typeof setUp>>();
  return (conditions, run) => {
    const family = basis(interval, options.n);
    const layout = layOut(family, conditions);
    // A lifted condition displaces no node, and the equation is singular at lo on such a basis.
    const withLo = options.nodes !== "gauss" && (layout.lifts.every((lift) => lift === 0) || layout.slots.includes(0));
    const nodal = layout.lifts.length === 0 && suitsNodeValues(family, conditions.length);
    const { nodes, space, matrix } = shared(run, `${withLo} ${nodal} ${layout.lifts.join()}`, () =>
      setUp(family, layout.lifts, withLo, nodal, options),
    );
    warnOfReach(family, nodes, run);
    return {
      name: interval.name,
      lo: interval.lo,
      hi: interval.hi,
      size: space.size,
      nodes,
      outputAtNodes: false,
      slots: layout.slots,
      ownsSlot: layout.ownsSlot,
      sample(taken) {
        const free = Array.from(freeSlots(options.n, layout, taken), (slot) => ({ slot, point: nodes[slot] }));
        const rows = [...free, ...openLifts(space, nodes, layout, taken)];
        return {
          points: Float64Array.from(rows, ({ point }) => point),
          slots: Int32Array.from(rows, ({ slot }) => slot),
        };
      },
      matrix,
      interpolation: (points) => matrix({ kind: "derivative", order: 0 }, points),
    };
  };
}

/**
 * Whether to hold a function by its values at the nodes, which makes undifferentiated terms free, or by its coefficients.
 * Values lose digits near the ends for large Jacobi parameters, and like n^(2 order) above the second order.
 */
function suitsNodeValues({ jacobi, interval }: Family, order: number): boolean {
  return jacobi !== undefined && Math.max(jacobi.a, jacobi.b) <= 2 && interval.hi < Infinity && order <= 2;
}

function setUp(family: Family, lifts: readonly number[], withLo: boolean, nodal: boolean, options: CollocationOptions) {
  const { interval, coordinate } = family;
  const nodes = familyNodes(family, withLo, options.nodes === "lobatto");
  const polynomials = nodal
    ? lagrangePolynomials(nodes.map((x) => coordinate.z(x - interval.lo)))
    : orthonormalModes(family);
  const space = new FunctionSpace(family, polynomials, lifts);
  const matrix = (operator: Operator, points: Float64Array): AxisMatrix => {
    if (operator.kind === "derivative" && operator.order === 0) {
      return (nodal && pickNodes(nodes, points)) || operatorMatrix(space, operator, points);
    }
    return options.derivative === "projected"
      ? projectedMatrix(space, operator, points, true)
      : operatorMatrix(space, operator, points);
  };
  return { nodes, space, matrix };
}

/** Picks the nodes, if every point is one. */
function pickNodes(nodes: Float64Array, points: Float64Array): BandMatrix | undefined {
  const indices = points.map((point) => nodes.indexOf(point));
  return indices.includes(-1) ? undefined : selection(indices, nodes.length);
}
