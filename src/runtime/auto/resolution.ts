/** How finely one attempt of an automatic solver discretises the model. */
export interface Resolution {
  /** The degree on each axis that is neither `elements` nor `fixed`, by name. */
  readonly degrees: Readonly<Record<string, number>>;
  /** How deeply each of those axes is graded. */
  readonly levels: Readonly<Record<string, number>>;
  /** The scale of the rational basis on each half line, by name. */
  readonly scales: Readonly<Record<string, number>>;
  /** The options of `adaptiveElements`. */
  readonly time: { readonly degree: number; readonly tolerance: number };
}

/**
 * `onePiece`, `piecewise` and `fractional` are all the method `piecewise`, which can be graded: with no landmarks, with
 * some, and under a fractional operator.
 */
export type AutoMethod =
  | "onePiece"
  | "piecewise"
  | "fractional"
  | "ungradedPiecewise"
  | "collocation"
  | "gaussCollocation"
  | "halfLine"
  | "piecewiseHalfLine"
  | "differences"
  | "elements"
  | "fixed";

export interface AutoAxis {
  readonly name: string;
  readonly method: AutoMethod;
  /** On an axis that the user fixed: its method as the scheme spells it, such as `l1(n = 256)`. */
  readonly fixed?: string;
}

export interface AutoProblem {
  readonly axes: readonly AutoAxis[];
  /** The model's tolerance. The run's own overrides it. */
  readonly tolerance: number;
}
