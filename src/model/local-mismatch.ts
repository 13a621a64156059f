import { subtract } from "../symbolic/build.js";
import { nodesOf } from "../symbolic/traverse.js";
import type { Values } from "./guards.js";
import { type Mismatch, mismatchInside, type Sides, worstOf } from "./mismatch.js";
import type { Model } from "./model.js";
import { along, samplePoints } from "./sampling.js";
import { switchPlaces } from "./switch-places.js";

/** Formulas may lose half their digits near an end, so only a plain mismatch counts. */
const COARSE_TOLERANCE = 1e-5;
const NEAR_ENDS = [0.0093, 0.00087, 0.000071].flatMap((gap) => [gap, 1 - gap]);

/** A mismatch that the usual points miss: in a layer at an end, in a pulse, or between two switches. */
export function localMismatch(model: Model, sides: Sides, usual: readonly Mismatch[]): Mismatch | undefined {
  const difference = subtract(...sides);
  const [{ point: first }] = usual;
  const needsQuadrature = nodesOf(difference).some(({ kind }) => kind === "lambda");
  const points: Values[] = needsQuadrature ? [] : samplePoints(model, first, 96).slice(usual.length);
  for (const axis of model.axes) {
    const ends = [along(axis, first, 0), ...switchPlaces(difference, axis, first), along(axis, first, 1 - 1e-6)];
    const pieces = ends.slice(1).map((end, k) => ends[k] + 0.4142 * (end - ends[k]));
    const layers = needsQuadrature ? [] : NEAR_ENDS.map((share) => along(axis, first, share));
    const places = [...layers, ...(pieces.length > 1 ? pieces : [])];
    points.push(...places.map((place) => new Map(first).set(axis.name, place)));
  }
  const typical = Math.max(0, ...usual.map(({ scale }) => scale).filter(Number.isFinite));
  return worstOf(
    points
      .map((point) => mismatchInside(sides, point))
      .map((mismatch) => ({ ...mismatch, doubt: COARSE_TOLERANCE * Math.max(mismatch.scale, typical) })),
  );
}
