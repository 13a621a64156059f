// Whole models. Each scheme reproduces its manufactured solution but for rounding, so any error is the solver's.
import { describe, expect, test } from "vitest";
import { compile } from "../../../src/index.js";

const SMOOTH = "exp(x * y) * cos(2 * x + y)";
const QUADRATIC = "(1 + x^2 * y + y^2)";
const RATE = "caputo(u, t, 0.6)";
const WALLS = ["at x = 0, 1: u = exact", "at y = 0, 1: u = exact"];
const FLUXES = ["at x = 0, 1: u_x = exact", "at y = 0, 1: u_y = exact"];
const legendre = (n) => `collocation(legendre, n = ${n})`;
const cells = (n) => `differences(n = ${n})`;
const divergence = (k) => `d(${k} * u_x, x) + d(${k} * u_y, y)`;

function model(equation, methods, { exact, conditions = WALLS } = {}) {
  const axes = Object.keys(methods);
  const inSpace = methods.x.startsWith("differences") ? QUADRATIC : SMOOTH;
  return [
    `domain ${axes.map((axis) => `${axis} in [0, 1]`).join(", ")}`,
    `unknown u(${axes.join(", ")})`,
    `equation ${equation} + f`,
    `exact u = ${exact ?? (methods.t ? `${inSpace} * (1 + t)` : inSpace)}`,
    "derive f",
    ...(methods.t ? ["at t = 0: u = exact"] : []),
    ...conditions,
    `scheme {\n${axes.map((axis) => `${axis}: ${methods[axis]}`).join("\n")}\n}`,
  ].join("\n");
}

const steady = (method) => ({ x: method, y: method });
const whole = (method) => ({ ...steady(method), t: method });
const marched = (n) => ({ ...steady(cells(n)), t: "l1(n = 4)" });

/** The largest error of an unknown over its size, and the checkpoints: there is one in every 8 iterations. */
async function outcome(text) {
  let checkpoints = 0;
  const signal = {
    get aborted() {
      return ++checkpoints < 0;
    },
  };
  const solution = (await compile(text)).solve({}, { signal });
  const [exact, found] = [solution.exact(solution.grid), solution.sample()];
  const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const errors = solution.unknowns.map((u) => peak(exact[u].map((value, i) => value - found[u][i])) / peak(exact[u]));
  return { error: Math.max(...errors), warnings: solution.warnings, checkpoints };
}

async function expectSolved(text, tolerance = 1e-12) {
  const { error, warnings, checkpoints } = await outcome(text);
  expect(error).toBeLessThan(tolerance);
  expect(warnings).toEqual([]);
  return checkpoints;
}

describe("with 21 points in each of three axes, which is too many for dense LU, few iterations solve", () => {
  test.each([
    ["a coefficient that spans five decades", `${RATE} = exp(12 * sin(3 * x * y)) * laplacian(u)`, legendre(20)],
    ["such a coefficient in flux form", `${RATE} = ${divergence("exp(8 * sin(3 * x * y))")}`, legendre(20)],
    ["strong advection", `${RATE} + 100 * u_x + 60 * u_y = 0.1 * laplacian(u)`, legendre(20)],
    ["a mixed derivative", `${RATE} = laplacian(u) + 1.9 * u_xy`, legendre(20)],
    ["the tau method", `${RATE} = (1 + x * y) * laplacian(u)`, "tau(legendre, n = 20)"],
    ["Galerkin's method", `${RATE} = (1 + x * y) * laplacian(u) + u_x`, "galerkin(chebyshev, n = 20)"],
  ])("%s", async (_, equation, method) => {
    expect(await expectSolved(model(equation, whole(method)))).toBeLessThan(25);
  });

  test("a variable order", async () => {
    const text = model("caputo(u, t, 0.5 + 0.4 * sin(3 * x * y + t)) = laplacian(u)", whole(legendre(20)));
    // Making its rows passes about 30 checkpoints.
    expect(await expectSolved(text)).toBeLessThan(30 + 25);
  });

  test("a clamped plate", async () => {
    const text = model(`${RATE} = -laplacian(laplacian(u))`, whole(legendre(20)), {
      conditions: [...WALLS, ...FLUXES],
    });
    expect(await expectSolved(text)).toBeLessThan(25);
  });
});

describe("a direct method takes over", () => {
  const swirl = "(y - 0.5) * u_x - (x - 0.5) * u_y = 0.001 * laplacian(u)";
  test.each([
    ["for a swirl on a grid", swirl, steady(cells(80))],
    ["for a swirl that is marched", `${RATE} + ${swirl}`, marched(80)],
    ["for a swirl in space and time at once", `${RATE} + ${swirl}`, { ...steady(legendre(16)), t: legendre(20) }],
    ["for a long, thin grid", "0 = laplacian(u) + u_xy", { x: cells(900), y: cells(8) }],
  ])("%s", async (_, equation, methods) => {
    // It does so once the iterations have cost as much as it will.
    expect(await expectSolved(model(equation, methods), 1e-10)).toBeLessThan(50);
  });
});

