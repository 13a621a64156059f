import { refuse, type Span } from "../language/diagnostic.js";
import { add, call, choice, constant, divide, multiply, power, subtract, variable } from "../symbolic/build.js";
import { derivative } from "../symbolic/derivative.js";
import { evaluate } from "../symbolic/evaluate.js";
import type { Expr } from "../symbolic/expression.js";
import { dependsOn } from "../symbolic/traverse.js";
import type { InitialData } from "./initial-data.js";
import type { FieldAtom } from "./lower/atoms.js";
import { changesWith, wholeOrderOf } from "./lower/axis-operator.js";
import type { Lowering } from "./lower/lowering.js";
import type { PlannedAxis } from "./plan.js";
import type { Pointwise } from "./problem.js";
import { defaultsOf } from "./survey.js";

/**
 * The equation under I^m, with m its highest order in time. A term c D^a u with c free of time becomes
 * c I^(m-a) (u - its Taylor polynomial), which brings in the initial data. The tests integrate all the other terms.
 */
export function integratedForm(
  lowering: Lowering,
  equation: Pointwise,
  time: PlannedAxis,
  data: InitialData,
  span?: Span,
): Pointwise[] {
  const { atoms, model } = lowering;
  const { coefficients, known, nonlinear } = lowering.linearForm(equation.residual);
  const terms = [...coefficients].map(([name, coefficient]) => {
    const field = atoms.byName.get(name) as FieldAtom;
    return {
      name,
      coefficient,
      field,
      order: dependsOn(coefficient, time.name) ? undefined : caputoOrder(lowering, field, time),
    };
  });
  const orders = terms.flatMap(({ order }) => order ?? []);
  const needed = model.orders.get(equation.unknown)?.get(time.name);
  if (!needed || (orders.length === 0 && !data[0].has(equation.unknown))) return [equation];
  const highest = orders.reduce((most, order) => call("max", most, order), orders[0]);
  if (!highest || evaluate(subtract(highest, needed), defaultsOf(model)) < -1e-12) {
    refuse(
      "unsupported-method",
      `form = integral needs the highest derivative in ${time.name} to be d or caputo of constant order, with a coefficient that is free of ${time.name}`,
      span,
      "use form = differential",
    );
  }

  const since = subtract(variable(time.name), time.lo);
  const direct = terms.flatMap(({ coefficient, field, order }) => {
    if (!order) return [];
    const lift = subtract(highest, order);
    const taylor = data.map((given, k) => {
      const term = multiply(inSpace(field, given.get(field.unknown), time), power(since, add(lift, k)));
      return choice(k === 0 ? constant(1) : call("less", k, order), divide(term, call("gamma", add(lift, k + 1))), 0);
    });
    const integral = {
      kind: "fractional",
      name: "rl_integral",
      order: lift,
      inner: 0,
      outer: 0,
      side: "left",
    } as const;
    const isIdentity = lift.kind === "constant" && lift.value === 0;
    return multiply(
      coefficient,
      subtract(atoms.withOperator(field, time.name, isIdentity ? undefined : integral), add(...taylor)),
    );
  });
  const pending = terms.flatMap(({ name, coefficient, order }) => (order ? [] : multiply(coefficient, variable(name))));
  return [add(...direct), add(...pending, known, nonlinear)].map((residual, part) => ({
    ...equation,
    residual,
    place: { kind: "equation", integrated: { order: highest, pending: part === 1 } },
  }));
}

/** The order of a field that is a plain Caputo or ordinary derivative in time of ordinary derivatives in space. */
function caputoOrder({ axes }: Lowering, { operators }: FieldAtom, time: PlannedAxis): Expr | undefined {
  const operator = operators.get(time.name);
  if (!operator || [...operators].some(([axis, other]) => axis !== time.name && wholeOrderOf(other) === undefined))
    return undefined;
  if (operator.kind === "derivative") return constant(operator.order);
  if (operator.kind !== "fractional" || axes.some(({ name }) => changesWith(operator, time.name, name)))
    return undefined;
  const { name, side, psi, tempered, inner, outer, order } = operator;
  return name === "caputo" && side === "left" && !psi && !tempered && inner + outer === 0 ? order : undefined;
}

function inSpace({ operators }: FieldAtom, given: Expr | undefined, time: PlannedAxis): Expr {
  let result = given ?? constant(0);
  for (const [axis, operator] of operators) {
    for (let k = axis === time.name ? 0 : wholeOrderOf(operator)!; k > 0; k--) result = derivative(result, axis);
  }
  return result;
}
