import { InputError } from "../../failure.js";
import type { AxisMatrix, Matrix } from "../../linear/matrix-types.js";
import { selection, zeros } from "../../linear/matrix.js";
import type { DefiniteIntegral, Operator } from "../../operator.js";
import type { Axis, Discretisation, Interval, Sample } from "../axis.js";
import { legendre, requireFinite } from "./bases.js";
import { FunctionSpace } from "./function-space.js";
import { lagrangePolynomials } from "./lagrange.js";
import { familyNodes } from "./nodes.js";
import { operatorMatrix } from "./operator-matrix.js";
import { freeSlots, layOut, perRun } from "./slots.js";

export interface PiecewiseOptions {
  /** The degree on each piece. */
  readonly n: number;
  /** Where coefficients or data jump. Those outside the interval are ignored. */
  readonly breaks: readonly number[];
}

/**
 * Continuous Legendre-Lobatto elements. A derivative is taken within its piece, so a second derivative couples the
 * pieces only through the jump of its flux: see `Faces`.
 */
export function piecewise(interval: Interval, options: PiecewiseOptions): Discretisation {
  const shared = perRun<Pieces>();
  return (conditions, run): Axis => {
    const pieces = shared(run, "", () => new Pieces(interval, options));
    const size = pieces.nodes.length;
    const { family } = pieces.spaces[0];
    // Conditions stay clear of the breaks.
    for (const end of pieces.spaces.length > 1 ? ["lo", "hi"] : []) {
      layOut(
        family,
        conditions.filter((condition) => condition.end === end || condition.end === "nonlocal"),
      );
    }
    const layout = layOut({ ...family, degree: size - 1 }, conditions);
    return {
      name: interval.name,
      lo: interval.lo,
      hi: interval.hi,
      size,
      nodes: pieces.nodes,
      outputAtNodes: false,
      slots: layout.slots,
      ownsSlot: layout.ownsSlot,
      sample: (taken) => pieces.sample(freeSlots(size - 1, layout, taken)),
      matrix: (operator, points) => pieces.matrix(operator, points),
      interpolation: (points) => pieces.matrix({ kind: "derivative", order: 0 }, points),
      faces: (points) => ({
        left: points.map((x) => pieces.limit(x, -1)),
        right: points.map((x) => pieces.limit(x, 1)),
        weight: points.map((x) => pieces.jumpWeight(x)),
      }),
    };
  };
}

class Pieces {
  readonly spaces: FunctionSpace[] = [];
  readonly nodes: Float64Array;
  private readonly degree: number;
  private readonly edges: number[];
  /** How far to each side of a break its two points lie: enough for a comparison to pick the right layer. */
  private readonly nudge: number;

  constructor(
    private readonly interval: Interval,
    { n, breaks }: PiecewiseOptions,
  ) {
    requireFinite("a piecewise axis", interval);
    const { name, lo, hi } = interval;
    if (n < 2) throw new InputError("degree-too-low", `degree ${n} in ${name} is too low`, "use n = 2 or more");
    this.degree = n;
    this.nudge = 4e-15 * Math.max(Math.abs(lo), Math.abs(hi));
    const apart = 1000 * this.nudge;
    this.edges = [lo];
    for (const place of breaks.filter((x) => x < hi - apart).sort((p, q) => p - q)) {
      if (place > this.edges[this.edges.length - 1] + apart) this.edges.push(place);
    }
    this.edges.push(hi);
    const nodes = [lo];
    for (let piece = 1; piece < this.edges.length; piece++) {
      const [from, to] = [this.edges[piece - 1], this.edges[piece]];
      const family = legendre()({ name, lo: from, hi: to }, n);
      const own = familyNodes(family, true, true);
      this.spaces.push(new FunctionSpace(family, lagrangePolynomials(own.map((x) => family.coordinate.z(x - from)))));
      nodes.push(...own.subarray(1));
    }
    this.nodes = Float64Array.from(nodes);
  }

