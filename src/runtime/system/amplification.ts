import type { Field } from "./field.js";
import type { System } from "./system.js";

/** For an explicit step: the map from a change in the last values to minus the change that it makes in the step. */
export function amplification(system: System, lagged: readonly Field[]): (v: Float64Array, out: Float64Array) => void {
  return (v, out) => {
    const parts = system.space.split(v);
    for (const region of system.blocks) region.residual.fill(0);
    for (const field of lagged) {
      const { residual } = field.region;
      const values = new Float64Array(residual.length);
      field.apply(parts[field.unknown], values);
      for (let p = 0; p < values.length; p++) residual[p] += field.coefficient[p] * values[p];
    }
    system.gather();
    system.correct(out);
  };
}
