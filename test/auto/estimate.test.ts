import { expect, test } from "vitest";
import { axisError } from "../../src/runtime/auto/estimate.js";

test("time elements that agree once, after levels that did not, have not converged", () => {
  // From a Brusselator on an unstable path, where the last level's true error in u was 5e-2.
  const differences = [1.6e-2, 4.6e-2, 4.9e-2, 3e-3, 1.4e-1, 2.1e-1, 6.2e-2, 4e-4];
  expect(3 * axisError(differences, 3, true)).toBeGreaterThan(5e-2);
});

test("fast convergence after a slow start is believed", () => {
  expect(axisError([0.2, 0.15, 0.05, 2e-3, 1e-6, 1e-12], 1, false)).toBeLessThan(1e-10);
});
