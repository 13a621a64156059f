import type { Condition, Equation, Model } from "../model/model.js";
import { add, divide, multiply, subtract, unknown, variable, ZERO } from "../symbolic/build.js";
import type { Expr } from "../symbolic/expression.js";
import { at, dependsOn, hasUnknown, nodesOf, replaceUnknowns } from "../symbolic/traverse.js";
import { isHalfLine } from "./methods/bases.js";
import type { PlannedAxis } from "./plan.js";

const ENTIRE = ["exp", "sin", "cos", "sinh", "cosh"];

/**
 * Galerkin's trial functions vanish on the boundary, so it seeks u - lift, where the lift interpolates the boundary
 * values linearly across the domain. They then hold exactly, and not only as far as the basis can follow them.
 * Any other data stay in the rows of their conditions: an operator might not exist on their lift.
 */
export function boundaryLifts(model: Model, axes: readonly PlannedAxis[]): Map<string, Expr> {
  const lifts = new Map<string, Expr>();
  const isPlainGalerkin = (axis: PlannedAxis): boolean =>
    axis.method.definition.name === "galerkin" && !axis.method.lifts && !isHalfLine(axis);
  if (!axes.every(isPlainGalerkin)) return lifts;
  const varying = (e: Expr): Expr[] => nodesOf(e).filter((node) => axes.some(({ name }) => dependsOn(node, name)));

  for (const name of model.unknowns) {
    let lift: Expr = ZERO;
    for (const { name: axis, lo, hi } of axes) {
      const [first, last] = (["lo", "hi"] as const).map((end) => {
        const given = model.conditions.find((c) => c.axis === axis && c.end === end && givesValue(c, name));
        const value = given && at(given.right, axis, end === "lo" ? lo : hi);
        return value && varying(value).every(isEntire) ? value : undefined;
      });
      if (!first || !last) continue;
      const share = divide(subtract(variable(axis), lo), subtract(hi, lo));
      const [atLo, atHi] = [subtract(first, at(lift, axis, lo)), subtract(last, at(lift, axis, hi))];
      lift = add(lift, multiply(subtract(1, share), atLo), multiply(share, atHi));
    }
    // The basis holds polynomial data as they are.
    if (varying(lift).some(({ kind }) => kind === "call")) lifts.set(name, lift);
  }
  return lifts;
}

/** The model for what is left of each unknown without its lift. */
export function withoutLifts(model: Model, lifts: ReadonlyMap<string, Expr>): Model {
  if (lifts.size === 0) return model;
  const whole = new Map([...lifts].map(([name, lift]) => [name, add(unknown(name), lift)]));
  const shifted = <Stated extends Equation>(stated: Stated): Stated => ({
    ...stated,
    left: replaceUnknowns(stated.left, whole),
    right: replaceUnknowns(stated.right, whole),
  });
  return { ...model, equations: model.equations.map(shifted), conditions: model.conditions.map(shifted) };
}

function givesValue({ left, right, when }: Condition, name: string): boolean {
  return left.kind === "unknown" && left.name === name && !hasUnknown(right) && !when;
}

function isEntire(node: Expr): boolean {
  if (node.kind === "call") return ENTIRE.includes(node.name);
  if (node.kind !== "power") return ["variable", "sum", "product"].includes(node.kind);
  const { exponent } = node;
  return exponent.kind === "constant" && Number.isInteger(exponent.value) && exponent.value >= 0;
}
