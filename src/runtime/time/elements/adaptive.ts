import type { Features } from "../../features/features.js";
import { HALF_LINE_OUTPUT } from "../../solution.js";
import { breaksIn, edgesAroundPeaks, type Landmarks } from "../../auto/landmarks.js";
import { InputError } from "../../failure.js";
import type { RunOptions } from "../../run.js";
import type { Interval } from "../../space/axis.js";
import type { Stepper } from "../stepper.js";
import { AdaptiveMesh } from "./adaptive-mesh.js";
import { ElementStepper, type ElementContext } from "./element-stepper.js";
import { segmentsOf } from "./mesh.js";

export interface AdaptiveElementOptions extends Landmarks {
  readonly degree: number;
  /** The error allowed on each element, relative to the size of the solution. */
  readonly tolerance: number;
  /** Whether the equation switches with the solution. */
  readonly reactive?: boolean;
  /** Takes the place of the landmarks and `reactive`, which solvers of release 0.1 pass. */
  readonly features?: Features;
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
  const segments = segmentsOf(marched, [...breaksIn(marched, options), ...edgesAroundPeaks(marched, options)]);
  return new ElementStepper(marched, degree, context, (mesh) => new AdaptiveMesh(marched, segments, options, mesh));
}

/** A half line is followed over the output grid, and somewhat past the last time that the run asks for. */
function horizonOf({ name, lo, hi }: Interval, { points = [], times = [], until = hi }: RunOptions): number {
  if (until > lo && until < hi) return until;
  if (hi < Infinity) return hi;
  const asked = [...points.map((point) => point[name]), ...times].filter(Number.isFinite);
  return lo + Math.max(HALF_LINE_OUTPUT, ...asked.map((time) => 1.3 * (time - lo)));
}
