import { expect, it } from "vitest";
import { FAULTS, faulty, scheme, verified } from "./support.js";

const FIELD = "domain x in [0, 1], t in [0, 1]\nunknown u(x, t)\n";

it("measures the order in time beside a fourth derivative, whose rounding grows quickly", () => {
  const beam = `${FIELD}equation caputo(u, t, 0.5) = -d(u, x, 4)
    at t = 0: u = sin(pi * x)
    at x = 0, 1: u = 0
    at x = 0, 1: u_xx = 0`;
  const [, time] = verified(beam + scheme("x: differences(n = 32)", "t: l1(n = 64, grading = 3)")).manufactured.axes;
  expect(time.verdict).toBe("pass");
  expect(Math.abs(time.observed - 1.5)).toBeLessThan(0.12);
});

it("allows for the smallest graded pieces, and still sees a wrong order", () => {
  const text = `domain x in [0, 1]
    unknown u(x)
    equation caputo(u, x, 1.6) + u_x = u
    at x = 0: u = 1
    at x = 1: u_x + u = 0${scheme("x: piecewise(n = 12, levels = 5)")}`;
  expect(verified(text).verdict).toBe("pass");
  expect(verified(text, { load: (script) => faulty(script, FAULTS["a wrong weight"]) }).verdict).toBe("fail");
});

it("raises a degree as far as the scheme's own solution needs, and says what it is running", () => {
  const front = `${FIELD}equation caputo(u, t, 0.5) = 1e-4 * u_xx + f
    exact u = (1 + t^2) * tanh(60 * (x - 0.4))
    derive f
    at t = 0: u = exact
    at x = 0, 1: u = exact${scheme("x: collocation(chebyshev, n = 200)", "t: alikhanov(n = 32)")}`;
  const activities = new Set();
  const { stated } = verified(front, { progress: (activity) => activities.add(activity) });
  expect(stated.axes.map(({ verdict }) => verdict)).toEqual(["pass", "pass"]);
  expect(activities).toContain("exact solution, n = 128 in x and n = 16 in t");
});
