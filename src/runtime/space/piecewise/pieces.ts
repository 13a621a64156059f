import { InputError } from "../../failure.js";
import { selection, toDense, zeros } from "../../linear/matrix.js";
import type { AxisMatrix, BandMatrix, Matrix } from "../../linear/matrix-types.js";
import type { DefiniteIntegral, Derivative, Face, Operator } from "../../operator.js";
import type { Interval } from "../axis.js";
import { legendre, rationalJacobi } from "../spectral/bases.js";
import { FunctionSpace } from "../spectral/function-space.js";
import { lagrangePolynomials } from "../spectral/lagrange.js";
import { operatorMatrix } from "../spectral/operator-matrix.js";
import { byCount, lobatto } from "./lobatto.js";
import { nonlocalRows } from "./nonlocal.js";
import { PairIntegrals } from "./pair-integrals.js";
import { nudgeOf, type Span } from "./partition.js";
import type { PlacedElement } from "./weak-form.js";

export interface Piece extends Span, PlacedElement {
  readonly space: FunctionSpace;
}

/** With more pieces than this, banded solves are the quicker. */
const MOST_DENSE = 48;
/** The node at infinity reads its data this many scales away. */
const FAR = 1e15;

/** Continuous Legendre-Lobatto elements. On a half line the last is rational, and its width is its scale. */
export class Pieces {
  readonly pieces: Piece[] = [];
  readonly nodes: Float64Array;
  private readonly pairs = new PairIntegrals();

  constructor(
    private readonly interval: Interval,
    spans: readonly Span[],
    scale: number,
  ) {
    const shapeOf = byCount(lobatto);
    const nodes = [interval.lo];
    for (const span of spans) {
      const { from, to, degree } = span;
      const shape = shapeOf(degree);
      const basis = to < Infinity ? legendre() : rationalJacobi(0, 0, { scale });
      const family = basis({ name: interval.name, lo: from, hi: to }, degree);
      const space = new FunctionSpace(family, lagrangePolynomials(shape.nodes));
      this.pieces.push({ ...span, shape, space, width: to < Infinity ? to - from : scale, first: nodes.length - 1 });
      for (const z of shape.nodes.subarray(1, degree)) nodes.push(from + family.coordinate.y(z));
      nodes.push(to < Infinity ? to : from + FAR * scale);
    }
    this.nodes = Float64Array.from(nodes);
  }

  matrix(operator: Operator, points: Float64Array): AxisMatrix {
    if (operator.kind === "integral") return this.integral(operator, points.length);
    if (operator.kind === "derivative" || operator.kind === "face") return this.local(operator, points);
    const { pieces, pairs } = this;
    if (pieces.length === 1) return operatorMatrix(pieces[0].space, operator, points);
    if (this.interval.hi === Infinity) throw this.unsupported("no fractional operator on a half line");
    const nodes = Array.from(points, (x) => this.nodeAt(x));
    return nonlocalRows(pieces, operator, nodes, pairs);
  }

  /** The quadrature weights of the two sides of the break at x, if there is one. */
  massesAt(x: number): readonly [before: number, after: number] | undefined {
    const index = this.edgeAt(x);
    return index > 0 && this.pieces[index].afterBreak ? this.masses(index) : undefined;
  }

  /** At a break, the point just to one side of it. */
  limit(x: number, direction: -1 | 1): number {
    return this.massesAt(x) ? this.snapped(x) + direction * nudgeOf(x, this.interval) : x;
  }

  private masses(index: number): [number, number] {
    const mass = ({ width, shape }: Piece) => width * shape.weights[0];
    return [mass(this.pieces[index - 1]), mass(this.pieces[index])];
  }

