import { reciprocalGamma } from "../../special/gamma.js";
import { type Power, powerKernel } from "../memory/exponentials.js";
import type { Mesh } from "../mesh.js";
import type { Circuit, Sequence, Signal } from "./circuit.js";
import { linearMoment } from "./formula.js";

/** The increment of the integral, by the trapezoid rule. */
export function trapezoidArea(circuit: Circuit, mesh: Mesh, { last, increment }: Sequence): Signal {
  return circuit.sum([last, increment], (n, weights) => void (weights[1] = (weights[0] = mesh.step(n)) / 2));
}

/**
 * Integrals of the slope of a piecewise linear function, exact at the nodes. The orders are from 1 up, and share their
 * whole part k. Over a step, the k-fold integral gains the Taylor terms of the lower ones and the step's k-th moment.
 */
export function slopeIntegral(circuit: Circuit, mesh: Mesh, increment: Signal, orders: readonly Power[]): Sequence {
  const whole = Math.floor(orders[0].power);
  const fractions = orders.map(({ weight, power }) => ({ weight, power: power - whole }));
  const local = fractions.every(({ power }) => power === 0);
  const mass = fractions.reduce((sum, { weight }) => sum + weight, 0);
  const integrals: Sequence[] = [];
  for (let k = 1; k <= whole; k++) {
    const moment = local ? increment : linearMoment(circuit, mesh, increment, powerKernel(fractions), k);
    const share = mass * reciprocalGamma(k + 1);
    const gain = circuit.sum([moment, ...integrals.map(({ last }) => last)], (n, weights) => {
      const h = mesh.step(n);
      let power = 1;
      for (let i = 1, taylor = 1; i < k; i++, power *= h) weights[i] = taylor *= h / i;
      weights[0] = power * (local ? share : h);
    });
    integrals.unshift(circuit.sequence(() => gain));
  }
  return integrals[0];
}
