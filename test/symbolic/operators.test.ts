import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { modelOf, worked } from "./support.js";

test("the half derivative of 1 + t tells Caputo from Riemann-Liouville", () => {
  expect(worked("caputo(1 + t, t, a)")({ t: 1 })).toBeCloseTo(1.128379167095513, 14);
  expect(worked("rl(1 + t, t, a)")({ t: 1 })).toBeCloseTo(1.692568750643269, 14);
});

const INSIDE = [{ t: 0.2 }, { t: 0.9, a: 0.3 }];
const WITH_START = [{ t: 0 }, ...INSIDE];
const ACROSS_ONE = [0.4, 1, 1.7, 2].map((a) => ({ t: 0.6, a }));
const HALF_LINE = "t in [0, inf)";

test.each([
  // Nested operators.
  ["caputo(caputo(atan(t), t, 0.5), t, 0.5)", "1 / (1 + t^2)", WITH_START],
  ["rl(rl_integral(cos(t^2), t, a), t, a)", "cos(t^2)", INSIDE],
  ["rl_integral(caputo(exp(sin(t)), t, a), t, a)", "exp(sin(t)) - 1", WITH_START],
  ["d(rl_integral(atan(t), t, a), t)", "rl(atan(t), t, 1 - a)", INSIDE],
  ["caputo(integral(exp(-s^2), s, 0, t), t, a)", "caputo(sqrt(pi) / 2 * erf(t), t, a)", INSIDE],
  // Eigenfunctions.
  ["caputo(mittag_leffler(a, -t^a), t, a)", "-mittag_leffler(a, -t^a)", [{ t: 0 }, ...ACROSS_ONE]],
  ["caputo(mittag_leffler(a, log(t)^a), t, a, psi = log(t))", "mittag_leffler(a, log(t)^a)", [{ t: 2 }], "t in [1, 3]"],
  // Getoor's solution and the next of Dyda's family, which are singular at the ends.
  ["riesz((1 - t^2)^(a / 2), t, a)", "-gamma(1 + a)", [{ t: 1 }, ...ACROSS_ONE], "t in [-1, 1]"],
  // abs hides the exponent from the closed form, and leaves it to quadrature.
  ["riesz((1 - t^2)^(abs(a) / 2), t, a)", "-gamma(1 + a)", [{ t: 0.99 }, ...ACROSS_ONE], "t in [-1, 1]"],
  [
    "riesz((t - 1)^(a / 2 + 2) * (6 - 2 * t)^(a / 2 + 1) * t, t, a) / 100",
    "riesz((t - 1)^(abs(a) / 2 + 2) * (6 - 2 * t)^(abs(a) / 2 + 1) * t, t, a) / 100",
    [{ t: 1.2 }, { t: 2.7, a: 1.6 }],
    "t in [1, 3]",
  ],
  // The same with its support inside the axis.
  [
    "riesz(max(0, 0.7 - (t - 0.1)^2)^(a / 2), t, a)",
    "-gamma(1 + a)",
    [{ t: -0.4 }, { t: 0.6, a: 1.7 }],
    "t in [-2, 3]",
  ],
  ["riesz(if(abs(t) < 1, (1 - t^2)^(a / 2), 0), t, a)", "-gamma(1 + a)", INSIDE, "t in [-2, 3]"],
  // Switches that turn twice, and tempering that a parameter makes strong. The values are mpmath's, from the definitions.
  ["caputo(abs(2 * a * t^2 + t - 0.5), t, 0.5)", "1.6753692878172095", [{ t: 0.9 }]],
  ["caputo(abs(a * t^2 + t - 0.5), t, 0.5)", "caputo(abs(t - 0.5), t, 0.5)", [{ t: 0.9, a: 0 }]],
  ["caputo_fabrizio(abs(t^2 - 0.25), t, a)", "0.6550015451801608", [{ t: 0.9 }]],
  ["caputo(if(t^2 < 1, exp(-1 / (1 - t^2)), 0), t, a)", "-0.0794620381704852", [{ t: 1.5 }], "t in [-2, 2]"],
  ["caputo(t^2, t, 0.5, tempered = a)", "31.654391472591326", [{ t: 1, a: 1000 }]],
  [
    "riesz((1 - t^2)^(1 + abs(a) / 2), t, a)",
    "-gamma(1 + a) * (1 + a / 2) * (1 - (1 + a) * t^2)",
    [{ t: -1 }, { t: 1 }, ...ACROSS_ONE],
    "t in [-1, 1]",
  ],
  // Pulses and fronts far narrower than the gaps between a quadrature's nodes.
  ["integral(exp(-1e6 * (s - 0.11)^2), s, 0, t)", "sqrt(pi) / 1000", INSIDE],
  ["integral(exp(-(s - 1000 * a)^2), s, 0, inf)", "sqrt(pi)", INSIDE],
  ["rl_integral(exp(-((t - 0.31) / a)^2), t, 0.5)", "a / sqrt(t - 0.31)", [{ t: 0.9, a: 1e-5 }]],
  ["1e-3 * caputo(tanh((t - 0.37) * 1e5), t, 0.5)", "2e-3 / sqrt(pi * (t - 0.37))", [{ t: 0.9 }]],
  ["1e-3 * caputo(1 / (1 + exp((0.37 - t) * 1e5)), t, 0.5)", "1e-3 / sqrt(pi * (t - 0.37))", [{ t: 0.9 }]],
  // Variable and distributed order.
  ["caputo(t, t, 0.5 + t)", "if(t <= 0.5, t^(0.5 - t) / gamma(1.5 - t), 0)", [{ t: 0.5 }, ...INSIDE]],
  ["d(caputo(sin(t), t, a + t / 4), t)", "d(caputo(tan(t) * cos(t), t, a + t / 4), t)", INSIDE],
  ["d(caputo(t^2 * exp(-t), t, a + t / 4), t)", "d(caputo(t^2 * 2^(-t / log(2)), t, a + t / 4), t)", INSIDE],
  ["integral(gamma(3 - m) * caputo(t^2, t, m), m, 0, 2)", "2 * (t^2 - 1) / log(t)", INSIDE],
  ["integral(gamma(2 - m) * caputo(t, t, m), m, 0, 1.5)", "(t - 1) / log(t)", INSIDE],
  // Integrals with a moving limit.
  ["integral(sin(t - s) * s^2, s, 0, t)", "t^2 + 2 * cos(t) - 2", WITH_START],
  ["integral((t - s)^(a - 1) * cos(s), s, 0, t) / gamma(a)", "rl_integral(cos(t), t, a)", WITH_START],
  // A half line.
  ["caputo(exp(-2 * t), t, a, side = right)", "2^a * exp(-2 * t)", ACROSS_ONE, HALF_LINE],
  ["rl(t * exp(-2 * t), t, a, side = right)", "(2^a * t - a * 2^(a - 1)) * exp(-2 * t)", ACROSS_ONE, HALF_LINE],
  ["rl((1 + t)^-2, t, a, side = right)", "gamma(2 + a) * (1 + t)^(-2 - a)", ACROSS_ONE, HALF_LINE],
  ["rl_integral(sin(t), t, a, side = right, tempered = 1)", "sin(t + a * pi / 4) / 2^(a / 2)", INSIDE, HALF_LINE],
  // The limits at order 0, and at the start.
  ["caputo(exp(t) + atan(t), t, a)", "exp(t) + atan(t) - 1", [{ t: 0.5, a: 0 }]],
  ["caputo(t^(2 + t), t, a + t / 4)", "0", [{ t: 0 }]],
  // Beyond the axis's end, where a Romanovski basis has nodes.
  [
    "caputo(t + t^2 + t * (1 + t)^2 / (1 + t), t, a, psi = t + t^2)",
    "2 * (t + t^2)^(1 - a) / gamma(2 - a)",
    [{ t: 3 }],
  ],
])("%s = %s", (left, right, points, domain = undefined) => {
  const [found, wanted] = [left, right].map((side) => worked(side, domain));
  for (const point of points) {
    expect(Math.abs(found(point) - wanted(point)), JSON.stringify(point)).toBeLessThan(1e-12);
  }
});

