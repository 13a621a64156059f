import { compile } from "../../src/index.js";
import { errorOf } from "../../src/verify/error.js";

export const METHODS = ["collocation", "tau", "galerkin", "least_squares"];

/** A model with one scheme. Semicolons stand for line ends. */
export function withScheme(body, lines) {
  const scheme = Object.entries(lines).map(([axis, method]) => `  ${axis}: ${method}`);
  return [...body.split(";"), "scheme {", ...scheme, "}"].join("\n");
}

export async function solved(body, lines, parameters = {}) {
  return (await compile(withScheme(body, lines))).solve(parameters);
}

/** The largest error on the output grid. Sources come from the symbolic layer, which shares no formula with a basis. */
export async function largestError(body, lines, parameters = {}) {
  return errorOf(await solved(body, lines, parameters)).max;
}
