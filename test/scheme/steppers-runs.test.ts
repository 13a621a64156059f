import { describe, expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { errorOf, orderOf, ordinary, partial, solve } from "./stepping.js";

const failure = (code, text = "") => ({ code, message: expect.stringContaining(text) });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const HEATED = "at t = 0: u = 0\nat x = 0: u = 1\nat x = 1: u_x = 0";

describe("an explicit run", () => {
  it("is refused just past the sharp limit, with the steps that it needs", async () => {
    const solver = await compile(
      partial("caputo(u, t, 0.7) = 0.05 * u_xx", "differences(n = 40)", "l1(n = 8, explicit = true)", HEATED),
    );
    const run = (t, force = false) => solver.solve({}, { resolution: { t }, force });
    // D tau^a gamma(2 - a) / h^2 <= eta(a - 1) = 0.4296 gives 1499 steps. A grid's fastest mode is a little slower.
    expect(() => run(1490)).toThrow(/at least 149[89] steps/);
    expect(Math.max(...run(1500).sample().u)).toBe(1);
    const forced = run(1400, true);
    expect(codes(forced)).toEqual(["unstable-step"]);
    expect(Math.abs(forced.at({ x: 0.5, t: 1 }).u)).toBeGreaterThan(1e10);
    expect(() => run(200, true)).toThrow(/blew up at t = 0\.\d+/);
  });

  it("is stopped when its coefficient outgrows the step", async () => {
    const text = partial(
      "u_t = (1 + 100 * t^8) * u_xx",
      "differences(n = 10)",
      "l1(n = 2000, explicit = true)",
      HEATED,
    );
    // Euler's limit, D = 10, is passed at t = 0.74.
    await expect(solve(text)).rejects.toMatchObject(failure("unstable-step", "at t = 0.7"));
    // At the end D = 101, and tau <= h^2 / (2 D) / cos(pi / 40)^2 takes 20076 steps.
    await expect(solve(text)).rejects.toThrow(/at least 20100 steps/);
    expect((await solve(text, { resolution: { t: 20100 }, times: [1] })).warnings).toEqual([]);
  });
});

describe("a run that cannot be trusted", () => {
  it("says where the solution ends", async () => {
    // y = 1 / (1 - t)
    const text = ordinary("y_t = y^2", "crank_nicolson(n = 256)", { end: 2 });
    await expect(solve(text)).rejects.toMatchObject(failure("no-convergence", "t = 0.99"));
  });

  it("warns of a stiff mode that rings", async () => {
    const stiff = (method) => solve(ordinary("caputo(y, t, 0.5) = -1e6 * y", `${method}(n = 64)`));
    expect(codes(await stiff("crank_nicolson"))).toEqual(["oscillation"]);
    expect(codes(await stiff("l1"))).toEqual([]);
  });

  it("fails if the ringing grows", async () => {
    const start = "at t = 0: y = 1\nat t = 0: y_t = 0";
    const text = ordinary("caputo(y, t, 1.5) = -1e6 * y", "trapezoid(n = 64)", { start });
    await expect(solve(text)).rejects.toMatchObject(failure("blow-up"));
  });

  it("warns of growth that the steps turn into decay", async () => {
    const logistic = await compile(
      ordinary("caputo(y, t, 0.8) = 100 * y * (1 - y)", "l1(n = 16)", { start: "at t = 0: y = 0.1" }),
    );
    expect(codes(logistic.solve())).toEqual(["unresolved-growth"]);
    expect(codes(logistic.solve({}, { resolution: { t: 1024 } }))).toEqual([]);
  });
});

describe("Newton's method", () => {
  it("starts where the equation has no slope", async () => {
    const more = "exact y = t^4\nderive f";
    const text = ordinary("caputo(y, t, 0.5) + sqrt(y) = f", "l1(n = 128)", { start: "at t = 0: y = 0", more });
    expect(errorOf(await solve(text))).toBeLessThan(2e-3);
  });

  it("follows a front that crosses many cells in a step", async () => {
    const rest = "at t = 0: u = 0\nat x = 0: u = 1\nat x = 1: u = 0";
    const solution = await solve(
      partial("u_t = d(u^2 * u_x, x)", "differences(n = 100)", "l1(n = 20)", rest).replace(
        "t in [0, 1]",
        "t in [0, 4]",
      ),
    );
    // At rest, u^3 = 1 - x.
    expect(solution.at({ x: 0.5, t: 4 }).u).toBeCloseTo(Math.cbrt(0.5), 2);
  });
});

describe("a long run", () => {
  const text = (method) =>
    partial(
      "caputo(u, t, 0.5) = u_xx + f",
      "differences(n = 20)",
      method,
      "at t = 0: u = sin(pi * x)\nat x = 0, 1: u = 0",
    ) + "\nlet f = if(t < 0.6, 0, 1)";

  it.each(["l1(n = 8000)", "bdf2(n = 8000)", "alikhanov(n = 4000, grading = 3)"])(
    "recalls every step to rounding, smooth or not: %s",
    async (method) => {
      const solver = await compile(text(method));
      const all = solver.solve();
      const times = [...all.grid.t.filter((_, k) => k % 7 === 0), 0.33333];
      const some = solver.solve({}, { times });
      const [recalled, kept] = [all.sample(some.grid).u, some.sample().u];
      expect(recalled.reduce((most, u, p) => Math.max(most, Math.abs(u - kept[p])), 0)).toBeLessThan(1e-14);
    },
  );

  it.each([
    ["bdf2(n = 100000)", 1e-11],
    ["crank_nicolson(n = 100000, grading = 3)", 1e-10],
    ["alikhanov(n = 100000, grading = 3)", 1e-10],
  ])("loses no digits to its compressed memory: %s", async (method, bound) => {
    const solution = await solve(ordinary("caputo(y, t, 0.5) = -y", method), { times: [1] });
    expect(Math.abs(solution.at({ t: 1 }).y - 0.427583576155807)).toBeLessThan(bound);
  });

  it("takes no room for its steps when only some times are kept", async () => {
    const solver = await compile(text("l1(n = 100000000)"));
    expect(() => solver.solve()).toThrow(expect.objectContaining({ code: "too-large" }));
    const before = process.memoryUsage().arrayBuffers;
    let taken = Infinity;
    let looks = 0;
    const signal = { aborted: false };
    const progress = () => {
      taken = process.memoryUsage().arrayBuffers - before;
      signal.aborted = ++looks > 3;
    };
    expect(() => solver.solve({}, { times: [1], progress, signal })).toThrow(/aborted/);
    expect(taken).toBeLessThan(1e6);
  });
});

describe("a stepper near the edge of what it takes", () => {
  it.each([0.99, 0.999])("keeps Crank-Nicolson accurate for atangana_baleanu of order %d", async (a) => {
    const text = ordinary(`atangana_baleanu(y, t, ${a}) + y = f`, "crank_nicolson(n = 128)", {
      more: "exact y = 1 + t + t^2\nderive f",
    });
    expect(errorOf(await solve(text))).toBeLessThan(3e-3);
  });

  it("finds an explicit run on a bounded kernel stable at any order", async () => {
    const text = ordinary("atangana_baleanu(y, t, a) + y = cos(t)", "l1(n = 64, explicit = true)", { end: 2 });
    const solver = await compile(`param a = 0.5${text}`);
    for (let k = 2; k < 19; k++) expect(codes(solver.solve({ a: k / 20 }))).toEqual([]);
  });

  it("names a condition whose order in time is too high for the trapezoid rule", async () => {
    const ends = "at t = 0: u = x\nat x = 0: u = 0\nat x = 1: u_t + u_x = 0";
    const text = partial("caputo(u, t, 0.7) = u_xx", "differences(n = 8)", "trapezoid(n = 8)", ends);
    await expect(solve(text)).rejects.toMatchObject(failure("unsupported-operator", "a condition whose order"));
  });

  it("keeps Crank-Nicolson's order on a rough solution with a rough source, under strong grading", async () => {
    const text = ordinary("caputo(y, t, 0.5) + y = f", "crank_nicolson(n = 8, grading = 5)", {
      start: "at t = 0: y = 0",
      more: "exact y = t^0.4\nderive f",
    });
    expect(orderOf(await compile(text), 64)).toBeCloseTo(2, 1);
  });

  it.each(["l1", "crank_nicolson"])("reads no source at the start when %s's first steps round away", async (name) => {
    const solution = await solve(`
      domain t in [1, 2]
      unknown y(t)
      equation caputo(y, t, 0.5) + y = f
      at t = 1: y = 0
      exact y = (t - 1)^0.4
      derive f
      scheme { t: ${name}(n = 256, grading = 8) }`);
    expect(solution.at({ t: 2 }).y).toBeCloseTo(1, 2);
  });
});

describe.each(["l1", "crank_nicolson", "alikhanov"])("%s is given the rules that it needs", (name) => {
  it.each([
    ["caputo(y, t, 0.5) + caputo(y, t, 0)", ""],
    ["y_t + rl(y, t, 0.5)", ""],
    ["y_t + rl_integral(y, t, 0.5)", ""],
    ["d(caputo(y, t, 0.5), t)", "at t = 0: y_t = 0"],
  ])("for %s", async (left, slope) => {
    const text = ordinary(`${left} + y = f`, `${name}(n = 512)`, { more: `${slope}\nexact y = 1 + t^3\nderive f` });
    expect(errorOf(await solve(text))).toBeLessThan(1e-2);
  });
});

// 1 / 2400 is what the trapezoid rule adds to the integral.
describe("the solver for one unknown on a line", () => {
  it.each([
    ["u_xx", "at x = 0, 1: u = exact", "lineSolver"],
    ["u_xx - 300 * u_x", "at x = 0, 1: u = exact", "lineSolver"],
    ["u_xx", "at x = 0: u_x = exact\nat x = 1: u_x + u = exact", "lineSolver"],
    ["u_xx", "at x = 0: u = exact\nrequire integral(u, x, 0, 1) = (1 + t) * (11 / 6 + 1 / 2400)", "bandedSolver"],
  ])("is exact on a parabola, or is not chosen: %s; %s", async (right, ends, family) => {
    const rest = `exact u = (1 + t) * (1 + x + x^2)\nderive f\nat t = 0: u = exact\n${ends}`;
    const solver = await compile(partial(`caputo(u, t, 0.5) = ${right} + f`, "differences(n = 20)", "l1(n = 8)", rest));
    expect(solver.source).toContain(`new System(space, ${family}`);
    expect(errorOf(solver.solve())).toBeLessThan(1e-10);
  });
});
