import type { ConditionShape, Sample } from "../axis.js";
import type { Grid } from "./grid.js";
import { coordinateOf } from "./mesh.js";
import { polynomialWeights, sizeOf, type Stencil } from "./stencil.js";

/** The conditions at each end, by index, from the outermost slot inward. A nonlocal one goes to the freer end. */
function conditionsByEnd(conditions: readonly ConditionShape[]): { lo: number[]; hi: number[] } {
  const at = (end: ConditionShape["end"]) =>
    conditions
      .flatMap((shape, k) => (shape.end === end ? [k] : []))
      .sort((p, q) => conditions[q].order - conditions[p].order);
  const [lo, hi] = [at("lo"), at("hi")];
  for (const k of at("nonlocal")) (lo.length < hi.length ? lo : hi).push(k);
  return { lo, hi };
}

/** Each condition's slot among `size`: those of an end fill its outermost slots. */
export function slotsOf(conditions: readonly ConditionShape[], size: number): number[] {
  const { lo, hi } = conditionsByEnd(conditions);
  return conditions.map((_, k) => (lo.includes(k) ? lo.indexOf(k) : size - 1 - hi.indexOf(k)));
}

export function freeSlots(size: number, slots: readonly number[], taken: readonly number[]): Int32Array {
  const used = taken.map((k) => slots[k]);
  return Int32Array.from({ length: size }, (_, slot) => slot).filter((slot) => !used.includes(slot));
}

/** Each condition on a derivative brings a ghost, up to the reach of the equation's stencil. */
export function ghostCount(conditions: readonly ConditionShape[], end: "lo" | "hi"): number {
  const onDerivatives = conditions.filter((shape) => shape.end === end && shape.order >= 1);
  return Math.min(onDerivatives.length, Math.ceil(conditions.length / 2));
}

/**
 * How many nodes the equation moves from its slots. A central stencil reaches equally far both ways, so when the
 * conditions crowd one end, the equation must hold on that end's node and give up the node at the other.
 */
function equationShift({ conditions, before, after }: Grid): number {
  const { lo, hi } = conditionsByEnd(conditions);
  const reach = Math.floor(conditions.length / 2);
  if (hi.length < reach) return -Math.min(reach - hi.length, lo.length - before);
  return lo.length < reach ? Math.min(reach - lo.length, hi.length - after) : 0;
}

export function gridSample(grid: Grid, taken: readonly number[], role: "equation" | "data"): Sample {
  const size = sizeOf(grid);
  const slots = freeSlots(size, slotsOf(grid.conditions, size), taken);
  const shift = role === "equation" && taken.length === grid.conditions.length ? equationShift(grid) : 0;
  const points = Float64Array.from(slots, (slot) => {
    const node = slot - grid.before + shift;
    return node < 0 || node > grid.last ? ghostPoint(grid, node) : coordinateOf(grid, node);
  });
  return { points, slots };
}

/** Data exist only in the interval, so a ghost is sampled a few rounding errors inside its end. */
function ghostPoint({ lo, hi, last }: Grid, ghost: number): number {
  const [end, outward] = ghost < 0 ? [lo, ghost] : [hi, ghost - last];
  return end - outward * Math.max(2 * Number.EPSILON * Math.abs(end), 1e-100);
}

/**
 * At each ghost's sample point: the end's value, interpolated from that ghost and the nodes inside.
 * Setting it to the data makes the ghost their smooth continuation.
 */
export function ghostStencils(grid: Grid): Map<number, Stencil> {
  const stencils = new Map<number, Stencil>();
  const inside = [1, 2, 3, 4].slice(0, grid.cells);
  for (let depth = 1; depth <= Math.max(grid.before, grid.after); depth++) {
    const [own, ...others] = polynomialWeights([-depth, ...inside], 0);
    const weights = [own, ...new Array<number>(depth).fill(0), ...others];
    if (depth <= grid.before) stencils.set(ghostPoint(grid, -depth), { start: -depth, weights });
    if (depth <= grid.after) {
      stencils.set(ghostPoint(grid, grid.last + depth), {
        start: grid.last - inside.length,
        weights: [...weights].reverse(),
      });
    }
  }
  return stencils;
}
