import { refuse } from "../language/diagnostic.js";
import { choice, divide, isConstant, negate, ZERO } from "../symbolic/build.js";
import type { Expr } from "../symbolic/expression.js";
import type { LoweredCondition } from "./conditions.js";
import type { FieldAtom } from "./lower/atoms.js";
import { wholeOrderOf } from "./lower/axis-operator.js";
import type { Lowering } from "./lower/lowering.js";

/** `data[k]` maps an unknown to its k-th derivative at the start, which is zero where no `when` holds. */
export type InitialData = readonly [Map<string, Expr>, Map<string, Expr>];

/** Solves each initial condition for the value or slope that it gives. */
export function initialData(lowering: Lowering, conditions: readonly LoweredCondition[], time: string): InitialData {
  const data: InitialData = [new Map(), new Map()];
  const method = lowering.axis(time).method.definition.name;
  for (const { residual, when, span, end } of conditions) {
    const { coefficients, known, nonlinear } = lowering.linearForm(residual);
    const [name, coefficient] = [...coefficients][0] ?? [];
    const field = lowering.atoms.byName.get(name) as FieldAtom | undefined;
    const order = wholeOrderOf(field?.operators.get(time)) ?? Infinity;
    const isPlain = end === "lo" && coefficients.size === 1 && isConstant(nonlinear, 0) && order < 2;
    if (!field || !isPlain || field.operators.size !== order || lowering.auxiliaries.has(field.unknown)) {
      refuse(
        "unsupported-condition",
        `here ${method} needs each condition on ${time} to give one unknown, or its first derivative, at the start`,
        span,
        `use collocation on ${time}, or write the model as a system with an unknown for that expression`,
      );
    }
    const given = negate(divide(known, coefficient));
    const earlier = data[order].get(field.unknown);
    if (earlier && !when) refuse("repeated-condition", `this condition gives a value that another gives too`, span);
    data[order].set(field.unknown, when ? choice(when, given, earlier ?? ZERO) : given);
  }
  return data;
}
