import { refuse } from "../language/diagnostic.js";
import { add, applied, call, choice, integral, isConstant, multiply, ONE, power, subtract, ZERO } from "./build.js";
import type { Applied, Call, Expr, Integral } from "./expression.js";
import { functionNamed } from "./functions.js";
import { at, children, dependsOn, memoised } from "./traverse.js";

/** The partial derivative in a variable, with the unknowns held fixed. A choice is differentiated branch by branch. */
export function derivative(e: Expr, name: string): Expr {
  return memoised<Expr>((node, slope) => {
    if (!dependsOn(node, name)) return ZERO;
    switch (node.kind) {
      case "sum":
        return add(...node.terms.map(slope));
      case "product":
        return add(...node.factors.map((factor, index) => multiply(...node.factors.with(index, slope(factor)))));
      case "power":
        return add(
          multiply(node.exponent, slope(node.base), power(node.base, subtract(node.exponent, 1))),
          multiply(slope(node.exponent), node, call("log", node.base)),
        );
      case "call":
        return chainRule(node, name, slope);
      case "choice":
        return choice(node.test, slope(node.then), slope(node.otherwise));
      case "applied":
        return throughOperator(node, name, slope);
      case "integral":
        return leibnizRule(node, name, slope);
      case "lambda":
        throw new Error("A lambda has no derivative outside its call.");
      default:
        return ONE;
    }
  })(e);
}

function chainRule(node: Call, name: string, slope: (e: Expr) => Expr): Expr {
  const terms = node.args.map((arg, index) => {
    if (!dependsOn(arg, name) || (arg.kind !== "lambda" && isConstant(slope(arg), 0))) return ZERO;
    const partial = functionNamed(node.name).derivative(node.args, index);
    if (partial) return multiply(slope(arg), partial);
    const message = `argument ${index + 1} of ${node.name} depends on ${name}, and there is no formula for that derivative`;
    return refuse("no-derivative-formula", message, undefined, `Keep that argument free of ${name}.`);
  });
  return add(...terms);
}

function throughOperator(node: Applied, name: string, slope: (e: Expr) => Expr): Expr {
  const commutes = node.axis !== name && !children(node).some((part, index) => index > 0 && dependsOn(part, name));
  if (commutes) return applied({ ...node, operand: slope(node.operand) });
  return applied({ operator: "d", operand: node, axis: name, order: ONE, span: node.span });
}

function leibnizRule({ body, variable, lo, hi, span }: Integral, name: string, slope: (e: Expr) => Expr): Expr {
  const edge = (end: Expr) => (dependsOn(end, name) ? multiply(slope(end), at(body, variable, end)) : ZERO);
  return add(variable === name ? ZERO : integral(slope(body), variable, lo, hi, span), subtract(edge(hi), edge(lo)));
}
