import { breaksIn, edgesAroundPeaks, type Landmarks } from "../../auto/landmarks.js";
import type { Interval } from "../axis.js";

export interface PartitionOptions extends Landmarks {
  /** The degree of the large pieces. */
  readonly n: number;
  /** How many times the pieces shrink toward each end and each break. */
  readonly levels?: number;
  /** The end from which all fractional operators start, if they share one. Solutions are smooth toward the other. */
  readonly start?: "lo" | "hi";
  /** Whether a fractional operator acts along the axis. */
  readonly nonlocal?: boolean;
}

export interface Span {
  readonly from: number;
  readonly to: number;
  readonly degree: number;
  /** Whether data may jump at `from`. */
  readonly afterBreak: boolean;
}

export const PIECE_RATIO = 0.2;
/**
 * A piece keeps this part of its larger neighbour's degree, if that is more than a power at the end needs. Under local
 * operators the usual reason to grade is a thin layer, which needs a high degree at its own depth.
 */
const DEGREE_SHARE = { local: 0.75, nonlocal: 0.45 };
/** Levels that are resolved alike, since the output grid reaches into them. The smooth side has only these. */
const OUTER_LEVELS = 2;
/**
 * Just above order 1, a slope that is given on the smooth side reflects sawtooth modes with a gain, unless its piece is
 * this deep. On a deeper one, rounding takes the slope's digits.
 */
const SLOPE_LEVELS = 8;
const SLOPE_DEGREE = 6;
/** In units of `nudgeOf`. */
const CLOSEST_EDGES = 1000;

/** How far to each side of a break its two points lie: enough for a comparison to pick the right layer. */
export function nudgeOf(place: number, { lo, hi }: Interval): number {
  return 4e-15 * Math.max(Math.abs(lo), Math.abs(hi < Infinity ? hi : place));
}

/** Splits an interval at its landmarks. Toward a corner, widths fall geometrically and degrees linearly. */
export function partition(interval: Interval, options: PartitionOptions, slopeEnds: readonly string[] = []): Span[] {
  const { lo, hi } = interval;
  const { n, levels = 0, start, nonlocal } = options;
  const share = nonlocal ? DEGREE_SHARE.nonlocal : DEGREE_SHARE.local;
  const corners = [lo, hi];
  const least = (place: number) => CLOSEST_EDGES * nudgeOf(place, interval);
  for (const place of breaksIn(interval, options)) {
    if (place > lo && place < hi && corners.every((other) => Math.abs(other - place) > least(place))) {
      corners.push(place);
    }
  }
  const degreeAt = (level: number, side: "lo" | "hi") => {
    if (level > OUTER_LEVELS && (start ?? side) !== side) return Math.min(n, SLOPE_DEGREE);
    const needed = 2 + 1.45 * (levels - Math.max(level, OUTER_LEVELS));
    return Math.min(n, Math.ceil(Math.max(needed, 2, n * share ** level)));
  };
  const edges = [...corners, ...clearOf(corners, edgesAroundPeaks(interval, options))].sort((p, q) => p - q);

  return edges.slice(1).flatMap((to, index) => {
    const from = edges[index];
    const length = (to < Infinity ? to : from) - from;
    const depthAt = (edge: number, side: "lo" | "hi") => {
      if (!corners.includes(edge) || length === 0) return 0;
      const most = Math.max(0, Math.floor(Math.log(least(edge) / length) / Math.log(PIECE_RATIO)));
      const smoothSide = edge === interval[side] && slopeEnds.includes(side) ? SLOPE_LEVELS : OUTER_LEVELS;
      return Math.min(levels, most, (start ?? side) === side ? levels : smoothSide);
    };
    const [below, above] = [depthAt(from, "lo"), depthAt(to, "hi")];
    const cuts = [{ place: from, degree: degreeAt(below, "lo") }];
    for (let level = below; level > 0; level--) {
      cuts.push({ place: from + length * PIECE_RATIO ** level, degree: degreeAt(level - 1, "lo") });
    }
    for (let level = 1; level <= above; level++) {
      cuts.push({ place: to - length * PIECE_RATIO ** level, degree: degreeAt(level, "hi") });
    }
    return cuts.map(({ place, degree }, k) => ({
      from: place,
      to: cuts[k + 1]?.place ?? to,
      degree,
      afterBreak: k === 0 && index > 0 && corners.includes(from),
    }));
  });
}

/** Drops an edge that would leave a sliver beside a corner. */
function clearOf(corners: readonly number[], edges: readonly number[]): number[] {
  const distance = (place: number, others: readonly number[]) =>
    Math.min(...others.map((other) => Math.abs(other - place)));
  return edges.filter((place, index) => {
    const others = edges.filter((_, other) => other !== index);
    return distance(place, corners) > (others.length > 0 ? 0.1 * distance(place, others) : 0);
  });
}
