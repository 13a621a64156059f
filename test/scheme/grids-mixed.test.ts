import { expect, test } from "vitest";
import { errorOf } from "../../src/verify/error.js";
import { convergence, DEFAULT, ROBIN, solverOf, SPLINE } from "./grids-support.js";

test.each([
  "l1(n = 500)",
  "crank_nicolson(n = 300)",
  "alikhanov(n = 300)",
  "trapezoid(n = 100)",
  "bdf2(n = 100)",
  "elements(degree = 4, levels = 4)",
  "collocation(legendre, n = 3)",
])("a nonlinear space-time fractional equation is of second order in space under %s", async (time) => {
  const solver = await solverOf(`domain x in [0, 1], t in [0, 1]; unknown u(x, t)
    equation caputo(u, t, 0.6) = (1 + x) * caputo(u, x, 1.5) - u^2 + f; exact u = (1 + t^2) * exp(x); derive f
    at t = 0: u = exact; ${ROBIN}; scheme {; x: ${DEFAULT}; t: ${time}; }`);
  expect(convergence(solver, 32).order).toBeGreaterThan(1.8);
});

test.each([
  [DEFAULT, DEFAULT, ["x", "y"], 32, 1.9],
  [SPLINE, SPLINE, ["x", "y"], 32, 1.25],
  [DEFAULT, "collocation(legendre, n = 12)", ["x"], 800, 1.9],
])("an order of its own on each axis, by %s and %s", async (x, y, axes, n, order) => {
  const solver = await solverOf(`domain x in [0, 1], y in [0, 2]; unknown u(x, y)
    equation u = caputo(u, x, 1.3) + caputo(u, y, 1.7) + f; exact u = exp(x) * cos(y) + x * y; derive f
    ${ROBIN}; at y = 0: u_y = exact; at y = 2: u + u_y = exact; scheme {; x: ${x}; y: ${y}; }`);
  expect(convergence(solver, n, { axes }).order).toBeGreaterThan(order);
});

test.each([DEFAULT, SPLINE])("%s keeps flux form and its ends of second order on three axes", async (method) => {
  const solver = await solverOf(`domain x in [0, 1], y in [0, 1], z in [0, 1], t in [0, 1]; unknown u(x, y, z, t)
    equation caputo(u, t, 0.5) = d((1 + x) * u_x, x) + u_yy + u_zz + f; exact u = (1 + t) * exp(x) * cos(y + z)
    derive f; at t = 0: u = exact; ${ROBIN}; at y = 0: u - u_y = exact; at y = 1: u = exact; at z = 0, 1: u_z = exact
    scheme {; x: ${method}; y: ${method}; z: ${method}; t: l1(n = 2); }`);
  expect(convergence(solver, 16, { axes: ["x", "y", "z"] }).order).toBeGreaterThan(1.8);
});

test("a nonlinear system with an order for each unknown", async () => {
  const solver = await solverOf(`domain x in [0, 1]; unknown u(x), v(x)
    equation u * v = caputo(u, x, 1.4) + f; equation v - u_x = caputo(v, x, 1.8) + g
    exact u = exp(x); exact v = cos(x); derive f, g
    at x = 0, 1: u = exact; at x = 0: v = exact; at x = 1: v_x = exact; scheme {; x: ${DEFAULT}; }`);
  expect(convergence(solver, 512).order).toBeGreaterThan(1.8);
});

test("an unknown with no conditions takes a fractional derivative of one with flux ends", async () => {
  const solver = await solverOf(`domain x in [0, 1]; unknown u(x), v(x)
    equation u = caputo(u, x, 1.5) - v + f; equation v = caputo(u, x, 0.5) + g
    exact u = exp(x); exact v = cos(x); derive f, g; ${ROBIN}; scheme {; x: differences(n = 16384); }`);
  expect(errorOf(solver.solve()).max).toBeLessThan(1e-6);
});

test("layers that meet at a node are exact", async () => {
  const solver = await solverOf(`domain x in [0, 1]; unknown u(x); equation d(if(x < 0.5, 1, 4) * u_x, x) = -1
    exact u = if(x < 0.5, 0.35 * x - x^2 / 2, (0.15 + 0.35 * x - x^2 / 2) / 4); at x = 0, 1: u = 0
    scheme {; x: ${DEFAULT}; }`);
  expect(errorOf(solver.solve()).max).toBeLessThan(1e-14);
});

test("65536 cells, whose dense matrix would take 34 GB", async () => {
  const solver = await solverOf(`domain x in [-1, 1]; unknown u(x); equation riesz(u, x, 1.2) = -1
    at x = -1, 1: u = 0; scheme {; x: differences(n = 65536); }`);
  // The solution is (1 - x^2)^0.6 / gamma(2.2).
  expect(solver.solve().at({ x: 0 }).u).toBeCloseTo(1 / 1.1018024908797128, 7);
});

test.each(["u_rr + m * u_r / r", "d(r^m * u_r, r) / r^m"])(
  "%s is of second order with a zero slope at the centre, on a disc and in a ball",
  async (laplacian) => {
    const solver = await solverOf(`param m = 1; domain r in [0, 1], t in [0, 1]; unknown u(r, t)
      equation caputo(u, t, 0.5) = ${laplacian} + f; exact u = (1 + t) * cos(r); derive f; at t = 0: u = exact
      at r = 0: u_r = 0; at r = 1: u = exact; scheme {; r: ${DEFAULT}; t: l1(n = 4); }`);
    // In flux form, the error at the centre is h^2 log h.
    for (const m of [1, 2])
      expect(convergence(solver, 128, { axes: ["r"], parameters: { m } }).order).toBeGreaterThan(1.7);
  },
);

test("Newton's rough solves keep to the right root with a nonlinear operand and a flux end on a long grid", async () => {
  const solver = await solverOf(`domain x in [0, 1]; unknown u(x); equation u = caputo(u^2, x, 1.5) + f
    exact u = 1 + x^2; derive f; at x = 0: u_x = 0; at x = 1: u = 2; scheme {; x: differences(n = 4096); }`);
  expect(errorOf(solver.solve()).max).toBeLessThan(1e-7);
});
