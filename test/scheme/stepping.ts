import { compile } from "../../src/index.js";

export const STEPPERS = ["l1", "crank_nicolson", "alikhanov", "trapezoid", "bdf2"];

/** An ordinary equation for y on [0, end]. */
export const ordinary = (equation, method, { start = "at t = 0: y = 1", end = 1, more = "" } = {}) => `
  domain t in [0, ${end}]
  unknown y(t)
  equation ${equation}
  ${start}
  ${more}
  scheme { t: ${method} }`;

/** An equation for u on the unit square. */
export const partial = (equation, space, method, rest) => `
  domain x in [0, 1], t in [0, 1]
  unknown u(x, t)
  equation ${equation}
  ${rest}
  scheme {
    x: ${space}
    t: ${method}
  }`;

export const solve = async (text, options = {}) => (await compile(text)).solve({}, options);

/** The largest error of any unknown, on the output grid unless another is given. */
export function errorOf(solution, grid = solution.grid) {
  const [found, exact] = [solution.sample(grid), solution.exact(grid)];
  return Math.max(
    ...solution.unknowns.map((u) =>
      found[u].reduce((most, value, p) => Math.max(most, Math.abs(value - exact[u][p])), 0),
    ),
  );
}

/** The order seen from n to 4 n steps. */
export function orderOf(solver, n = 128, measure = (solution) => errorOf(solution)) {
  const [coarse, fine] = [n, 4 * n].map((t) => measure(solver.solve({}, { resolution: { t } })));
  return Math.log2(Math.abs(coarse / fine)) / 2;
}
