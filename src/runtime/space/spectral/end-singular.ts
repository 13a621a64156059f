import { InputError } from "../../failure.js";
import type { Discretisation, Interval } from "../axis.js";
import { type Basis, jacobiFamily, requireFinite } from "./bases.js";
import { collocation } from "./collocation.js";
import type { Coordinate } from "./coordinate.js";

const LINEAR_SHARE = 0.3;

/**
 * For solutions that behave like an unknown power of the distance from each end: Legendre collocation in a variable
 * that is logarithmic near the ends, where every power is smooth. The logarithm is cut off at a layer that shrinks
 * with n, so that slopes at the ends stay finite.
 */
export function endSingular(interval: Interval, { n }: { readonly n: number }): Discretisation {
  const basis: Basis = (_, degree) => {
    requireFinite("a space-fractional axis", interval);
    const length = interval.hi - interval.lo;
    const layer = Math.exp(-2 * Math.sqrt(degree));
    return jacobiFamily(interval, degree, 0, 0, logarithmicCoordinate(length, layer * length));
  };
  return collocation(interval, basis, { n, nodes: "lobatto" });
}

/** z is a blend of y and log((y + layer) / (length - y + layer)). The share of y keeps nodes in the middle. */
function logarithmicCoordinate(length: number, layer: number): Coordinate {
  const slope = LINEAR_SHARE / length;
  const full = Math.log1p(length / layer);
  const factor = (1 - LINEAR_SHARE) / (2 * full);
  const z = (y: number) => slope * y + factor * (full + Math.log((y + layer) / (length - y + layer)));
  return {
    power: 1,
    homogeneous: false,
    twoSided: true,
    scale: layer,
    z: (y) => Math.min(1, Math.max(0, z(y))),
    y(wanted) {
      let [below, above] = [0, length];
      for (let step = 0; step < 80; step++) {
        const middle = (below + above) / 2;
        if (z(middle) < wanted) below = middle;
        else above = middle;
      }
      return above;
    },
    chain(y, _z, unit, jet, top, out) {
      if (top > 4) {
        throw new InputError(
          "unsupported-operator",
          "this axis takes at most four derivatives",
          "write a scheme for it",
        );
      }
      const p = unit / (y + layer);
      const q = unit / (length - y + layer);
      const z1 = slope * unit + factor * (p + q);
      const z2 = factor * (q * q - p * p);
      const z3 = 2 * factor * (p * p * p + q * q * q);
      const z4 = 6 * z2 * (p * p + q * q);
      jet.fill(0, top + 1, 5);
      out[0] = jet[0];
      out[1] = jet[1] * z1 + jet[2] * z2 + jet[3] * z3 + jet[4] * z4;
      out[2] = jet[2] * z1 * z1 + 3 * jet[3] * z1 * z2 + jet[4] * (4 * z1 * z3 + 3 * z2 * z2);
      out[3] = (jet[3] * z1 + 6 * jet[4] * z2) * z1 * z1;
      out[4] = jet[4] * z1 * z1 * z1 * z1;
    },
  };
}
