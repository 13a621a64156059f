import type { Expr } from "./expression.js";
import { functionNamed } from "./functions.js";
import { dependsOn, memoised } from "./traverse.js";

/** The value of an expression that is free of unknowns and operators. A test gives 1 or 0. */
export function evaluate(e: Expr, values: ReadonlyMap<string, number>): number {
  return memoised<number>((node, value) => {
    if (node.kind !== "variable") return valueOf(node, value);
    const given = values.get(node.name);
    if (given === undefined) throw new Error(`${node.name} has no value.`);
    return given;
  })(e);
}

function valueOf(e: Expr, value: (e: Expr) => number): number {
  switch (e.kind) {
    case "constant":
      return e.value;
    case "sum":
      return e.terms.reduce((total, term) => total + value(term), 0);
    case "product":
      return e.factors.reduce((total, factor) => total * value(factor), 1);
    case "power":
      return value(e.base) ** value(e.exponent);
    case "choice":
      return value(value(e.test) ? e.then : e.otherwise);
    case "call":
      return functionNamed(e.name).evaluate(
        ...e.args.map((arg) => (arg.kind === "lambda" ? closure(arg.variable, arg.body, value) : value(arg))),
      );
    default:
      throw new Error(`An expression of kind ${e.kind} has no value.`);
  }
}

/** Parts of the body that are free of its variable are evaluated once, outside. */
function closure(name: string, body: Expr, outside: (e: Expr) => number): (x: number) => number {
  return (x) =>
    memoised<number>((node, value) => {
      if (!dependsOn(node, name)) return outside(node);
      return node.kind === "variable" ? x : valueOf(node, value);
    })(body);
}
