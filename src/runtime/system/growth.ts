import type { Matrix } from "../linear/matrix-types.js";
import type { Region } from "./region.js";

/**
 * An implicit step divides by the lead of the time derivative less the rate at which the unknown feeds itself. Once
 * that changes sign, growth comes out as decay. Warns once in a run.
 */
export function checkGrowth({ terms, owner, residual, run, time, conditionAxis, space }: Region): void {
  if (!time || conditionAxis !== undefined || run.warnings.some(({ code }) => code === "unresolved-growth")) return;
  // Beside transport, such a rate only steepens the profile.
  if (terms.some(({ orders }) => orders.slice(0, -1).includes(1))) return;
  const local = terms.filter(
    ({ unknown, orders }) => unknown === owner && orders.slice(0, -1).every((order) => !order),
  );
  const leads = local.map(({ matrices }) => (matrices.at(-1) as Matrix).data[0]);
  for (let p = 0; p < residual.length; p++) {
    let inertia = 0;
    let whole = 0;
    for (let k = 0; k < local.length; k++) {
      const part = leads[k] * local[k].coefficient[p];
      if (local[k].orders[space.axisNames.length] > 0) inertia += part;
      whole += part;
    }
    if (!(inertia * whole < 0)) continue;
    run.warnings.push({
      code: "unresolved-growth",
      message: `at ${time.name} = ${+time.stepper.ends[0].toPrecision(6)} the equation makes ${space.unknowns[owner].name} grow faster than a step can follow, so the answer may be wrong`,
      help: "take more steps",
    });
    return;
  }
}
