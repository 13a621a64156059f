import type { AutoAxis, AutoProblem, Resolution } from "./resolution.js";

/** One level of one axis. */
export interface Rung {
  readonly degree: number;
  /** Of time elements. */
  readonly tolerance?: number;
}

/** The levels of an automatic axis, from coarse to fine. */
export interface Ladder {
  readonly axis: AutoAxis;
  readonly rungs: readonly Rung[];
  /** A level fine enough to see a narrow feature that the first ones step over. */
  readonly scout: number;
}

/** By the number of automatic axes that are not marched: the first degree, the scout's and the last. */
const DEGREES = [
  { first: 12, scout: 90, last: 460 },
  { first: 8, scout: 40, last: 140 },
  { first: 6, scout: 0, last: 70 },
  { first: 4, scout: 0, last: 32 },
];

/** Each degree is this many times the last, so that even algebraic convergence shows in a difference. */
const DEGREE_RATIO = 1.5;
const TOLERANCE_RATIO = 30;
const TIGHTEST = 1e-15;

export function laddersOf({ axes }: AutoProblem, tolerance: number): Ladder[] {
  const automatic = axes.filter(({ method }) => method !== "fixed");
  const count = automatic.filter(({ method }) => method !== "elements").length;
  return automatic.map((axis) => {
    if (axis.method === "elements") return { axis, rungs: timeRungs(tolerance), scout: 0 };
    const { first, scout, last } = DEGREES[count - 1];
    // On a piecewise axis the degree is that of each piece.
    const share = axis.method === "piecewise" ? 1 / DEGREE_RATIO : 1;
    const rungs: Rung[] = [];
    for (let degree = Math.max(4, first * share); degree <= last * share; degree *= DEGREE_RATIO) {
      rungs.push({ degree: Math.round(degree) });
    }
    return { axis, rungs, scout: rungs.findIndex(({ degree }) => degree >= Math.floor(scout * share)) };
  });
}

/** The elements' tolerance bounds a Legendre tail, and their error is some tens of times smaller. */
function timeRungs(tolerance: number): Rung[] {
  const rungs: Rung[] = [];
  let wanted = Math.min(1e-3, Math.max(tolerance, TOLERANCE_RATIO * TIGHTEST));
  for (let degree = Math.max(6, Math.round(1 - Math.log10(wanted))); ; degree += 2) {
    rungs.push({ degree, tolerance: Number(Math.max(wanted, TIGHTEST).toPrecision(1)) });
    if (wanted < 2 * TIGHTEST) return rungs;
    wanted /= TOLERANCE_RATIO;
  }
}

export function resolutionAt(
  ladders: readonly Ladder[],
  levels: readonly number[],
  scales: Resolution["scales"],
): Resolution {
  const degrees: [string, number][] = [];
  let time = { degree: 0, tolerance: 0 };
  for (const [index, { axis, rungs }] of ladders.entries()) {
    const { degree, tolerance } = rungs[levels[index]];
    if (tolerance === undefined) degrees.push([axis.name, degree]);
    else time = { degree, tolerance };
  }
  return { degrees: Object.fromEntries(degrees), scales, time };
}
