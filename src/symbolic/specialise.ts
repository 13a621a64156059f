import { wholeOrder } from "../runtime/definitions/elementary.js";
import { add, call, constant, isConstant, multiply } from "./build.js";
import { evaluate } from "./evaluate.js";
import type { Expr } from "./expression.js";
import { freeVariables, keyOf, mapChildren, memoised } from "./traverse.js";

export interface Specialised {
  readonly expression: Expr;
  /** Tests on the parameters under which the expression holds. */
  readonly assumptions: readonly Expr[];
}

type Values = ReadonlyMap<string, number>;

/** For display: takes the branches that these parameter values take, and keeps the parameters as symbols. */
export function specialise(e: Expr, values: Values): Specialised {
  const assumptions = new Map<string, Expr>();
  const isKnown = (node: Expr) => [...freeVariables(node)].every((name) => values.has(name));
  const resolve = (node: Expr) => {
    const value = evaluate(node, values);
    for (const test of reasons(node, value, values))
      if (freeVariables(test).size > 0) assumptions.set(keyOf(test), test);
    return value;
  };
  const expression = memoised<Expr>((node, recur) => {
    if (node.kind === "call" && node.name === "caputo_drops" && isKnown(node)) return constant(resolve(node));
    if (node.kind !== "choice") return mapChildren(node, recur);
    if (node.then.kind === "call" && node.then.name === "limit_at_zero") return recur(node.otherwise);
    return isKnown(node.test) ? recur(resolve(node.test) ? node.then : node.otherwise) : mapChildren(node, recur);
  })(e);
  return { expression, assumptions: [...assumptions.values()] };
}

/** What makes a test come out as it did, in plain comparisons. */
function reasons(test: Expr, value: number, values: Values): Expr[] {
  if (test.kind !== "call") return [];
  const [first, second, third] = test.args;
  const kept = (p: Expr, order: Expr) => {
    const ceiling = Math.max(1, wholeOrder(evaluate(order, values)));
    const isAbove = evaluate(p, values) > ceiling - 1;
    return isAbove
      ? [call("less_equal", order, ceiling), call("less", ceiling - 1, p)]
      : [call("equal", order, ceiling)];
  };
  const dropped = (p: Expr, order: Expr) => [
    call("equal", p, evaluate(p, values)),
    ...(evaluate(p, values) ? [call("less", p, order)] : []),
  ];
  switch (test.name) {
    case "caputo_keeps":
      return (value ? kept : dropped)(first, second);
    case "caputo_drops": {
      const powerAt = (k: number) => add(first, multiply(k, second));
      return [...(value > 0 ? dropped(powerAt(value - 1), third) : []), ...kept(powerAt(value), third)];
    }
    case "power_is_integrable":
      return [evaluate(first, values) > -1 ? call("less", -1, first) : call("equal", second, evaluate(second, values))];
    case "order_is_covered":
      return [call("less_equal", first, second)];
    case "less":
    case "less_equal": {
      const isCeiling =
        test.name === "less_equal" && first.kind === "call" && first.name === "whole_order" && isConstant(second);
      const left = isCeiling ? first.args[0] : first;
      return [value ? call(test.name, left, second) : call(test.name === "less" ? "less_equal" : "less", second, left)];
    }
    case "equal":
      return [call(value ? "equal" : "not_equal", first, second)];
    default:
      return [value ? test : call("not", test)];
  }
}