describe("an operator that does not exist is an error that says why", () => {
  test.each([
    ["caputo(sqrt(t), t, 1.5)", /order 1.5 of the power 0.5 does not exist/],
    ["caputo(sin(sqrt(t)), t, 1.5)", /grows like the power -1.5/],
    ["caputo(log(t), t, a)", /grows like the power -1 /],
    ["rl(t^(-1.5), t, 0.5)", /grows like the power -1.5/],
    ["caputo_fabrizio(sqrt(t), t, 1.5)", /grows like the power -1.5/],
    ["rl(1 / (t - 0.5)^2, t, a)", /integral diverges/],
    ["caputo(sqrt(t - 0.5), t, a)", /not real/],
    ["rl_integral(sin(t), t, a, side = right)", /integral diverges/, HALF_LINE],
    ["caputo(abs(sin(5 * t)), t, a)", /cannot be worked out across/],
  ])("%s", (expression, reason, domain = undefined) => {
    expect(() => modelOf(expression, domain)).toThrow(reason);
  });

  test("also when a parameter is moved to where it does not", () => {
    const f = worked("caputo(t^p, t, a)", undefined, "a = 0.5, p = 0.5");
    expect(f({ t: 1, p: 1, a: 1.5 })).toBe(0);
    expect(() => f({ t: 1, a: 1.5 })).toThrow(/does not exist/);
    expect(() => worked("caputo(exp(t), t, a)")({ t: 1, a: 2.5 })).toThrow(/orders up to 2/);
  });
});

test("a built solver evaluates the derived sources of a nonlinear system, at orders on both sides of 1", async () => {
  const solver = await compile(`
    param a = 0.5
    domain t in [0, 1]
    unknown u(t), v(t)
    equation caputo(u, t, a) + u * rl_integral(v, t, 0.3) = f
    equation caputo(v, t, 0.7, tempered = 2) + u^2 = g
    exact u = atan(t / 2) + t^2 * exp(-t)
    exact v = cos(t^2)
    derive f, g
    at t = 0: u = exact
    at t = 0: u_t = exact when a > 1
    at t = 0: v = exact
    scheme { t: collocation(legendre, n = 20) }`);
  for (const a of [0.5, 1, 1.5, 2]) {
    const { u, v } = solver.solve({ a }).at({ t: 0.8 });
    expect(u).toBeCloseTo(Math.atan(0.4) + 0.64 * Math.exp(-0.8), 10);
    expect(v).toBeCloseTo(Math.cos(0.64), 10);
  }
});
