import type { Model } from "../model/model.js";
import { subtract } from "../symbolic/build.js";
import { toleranceOf } from "./auto.js";
import { chooseMethods, findScheme } from "./choose.js";
import { lineOf, lowerConditions } from "./conditions.js";
import { initialData, startingGuards } from "./initial-data.js";
import { integratedForm } from "./integrated.js";
import { boundaryLifts, withoutLifts } from "./lifted.js";
import { Lowering } from "./lower/lowering.js";
import type { Plan } from "./plan.js";
import { type Pointwise, problemOf } from "./problem.js";
import { withProjectedCoefficients } from "./separate.js";
import { planStepping } from "./stepping.js";

/** From a model and the name of one of its schemes, by default the first, to a plan. Throws a `ModelError`. */
export function planModel(model: Model, schemeName?: string): Plan {
  const scheme = findScheme(model, schemeName);
  const tolerance = toleranceOf(model, scheme);
  const axes = chooseMethods(model, scheme);
  const last = axes[axes.length - 1];
  const isStepped = last.method.definition.kind === "stepper";

  const lifts = boundaryLifts(model, axes);
  const lowering = new Lowering(withoutLifts(model, lifts), axes);
  const all = lowerConditions(lowering, isStepped ? last.name : model.time);
  let equations = lowerEquations(lowering);

  // Steppers and the integrated form take the initial data in, so those conditions take no rows.
  const initial = isStepped || last.method.integrated ? all.filter(({ axis }) => axis === last.name) : [];
  const conditions = all.filter((condition) => !initial.includes(condition));
  if (last.method.integrated) {
    const data = initialData(lowering, initial, last.name);
    const { span } = scheme.methods.get(last.name)!;
    equations = equations.flatMap((equation) => integratedForm(lowering, equation, last, data, span));
  }
  const regions = conditions
    .map(({ unknown, residual, line }, index): Pointwise => ({
      place: { kind: "condition", index },
      unknown,
      residual,
      line,
    }))
    .concat(equations);

  const guards = isStepped || last.method.integrated ? startingGuards(lowering, initial, last.name) : [];
  return {
    model: { ...model, guards: [...model.guards, ...guards] },
    scheme,
    axes,
    unknowns: [...model.unknowns, ...lowering.auxiliaries.keys()],
    atoms: lowering.atoms.byName,
    conditions,
    lifts,
    tolerance,
    ...(isStepped
      ? planStepping(lowering, last, regions, initial, conditions)
      : { problem: problemOf(lowering, regions) }),
  };
}

/** The model's equations, then those that define the auxiliary unknowns. */
function lowerEquations(lowering: Lowering): Pointwise[] {
  const { model, axes, atoms, auxiliaries } = lowering;
  const place = { kind: "equation" } as const;
  const separate = axes.filter(({ method }) => method.separateProducts);
  const equations = model.equations.map(({ left, right, span }, index) => ({
    place,
    unknown: model.unknowns[index],
    line: lineOf(model, span),
    residual: separate.reduce(
      (residual, { name }) => withProjectedCoefficients(lowering, residual, name),
      lowering.lower(subtract(right, left)),
    ),
  }));
  const definitions = [...auxiliaries].map(([unknown, operand]) => ({
    place,
    unknown,
    residual: subtract(operand, atoms.field(unknown)),
  }));
  return [...equations, ...definitions];
}
