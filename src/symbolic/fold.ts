import { call, constant, isConstant, multiply, negate, power, splitCoefficient } from "./build.js";
import type { Expr } from "./expression.js";
import { functionNamed } from "./functions.js";
import { keyOf } from "./structure.js";

/** A simpler form of a call, if it has one. gamma(2.5) and exp(1) are left, since they read better than decimals. */
export function foldCall(name: string, args: readonly Expr[]): Expr | undefined {
  const special = foldByName(name, args);
  if (special || args.length === 0 || !args.every((arg) => isConstant(arg))) return special;
  const values = args.map((arg) => arg.value);
  if (name === "min" || name === "max" || name === "abs") return constant(Math[name](...(values as [number])));
  if (name === "reciprocal_gamma" && Number.isInteger(values[0]) && values[0] > 0 && values[0] < 19) {
    return power(call("gamma", args[0]), -1);
  }
  const { evaluate, lazy } = functionNamed(name);
  const value = lazy ? NaN : evaluate(...values);
  const underflows = value === 0 && ["exp", "erfc", "sech"].includes(name);
  return Number.isSafeInteger(value) && !underflows ? constant(value) : undefined;
}

function foldByName(name: string, args: readonly Expr[]): Expr | undefined {
  const [first, second] = args;
  switch (name) {
    case "sqrt":
      return power(first, 0.5);
    case "ln":
      return call("log", first);
    case "log":
      return first.kind === "call" && first.name === "exp" ? first.args[0] : undefined;
    case "sin":
    case "cos":
      return foldWave(name, first);
    case "min":
    case "max":
      if (args.length > 2) return call(name, call(name, first, second), ...args.slice(2));
      return keyOf(first) === keyOf(second) ? first : undefined;
    case "and":
    case "or": {
      const settled = args.findIndex((arg) => isConstant(arg));
      if (settled < 0) return keyOf(first) === keyOf(second) ? first : undefined;
      return isConstant(args[settled], 0) === (name === "and") ? args[settled] : args[1 - settled];
    }
    case "not":
      return first.kind === "call" && first.name === "not" ? first.args[0] : undefined;
    case "mittag_leffler":
      if (args.length === 2) return call(name, first, 1, second);
      if (isConstant(args[2], 0)) return call("reciprocal_gamma", second);
      return isConstant(first, 1) && isConstant(second, 1) ? call("exp", args[2]) : undefined;
    default:
      return undefined;
  }
}

/** Exact values at multiples of pi/2, and the sign taken out of the angle. */
function foldWave(name: "sin" | "cos", angle: Expr): Expr | undefined {
  const [coefficient, rest] = splitCoefficient(angle);
  if (rest.kind === "call" && rest.name === "pi" && Number.isInteger(2 * coefficient)) {
    return constant(Math.round(Math[name](Math.PI * (coefficient % 2))));
  }
  return coefficient < 0 ? multiply(name === "sin" ? -1 : 1, call(name, negate(angle))) : undefined;
}
