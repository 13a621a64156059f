import { root, sech, sumOf, wholeOrder } from "../runtime/definitions/elementary.js";
import { caputoDrops, caputoKeeps, orderIsCovered, powerIsIntegrable } from "../runtime/definitions/existence.js";
import { infimum, supremum } from "../runtime/definitions/extremes.js";
import { abelIntegral, abelIntegralFromEnds, definiteIntegral } from "../runtime/definitions/integrals.js";
import { inverseOf } from "../runtime/definitions/inverse.js";
import { acrossOrderOne, limitAtZero } from "../runtime/definitions/limits.js";
import { erf, erfc } from "../runtime/special/erf.js";
import { gamma, polygamma, reciprocalGamma } from "../runtime/special/gamma.js";
import { hyp1f1, regularisedKummer } from "../runtime/special/kummer.js";
import { mittagLeffler } from "../runtime/special/mittag-leffler.js";
import { add, call, choice, divide, multiply, negate, ONE, power, subtract, ZERO } from "./build.js";
import type { Expr } from "./expression.js";
import { abelSlope, hyp1f1Slope, integralSlope, inverseSlope, kummerSlope, mittagLefflerSlope } from "./slopes.js";

/** How a call is written in a solver. `runtime` names an export of the runtime; a lambda becomes an arrow function. */
export type Code =
  | { readonly infix: string }
  | { readonly prefix: string }
  | { readonly global: string; readonly constant?: true }
  | { readonly runtime: string }
  /** The scheme replaces it, so no solver holds it. */
  | { readonly lowered: true };

export type Argument = number | ((x: number) => number);

export interface FunctionEntry {
  /** A quadrature takes further arguments: the places at which to cut its interval. */
  readonly arity: number;
  /** Whether a model may call it by this name. */
  readonly visible: boolean;
  /** Never evaluated while an expression is built, since it may throw. */
  readonly lazy?: true;
  /** Linear in its lambdas, so that a derivative passes into them. */
  readonly linear?: true;
  /** A test gives 1 or 0. */
  evaluate(...args: Argument[]): number;
  /** The partial derivative in one argument; undefined where there is no formula. */
  readonly derivative: (args: readonly Expr[], index: number) => Expr | undefined;
  readonly code: Code;
}

type Evaluate = FunctionEntry["evaluate"];
type MathName = { [K in keyof Math]: Math[K] extends (x: number) => number ? K : never }[keyof Math] & string;

function math(name: MathName, slope: (x: Expr) => Expr): FunctionEntry {
  const evaluate: (x: number) => number = Math[name];
  return { arity: 1, visible: true, evaluate, derivative: ([x]) => slope(x), code: { global: `Math.${name}` } };
}

function special(runtime: string, evaluate: (x: number) => number, slope: (x: Expr) => Expr): FunctionEntry {
  return { arity: 1, visible: true, evaluate, derivative: ([x]) => slope(x), code: { runtime } };
}

function helper(runtime: string, arity: number, evaluate: Evaluate, derivative?: FunctionEntry["derivative"]) {
  return { arity, visible: false, evaluate, derivative: derivative ?? (() => undefined), code: { runtime } };
}

function test(infix: string, holds: (a: number, b: number) => boolean): FunctionEntry {
  const evaluate = (a: number, b: number) => Number(holds(a, b));
  return { arity: 2, visible: false, evaluate, derivative: () => ZERO, code: { infix } };
}

/** A test that throws where an operator does not exist. */
function guard(runtime: string, holds: (a: number, b: number) => boolean): FunctionEntry {
  const evaluate = (a: number, b: number) => Number(holds(a, b));
  return { ...helper(runtime, 2, evaluate, () => ZERO), lazy: true };
}

function functional(...entry: Parameters<typeof helper>): FunctionEntry {
  return { ...helper(...entry), linear: true };
}

function extreme(name: "min" | "max"): FunctionEntry {
  return {
    arity: 2,
    visible: true,
    evaluate: Math[name],
    derivative: ([a, b], index) => choice(call("less", a, b), ...pick((name === "min") === (index === 0))),
    code: { global: `Math.${name}` },
  };
}

const pick = (first: boolean): [number, number] => (first ? [1, 0] : [0, 1]);
const bell = (x: Expr) => multiply(2, power(call("pi"), -0.5), call("exp", negate(power(x, 2))));
const arcSlope = (x: Expr) => power(subtract(1, power(x, 2)), -0.5);

