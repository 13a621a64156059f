import { type FeatureOptions, landmarksOf } from "../../features/features.js";
import { InputError } from "../../failure.js";
import type { Interval } from "../../space/axis.js";
import { horizonOf, justPast } from "../horizon.js";
import type { Stepper } from "../stepper.js";
import { AdaptiveMesh } from "./adaptive-mesh.js";
import { ElementStepper, type ElementContext } from "./element-stepper.js";

export interface AdaptiveElementOptions extends FeatureOptions {
  readonly degree: number;
  /** The error allowed on each element, relative to the size of the solution. */
  readonly tolerance: number;
  /** Whether the equation switches with the solution. */
  readonly reactive?: boolean;
  /** Whether an unknown may jump, or have an impulse, at the start or at a break. */
  readonly jumps?: boolean;
}

/** Elements that are chosen as the solution unfolds, from the tail of its Legendre coefficients. */
export function adaptiveElements(
  interval: Interval,
  options: AdaptiveElementOptions,
  context: ElementContext,
): Stepper {
  const { degree, tolerance } = options;
  if (degree < 4) {
    throw new InputError("invalid-option", `elements of degree ${degree} cannot measure their error`, "use 4 or more");
  }
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError("invalid-option", `the tolerance ${tolerance} is not between 0 and 1`, "use one such as 1e-8");
  }
  const marched = { ...interval, hi: horizonOf(interval, context.run.options) };
  const landmarks = landmarksOf(marched, options);
  // A step at the very end counts there.
  if (
    options.jumps &&
    landmarks.breaks.some((time) => Math.abs(time - marched.hi) <= justPast(marched.hi) - marched.hi)
  ) {
    marched.hi = justPast(justPast(marched.hi));
  }
  return new ElementStepper(marched, degree, context, (mesh) => new AdaptiveMesh(marched, landmarks, options, mesh));
}