  /** At a break, a derivative is one-sided. At any other edge it is Galerkin's: the mean, plus the jump of the slope. */
  private local(operator: Derivative | Face, points: Float64Array): AxisMatrix {
    const { pieces, nodes } = this;
    const { order } = operator;
    if (order > 2 && pieces.length > 1) throw this.unsupported("no derivative above the second");
    if (order === 0) {
      const indices = points.map((x) => this.nodeAt(x));
      if (!indices.includes(-1)) return selection(indices, nodes.length);
    }
    const width = Math.min(nodes.length, 2 * Math.max(...pieces.map(({ degree }) => degree)) + 1);
    const [starts, data] = [new Int32Array(points.length), new Float64Array(points.length * width)];
    const part = new Float64Array(width);
    for (const [row, point] of points.entries()) {
      const x = operator.kind === "face" ? this.limit(point, operator.side === "left" ? -1 : 1) : point;
      const edge = this.edgeAt(x);
      const isShared = order > 0 && edge > 0 && !pieces[edge].afterBreak;
      const own = pieces[isShared ? edge - 1 : this.pieceAt(x)];
      starts[row] = Math.min(own.first, nodes.length - width);
      const add = ({ space, first, degree }: Piece, y: number, weight: number, slopeWeight = 0) => {
        space.add(y, order, weight);
        if (slopeWeight !== 0 && order === 2) space.add(y, 1, slopeWeight);
        space.flush(part, 0);
        for (let j = 0; j <= degree; j++) data[row * width + first - starts[row] + j] += part[j];
      };
      if (isShared) {
        const [before, after] = this.masses(edge);
        add(own, own.width, before / (before + after), -1 / (before + after));
        add(pieces[edge], 0, after / (before + after), 1 / (before + after));
      } else add(own, this.offsetIn(own, x), 1);
    }
    const band: BandMatrix = { kind: "band", rows: points.length, columns: nodes.length, width, starts, data };
    return pieces.length > MOST_DENSE ? band : toDense(band);
  }

  private integral(operator: DefiniteIntegral, rows: number): Matrix {
    const { name, lo, hi } = this.interval;
    const slack = nudgeOf(lo, this.interval);
    if (Math.min(operator.lo, operator.hi) < lo - slack || Math.max(operator.lo, operator.hi) > hi + slack) {
      const message = `an integral from ${operator.lo} to ${operator.hi} leaves the interval of ${name}`;
      throw new InputError("integral-out-of-range", message, `keep its limits within [${lo}, ${hi}]`);
    }
    const result = zeros(rows, this.nodes.length);
    for (const { space, from, to, first } of this.pieces) {
      const clamp = (x: number) => Math.min(to, Math.max(from, x));
      const own = { ...operator, lo: clamp(operator.lo), hi: clamp(operator.hi) };
      if (own.lo === own.hi) continue;
      const { data } = operatorMatrix(space, own, Float64Array.of(from));
      for (let row = 0; row < rows; row++) {
        data.forEach((value, j) => (result.data[row * result.columns + first + j] += value));
      }
    }
    return result;
  }

  /** A node's offset comes from its shape, since x - from has few digits on a tiny piece. */
  private offsetIn({ from, to, first, shape, width }: Piece, x: number): number {
    const node = this.nodeAt(x);
    if (node >= 0 && to < Infinity) return width * shape.nodes[node - first];
    return this.snapped(x) - from;
  }

  /** The index of the node at x, or -1. */
  private nodeAt(x: number): number {
    return x === Infinity ? this.nodes.length - 1 : this.nodes.indexOf(this.snapped(x));
  }

  private pieceAt(x: number): number {
    let index = 0;
    for (let after = this.pieces.length; after - index > 1;) {
      const middle = (index + after) >> 1;
      if (x >= this.pieces[middle].from) index = middle;
      else after = middle;
    }
    return index;
  }

  /** The index of the piece that starts within a nudge of x, or 0. */
  private edgeAt(x: number): number {
    if (x === Infinity) return 0;
    const reach = 2 * nudgeOf(x, this.interval);
    const index = this.pieceAt(x + reach);
    return Math.abs(x - this.pieces[index].from) <= reach ? index : 0;
  }

  private snapped(x: number): number {
    const index = this.edgeAt(x);
    return index > 0 ? this.pieces[index].from : x;
  }

  private unsupported(what: string): InputError {
    const message = `the pieces of ${this.interval.name} take ${what}`;
    return new InputError("unsupported-operator", message, "use collocation on that axis");
  }
}
