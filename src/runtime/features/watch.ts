import type { Field } from "../system/field.js";
import type { Region } from "../system/region.js";
import { countOf } from "../system/tensor-product.js";
import { Landmarks } from "./landmarks.js";
import type { Profile } from "./profile.js";
import { Scan } from "./scan.js";

type Watched = Profile<string | Field>;
/** A variable's values along a line through a region's points. */
type Path = (variable: string | Field) => (s: number) => number;

/** Follows an equation's formulas in the unknowns between its points, where a narrow window could hide. */
export interface Watch {
  /** For a time element that has been solved: the part of it to try instead, or 1. */
  trustedPart(): number;
  /** For a problem with no stepper: an axis along which something lies between the points. */
  blindAxis(): string | undefined;
}

/** An element is cut only for a feature that asks for less than this part of it, so that the next try passes. */
const NARROW = 0.7;

export function watch(region: Region, profiles: readonly Watched[]): void {
  region.watch = { trustedPart: () => trustedPart(region, profiles), blindAxis: () => blindAxis(region, profiles) };
}

function trustedPart(region: Region, profiles: readonly Watched[]): number {
  const { name, stepper } = region.time!;
  const { element, times, width } = stepper;
  if (!element || !region.active) return 1;
  const { nodes, fullBasis, basis } = element;
  // A field with no operator in time starts where the last element ended. Any other may jump there.
  const starts = new Map<Field, Float64Array>();
  for (const field of region.terms)
    if (field.orders[field.orders.length - 1] === 0) starts.set(field, field.unchanged());
  const weights = new Float64Array(width + 1);
  let part = 1;
  for (let first = 0; first < region.residual.length; first += width) {
    const along: Path = (variable) => {
      if (typeof variable === "string" && variable !== name) {
        const place = region.pointAt(first)[region.axisNames.indexOf(variable)];
        return () => place;
      }
      const [values, at] = typeof variable === "string" ? [times, 0] : [variable.values, first];
      const start = typeof variable === "string" ? undefined : starts.get(variable)?.[first];
      const [base, skip] = start === undefined ? [values[at], 0] : [start, 1];
      return (s) => {
        (skip ? fullBasis : basis).fill(s, weights, 0);
        let change = 0;
        for (let k = 0; k < width; k++) change += weights[k + skip] * (values[at + k] - base);
        return base + change;
      };
    };
    const found = scanned(profiles, along, [0, 1]);
    const isNarrow = found.features.some(({ widest }) => widest < NARROW);
    part = Math.min(part, hiddenWindow(found.breaks, [0, ...nodes]) ?? 1, isNarrow ? found.reach(0) : 1);
  }
  return part;
}

function blindAxis(region: Region, profiles: readonly Watched[]): string | undefined {
  const { shape, axisNames } = region;
  return axisNames.find((_, axis) => {
    const stride = countOf(shape.slice(axis + 1));
    const indices = Array.from({ length: shape[axis] }, (_, k) => k);
    for (let first = 0; first < countOf(shape) && indices.length > 1; first++) {
      if (Math.floor(first / stride) % shape[axis] > 0) continue;
      const along: Path = (variable) => {
        const values = indices.map((k) =>
          typeof variable === "string"
            ? region.pointAt(first + k * stride)[axisNames.indexOf(variable)]
            : variable.values[first + k * stride],
        );
        return (s) => cubicThrough(values, s);
      };
      const found = scanned(profiles, along, [-1, ...indices, indices.length]);
      if (hiddenWindow(found.breaks, [-1, ...indices, indices.length]) !== undefined || !found.areSeenBy(indices))
        return true;
    }
    return false;
  });
}

/** Through the four nearest of values that are given at 0, 1, 2, ... */
function cubicThrough(values: readonly number[], s: number): number {
  const count = Math.min(4, values.length);
  const first = Math.max(0, Math.min(Math.floor(s) - 1, values.length - count));
  let sum = values[first];
  for (let j = 1; j < count; j++) {
    let weight = 1;
    for (let i = 0; i < count; i++) if (i !== j) weight *= (s - first - i) / (j - i);
    sum += weight * (values[first + j] - values[first]);
  }
  return sum;
}

function scanned(profiles: readonly Watched[], along: Path, edges: readonly number[]): Landmarks {
  const onLine = ({ over, argument, outer, inner }: Watched): Profile => {
    const paths = over.map(along);
    return {
      over: ["s"],
      argument: (s) => argument(...paths.map((path) => path(s))),
      outer,
      inner: inner?.map(onLine),
    };
  };
  const found = new Scan(new Map([["s", edges]]), { isPartial: true }).all(profiles.map(onLine)).get("s")!;
  return new Landmarks(found, { name: "s", lo: edges[0], hi: edges[edges.length - 1] });
}

/** The middle of the first stretch between two switches that holds no node. Switches that turn together are one. */
function hiddenWindow(breaks: readonly number[], nodes: readonly number[]): number | undefined {
  const isHidden = (end: number, k: number) =>
    k > 0 && end - breaks[k - 1] > 1e-13 && !nodes.some((node) => node >= breaks[k - 1] && node <= end);
  const k = breaks.findIndex(isHidden);
  return k < 0 ? undefined : (breaks[k - 1] + breaks[k]) / 2;
}
