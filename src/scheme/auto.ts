import { refuse } from "../language/diagnostic.js";
import type { Model, ModelAxis, Scheme } from "../model/model.js";
import { constant, ZERO } from "../symbolic/build.js";
import { evaluate } from "../symbolic/evaluate.js";
import type { Expr } from "../symbolic/expression.js";
import { type Construct, list, literal, record } from "./construct.js";
import { isHalfLine } from "./methods/bases.js";
import { collocation } from "./methods/collocation.js";
import { elements } from "./methods/elements.js";
import type { AxisMethod } from "./methods/method.js";
import { Options } from "./methods/options.js";
import { endSingular, piecewise } from "./methods/rough.js";
import { type AxisSurvey, defaultsOf } from "./survey.js";

const n: Construct = { kind: "automatic", what: "degree" };
const order = () => "spectral" as const;

/** The method that the automatic scheme takes for an axis. Its resolution is chosen as the solver runs. */
export function automaticMethod(model: Model, axis: ModelAxis, needs: AxisSurvey): AxisMethod {
  const breaks = needs.breaks.length > 0 ? list(needs.breaks) : undefined;
  if (isHalfLine(axis)) {
    const zero: Construct = { kind: "value", value: ZERO };
    const scale = record({ scale: { kind: "automatic", what: "scale" } });
    return collocated({ kind: "runtime", name: "rationalJacobi", args: [zero, zero, scale] }, "halfLine");
  }
  if (canMarch(model, axis, needs)) {
    const degree: Construct = { kind: "automatic", what: "timeDegree" };
    const args = [record({ degree, tolerance: { kind: "automatic", what: "timeTolerance" }, breaks })];
    const traits = { wide: true, adaptive: true, automatic: "elements" } as const;
    return { definition: elements, runtime: "adaptiveElements", args, order, ...traits };
  }
  if (needs.isFractional) {
    return { definition: endSingular, runtime: "endSingular", args: [record({ n })], order, automatic: "endSingular" };
  }
  if (breaks && highestOrder(model, axis) <= 2) {
    const args = [record({ n, breaks })];
    return { definition: piecewise, runtime: "piecewise", args, order, flux: "jumps", automatic: "piecewise" };
  }
  return collocated({ kind: "runtime", name: "legendre", args: [] }, "collocation");
}

function collocated(basis: Construct, automatic: AxisMethod["automatic"]): AxisMethod {
  const args = [basis, record({ n, nodes: literal("lobatto") })];
  return { definition: collocation, runtime: "collocation", args, order, automatic };
}

/** Time, or the only axis, with all its conditions at the start and operators that look only backward. */
function canMarch(model: Model, axis: ModelAxis, { isTime, features }: AxisSurvey): boolean {
  return (
    (isTime || model.axes.length === 1) &&
    highestOrder(model, axis) <= 2 &&
    model.conditions.every((condition) => condition.axis !== axis.name || condition.end === "lo") &&
    [...features.keys()].every((feature) => elements.supports.includes(feature))
  );
}

function highestOrder(model: Model, axis: ModelAxis): number {
  const orders = [...model.orders.values()].map((byAxis) => evaluate(byAxis.get(axis.name) ?? ZERO, defaultsOf(model)));
  return Math.max(...orders);
}

/** The tolerance of the automatic scheme. No other scheme has settings. */
export function toleranceOf(model: Model, { name, settings, span }: Scheme): Expr | undefined {
  if (name !== "auto") {
    for (const [setting, argument] of settings) {
      refuse("invalid-option", `only the scheme called auto has settings such as ${setting}`, argument.span ?? span);
    }
    return undefined;
  }
  const options = new Options(
    { kind: "invocation", name, positional: [], named: settings, span },
    ["tolerance"],
    defaultsOf(model),
  );
  return (
    options.number("tolerance", { holds: (part) => part > 0 && part < 1, text: "between 0 and 1" }) ?? constant(1e-8)
  );
}
