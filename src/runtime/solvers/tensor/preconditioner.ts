import { BatchLu } from "../../linear/batch-lu.js";
import type { Jacobian } from "../../system/jacobian.js";
import { countOf } from "../../system/tensor-product.js";
import type { JacobianAction } from "../action.js";
import type { Preconditioner } from "../iterative.js";
import { Conditions } from "./conditions.js";
import { Decompositions } from "./decomposition.js";
import { Group, type Member } from "./group.js";
import { SeparableTerm } from "./separable.js";

/** The most entries in all the small systems along the last axis, and the largest that several unknowns may share. */
const MOST_ENTRIES = 2 ** 25;
const WIDEST_GROUP = 128;

/** The inverse of a separable problem near the Jacobian, by block Gauss-Seidel over groups of unknowns. */
export class TensorPreconditioner implements Preconditioner {
  readonly mayBeExact = true;
  private readonly members: readonly Member[];
  private readonly decompositions = new Decompositions();
  private readonly batches = new Map<string, BatchLu>();
  private readonly remainder: Float64Array;
  private groups: Group[] | undefined;

  constructor(private readonly action: JacobianAction) {
    this.remainder = new Float64Array(action.size);
    this.members = action.jacobian.shapes.map((shape, unknown) => {
      const own = action.blocks.filter(({ block }) => block.owner === unknown);
      const equations = own.map(({ block }) => block).filter(({ conditionAxis }) => conditionAxis === undefined);
      const terms = equations.flatMap((block) => block.terms.map((term) => new SeparableTerm(block, term)));
      const conditions = new Conditions(shape, own);
      return { unknown, offset: action.offsets[unknown], shape, conditions, slots: equations[0].slots, terms };
    });
  }

  factor(): boolean {
    for (const { conditions, terms } of this.members) {
      conditions.update();
      for (const term of terms) term.update();
    }
    return this.groups ? this.groups.every((group) => group.factor()) : this.renew();
  }

  renew(): boolean {
    const reduced = reducedAxes(this.action.jacobian);
    this.groups = groupMembers(this.members, reduced).map(
      (members) =>
        new Group(members, reduced, this.decompositions, (count, size) => {
          const key = [members[0].unknown, count, size].join();
          const batch = this.batches.get(key) ?? new BatchLu(count, size);
          this.batches.set(key, batch);
          return batch;
        }),
    );
    return this.groups.every((group) => group.factor());
  }

  apply(residual: Float64Array, x: Float64Array): void {
    const { remainder, action } = this;
    remainder.set(residual);
    x.fill(0);
    let isStarted = false;
    for (const group of this.groups ?? []) {
      for (const { conditions, unknown, offset } of group.members) {
        isStarted = conditions.meet(remainder, x, x.subarray(offset, action.offsets[unknown + 1]), isStarted);
      }
      for (const part of isStarted ? action.blocks : []) {
        const { conditionAxis, owner } = part.block;
        const isOwn = conditionAxis === undefined && group.members.some(({ unknown }) => unknown === owner);
        if (isOwn) part.add(-1, x, remainder);
      }
      group.solve(remainder, x);
      isStarted = true;
    }
  }
}

/** Every axis but the last; the last too if it is a long grid, or so long that its systems would not fit. */
function reducedAxes({ shapes: [shape], blocks }: Jacobian): number {
  const last = shape.length - 1;
  const entries = countOf(shape) * shape[last];
  const isGrid = blocks.some(({ terms }) =>
    terms.some(
      ({ matrices }) =>
        matrices[last].kind === "toeplitz" || (matrices[last].kind === "band" && matrices[last].width > 1),
    ),
  );
  return shape[last] > 32 && entries > (isGrid ? 2 ** 18 : MOST_ENTRIES) ? shape.length : last;
}

/** Unknowns that act on each other and meet the same conditions on the reduced axes are solved together. */
function groupMembers(members: readonly Member[], reduced: number): Member[][] {
  const reads = (a: Member, b: Member) => a.terms.some(({ term }) => term.unknown === b.unknown);
  const widthOf = (group: Member[]) => group.reduce((sum, { shape }) => sum + (shape.at(reduced) ?? 1), 0);
  const groups: Member[][] = [];
  for (const member of members) {
    const lines = countOf(member.shape.slice(0, reduced));
    const home = groups.find((group) => {
      const width = widthOf([...group, member]);
      const fits = width <= WIDEST_GROUP && lines * width * width <= MOST_ENTRIES;
      return fits && group.some((other) => reads(other, member)) && shareModes(group[0], member, reduced);
    });
    if (home) home.push(member);
    else groups.push([member]);
  }
  return groups;
}

function shareModes(a: Member, b: Member, reduced: number): boolean {
  const agree = (x: ArrayLike<number> = [], y: ArrayLike<number> = []) =>
    x.length === y.length && Array.from(x).every((value, i) => Math.abs(value - y[i]) <= 1e-10);
  return a.slots
    .slice(0, reduced)
    .every(
      (slots, axis) =>
        agree(slots, b.slots[axis]) && agree(a.conditions.basis(axis)?.data, b.conditions.basis(axis)?.data),
    );
}
