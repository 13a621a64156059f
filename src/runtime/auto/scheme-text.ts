import type { AutoAxis, AutoProblem, Resolution } from "./resolution.js";

/** A `scheme` block for the model that repeats an attempt. */
export function schemeText({ axes }: AutoProblem, resolution: Resolution): string {
  return ["scheme {", ...axes.map((axis) => `  ${axis.name}: ${methodText(axis, resolution)}`), "}"].join("\n");
}

function methodText({ name, method, fixed = "" }: AutoAxis, { degrees, scales, time }: Resolution): string {
  switch (method) {
    case "collocation":
      return `collocation(legendre, n = ${degrees[name]})`;
    case "piecewise":
      return `piecewise(n = ${degrees[name]})`;
    case "endSingular":
      return `end_singular(n = ${degrees[name]})`;
    case "halfLine":
      return `collocation(rational_jacobi(0, 0, scale = ${scales[name]}), n = ${degrees[name]})`;
    case "elements":
      return `elements(degree = ${time.degree}, tolerance = ${time.tolerance.toExponential()})`;
    case "fixed":
      return fixed;
  }
}