  /** Each break is sampled on both sides, and its row is their mean by the Lobatto weights. */
  sample(slots: Int32Array): Sample {
    const entries = [...slots].flatMap((slot, row) => {
      const x = this.nodes[slot];
      const edge = this.breakAt(x);
      if (edge === undefined) return [{ row, x, share: 1 }];
      const share = (x - this.edges[edge - 1]) / (this.edges[edge + 1] - this.edges[edge - 1]);
      return [
        { row, x: x - this.nudge, share },
        { row, x: x + this.nudge, share: 1 - share },
      ];
    });
    const points = Float64Array.from(entries, ({ x }) => x);
    if (points.length === slots.length) return { points, slots };
    const test = zeros(slots.length, points.length);
    entries.forEach(({ row, share }, column) => (test.data[row * points.length + column] = share));
    return { points, slots, test };
  }

  matrix(operator: Operator, points: Float64Array): AxisMatrix {
    if (operator.kind === "integral") return this.integral(operator, points.length);
    if ((operator.kind !== "derivative" && operator.kind !== "face") || operator.order > 2) {
      const message = `the pieces of ${this.interval.name} take only ordinary derivatives, up to the second`;
      throw new InputError("unsupported-operator", message, "write a scheme for that axis");
    }
    const columns = this.nodes.length;
    if (operator.order === 0) {
      const indices = points.map((x) => this.nodes.indexOf(this.snapped(x)));
      if (!indices.includes(-1)) return selection(indices, columns);
    }
    const width = this.degree + 1;
    const starts = new Int32Array(points.length);
    const data = new Float64Array(points.length * width);
    points.forEach((point, row) => {
      const x = operator.kind === "face" ? this.limit(point, operator.side === "left" ? -1 : 1) : point;
      let piece = 0;
      while (piece < this.spaces.length - 1 && x >= this.edges[piece + 1]) piece++;
      starts[row] = piece * this.degree;
      this.spaces[piece].add(this.snapped(x) - this.edges[piece], operator.order, 1);
      this.spaces[piece].flush(data, row * width);
    });
    return { kind: "band", rows: points.length, columns, width, starts, data };
  }

  /** At a break, the point just to one side of it. */
  limit(x: number, direction: -1 | 1): number {
    return this.breakAt(x) === undefined ? x : this.snapped(x) + direction * this.nudge;
  }

  /** 1 / (wL + wR) at a break, where a piece of length h has the Lobatto weight h / (n (n + 1)). */
  jumpWeight(x: number): number {
    const edge = this.breakAt(x);
    return edge === undefined ? 0 : (this.degree * (this.degree + 1)) / (this.edges[edge + 1] - this.edges[edge - 1]);
  }

  private integral(operator: DefiniteIntegral, rows: number): Matrix {
    const { name, lo, hi } = this.interval;
    if (Math.min(operator.lo, operator.hi) < lo - this.nudge || Math.max(operator.lo, operator.hi) > hi + this.nudge) {
      const message = `an integral from ${operator.lo} to ${operator.hi} leaves the interval of ${name}`;
      throw new InputError("integral-out-of-range", message, `keep its limits within [${lo}, ${hi}]`);
    }
    const result = zeros(rows, this.nodes.length);
    this.spaces.forEach((space, piece) => {
      const clamp = (x: number) => Math.min(this.edges[piece + 1], Math.max(this.edges[piece], x));
      const part = operatorMatrix(
        space,
        { ...operator, lo: clamp(operator.lo), hi: clamp(operator.hi) },
        Float64Array.of(lo),
      );
      for (let row = 0; row < rows; row++) {
        part.data.forEach((value, j) => (result.data[row * result.columns + piece * this.degree + j] += value));
      }
    });
    return result;
  }

  private snapped(x: number): number {
    const edge = this.breakAt(x);
    return edge === undefined ? x : this.edges[edge];
  }

  private breakAt(x: number): number | undefined {
    for (let edge = 1; edge < this.edges.length - 1; edge++)
      if (Math.abs(x - this.edges[edge]) <= 2 * this.nudge) return edge;
    return undefined;
  }
}