export const FUNCTIONS: Readonly<Record<string, FunctionEntry>> = {
  pi: {
    arity: 0,
    visible: false,
    evaluate: () => Math.PI,
    derivative: () => ZERO,
    code: { global: "Math.PI", constant: true },
  },
  exp: math("exp", (x) => call("exp", x)),
  log: math("log", (x) => power(x, -1)),
  ln: math("log", (x) => power(x, -1)),
  sqrt: math("sqrt", (x) => divide(power(x, -0.5), 2)),
  abs: math("abs", (x) => call("sign", x)),
  sign: math("sign", () => ZERO),
  floor: math("floor", () => ZERO),
  delta: {
    arity: 1,
    visible: true,
    lazy: true,
    evaluate: (x) => (x === 0 ? Infinity : 0),
    derivative: () => undefined,
    code: { lowered: true },
  },
  min: extreme("min"),
  max: extreme("max"),
  sin: math("sin", (x) => call("cos", x)),
  cos: math("cos", (x) => negate(call("sin", x))),
  tan: math("tan", (x) => power(call("cos", x), -2)),
  asin: math("asin", arcSlope),
  acos: math("acos", (x) => negate(arcSlope(x))),
  atan: math("atan", (x) => divide(ONE, add(1, power(x, 2)))),
  sinh: math("sinh", (x) => call("cosh", x)),
  cosh: math("cosh", (x) => call("sinh", x)),
  tanh: math("tanh", (x) => power(call("sech", x), 2)),
  sech: special("sech", sech, (x) => negate(multiply(call("sech", x), call("tanh", x)))),
  erf: special("erf", erf, bell),
  erfc: special("erfc", erfc, (x) => negate(bell(x))),
  gamma: special("gamma", gamma, (x) => multiply(call("gamma", x), call("polygamma", 0, x))),
  mittag_leffler: { ...helper("mittagLeffler", 3, mittagLeffler, mittagLefflerSlope), visible: true, lazy: true },
  hyp1f1: { ...helper("hyp1f1", 3, hyp1f1, hyp1f1Slope), visible: true, lazy: true },

  less: test("<", (a, b) => a < b),
  less_equal: test("<=", (a, b) => a <= b),
  // The test of `step`. It differs from <= at the start of an operator, where it has not yet switched.
  less_step: test("<=", (a, b) => a <= b),
  equal: test("===", (a, b) => a === b),
  not_equal: test("!==", (a, b) => a !== b),
  and: test("&&", (a, b) => a !== 0 && b !== 0),
  or: test("||", (a, b) => a !== 0 || b !== 0),
  not: { arity: 1, visible: false, evaluate: (a) => Number(a === 0), derivative: () => ZERO, code: { prefix: "!" } },

  root: helper("root", 2, root, ([base, exponent], index) =>
    index === 0 ? multiply(exponent, call("root", base, subtract(exponent, 1))) : undefined,
  ),
  whole_order: helper("wholeOrder", 1, wholeOrder, () => ZERO),
  supremum: helper("supremum", 3, supremum),
  infimum: helper("infimum", 3, infimum),
  reciprocal_gamma: helper("reciprocalGamma", 1, reciprocalGamma, ([x]) =>
    negate(multiply(call("reciprocal_gamma", x), call("polygamma", 0, x))),
  ),
  polygamma: helper("polygamma", 2, polygamma, ([n, x], index) =>
    index === 1 ? call("polygamma", add(n, 1), x) : undefined,
  ),
  regularised_kummer: { ...helper("regularisedKummer", 3, regularisedKummer, kummerSlope), lazy: true },
  expm1: { ...math("expm1", (x) => call("exp", x)), visible: false },
  log1p: { ...math("log1p", (x) => divide(1, add(1, x))), visible: false },

  power_is_integrable: guard("powerIsIntegrable", powerIsIntegrable),
  caputo_keeps: guard("caputoKeeps", caputoKeeps),
  order_is_covered: guard("orderIsCovered", orderIsCovered),
  caputo_drops: { ...helper("caputoDrops", 3, caputoDrops, () => ZERO), lazy: true },
  sum: functional("sumOf", 3, sumOf, () => ZERO),
  definite_integral: functional("definiteIntegral", 3, definiteIntegral, integralSlope),
  abel_integral: functional("abelIntegral", 3, abelIntegral, abelSlope),
  abel_integral_from_ends: functional("abelIntegralFromEnds", 4, abelIntegralFromEnds, abelSlope),
  across_order_one: functional("acrossOrderOne", 2, acrossOrderOne),
  limit_at_zero: functional("limitAtZero", 1, limitAtZero),
  inverse: helper("inverseOf", 4, inverseOf, inverseSlope),
};

export function functionNamed(name: string): FunctionEntry {
  if (!Object.hasOwn(FUNCTIONS, name)) throw new Error(`There is no function called ${name}.`);
  return FUNCTIONS[name];
}
