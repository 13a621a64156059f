/** Dense, by rows. */
export interface Matrix {
  readonly kind: "dense";
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

/** Row r holds `width` entries from column `starts[r]` on, all within the matrix. Picking nodes is a band of width 1. */
export interface BandMatrix {
  readonly kind: "band";
  readonly rows: number;
  readonly columns: number;
  readonly width: number;
  readonly starts: Int32Array;
  readonly data: Float64Array;
}

/** Entry (r, c) is `diagonals[c - r + rows - 1]`, plus what the few edge rows and edge columns add to it. */
export interface ToeplitzMatrix {
  readonly kind: "toeplitz";
  readonly rows: number;
  readonly columns: number;
  readonly diagonals: Float64Array;
  readonly edgeRows: readonly Edge[];
  readonly edgeColumns: readonly Edge[];
}

export interface Edge {
  readonly index: number;
  readonly values: Float64Array;
}

/** An operator along one axis. */
export type AxisMatrix = Matrix | BandMatrix | ToeplitzMatrix;
