import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { solved, withScheme } from "./spectral-support.js";

const ode = (operator = "caputo(u, t, 0.5)", conditions = "at t = 0: u = 1", interval = "[0, 1]") =>
  `param q = 1; domain t in ${interval}; unknown u(t); equation ${operator} = -u; ${conditions}`;
const HALF_LINE = ode(undefined, undefined, "[0, inf)");
const SECOND_ORDER = ode("caputo(u, t, 1.5)", "at t = 0: u = 1; at t = 0: u_t = 0");

test.each([
  ["collocation(jacobi(-1, 0), n = 8)", /above -1 and at most 100, and is -1/],
  ["collocation(legendre(power = 0), n = 8)", /from 0.02 to 16/],
  ["collocation(legendre, n = 2.5)", /whole number from 1 to 1000/],
  ["tau(legendre, n = 2000)", /whole number from 1 to 1000/],
  ["collocation(romanovski(-2, -60), n = 8)", /rho of romanovski must be above -1/],
  ["collocation(romanovski(3, -20), n = 8)", /below -2 n - rho - 1 \(-20 for n = 8\)/],
  ["tau(romanovski(3, -20.5), n = 8)", /below -2 n - rho - 2 \(-21 for n = 8\)/],
  ["least_squares(legendre, test = romanovski(3, -20.5), n = 8)", /below -2 n - rho - 2/],
  ["collocation(rational_jacobi(0, 0), n = 8)", /needs a half line/],
  ["tau(romanovski(3, -60), n = 8, form = integral)", /needs a Jacobi basis/],
  ["collocation(legendre, n = 8)", /needs a finite interval/, HALF_LINE],
  ["tau(legendre, n = 1)", /too low for its 2 condition/, SECOND_ORDER],
  ["collocation(laguerre, n = 8)", /says nothing/, ode("-u_tt", "at t = 0: u = 1; at t = inf: u_t = 0", "[0, inf)")],
  ["collocation(laguerre, n = 300)", /from 1 to 256/, HALF_LINE],
  ["collocation(rational_jacobi(0, 0, scale = 0), n = 8)", /must be above 0/, HALF_LINE],
  ["tau(laguerre, n = 8, form = integral)", /needs a Jacobi basis/, HALF_LINE],
  ["tau(legendre, n = 8, form = integral)", /cannot undo/, ode("rl(u, t, 0.5)")],
  ["tau(legendre, n = 8, form = integral)", /cannot undo/, ode("(1 + t) * u_t")],
  ["tau(legendre, n = 8, form = integral)", /cannot undo/, ode("(1 + t) * u_t + caputo(u, t, 0.5)")],
  ["tau(legendre, n = 8, form = integral)", /at the start/, ode(undefined, "at t = 1: u = 1")],
])("%s is refused by the compiler: %s", async (method, message, body = ode()) => {
  await expect(compile(withScheme(body, { t: method }))).rejects.toThrow(message);
});

test.each([
  ["collocation(jacobi(q, 0), n = 8)", { q: -1 }, /above -1 and at most 100/],
  ["collocation(romanovski(3, -60), n = 8 * q)", { q: 4 }, /below -2 n - rho - 1 \(-68 for n = 32\)/],
  ["collocation(legendre, n = 4 * q)", { q: 0.25 }, /too low for its 2 condition/, SECOND_ORDER],
  [
    "tau(legendre, n = 8, form = integral)",
    { q: 3 },
    /cannot undo/,
    ode("caputo(u, t, 0.5) + t * caputo(u, t, q / 4)"),
  ],
  ["tau(chebyshev(power = 0.2), n = 8, product = separate)", {}, /too singular/],
  [
    "tau(romanovski(1, -24, power = 1/2), n = 8)",
    {},
    /past the end/,
    ode("caputo(u, t, 0.5, side = right)", "at t = 1: u = 1"),
  ],
])("%s with %o is refused by the solver: %s", async (method, parameters, message, body = ode()) => {
  const solver = await compile(withScheme(body, { t: method }));
  expect(() => solver.solve(parameters)).toThrow(message);
});

test.each([
  [4, ["nodes-short-of-interval"]],
  [9, []],
  [10, ["nodes-outside-interval"]],
])("Romanovski nodes of degree %i on [0, 1] warn of %o", async (n, codes) => {
  const { warnings } = await solved(ode("u_t"), { t: `collocation(romanovski(3, -60), n = ${n})` });
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test("a steady problem with fluxes alone is reported as singular", async () => {
  const body = "domain x in [0, 1]; unknown u(x); equation u_xx = 1; at x = 0, 1: u_x = x";
  await expect(solved(body, { x: "collocation(legendre, n = 12)" })).rejects.toThrow(/singular \(condition estimate/);
});
