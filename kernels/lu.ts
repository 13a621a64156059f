// A system of size n takes n * n entries by rows, then n row exchanges. The factors P A = L U replace the entries,
// with the reciprocals of the pivots on the diagonal.
import { gemm, gemv, oneRow } from "./product";
import { axpy, dot, swap } from "./vector";

/** Eliminates the columns from `first` up to `last`, and updates no others. Exchanges move `width` entries of a row. */
// prettier-ignore
export function eliminate(
  rows: usize, width: usize, a: usize, stride: usize, exchanges: usize, first: usize, last: usize,
): bool {
  for (let k = first; k < last; k++) {
    const diagonal = a + k * stride + (k << 3);
    const end = diagonal + (rows - k) * stride;
    let best = k;
    let largest: f64 = 0;
    for (let i = k, p = diagonal; i < rows; i++, p += stride) {
      const size = abs(load<f64>(p));
      if (size > largest) {
        largest = size;
        best = i;
      }
    }
    store<f64>(exchanges + (k << 3), <f64>best);
    if (best != k) swap(width, a + k * stride, a + best * stride);
    const reciprocal = 1 / load<f64>(diagonal);
    if (reciprocal == 0 || !isFinite(reciprocal)) return false;
    store<f64>(diagonal, reciprocal);
    const span = (last - k) << 3;
    for (let p = diagonal + stride; p < end; p += stride) {
      const multiplier = load<f64>(p) * reciprocal;
      store<f64>(p, multiplier);
      const pair = f64x2.splat(multiplier);
      // From the right, so that each pass loads the same pairs that the pass before it stored.
      let j = span;
      while (j > 16) {
        j -= 16;
        v128.store(p + j, f64x2.sub(v128.load(p + j), f64x2.mul(pair, v128.load(diagonal + j))));
      }
      if (j > 8) store<f64>(p, load<f64>(p, 8) - multiplier * load<f64>(diagonal, 8), 8);
    }
  }
  return true;
}

/** B = L^-1 B, for a unit lower triangle L of the given size. */
export function solveLower(size: usize, columns: usize, l: usize, b: usize, stride: usize): void {
  solveLowerApart(size, columns, l, stride, b, stride);
}

function solveLowerApart(size: usize, columns: usize, l: usize, ldl: usize, b: usize, ldb: usize): void {
  if (size <= 4) {
    for (let i: usize = 1; i < size; i++) oneRow(columns, i, -1, l + i * ldl, b, ldb, 1, b + i * ldb);
    return;
  }
  const half = firstHalf(size);
  solveLowerApart(half, columns, l, ldl, b, ldb);
  gemm(size - half, columns, half, -1, l + half * ldl, ldl, b, ldb, 1, b + half * ldb, ldb);
  solveLowerApart(size - half, columns, l + half * (ldl + 8), ldl, b + half * ldb, ldb);
}

/** B = U^-1 B */
function solveUpper(size: usize, columns: usize, u: usize, ldu: usize, b: usize, ldb: usize): void {
  if (size <= 4) {
    for (let i = size; i-- > 0;) {
      const diagonal = u + i * (ldu + 8);
      const reciprocal = load<f64>(diagonal);
      oneRow(columns, size - i - 1, -reciprocal, diagonal + 8, b + (i + 1) * ldb, ldb, reciprocal, b + i * ldb);
    }
    return;
  }
  const half = firstHalf(size);
  solveUpper(size - half, columns, u + half * (ldu + 8), ldu, b + half * ldb, ldb);
  gemm(half, columns, size - half, -1, u + (half << 3), ldu, b + half * ldb, ldb, 1, b, ldb);
  solveUpper(half, columns, u, ldu, b, ldb);
}

export function solveMany(n: usize, a: usize, columns: usize, b: usize): void {
  const stride = n << 3;
  const ldb = columns << 3;
  for (let k: usize = 0; k < n; k++) {
    const other = <usize>load<f64>(a + n * stride + (k << 3));
    if (other != k) swap(columns, b + k * ldb, b + other * ldb);
  }
  solveLowerApart(n, columns, a, stride, b, ldb);
  solveUpper(n, columns, a, stride, b, ldb);
}

/** A multiple of four, which fills the tiles of the product. */
function firstHalf(size: usize): usize {
  return ((size >> 1) + 3) & ~3;
}

