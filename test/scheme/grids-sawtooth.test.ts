import { expect, test } from "vitest";
import { compile } from "../../src/index.js";

test.each(["differences", "spline"])("%s warns where advection outweighs diffusion over a cell", async (method) => {
  const solver = await compile(`
    param k = 1e-3
    domain x in [0, 1], t in [0, 4]
    unknown u(x, t)
    equation caputo(u, t, 0.8) + u_x = k * u_xx
    at t = 0: u = 0
    at x = 0: u = 1
    at x = 1: u = 0
    scheme {
      x: ${method}(n = 20)
      t: l1(n = 20)
    }`);
  const codes = (...call) => solver.solve(...call).warnings.map(({ code }) => code);
  // The cell's Peclet number h / k is 50, and then 1.
  expect(codes({}, { times: [4] })).toEqual(["oscillation"]);
  expect(codes({ k: 0.05 })).toEqual([]);
});
