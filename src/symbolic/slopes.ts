import { add, call, divide, lambda, multiply, negate, subtract, variable, ZERO } from "./build.js";
import { derivative } from "./derivative.js";
import type { Expr, Lambda } from "./expression.js";
import { at } from "./traverse.js";

// The partial derivatives of the special functions and the quadratures.

/** A variable order puts an axis in an index. The function is entire there, so a difference of order 12 has 13 digits. */
function slopeInIndex(shifted: (by: number) => Expr): Expr {
  const step = 1 / 32;
  const weights = [6 / 7, -15 / 56, 5 / 63, -1 / 56, 1 / 385, -1 / 5544];
  return add(...weights.map((w, k) => multiply(w / step, subtract(shifted((k + 1) * step), shifted(-(k + 1) * step)))));
}

export function kummerSlope(args: readonly Expr[], index: number): Expr {
  const [a, b, z] = args;
  if (index === 2) return multiply(a, call("regularised_kummer", add(a, 1), add(b, 1), z));
  return slopeInIndex((by) => call("regularised_kummer", ...args.with(index, add(args[index], by))));
}

export function hyp1f1Slope([a, b, z]: readonly Expr[], index: number): Expr | undefined {
  return index === 2 ? multiply(divide(a, b), call("hyp1f1", add(a, 1), add(b, 1), z)) : undefined;
}

/** In its order or its power: a logarithm joins the weight (1 - v)^(order - 1) v^power / gamma(order). */
export function abelSlope([order, exponent, f, ...rest]: readonly Expr[], index: number): Expr | undefined {
  if (index > 2) return ZERO;
  const [mirrored] = rest;
  const cuts = rest.filter(({ kind }) => kind !== "lambda");
  if (f.kind !== "lambda") return undefined;
  const back =
    mirrored?.kind === "lambda"
      ? mirrored
      : lambda(f.variable, at(f.body, f.variable, subtract(1, variable(f.variable))));
  const weighted = ({ variable: v, body }: Lambda, isNear: boolean) => {
    const logarithm = isNear ? call("log", variable(v)) : call("log1p", negate(variable(v)));
    return lambda(v, multiply(body, index === 0 ? subtract(logarithm, call("polygamma", 0, order)) : logarithm));
  };
  return call(
    "abel_integral_from_ends",
    order,
    exponent,
    weighted(f, index === 1),
    weighted(back, index === 0),
    ...cuts,
  );
}

/** E'(z) = (E_{a,a+b-1}(z) + (1 - b) E_{a,a+b}(z)) / a, which has no division by z. */
export function mittagLefflerSlope([a, b, z]: readonly Expr[], index: number): Expr | undefined {
  if (index < 2) return index === 1 ? slopeInIndex((by) => call("mittag_leffler", a, add(b, by), z)) : undefined;
  const shifted = (by: number) => call("mittag_leffler", a, add(a, b, by), z);
  return divide(add(shifted(-1), multiply(subtract(1, b), shifted(0))), a);
}

export function integralSlope([f, ...ends]: readonly Expr[], index: number): Expr | undefined {
  if (index > 2) return ZERO;
  return f.kind === "lambda" ? multiply(index === 1 ? -1 : 1, at(f.body, f.variable, ends[index - 1])) : undefined;
}

export function inverseSlope(args: readonly Expr[], index: number): Expr | undefined {
  const [f] = args;
  if (index !== 1 || f.kind !== "lambda") return undefined;
  return divide(1, at(derivative(f.body, f.variable), f.variable, call("inverse", ...args)));
}
