import { Calculus, powersOf } from "../calculus/calculus.js";
import type { Sequence, Signal } from "../calculus/circuit.js";
import { powerAt } from "../calculus/formula.js";
import { initialSignals, initialTerms } from "../calculus/initial-terms.js";
import { slopeIntegral } from "../calculus/integrals.js";
import { derivativesOf, type Term } from "../calculus/terms.js";
import type { GeneralOperators } from "./contract.js";

/** Adds Riemann-Liouville derivatives and integrals, which make powers of t from the initial values. */
export class RiemannCalculus extends Calculus {
  protected override parts(group: readonly Term[]): Signal[] {
    const taylor = [this.unknown.initial, this.startSlope].slice(0, derivativesOf(group[0]));
    const initial = initialTerms(group, taylor, (n, p) => powerAt(this.formula, n, p));
    return [...super.parts(group), ...initialSignals(this.circuit, initial)];
  }

  protected override integrated(group: readonly Term[], increment: Signal): Sequence {
    return slopeIntegral(this.circuit, this.formula.mesh, increment, powersOf(group));
  }
}

export const riemannOperators: GeneralOperators = { GeneralCalculus: RiemannCalculus };
