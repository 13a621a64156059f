import { liveKernel } from "../memory/live-kernel.js";
import { memoryOf } from "../memory/memory.js";
import { QuadraticRule } from "../memory/quadratic-rule.js";
import type { Mesh } from "../mesh.js";
import type { Formula } from "./formula.js";

/** On the piecewise quadratic interpolant, at any fraction sigma of the step. See `QuadraticRule`. */
export function quadraticFormula(mesh: Mesh, sigma: number): Formula {
  const bendAt = (n: number) => (n > 1 ? ((2 * sigma - 1) * mesh.step(n)) / (mesh.step(n - 1) + mesh.step(n)) : 0);
  return {
    mesh,
    sigma,
    theta: sigma,
    bend: bendAt,
    slope: (circuit, increment) =>
      circuit.sum([increment, circuit.delayed(increment)], (n, weights) => {
        const bend = bendAt(n);
        weights[0] = (1 + bend) / mesh.step(n);
        weights[1] = bend && -bend / mesh.step(n - 1);
      }),
    convolve(circuit, increment, kernel) {
      const rule = new QuadraticRule(liveKernel(kernel, mesh, 1, sigma), mesh, sigma);
      return circuit.convolved(increment, memoryOf(rule, mesh, circuit.input.length));
    },
  };
}
