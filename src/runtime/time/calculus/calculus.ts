import { exponentialKernel, type Kernel, powerKernel, temperedKernel } from "../memory/exponentials.js";
import { mittagLefflerKernel } from "../memory/mittag-leffler-kernel.js";
import type { Circuit, Sequence, Signal } from "./circuit.js";
import { derivative, elapsedAt, type Formula, meanExcess, powerAt } from "./formula.js";
import { initialSignals, initialTerms, onPower } from "./initial-terms.js";
import { slopeIntegral, temperedIntegral, temperedPower, trapezoidArea } from "./integrals.js";
import { derivativesOf, grouped, isIdentity, sameCalculus, type Term, unsupported } from "./terms.js";

/** Terms that one memory serves. */
export function memoryGroups(terms: readonly Term[]): Term[][] {
  const units = (term: Term) => Math.floor(derivativesOf(term) - term.order);
  const alike = (a: Term, b: Term) =>
    a.kernel === "power" &&
    sameCalculus(a, b) &&
    derivativesOf(a) === derivativesOf(b) &&
    units(a) === units(b) &&
    Math.ceil(-a.order) === Math.ceil(-b.order);
  return grouped(terms, alike);
}

/** What a group of positive order convolves with its highest whole derivative. */
export function kernelOf(group: readonly Term[]): Kernel {
  const [{ kernel, weight, order, inner, tempered }] = group;
  const a = order - (inner - 1);
  if (kernel === "caputo_fabrizio") return exponentialKernel(weight / (1 - a), a / (1 - a));
  if (kernel === "atangana_baleanu") return mittagLefflerKernel(weight / (1 - a), a);
  const powers = powerKernel(powersOf(group));
  return tempered === 0 ? powers : temperedKernel(powers, tempered);
}

function powersOf(group: readonly Term[]) {
  return group.map((term) => ({ weight: term.weight, power: derivativesOf(term) - term.order }));
}

/** Turns operators on one unknown into signals, under one formula. */
export class Calculus {
  private velocity?: Sequence;

  /** `startSlope` is the unknown's derivative at the start, in the variable of the formula's mesh. */
  constructor(
    private readonly circuit: Circuit,
    private readonly formula: Formula,
    private readonly unknown: Sequence,
    private readonly startSlope: Float64Array,
  ) {}

  signal(terms: readonly Term[]): Signal {
    if (isIdentity(terms)) return this.value(this.unknown);
    return this.circuit.add(memoryGroups(terms).flatMap((group) => this.parts(group)));
  }

  private value(sequence: Sequence): Signal {
    return this.circuit.between(sequence, this.formula.theta);
  }

  /** The unknown (0) or its derivative (1). */
  private level(k: number): Sequence {
    if (k === 0) return this.unknown;
    return (this.velocity ??= derivative(this.circuit, this.formula, this.unknown.increment, this.startSlope));
  }

  private parts(group: readonly Term[]): Signal[] {
    const { circuit, formula } = this;
    const [first] = group;
    if (first.psi) return this.warpedParts(group, first.psi);
    if (first.tempered !== 0) return this.temperedParts(group);
    const count = derivativesOf(first);
    const { increment } = this.level(count - 1);
    const main =
      count - first.order >= 1
        ? this.value(slopeIntegral(circuit, formula.mesh, increment, powersOf(group)))
        : this.differentiated(group, increment);
    const taylor = [this.unknown.initial, this.startSlope].slice(0, count);
    const initial = initialTerms(group, taylor, (n, p) => powerAt(formula, n, p));
    return [main, ...initialSignals(circuit, initial)];
  }

  private differentiated(group: readonly Term[], increment: Signal): Signal {
    const { circuit, formula } = this;
    if (group.every(({ order }) => Number.isInteger(order))) {
      return circuit.sum([formula.slope(circuit, increment)], [totalWeight(group)]);
    }
    const main = formula.convolve(circuit, increment, kernelOf(group));
    if (formula.powers !== "midpoint") return main;
    // The slope of the first step gives a power of t, whose average is to be replaced.
    const excess = onPower(leadingPowers(group), derivativesOf(group[0]), (n, p) => meanExcess(formula.mesh, n, p));
    return circuit.sum([main, circuit.first(increment)], (n, weights) => {
      weights[0] = 1;
      weights[1] = -excess(n) / formula.mesh.step(1);
    });
  }

  /** An operator in psi is the plain one on the mesh psi(t_k). */
  private warpedParts(group: readonly Term[], psi: NonNullable<Term["psi"]>): Signal[] {
    const warped = this.formula.warped?.(psi);
    if (!warped) throw unsupported("this stepper", "an operator with `psi`", "use `l1`");
    const stretch = warped.stretch;
    const slope = this.startSlope.map((value) => (value === 0 ? 0 : value / stretch));
    const plain = group.map((term) => ({ ...term, psi: undefined, ordinary: 0 }));
    return new Calculus(this.circuit, warped.formula, this.level(group[0].ordinary), slope).parts(plain);
  }

  /** Tempering puts d + rate in the place of d, and exp(-rate t) on every kernel and initial term. */
  private temperedParts(group: readonly Term[]): Signal[] {
    const { circuit, formula } = this;
    const [{ tempered: rate, ordinary, order }] = group;
    const operand = this.level(ordinary);
    const fading = (terms: readonly Term[], taylor: Float64Array[], sign: number) =>
      initialSignals(
        circuit,
        initialTerms(terms, taylor, (n, p) => sign * Math.exp(-rate * elapsedAt(formula, n)) * powerAt(formula, n, p)),
      );

    if (order === 0) {
      const caputo = group.filter(({ inner }) => inner > 0).map((term) => ({ ...term, inner: 0 }));
      const value = circuit.sum([this.value(operand)], [totalWeight(group)]);
      return [value, ...fading(caputo, [operand.initial], -1)];
    }
    if (order < 0) {
      const orders = group.map((term) => ({ weight: term.weight, power: -term.order }));
      const factor = (t: number) =>
        orders.reduce((sum, { weight, power }) => sum + weight * temperedPower(power, rate, t), 0);
      const initial = initialSignals(circuit, [{ values: operand.initial, factor }], (n) => elapsedAt(formula, n));
      return [this.value(temperedIntegral(circuit, formula.mesh, operand, orders, rate)), ...initial];
    }
    const raised = (of: Sequence) => circuit.sum([of.increment, trapezoidArea(circuit, formula.mesh, of)], [1, rate]);
    const taylor = [operand.initial];
    let increment = raised(operand);
    if (order > 1) {
      taylor.push(this.startSlope.map((slope, i) => slope + rate * operand.initial[i]));
      increment = raised(derivative(circuit, formula, increment, taylor[1]));
    }
    return [this.differentiated(group, increment), ...fading(group, taylor, 1)];
  }
}

/** The power kernels that match the part of a group's kernel that is not smooth at 0. */
function leadingPowers(group: readonly Term[]): readonly Term[] {
  const [term] = group;
  if (term.kernel === "power") return group;
  if (term.kernel === "caputo_fabrizio") return [];
  const a = term.order - (term.inner - 1);
  return [{ ...term, weight: (-term.weight * a) / (1 - a) ** 2, order: term.inner - 1 - a }];
}

function totalWeight(group: readonly Term[]): number {
  return group.reduce((sum, { weight }) => sum + weight, 0);
}
