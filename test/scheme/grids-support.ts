import { compile } from "../../src/index.js";
import { errorOf } from "../../src/verify/error.js";

export const DEFAULT = "differences(n = 16)";
export const SPLINE = "spline(n = 16)";
export const formula = (name) => `differences(n = 16, fractional = ${name})`;

export const VALUES = "at x = 0, 1: u = exact";
export const SLOPES = "at x = 0, 1: u_x = exact";
export const ROBIN = "at x = 0: u - u_x = exact; at x = 1: u + u_x = exact";

/** Semicolons stand for line breaks. */
export const lines = (text) => text.replaceAll(";", "\n");
export const solverOf = (text) => compile(lines(text));

/** u = `right` + f on [0, 1], with f derived from the solution. */
export const steady = (right, exact, conditions, method, a = 1.5) =>
  `param a = ${a}; domain x in [0, 1]; unknown u(x); equation u = ${right} + f; exact u = ${exact}; derive f
   ${conditions}; scheme {; x: ${method}; }`;

/** The largest error with n cells on each of `axes`, and the order that n / 2 cells and n show. */
export function convergence(solver, n, { parameters = {}, axes = ["x"] } = {}) {
  const [coarse, error] = [n / 2, n].map((cells) => {
    const resolution = Object.fromEntries(axes.map((axis) => [axis, cells]));
    const solution = solver.solve(parameters, { resolution });
    return errorOf(solution).max;
  });
  return { error, order: Math.log2(coarse / error) };
}
