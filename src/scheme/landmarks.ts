import type { Model, ModelAxis } from "../model/model.js";
import { linearIn, switchOf } from "../symbolic/breaks.js";
import { add, call, divide, isConstant, lambda, multiply, negate } from "../symbolic/build.js";
import { derivative } from "../symbolic/derivative.js";
import type { Expr } from "../symbolic/expression.js";
import { dependsOn, freeVariables, hasUnknown, keyOf, nodesOf, substitute } from "../symbolic/traverse.js";
import { type Construct, list, literal } from "./construct.js";
import { nodesIn } from "./survey.js";

/** Functions that change only where their argument is near zero. */
const FRONTS = ["tanh", "sech", "erf", "erfc", "atan"];
/** From this exponent on, a power is a train of pulses. */
const SHARP_POWER = 16;

/**
 * The runtime's `breaks` and `switches`: where `if`, abs, sign, min or max turn on one axis alone. A test on several
 * axes gives the places where it is extreme along this one, so that a node lies within even a small disc.
 */
export function switchesAlong(model: Model, { name }: ModelAxis): { breaks?: Construct; switches?: Construct } {
  const elsewhere = sectionAlong(model, name);
  const quantities = nodesIn(model)
    .flatMap((node) => switchOf(node) ?? [])
    .filter((quantity) => dependsOn(quantity, name) && isPointwise(quantity))
    .map((quantity) =>
      isProfile(model, quantity, name) ? quantity : substitute(derivative(quantity, name), elsewhere),
    )
    .filter((quantity) => isProfile(model, quantity, name));
  const lines = quantities.map((quantity) => linearIn(quantity, name));
  return {
    breaks: distinct(lines.flatMap((line) => (line ? divide(negate(line.start), line.slope) : []))),
    switches: distinct(quantities.filter((_, index) => !lines[index]).map((quantity) => lambda(name, quantity))),
  };
}

/** The runtime's `peaks`: the logarithm of each factor that may be narrow along an axis. */
export function peaksAlong(model: Model, { name }: ModelAxis): Construct | undefined {
  const elsewhere = sectionAlong(model, name);
  const heightOf = (node: Expr): Expr | undefined => {
    if (!dependsOn(node, name) || !isPointwise(node)) return undefined;
    if (node.kind === "call" && FRONTS.includes(node.name)) return negate(call("abs", node.args[0]));
    if (node.kind === "call" && node.name === "exp") {
      const staysPut = [...elsewhere.keys()].every((other) => !dependsOn(derivative(node.args[0], name), other));
      return staysPut ? substitute(node.args[0], elsewhere) : undefined;
    }
    if (node.kind !== "power") return undefined;
    const { base, exponent } = node;
    const isBlunt = isConstant(exponent) && exponent.value > 0 && exponent.value < SHARP_POWER;
    // A power of a linear function peaks only at an end.
    return isBlunt || linearIn(base, name) ? undefined : multiply(exponent, call("log", call("abs", base)));
  };
  const heights = nodesIn(model).flatMap((node) => heightOf(node) ?? []);
  return distinct(heights.filter((height) => isProfile(model, height, name)).map((height) => lambda(name, height)));
}

/** Whether something that is differentiated along the axis jumps at a place that moves with other axes or an unknown. */
export function hasMovingJump(model: Model, { name }: ModelAxis): boolean {
  const jumpsOf = (node: Expr): Expr[] => {
    if (node.kind === "choice") return nodesOf(node.test).flatMap((part) => switchOf(part) ?? []);
    return node.kind === "call" && node.name === "sign" ? [node.args[0]] : [];
  };
  return nodesIn(model)
    .filter((node) => node.kind === "applied" && node.operator === "d" && node.axis === name && hasUnknown(node))
    .flatMap(nodesOf)
    .flatMap(jumpsOf)
    .some((quantity) => hasUnknown(quantity) || (dependsOn(quantity, name) && !isProfile(model, quantity, name)));
}

/** The runtime's `reactive`: whether some switch turns on an unknown. */
export function reactionOf(model: Model): Construct | undefined {
  return nodesIn(model).some((node) => switchOf(node) && hasUnknown(switchOf(node)!)) ? literal(true) : undefined;
}

/** Values for the other axes, away from their ends and centres. */
function sectionAlong({ axes }: Model, name: string): Map<string, Expr> {
  const inside = ({ lo, hi }: ModelAxis) =>
    isConstant(hi, Infinity) ? add(lo, 1) : add(multiply(0.57, lo), multiply(0.43, hi));
  return new Map(axes.filter((axis) => axis.name !== name).map((axis) => [axis.name, inside(axis)]));
}

/** A known function of the axis and the parameters. */
function isProfile({ parameters }: Model, e: Expr, axis: string): boolean {
  const isKnown = (name: string) => name === axis || parameters.some((parameter) => parameter.name === name);
  return dependsOn(e, axis) && isPointwise(e) && [...freeVariables(e)].every(isKnown);
}

function isPointwise(e: Expr): boolean {
  return nodesOf(e).every(({ kind }) => !["unknown", "applied", "integral", "lambda"].includes(kind));
}

function distinct(items: readonly Expr[]): Construct | undefined {
  return items.length > 0 ? list([...new Map(items.map((item) => [keyOf(item), item])).values()]) : undefined;
}
