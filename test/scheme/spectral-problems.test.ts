import { describe, expect, test } from "vitest";
import { largestError, METHODS, solved } from "./spectral-support.js";

const WAVE = "exact u = exp(-t) * cos(x + 0.3); derive f";
const START = "at t = 0: u = exact";
const SLOPE = "at t = 0: u_t = exact";
const ENDS = "at x = 0, 1: u = exact";
const HEAT = "caputo(u, t, 0.6) = u_xx + f";
const strip = (equation, ...lines) =>
  ["domain x in [0, 1], t in [0, 1]", "unknown u(x, t)", `equation ${equation}`, ...lines].join(";");
const wave = (equation, ...conditions) => strip(equation, WAVE, ...conditions);
const both = (method, n = 14) => ({ x: `${method}(legendre, n = ${n})`, t: `${method}(legendre, n = 12)` });
const integrated = (basis = "legendre") => ({
  x: "galerkin(legendre, n = 16)",
  t: `galerkin(${basis}, n = 14, form = integral)`,
});

const INITIAL_VALUE_PROBLEMS = Object.entries({
  "nonlinear convection and diffusion": wave("caputo(u, t, 0.6) + u * u_x = d((1 + u^2) * u_x, x) + f", START, ENDS),
  "a nonlinear operand": wave("caputo(u + u^2, t, 1.5) = u_xx + f", START, SLOPE, ENDS),
  "a clamped beam": wave("caputo(u, t, 1.5) + d(u, x, 4) = f", START, SLOPE, ENDS, "at x = 0, 1: u_x = exact"),
  "Robin and radiating ends": wave(HEAT, START, "at x = 0: u_x - u = exact", "at x = 1: u_x + u^4 = exact"),
  "an integral condition": wave(HEAT, START, "at x = 0: u_x = exact", "require integral(u, x, 0, 1) = exact"),
  "a coupled system of two orders": `domain x in [0, 1], t in [0, 1]; unknown u(x, t), v(x, t)
    equation caputo(u, t, 0.6) = u_xx - u * v + f; equation caputo(v, t, 1.4) = v_xx + u_x + g
    exact u = exp(-t) * cos(x); exact v = sin(x + t); derive f, g
    ${START}; ${ENDS}; at t = 0: v = exact; at t = 0: v_t = exact; at x = 0, 1: v_x = exact`,
  "badly scaled constants": `domain x in [0, 1e-6], t in [0, 1e9]; unknown u(x, t)
    equation 1e25 * caputo(u, t, 0.5) = 1e8 * u_xx + f; exact u = exp(-t / 1e9) * cos(1e6 * x); derive f
    ${START}; at x = 0: u = exact; at x = 1e-6: 1e-12 * u_x = exact`,
});

describe.each(METHODS)("%s", (method) => {
  test.each([
    ...INITIAL_VALUE_PROBLEMS,
    ["a final value", wave(HEAT, "at t = 1: u = exact", ENDS)],
    ["orders that vary", wave("caputo(u, t, 0.5 + 0.3 * x * t) = caputo(u, x, 1.5 + 0.3 * x * t) + f", START, ENDS)],
  ])("%s", async (_, body) => {
    expect(await largestError(body, both(method))).toBeLessThan(1e-10);
  });

  test("a steady nonlinear problem in a rectangle", async () => {
    const body = `domain x in [0, 1], y in [-1, 2]; unknown u(x, y); equation laplacian(u) - u^3 = f
      exact u = sin(x + y / 2); derive f; ${ENDS}; at y = -1: u_y = exact; at y = 2: u = exact`;
    const scheme = { x: `${method}(legendre, n = 12)`, y: `${method}(chebyshev, n = 14)` };
    expect(await largestError(body, scheme)).toBeLessThan(1e-12);
  });

  test("a value at infinity, under a stepper", async () => {
    const body = `domain x in [0, inf), t in [0, 1]; unknown u(x, t); equation ${HEAT}
      exact u = 2 + (1 + t) * exp(-x); derive f; ${START}; at x = 0: u_x = exact; at x = inf: u = 2`;
    expect(await largestError(body, { x: `${method}(laguerre, n = 24)`, t: "l1(n = 8)" })).toBeLessThan(1e-10);
  });

  test("in time, over a grid", async () => {
    const exact = "exact u = exp(-t) * (1 + x + x^2); derive f";
    const body = strip(
      "caputo(u, t, 0.6) = u_xx - u^2 + f",
      exact,
      START,
      "at x = 0: u = exact; at x = 1: u_x = exact",
    );
    const scheme = { x: "differences(n = 16)", t: `${method}(legendre, n = 12)` };
    expect(await largestError(body, scheme)).toBeLessThan(1e-12);
  });
});

describe("form = integral", () => {
  test.each([
    ...INITIAL_VALUE_PROBLEMS,
    ["a coefficient inside the operator", wave("caputo((1 + t) * u, t, 0.6) = u_xx + f", START, ENDS)],
    ["a derivative inside the operator", wave("caputo(u - u_xx, t, 0.5) = u_xx + f", START, ENDS)],
    ["rl of a term that does not start from 0", wave("u_t = rl(u_xx, t, 0.5) + u_xx + f", START, ENDS)],
    ["rl from 0", strip("rl(u, t, 1.5) = u_xx + f", "exact u = (t + t^3) * cos(x); derive f", START, SLOPE, ENDS)],
  ])("%s", async (_, body) => {
    expect(await largestError(body, integrated())).toBeLessThan(1e-10);
  });

  test("an initial slope that the basis cannot hold", async () => {
    const exact = "exact u = (1 + t + t^1.5 + t^3) * cos(x); derive f";
    const body = strip("caputo(u, t, 1.5) = u_xx + f", exact, START, SLOPE, ENDS);
    expect(await largestError(body, integrated("legendre(power = 1.5)"))).toBeLessThan(1e-11);
  });
});

