import type { Interval } from "./space/axis.js";
import type { Resolution } from "./auto/resolution.js";
import type { Features } from "./features/features.js";
import type { Notice } from "./failure.js";

/** The second argument of a solver's `solve`. */
export interface RunOptions {
  /** Keep only these times, so that a long run needs little memory. `at` then refuses any other. */
  readonly times?: readonly number[];
  /** Step no further than this time, or than the last of `points` and `times`. The output grid then ends there. */
  readonly until?: number;
  /** Called now and then with the part of the work that is done, from 0 to 1. */
  readonly progress?: (fraction: number) => void;
  /** Stops the run. A solve does not yield, so abort from `progress` or before the call. */
  readonly signal?: { readonly aborted: boolean };
  /** For the axes named, the `n` (or the elements' `degree`) to use in place of the scheme's. */
  readonly resolution?: Readonly<Record<string, number>>;
  /** Multiplies the `n` (or `degree`) of every other axis. */
  readonly refinement?: number;
  /** Run a scheme that is predicted to be unstable. */
  readonly force?: boolean;
  /** Under `auto`: the error to reach, relative to the size of the solution. */
  readonly tolerance?: number;
  /** Under `auto`: the work after which to stop refining, in seconds of a typical core. The default is 15. */
  readonly budget?: number;
  /** Under `auto`: where the error counts. An axis that a point leaves out takes the output grid. */
  readonly points?: readonly Readonly<Record<string, number>>[];
}

/** One call of `solve`: what the parts of a solver share. */
export interface Run {
  readonly options: RunOptions;
  readonly warnings: Notice[];
  /** What all attempts of an automatic run have in common. */
  readonly shared: { features?: Features; intervals?: readonly Interval[] };
  /** An axis along which a window in the unknowns lies between the points. */
  blindAxis?: string;
  /** Whether ordinary equations switch with their unknowns. */
  switches?: boolean;
  /** The tolerance to which time elements gave way, if rounding kept them from their own. */
  noise?: number;
  /** Of each unknown, over the whole domain: see `naturalSizes`. */
  naturalSizes?: Float64Array;
  /** Under `auto`: that of this attempt. */
  readonly resolution?: Resolution;
  /** Reports progress, and throws if the run is aborted or out of time. Too dear for every step of a scalar problem. */
  checkpoint(fraction?: number): void;
}