function factorColumns(n: usize, a: usize, first: usize, last: usize): bool {
  const stride = n << 3;
  if (last - first <= 8) return eliminate(n, n, a, stride, a + n * stride, first, last);
  const half = firstHalf(last - first);
  const middle = first + half;
  if (!factorColumns(n, a, first, middle)) return false;
  const corner = a + first * stride + (first << 3);
  const right = corner + (half << 3);
  const down = half * stride;
  solveLower(half, last - middle, corner, right, stride);
  gemm(n - middle, last - middle, half, -1, corner + down, stride, right, stride, 1, right + down, stride);
  return factorColumns(n, a, middle, last);
}

export function factor(n: usize, a: usize): bool {
  return factorColumns(n, a, 0, n);
}

export function exchange(exchanges: usize, k: usize, x: usize): void {
  const here = x + (k << 3);
  const there = x + ((<usize>load<f64>(exchanges + (k << 3))) << 3);
  const held = load<f64>(here);
  store<f64>(here, load<f64>(there));
  store<f64>(there, held);
}

/** Solves with the unit lower triangle of four rows that starts at `corner`. */
export function lowerFour(corner: usize, stride: usize, y: usize): void {
  const row1 = corner + stride;
  const row2 = row1 + stride;
  const row3 = row2 + stride;
  const y0 = load<f64>(y);
  const y1 = load<f64>(y, 8) - load<f64>(row1) * y0;
  const y2 = load<f64>(y, 16) - load<f64>(row2) * y0 - load<f64>(row2, 8) * y1;
  const y3 = load<f64>(y, 24) - load<f64>(row3) * y0 - load<f64>(row3, 8) * y1 - load<f64>(row3, 16) * y2;
  v128.store(y, f64x2(y0, y1));
  v128.store(y, f64x2(y2, y3), 16);
}

/** Solves four rows of U, given the `known` unknowns after them. */
export function upperFour(corner: usize, stride: usize, known: usize, y: usize): void {
  if (known > 0) gemv(4, known, -1, corner + 32, stride, y + 32, 1, y);
  const row1 = corner + stride;
  const row2 = row1 + stride;
  const y3 = load<f64>(y, 24) * load<f64>(row2 + stride, 24);
  const y2 = (load<f64>(y, 16) - load<f64>(row2, 24) * y3) * load<f64>(row2, 16);
  const y1 = (load<f64>(y, 8) - load<f64>(row1, 24) * y3 - load<f64>(row1, 16) * y2) * load<f64>(row1, 8);
  const y0 = load<f64>(y) - load<f64>(corner, 24) * y3 - load<f64>(corner, 16) * y2 - load<f64>(corner, 8) * y1;
  v128.store(y, f64x2(y0 * load<f64>(corner), y1));
  v128.store(y, f64x2(y2, y3), 16);
}

/** Four rows at a time: a product takes off what is known, and a small triangle is left. */
export function solve(n: usize, a: usize, x: usize): void {
  const stride = n << 3;
  for (let k: usize = 0; k < n; k++) exchange(a + n * stride, k, x);
  const odd = n & 3;
  for (let i: usize = 1; i < odd; i++) {
    store<f64>(x + (i << 3), load<f64>(x + (i << 3)) - dot(i, a + i * stride, x));
  }
  for (let i = odd; i < n; i += 4) {
    if (i > 0) gemv(4, i, -1, a + i * stride, stride, x, 1, x + (i << 3));
    lowerFour(a + i * (stride + 8), stride, x + (i << 3));
  }
  for (let end = n; end > odd; end -= 4) upperFour(a + (end - 4) * (stride + 8), stride, n - end, x + ((end - 4) << 3));
  for (let i = odd; i-- > 0;) {
    const y = x + (i << 3);
    const diagonal = a + i * (stride + 8);
    store<f64>(y, (load<f64>(y) - dot(n - i - 1, diagonal + 8, y + 8)) * load<f64>(diagonal));
  }
}

export function solveTransposed(n: usize, a: usize, x: usize): void {
  const stride = n << 3;
  for (let i: usize = 0; i < n; i++) {
    const y = x + (i << 3);
    const diagonal = a + i * (stride + 8);
    store<f64>(y, load<f64>(y) * load<f64>(diagonal));
    axpy(n - i - 1, -load<f64>(y), diagonal + 8, y + 8);
  }
  for (let i = n; i-- > 0;) axpy(i, -load<f64>(x + (i << 3)), a + i * stride, x);
  for (let k = n; k-- > 0;) exchange(a + n * stride, k, x);
}