test("a grid in three axes with a varying coefficient", async () => {
  const methods = { ...steady(cells(24)), z: cells(24), t: "l1(n = 2)" };
  const conditions = [...WALLS, "at z = 0, 1: u_z = exact"];
  const exact = `${QUADRATIC} * (1 + z^2) * (1 + t)`;
  await expectSolved(model(`${RATE} = (1 + 3 * x * y * z) * laplacian(u)`, methods, { exact, conditions }));
});

describe("no digits are lost", () => {
  const conditions = ["at x = 0, 1: u = exact", "at x = 0, 1: u_xx = exact"];
  const beam = { exact: "exp(-t) * cos(x + 0.3)", conditions };
  test.each([["tau(legendre, n = 32)"], [legendre(128)], ["least_squares(legendre, n = 32)"]])(
    "to a fourth derivative under %s",
    (method) => expectSolved(model(`${RATE} = -u_xxxx`, { x: method, t: method.replace(/\d+/, "14") }, beam)),
  );

  // Least squares must guess how to weigh the two equations, and lets some of u's rounding into v.
  test.each([
    [legendre(16), 1e-12],
    ["least_squares(legendre, n = 14)", 1e-10],
  ])("to unlike units under %s", (method, tolerance) =>
    expectSolved(
      `domain x in [0, 1e-6], t in [0, 1e5]
      unknown u(x, t), v(x, t)
      equation 4e6 * caputo(u, t, 0.6) = 1e-9 * (1 + 10 * x * t) * u_xx - 1e22 * x * v + f
      equation 1e20 * v_t = 1e3 * v_xx + u + g
      exact u = 300 + exp(1e6 * x) * (t / 1e5)^2
      exact v = 1e-12 * sin(1e6 * x + t / 1e5)
      derive f, g
      at t = 0: u = exact
      at t = 0: v = exact
      at x = 0, 1e-6: u = exact
      at x = 0, 1e-6: v_x = exact
      scheme {
        x: ${method}
        t: ${method}
      }`,
      tolerance,
    ),
  );
});

describe("a singular system is reported with its cause", () => {
  const singular = (cause) =>
    expect.objectContaining({
      code: "singular-system",
      message: expect.stringContaining("condition estimate"),
      help: expect.stringContaining(cause),
    });

  test.each([
    ["under collocation", "0 = laplacian(u)", legendre(16)],
    ["under the tau method", "0 = laplacian(u)", "tau(legendre, n = 16)"],
    ["on a grid, with a varying coefficient", `0 = ${divergence("(1 + x * y)")}`, cells(80)],
  ])("fluxes alone %s", async (_, equation, method) => {
    await expect(outcome(model(equation, steady(method), { conditions: FLUXES }))).rejects.toEqual(singular("level"));
  });

  // exp(x y) sin(pi x) sin(pi y) solves the second with no source.
  test.each([
    ["a resonance", "0 = laplacian(u) + 2 * pi^2 * u"],
    [
      "one that no separable problem shares",
      "0 = laplacian(u) + (2 * pi^2 + x^2 + y^2) * u - 2 * y * u_x - 2 * x * u_y",
    ],
  ])("%s", async (_, equation) => {
    const { warnings } = await outcome(model(equation, steady(legendre(30)))).catch((error) => ({ warnings: [error] }));
    expect(warnings).toMatchObject([
      { message: expect.stringMatching(/estimate \de\+1[5-9]/), help: expect.stringContaining("resonance") },
    ]);
  });

  test("a near resonance is solved, with a warning that covers the error", async () => {
    const { error, warnings } = await outcome(model("0 = laplacian(u) + (2 * pi^2 + 1e-8) * u", steady(legendre(20))));
    expect(warnings).toMatchObject([{ code: "ill-conditioned" }]);
    expect(error).toBeLessThan(10 ** (Number(/up to (\d+)/.exec(warnings[0].message)[1]) - 16));
  });
});

test.each([
  ["least squares", `${RATE} = laplacian(u)`, whole("least_squares(legendre, n = 20)"), "the limit is 1 GB"],
  ["a grid", "0 = laplacian(u)", steady(cells(2800)), "the limit is 2 GB"],
])("%s that needs too much memory is refused", async (_, equation, methods, limit) => {
  await expect(outcome(model(equation, methods))).rejects.toMatchObject({
    name: "InputError",
    code: "too-large",
    message: expect.stringContaining(limit),
  });
});
