import type { Span } from "../language/diagnostic.js";
import type { Model, ModelAxis } from "../model/model.js";
import { breaksOf } from "../symbolic/breaks.js";
import { evaluate } from "../symbolic/evaluate.js";
import type { Applied, Expr, Integral } from "../symbolic/expression.js";
import { dependsOn, freeVariables, hasUnknown, keyOf, nodesOf } from "../symbolic/traverse.js";
import type { Feature } from "./methods/method.js";

/** What a model asks of one axis, whatever the method. */
export interface AxisSurvey {
  readonly model: Model;
  readonly isTime: boolean;
  /** Each feature that is used on an unknown, and where first. */
  readonly features: ReadonlyMap<Feature, Span | undefined>;
  readonly isFractional: boolean;
  /** Where data or coefficients switch, in the parameters. */
  readonly breaks: readonly Expr[];
  /** Whether the equation or its data may be non-smooth at each end. */
  readonly singular: { readonly lo: boolean; readonly hi: boolean };
}

export function defaultsOf({ parameters }: Model): Map<string, number> {
  return new Map(parameters.map(({ name, value }) => [name, value]));
}

export function survey(model: Model, axis: ModelAxis): AxisSurvey {
  const defaults = defaultsOf(model);
  const sides = [...model.equations, ...model.conditions].flatMap(({ left, right }) => [left, right]);
  const expressions = [...sides, ...model.derived.values()];
  const nodes = expressions.flatMap(nodesOf);

  const features = new Map<Feature, Span | undefined>();
  for (const node of nodes) {
    if ((node.kind !== "applied" && node.kind !== "integral") || !hasUnknown(node)) continue;
    for (const feature of featuresOf(node, axis, model)) if (!features.has(feature)) features.set(feature, node.span);
  }
  const isFractional = [...features.keys()].some((feature) => feature !== "d" && feature !== "integral");

  const inParameters = (e: Expr): boolean =>
    [...freeVariables(e)].every((name) => defaults.has(name)) && !hasUnknown(e);
  const breaks = expressions.flatMap((e) => breaksOf(e, axis.name)).filter(inParameters);

  const vanishesAt = (base: Expr, end: Expr): boolean =>
    !hasUnknown(base) &&
    [...freeVariables(base)].every((name) => name === axis.name || defaults.has(name)) &&
    nodesOf(base).every(({ kind }) => kind !== "applied" && kind !== "integral") &&
    Math.abs(evaluate(base, new Map(defaults).set(axis.name, evaluate(end, defaults)))) < 1e-12;
  const bases = nodes.flatMap(singularBase).filter((base) => dependsOn(base, axis.name));
  return {
    model,
    isTime: axis.name === model.time,
    features,
    isFractional,
    breaks: [...new Map(breaks.map((point) => [keyOf(point), point])).values()],
    singular: {
      lo: isFractional || bases.some((base) => vanishesAt(base, axis.lo)),
      hi: features.has("right") || features.has("riesz") || bases.some((base) => vanishesAt(base, axis.hi)),
    },
  };
}

function featuresOf(node: Applied | Integral, axis: ModelAxis, model: Model): Feature[] {
  if (node.kind === "integral") {
    if (node.variable === axis.name) {
      if (dependsOn(node.lo, axis.name)) return ["rl_integral", "right"];
      return [dependsOn(node.hi, axis.name) ? "rl_integral" : "integral"];
    }
    const overOrder = nodesOf(node.body).some(
      (inner) => inner.kind === "applied" && inner.axis === axis.name && dependsOn(inner.order, node.variable),
    );
    if (!overOrder) return [];
    return ["distributed"];
  }
  if (node.axis !== axis.name) return [];
  const varies = [node.order, node.tempered].some((e) => e && model.axes.some(({ name }) => dependsOn(e, name)));
  const modifiers = { right: node.side === "right", psi: node.psi, tempered: node.tempered, variable: varies };
  return [node.operator, ...(Object.keys(modifiers) as (keyof typeof modifiers)[]).filter((key) => modifiers[key])];
}

/** The expression at whose zeros a node is not smooth. */
function singularBase(node: Expr): Expr[] {
  if (node.kind === "call") return node.name === "log" ? [node.args[0]] : [];
  if (node.kind !== "power") return [];
  const { exponent } = node;
  return exponent.kind === "constant" && Number.isInteger(exponent.value) && exponent.value >= 0 ? [] : [node.base];
}
