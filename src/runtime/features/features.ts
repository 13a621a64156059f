/** Where a mesh along one axis must have edges, so that its nodes see all of the data. */
export interface Partition {
  /** Where the data jump or have a kink. Each is the first number on the later side. */
  readonly breaks: readonly number[];
  /** Further edges, at which the data are smooth. No feature hides in an element that crosses none. */
  readonly edges: readonly number[];
}

/** A time element that has been solved. */
export interface TrialElement {
  readonly start: number;
  readonly width: number;
  /** In (0, 1]. */
  readonly nodes: Float64Array;
  /** An unknown or its time derivative at the nodes, for each degree of freedom in space, time fastest. */
  values(unknown: number, order: number): Float64Array | undefined;
  /** The same at the element's start. */
  starts(unknown: number, order: number): Float64Array | undefined;
}

export interface Inspection {
  /** The first place in (0, 1] at which a test on an unknown changes. Only in ordinary equations. */
  readonly crossing?: number;
  /** Less than 1 if a feature may hide between the nodes: the part of the element to try instead. */
  readonly trusted: number;
}

/** What interval arithmetic on the model's formulas tells before, and while, it is solved. */
export interface Features {
  /** For the interval from `lo` to `hi` of an axis. */
  along(axis: string, lo: number, hi: number): Partition;
  /** Whether the equations switch with an unknown. */
  readonly isReactive: boolean;
  /** Follows the formulas in the unknowns along an element's polynomials. Absent if none can hide anything. */
  readonly inspect?: (element: TrialElement) => Inspection;
}
