import { InputError } from "../../failure.js";
import type { Interval } from "../../space/axis.js";
import type { Stepper } from "../stepper.js";
import { AdaptiveMesh } from "./adaptive-mesh.js";
import { ElementStepper, type ElementContext } from "./element-stepper.js";
import { segmentsOf } from "./mesh.js";

export interface AdaptiveElementOptions {
  readonly degree: number;
  /** The error allowed on each element, relative to the size of the solution. */
  readonly tolerance: number;
  /** Times at which data switch. */
  readonly breaks?: readonly number[];
}

/** Elements that are chosen as the solution unfolds, from the tail of its Legendre coefficients. */
export function adaptiveElements(
  interval: Interval,
  options: AdaptiveElementOptions,
  context: ElementContext,
): Stepper {
  const { degree, tolerance, breaks } = options;
  if (degree < 4) {
    throw new InputError("invalid-option", `elements of degree ${degree} cannot measure their error`, "use 4 or more");
  }
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError("invalid-option", `the tolerance ${tolerance} is not between 0 and 1`, "use one such as 1e-8");
  }
  const segments = segmentsOf(interval, breaks);
  return new ElementStepper(interval, degree, context, (mesh) => new AdaptiveMesh(interval, segments, tolerance, mesh));
}
