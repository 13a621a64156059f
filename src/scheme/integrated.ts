import { refuse, type Span } from "../language/diagnostic.js";
import {
  add,
  call,
  choice,
  divide,
  isConstant,
  multiply,
  ONE,
  power,
  subtract,
  variable,
  ZERO,
  constant,
} from "../symbolic/build.js";
import { derivative } from "../symbolic/derivative.js";
import { evaluate } from "../symbolic/evaluate.js";
import type { Expr } from "../symbolic/expression.js";
import { at, dependsOn, substitute } from "../symbolic/traverse.js";
import type { InitialData } from "./initial-data.js";
import type { FieldAtom } from "./lower/atoms.js";
import { changesWith, wholeOrderOf } from "./lower/axis-operator.js";
import type { Lowering } from "./lower/lowering.js";
import type { PlannedAxis } from "./plan.js";
import type { Pointwise } from "./problem.js";
import { defaultsOf } from "./survey.js";

/** A derivative in time that an integral undoes, but for the first terms of a Taylor series. */
interface Undone {
  readonly order: Expr;
  readonly series: readonly Expr[];
}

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
    const undone = dependsOn(coefficient, time.name) ? undefined : undo(lowering, field, time, data);
    return { name, coefficient, field, undone };
  });
  const orders = terms.flatMap(({ undone }) => undone?.order ?? []);
  const needed = model.orders.get(equation.unknown)?.get(time.name);
  if (!needed || (orders.length === 0 && !data.some((given) => given.has(equation.unknown)))) return [equation];
  const highest = orders.reduce((most, order) => call("max", most, order), orders[0]);
  if (!highest || evaluate(subtract(highest, needed), defaultsOf(model)) < -1e-12) {
    refuse(
      "unsupported-method",
      `form = integral cannot undo the highest derivative in ${time.name}`,
      span,
      `use form = differential; the integral form needs d, caputo, or rl from a value of 0, of constant order and with a coefficient that is free of ${time.name}`,
    );
  }

  const since = subtract(variable(time.name), time.lo);
  const direct = terms.flatMap(({ coefficient, field, undone }) => {
    if (!undone) return [];
    const order = subtract(highest, undone.order);
    const taylor = undone.series.map((given, k) => {
      const term = divide(multiply(given, power(since, add(order, k))), call("gamma", add(order, k + 1)));
      return choice(k === 0 ? ONE : call("less", k, undone.order), term, 0);
    });
    const integral = { kind: "fractional", name: "rl_integral", order, inner: 0, outer: 0, side: "left" } as const;
    const integrated = atoms.withOperator(field, time.name, isConstant(order, 0) ? undefined : integral);
    return multiply(coefficient, subtract(integrated, add(...taylor)));
  });
  const pending = terms.flatMap(({ name, coefficient, undone }) =>
    undone ? [] : multiply(coefficient, variable(name)),
  );
  return [add(...direct), add(...pending, known, nonlinear)].map((residual, part) => ({
    ...equation,
    residual,
    place: { kind: "equation", integrated: { order: highest, pending: part === 1 } },
  }));
}

function undo(lowering: Lowering, field: FieldAtom, time: PlannedAxis, data: InitialData): Undone | undefined {
  const operator = field.operators.get(time.name);
  const start = operator && startOf(lowering, field, time, data);
  if (!operator || !start) return undefined;
  const series = [start, derivative(start, time.name)].map((e) => at(e, time.name, time.lo));
  if (operator.kind === "derivative") return { order: constant(operator.order), series };
  if (operator.kind !== "fractional" || lowering.axes.some(({ name }) => changesWith(operator, time.name, name))) {
    return undefined;
  }
  const { name, side, psi, tempered, inner, outer, order } = operator;
  if (side !== "left" || psi || tempered || inner + outer > 0) return undefined;
  if (name === "caputo") return { order, series };
  // The integral undoes rl with no initial data at all, so it would lose any but zero.
  return name === "rl" && isConstant(series[0], 0) ? { order, series: [] } : undefined;
}

/** A field without its operator in time, to first order at the start. Undefined if the data do not give it. */
function startOf(lowering: Lowering, field: FieldAtom, time: PlannedAxis, data: InitialData): Expr | undefined {
  const operand = lowering.auxiliaries.get(field.unknown);
  let start: Expr;
  if (operand) {
    const parts = new Map<string, Expr>();
    for (const [name, part] of lowering.atoms.fieldsIn(operand)) {
      const own = part.operators.has(time.name) ? undefined : startOf(lowering, part, time, data);
      if (!own) return undefined;
      parts.set(name, own);
    }
    start = substitute(operand, parts);
  } else {
    const [value, slope] = data.map((given) => given.get(field.unknown) ?? ZERO);
    start = add(value, multiply(slope, subtract(variable(time.name), time.lo)));
  }
  for (const [axis, operator] of field.operators) {
    const order = axis === time.name ? 0 : wholeOrderOf(operator);
    if (order === undefined) return undefined;
    for (let k = 0; k < order; k++) start = derivative(start, axis);
  }
  return start;
}
