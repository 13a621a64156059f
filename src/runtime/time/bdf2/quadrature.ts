import type { Circuit, Signal } from "../calculus/circuit.js";
import { grouped, type Term } from "../calculus/terms.js";
import { powerKernel } from "../memory/exponentials.js";
import type { Mesh } from "../mesh.js";
import { Bdf2Memory } from "./memory.js";

/** (delta(zeta) / h)^order on a sequence that starts from zero, whose increments are the circuit's input. */
export class Quadrature {
  /** The whole derivatives, and for negative keys the integrals. */
  private readonly levels = new Map<number, Signal>();

  constructor(
    private readonly circuit: Circuit,
    private readonly mesh: Mesh,
  ) {}

  signal(terms: readonly Term[]): Signal {
    const { circuit, mesh } = this;
    const parts = grouped(terms, (a, b) => Math.ceil(a.order) === Math.ceil(b.order)).map((group) => {
      const whole = Math.ceil(group[0].order);
      const powers = group.map(({ weight, order }) => ({ weight, power: whole - order }));
      const level = this.level(whole);
      if (powers.length === 1 && powers[0].power === 0) return circuit.sum([level], [powers[0].weight]);
      return circuit.convolved(level, new Bdf2Memory(powerKernel(powers), mesh, circuit.input.length));
    });
    return circuit.add(parts);
  }

  private level(k: number): Signal {
    const signal = this.levels.get(k) ?? this.wire(k);
    this.levels.set(k, signal);
    return signal;
  }

  private wire(k: number): Signal {
    const { circuit } = this;
    const h = this.mesh.step(1);
    if (k > 0) {
      const increment = k === 1 ? circuit.step : circuit.sum([this.level(1), circuit.delayed(this.level(1))], [1, -1]);
      return circuit.sum([increment, circuit.delayed(increment)], [1.5 / h, -0.5 / h]);
    }
    if (k === 0)
      return circuit.between(
        circuit.sequence(() => circuit.step),
        1,
      );
    // (3 y_n - 4 y_(n-1) + y_(n-2)) / (2 h) = integrand
    const integrand = this.level(k + 1);
    const integral = circuit.sequence((last) =>
      circuit.sum([integrand, last, circuit.delayed(last)], [h / 1.5, 1 / 3, -1 / 3]),
    );
    return circuit.between(integral, 1);
  }
}