test("a separate product cancels a singularity that the operator shares with the source", async () => {
  const body = wave("u_t = d((1 + x) * caputo(u, x, 0.7), x) + f", START, ENDS);
  const scheme = { x: "tau(legendre, n = 12, product = separate)", t: "tau(legendre, n = 12)" };
  expect(await largestError(body, scheme)).toBeLessThan(1e-10);
});

describe("Galerkin's boundary values", () => {
  const heated = (value) =>
    strip("caputo(u, t, 0.6) = u_xx", "at t = 0: u = 0; at x = 0: u = 0", `at x = 1: u = ${value}`);

  test("hold exactly where they are smooth", async () => {
    const solution = await solved(heated("sin(9 * t)"), { ...both("galerkin"), t: "galerkin(legendre, n = 4)" });
    expect(solution.at({ x: 1, t: 0.37 }).u).toBeCloseTo(Math.sin(9 * 0.37), 14);
  });

  test("give the same solution as collocation", async () => {
    const [first, second] = await Promise.all(
      ["galerkin", "collocation"].map((method) =>
        solved(heated("sin(t)^4"), { ...both(method), t: `${method}(legendre, n = 30)` }),
      ),
    );
    expect(first.at({ x: 0.5, t: 1 }).u).toBeCloseTo(second.at({ x: 0.5, t: 1 }).u, 8);
  });
});

describe("high degrees lose few digits", () => {
  test.each([
    ["legendre", 64, 3e-13],
    ["chebyshev", 64, 3e-13],
    ["jacobi(1/2, 1)", 64, 3e-12],
    ["legendre", 160, 3e-12],
  ])("collocation(%s, n = %i)", async (basis, n, bound) => {
    const body = wave("caputo(u, t, 0.6) = caputo(u, x, 1.5) + f", START, ENDS);
    const scheme = { x: `collocation(${basis}, n = ${n})`, t: `collocation(${basis}, n = 64)` };
    expect(await largestError(body, scheme)).toBeLessThan(bound);
  });

  test.each(["collocation", "tau", "galerkin"])("%s on a cantilever", async (method) => {
    const body = `domain x in [0, 1]; unknown u(x); equation d(u, x, 4) + u = 2 * exp(x); exact u = exp(x)
      at x = 0: u = 1; at x = 0: u_x = 1; at x = 1: u_xx = e; at x = 1: d(u, x, 3) = e`;
    expect(await largestError(body, { x: `${method}(legendre, n = 96)` })).toBeLessThan(1e-12);
  });
});

describe.each(METHODS)("%s with an added function on each of two axes", (method) => {
  test("slopes", async () => {
    const exact = "exact u = (1 + t + t^1.5) * (1 + x + x^1.5); derive f";
    const body = strip("caputo(u, t, 1.5) = caputo(u, x, 1.5) + f", exact, START, SLOPE, "at x = 0, 1: u_x = exact");
    const line = `${method}(legendre(power = 1.5), n = 5)`;
    expect(await largestError(body, { x: line, t: line })).toBeLessThan(1e-12);
  });

  test("values at infinity", async () => {
    const body = `domain x in [0, inf), y in [0, inf); unknown u(x, y); equation laplacian(u) - u = f
      exact u = 2 + exp(-x - y) + exp(-x); derive f; at x = 0, inf: u = exact; at y = 0, inf: u = exact`;
    const line = `${method}(laguerre(scale = 1/2), n = 10)`;
    expect(await largestError(body, { x: line, y: line })).toBeLessThan(1e-12);
  });
});

// The lowest test is the weight itself, so these end values are exact if the integrals of the source are.
describe("a source that switches is integrated piece by piece", () => {
  const heater = "domain t in [0, 1]; unknown u(t); equation u_t = if(t < 0.3, 0, exp(t)); at t = 0: u = 0";
  const gain = Math.E - Math.exp(0.3);

  test("in differential form", async () => {
    const solution = await solved(heater, { t: "tau(legendre, n = 6)" });
    expect(solution.at({ t: 1 }).u).toBeCloseTo(gain, 13);
  });

  test("in integral form, where the solution is the projection of the true one", async () => {
    const solution = await solved(heater, { t: "tau(legendre, n = 1, form = integral)" });
    expect(solution.at({ t: 0.5 }).u).toBeCloseTo(gain - 0.7 * Math.exp(0.3), 12);
  });

  test("under Chebyshev's weight", async () => {
    // With n = 1 the slope is the weighted mean of the source: the share of the angle that lies past the switch.
    const step = heater.replace("exp(t)", "1");
    const solution = await solved(step, { t: "tau(chebyshev, n = 1)" });
    expect(solution.at({ t: 1 }).u).toBeCloseTo(Math.acos(2 * 0.3 - 1) / Math.PI, 8);
  });
});
