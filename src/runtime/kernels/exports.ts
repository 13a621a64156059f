/** The kernels. Vectors and matrices are indices into the heap, in doubles. Matrices are by rows, `ld` apart. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  /** C (m x n) = alpha A (m x k) B (k x n) + beta C. With beta = 0, what C held does not matter. */
  // prettier-ignore
  gemm(
    m: number, n: number, k: number, alpha: number, a: number, lda: number, b: number, ldb: number,
    beta: number, c: number, ldc: number,
  ): void;
  /** y = alpha A (m x k) x + beta y. With beta = 0, what y held does not matter. */
  gemv(m: number, k: number, alpha: number, a: number, lda: number, x: number, beta: number, y: number): void;
  /** Multiplies row i of A (m x n) by factors[i]. */
  scaleRows(m: number, n: number, factors: number, a: number, lda: number): void;
  dot(count: number, x: number, y: number): number;
  /** y += alpha x */
  axpy(count: number, alpha: number, x: number, y: number): void;
  /** x *= alpha */
  scale(count: number, alpha: number, x: number): void;
  /** NaN if any entry is NaN. */
  maxAbs(count: number, x: number): number;
  /** The transpose of A (m x n), which the target must not overlap. */
  transpose(m: number, n: number, a: number, target: number): void;
  /** Factors `count` systems in place, each n * n entries and then room for n row exchanges. 0 if one is singular. */
  luFactor(count: number, n: number, a: number): number;
  luSolve(count: number, n: number, a: number, x: number): void;
  luSolveTransposed(n: number, a: number, x: number): void;
}
