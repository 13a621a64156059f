import type { Interval } from "../space/axis.js";

type Profile = (x: number) => number;

/** What a model's data tell of one axis before anything is solved. */
export interface Landmarks {
  /** Where data or coefficients switch. */
  readonly breaks?: readonly number[];
  /** They also switch where one of these changes sign. */
  readonly switches?: readonly Profile[];
  /** Logarithms of factors that may be narrow peaks, or of the slopes of steep fronts. */
  readonly peaks?: readonly Profile[];
}

const SCAN = 4096;
/** A peak is narrow if it falls by the factor e within this part of the interval. */
const NARROW = 1 / 48;
/** One that falls sooner than this is a singularity. */
const POINTED = 1e-10;
const SPREAD = 3;

/** The breaks, and the places where the switches change sign. Some may lie outside the interval. */
export function breaksIn(interval: Interval, { breaks = [], switches = [] }: Landmarks): number[] {
  const places = switches.length > 0 ? scanPoints(interval) : [];
  return [...breaks, ...switches.flatMap((quantity) => signChanges(quantity, places))];
}

/** Edges that close in on each narrow peak, so that no mesh can step over it. */
export function edgesAroundPeaks(interval: Interval, { peaks = [] }: Landmarks): number[] {
  const places = peaks.length > 0 ? scanPoints(interval) : [];
  const { lo, hi } = interval;
  const edges = peaks.flatMap((height) =>
    summits(height, places).flatMap((centre) => {
      const length = hi < Infinity ? hi - lo : 16 * (centre - lo);
      const width = widthOf(height, centre, length, interval);
      if (!(width < NARROW * length && width > POINTED * length)) return [];
      const around = [{ place: centre, room: width }];
      for (let reach = 2 * width; reach < length / 8; reach *= SPREAD) {
        around.push({ place: centre - reach, room: reach / 4 }, { place: centre + reach, room: reach / 4 });
      }
      return around;
    }),
  );
  const kept: number[] = [];
  for (const { place, room } of edges.sort((p, q) => p.room - q.room)) {
    if (place > lo + room && place < hi - room && kept.every((other) => Math.abs(other - place) > room)) {
      kept.push(place);
    }
  }
  return kept;
}

/** Even points or, on a half line, points that are even in the logarithm. */
function scanPoints({ lo, hi }: Interval): number[] {
  return Array.from({ length: SCAN + 1 }, (_, k) =>
    hi < Infinity ? lo + (hi - lo) * (k / SCAN) : lo + 1e-4 * Math.expm1((24 * k) / SCAN),
  );
}

function signChanges(quantity: Profile, places: readonly number[]): number[] {
  // A dip through zero may lie between two points of the scan.
  const dips = [...summits(quantity, places), ...summits((x) => -quantity(x), places)];
  const points = [...places, ...dips].sort((p, q) => p - q);
  const signs = points.map((x) => Math.sign(quantity(x)));
  const roots: number[] = [];
  for (let k = 1; k < points.length; k++) {
    if (signs[k] === signs[k - 1] || Number.isNaN(signs[k] + signs[k - 1])) continue;
    let [below, above] = [points[k - 1], points[k]];
    for (let step = 0; step < 80; step++) {
      const middle = (below + above) / 2;
      if (Math.sign(quantity(middle)) === signs[k - 1]) below = middle;
      else above = middle;
    }
    roots.push(above);
  }
  return roots;
}

/** The local maxima, ends included. */
function summits(height: Profile, places: readonly number[]): number[] {
  const heights = places.map(height);
  return places.flatMap((place, k) => {
    if (!(heights[k] > (heights[k - 1] ?? -Infinity) && heights[k] >= (heights[k + 1] ?? -Infinity))) return [];
    let [below, above] = [places[k - 1] ?? place, places[k + 1] ?? place];
    for (let step = 0; step < 70; step++) {
      const third = (above - below) / 3;
      if (height(below + third) < height(above - third)) below += third;
      else above -= third;
    }
    return (below + above) / 2;
  });
}

/** Within a factor of 2, the distance over which the height falls by 1. */
function widthOf(height: Profile, centre: number, length: number, { lo, hi }: Interval): number {
  const floor = height(centre) - 1;
  const isBelow = (x: number) => x >= lo && x <= hi && height(x) < floor;
  let width = POINTED * length;
  while (width < length && !isBelow(centre - width) && !isBelow(centre + width)) width *= 2;
  return width;
}
