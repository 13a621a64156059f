import { describe, expect, test } from "vitest";
import { largestError, METHODS, solved } from "./spectral-support.js";

// Solutions that are not smooth at the start, in closed form: nothing here is derived.
const ode = (rest) => `domain t in [0, 1]; unknown u(t); ${rest}`;
const WAVE = "exact u = mittag_leffler(1.5, -t^1.5) + 2 * t * mittag_leffler(1.5, 2, -t^1.5)";

test.each(METHODS)("%s takes an order above 1 on a basis in sqrt(t)", async (method) => {
  const body = ode(`equation caputo(u, t, 1.5) = -u; at t = 0: u = 1; at t = 0: u_t = 2; ${WAVE}`);
  expect(await largestError(body, { t: `${method}(legendre(power = 1/2), n = 16)` })).toBeLessThan(1e-12);
});

test("the same holds with a value at each end", async () => {
  const body = ode(`equation caputo(u, t, 1.5) = -u; at t = 0, 1: u = exact; ${WAVE}`);
  expect(await largestError(body, { t: "galerkin(legendre(power = 1/2), n = 16)" })).toBeLessThan(1e-12);
});

test("tau takes a power far below the order", async () => {
  const body = ode("equation u_t = -rl(u, t, 0.8); at t = 0: u = 1; exact u = mittag_leffler(0.2, -t^0.2)");
  expect(await largestError(body, { t: "tau(legendre(power = 0.2), n = 16)" })).toBeLessThan(1e-11);
});

test("a psi with an infinite slope keeps its digits", async () => {
  const body = ode(
    "equation caputo(u, t, 0.6, psi = sqrt(t)) = -u; at t = 0: u = 1; exact u = mittag_leffler(0.6, -t^0.3)",
  );
  expect(await largestError(body, { t: "collocation(legendre(power = 0.3), n = 14)" })).toBeLessThan(1e-12);
});

describe("nested operators under collocation", () => {
  const sequential = (side, start) =>
    `domain x in [0, 1]; unknown u(x); let D(e) = caputo(e, x, 0.7, side = ${side}); equation D(D(u)) = u;
     at x = 0, 1: u = exact; exact u = mittag_leffler(0.7, -(${start})^0.7)`;

  test.each([
    ["left", "x"],
    ["right", "1 - x"],
  ])("leave the inner derivative free at its start, on the %s", async (side, start) => {
    expect(await largestError(sequential(side, start), { x: "collocation(legendre, n = 48)" })).toBeLessThan(1e-3);
  });

  test("are exact on a basis that fits", async () => {
    const error = await largestError(sequential("left", "x"), { x: "collocation(legendre(power = 0.7), n = 16)" });
    expect(error).toBeLessThan(1e-12);
  });

  test("take a derivative across a variable order", async () => {
    const body = `domain x in [0, 1], t in [0, 1]; unknown u(x, t); let a = 0.3 + 0.4 * x; exact u = t^2 * cos(x);
      equation u_t = d(rl(u, t, a), x, 2) + f; derive f; at t = 0: u = 0; at x = 0, 1: u = exact`;
    const lines = { x: "collocation(legendre, n = 16)", t: "collocation(legendre, n = 4)" };
    expect(await largestError(body, lines)).toBeLessThan(1e-9);
  });
});

describe("form = integral", () => {
  const heat = (order, ends, exact) =>
    `domain x in [0, 1], t in [0, 1]; unknown u(x, t); equation caputo(u, t, ${order}) = u_xx + f; derive f;
     exact u = ${exact}; at t = 0: u = exact; ${ends}`;

  test("brings the initial data into boundary conditions with a derivative in time", async () => {
    const ends = "at x = 0: u_t + u = exact; at x = 1: caputo(u, t, 0.4) + t * u^2 = exact";
    const lines = { x: "tau(legendre, n = 12)", t: "tau(legendre, n = 12, form = integral)" };
    expect(await largestError(heat(0.5, ends, "exp(-t) * cos(x)"), lines)).toBeLessThan(1e-11);
  });

  test("keeps the slope under rl of order 2", async () => {
    const body = ode("param a = 1.5; equation rl(u, t, a) = -u; at t = 0: u = 0; at t = 0: u_t = 1; exact u = sin(t)");
    expect(await largestError(body, { t: "tau(legendre, n = 12, form = integral)" }, { a: 2 })).toBeLessThan(1e-12);
  });

  test("lifts a slope whose poles are outside the domain", async () => {
    const body = heat(1.5, "at t = 0: u_t = exact; at x = 0, 1: u = exact", "(1 + t + t^3) / (2 + x)");
    const lines = { x: "collocation(legendre, n = 16)", t: "tau(legendre(power = 1.5), n = 4, form = integral)" };
    expect(await largestError(body, lines)).toBeLessThan(1e-11);
  });
});

describe("a solution that is not resolved", () => {
  const relaxation = (rate) => ode(`equation caputo(u, t, 0.5) = -${rate} * u; at t = 0: u = 1`);
  const rising = "domain t in [0, inf); unknown u(t); equation u_t = 1 - u; at t = 0: u = 0";
  const step = `domain x in [0, 1], t in [0, 1]; unknown u(x, t); equation caputo(u, t, 0.5) = u_xx;
    at t = 0: u = 0; at x = 0: u = 1; at x = 1: u = 0`;
  const isReported = async (body, lines) =>
    (await solved(body, lines)).warnings.some(({ code }) => code === "unresolved");

  test.each([
    [relaxation(1e4), { t: "tau(legendre, n = 32)" }, { t: "collocation(legendre(power = 0.1), n = 40)" }],
    [relaxation(1), { t: "collocation(romanovski(1, -100), n = 16)" }, { t: "collocation(legendre, n = 16)" }],
    [rising, { t: "collocation(laguerre, n = 24)" }, { t: "collocation(rational_jacobi(0, 0), n = 24)" }],
    [step, { x: "tau(legendre, n = 12)", t: "tau(legendre, n = 12)" }, { x: "tau(legendre, n = 12)", t: "l1(n = 64)" }],
  ])("is reported: %#", async (body, bad, good) => {
    expect([await isReported(body, bad), await isReported(body, good)]).toEqual([true, false]);
  });

  test("is not confused with a value at infinity", async () => {
    const body = "domain x in [0, inf); unknown u(x); equation u_xx = u - 3; at x = 0: u = 4; at x = inf: u = 3";
    expect(await isReported(body, { x: "collocation(laguerre, n = 16)" })).toBe(false);
  });
});

// Newton's method alone does not find this solution. The product u v exp(-u - v) is conserved.
test.each(["collocation(legendre, n = 70)", "tau(legendre, n = 70, form = integral)"])(
  "%s follows predators and prey through a whole cycle",
  async (method) => {
    const body = `domain t in [0, 8]; unknown u(t), v(t); equation u_t = u - u * v; equation v_t = u * v - v;
      at t = 0: u = 2; at t = 0: v = 0.5`;
    const { u, v } = (await solved(body, { t: method })).sample();
    for (const [k, prey] of u.entries()) expect(prey * v[k] * Math.exp(-prey - v[k])).toBeCloseTo(Math.exp(-2.5), 7);
  },
);
