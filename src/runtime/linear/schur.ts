import { transpose, zeros } from "./matrix.js";
import type { Matrix } from "./matrix-types.js";
import { imaginaryPart, requireRealSchur } from "./real-schur.js";

export interface ComplexMatrix {
  readonly re: Matrix;
  readonly im: Matrix;
}

/** A = vectors * triangle * inverse. The vectors are unitary but for a scaling of their rows, which balances A. */
export interface ComplexSchur {
  /** Upper triangular, with the eigenvalues on its diagonal. */
  readonly triangle: ComplexMatrix;
  readonly vectors: ComplexMatrix;
  readonly inverse: ComplexMatrix;
  /** All eigenvalues are real, so every imaginary part is zero. */
  readonly isReal: boolean;
}

/** Throws a SolveError if an entry is not finite. */
export function complexSchur(matrix: Matrix): ComplexSchur {
  const n = matrix.rows;
  const real = requireRealSchur(matrix, true);
  const complex = (data: Float64Array): ComplexMatrix => ({
    re: { kind: "dense", rows: n, columns: n, data },
    im: zeros(n, n),
  });
  const triangle = complex(real.triangle);
  const inverse = complex(real.basis);
  const { re, im } = triangle;
  let isReal = true;
  for (let k = 0; k < n - 1; k++) {
    const at = k * (n + 1);
    const below = re.data[at + n];
    if (below === 0) continue;
    isReal = false;
    // The block has the unit eigenvector (c, s) with s real. G = [conj c, s; -s, c] takes it to the first axis.
    const halfGap = (re.data[at] - re.data[at + n + 1]) / 2;
    const imaginary = imaginaryPart(n, re.data, k);
    const length = Math.hypot(halfGap, imaginary, below);
    const [cRe, cIm, s] = [halfGap / length, imaginary / length, below / length];
    rotate(triangle, at, n, 1, n - k, cRe, cIm, s);
    rotate(triangle, k, 1, n, k + 2, cRe, -cIm, s);
    rotate(inverse, k * n, n, 1, n, cRe, cIm, s);
    re.data[at + n] = im.data[at + n] = 0;
    k++;
  }
  const vectors = { re: transpose(inverse.re), im: transpose(inverse.im) };
  for (let i = 0; i < n; i++) {
    const scale = real.scales[i];
    for (let j = 0; j < n; j++) {
      vectors.re.data[i * n + j] *= scale;
      vectors.im.data[i * n + j] *= -scale;
      inverse.re.data[j * n + i] /= scale;
      inverse.im.data[j * n + i] /= scale;
    }
  }
  return { triangle, vectors, inverse, isReal };
}

/** (x, y) becomes (conj(c) x + s y, c y - s x), for `count` pairs `step` apart, with y lying `gap` after x. */
// prettier-ignore
function rotate(
  matrix: ComplexMatrix, first: number, gap: number, step: number, count: number, cRe: number, cIm: number, s: number,
): void {
  const re = matrix.re.data;
  const im = matrix.im.data;
  for (let i = 0, x = first; i < count; i++, x += step) {
    const xRe = re[x], xIm = im[x], yRe = re[x + gap], yIm = im[x + gap];
    re[x] = cRe * xRe + cIm * xIm + s * yRe;
    im[x] = cRe * xIm - cIm * xRe + s * yIm;
    re[x + gap] = cRe * yRe - cIm * yIm - s * xRe;
    im[x + gap] = cRe * yIm + cIm * yRe - s * xIm;
  }
}
