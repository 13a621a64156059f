// The real Schur form by Householder reduction and Francis's double shifts. Matrices are n x n, by rows.
// The basis is kept transposed, so that its updates run along rows; its address is 0 when it is not wanted.
import { gemm, gemv, oneRow } from "./product";
import { dot, scale } from "./vector";

/** Applies I - v v^T from the left to `count` rows, `columns` wide. */
function reflectFromLeft(count: usize, columns: usize, a: usize, stride: usize, v: usize, work: usize): void {
  oneRow(columns, count, 1, v, a, stride, 0, work);
  gemm(count, columns, 1, -1, v, 8, work, 0, 1, a, stride);
}

/** Replaces A by Q^T A Q, zero below its subdiagonal, and the basis by Q^T times it. `work` has 2 n entries. */
export function reduceToHessenberg(n: usize, a: usize, basis: usize, work: usize): void {
  const stride = n << 3;
  const v = work + stride;
  for (let k: usize = 1; k + 1 < n; k++) {
    const count = n - k;
    const column = a + k * (stride + 8) - 8;
    for (let i: usize = 0; i < count; i++) {
      store<f64>(v + (i << 3), load<f64>(column + i * stride));
      if (i > 0) store<f64>(column + i * stride, 0);
    }
    const below = dot(count - 1, v + 8, v + 8);
    if (below < 1e-280) continue;
    const head = load<f64>(v);
    const norm = copysign(sqrt(head * head + below), head);
    store<f64>(column, -norm);
    store<f64>(v, head + norm);
    scale(count, 1 / sqrt(norm * (norm + head)), v);
    reflectFromLeft(count, count, column + 8, stride, v, work);
    if (basis) reflectFromLeft(count, n, basis + k * stride, stride, v, work);
    gemv(n, count, 1, a + (k << 3), stride, v, 0, work);
    gemm(n, count, 1, -1, work, 8, v, 0, 1, a + (k << 3), stride);
  }
}

/** Applies I - tau (1, y, z)(1, y, z)^T to three rows. With z = 0 the third may be the first again. */
// prettier-ignore
function reflectRows(count: usize, p: usize, stride: usize, third: usize, tau: f64, y: f64, z: f64): void {
  const ys = f64x2.splat(y), zs = f64x2.splat(z), taus = f64x2.splat(tau);
  // The odd column goes first, so that the pairs stay the same from one call to the next.
  if (count & 1) {
    reflectColumns(1, p, 0, stride, third, tau, y, z);
    p += 8;
  }
  for (const end = p + ((count & ~1) << 3); p < end; p += 16) {
    const a = v128.load(p), b = v128.load(p + stride), c = v128.load(p + third);
    const sum = f64x2.mul(taus, f64x2.add(f64x2.add(a, f64x2.mul(ys, b)), f64x2.mul(zs, c)));
    v128.store(p + third, f64x2.sub(c, f64x2.mul(sum, zs)));
    v128.store(p + stride, f64x2.sub(b, f64x2.mul(sum, ys)));
    v128.store(p, f64x2.sub(a, sum));
  }
}

// prettier-ignore
function reflectColumns(
  count: usize, p: usize, stride: usize, second: usize, third: usize, tau: f64, y: f64, z: f64,
): void {
  for (; count > 0; count--, p += stride) {
    const a = load<f64>(p), b = load<f64>(p + second), c = load<f64>(p + third);
    const sum = tau * (a + y * b + z * c);
    store<f64>(p + third, c - sum * z);
    store<f64>(p + second, b - sum * y);
    store<f64>(p, a - sum);
  }
}

/** One double-shift step on the rows from `low` to `high`. (x, y, z) is the first column of the shifted product. */
export function chaseBulge(n: usize, a: usize, basis: usize, low: usize, high: usize, x: f64, y: f64, z: f64): void {
  const stride = n << 3;
  for (let k = low; k < high; k++) {
    const diagonal = a + k * (stride + 8);
    const isFull = k + 1 < high;
    const third: usize = isFull ? 2 * stride : 0;
    if (k > low) {
      x = load<f64>(diagonal - 8);
      y = load<f64>(diagonal - 8 + stride);
      z = isFull ? load<f64>(diagonal - 8 + third) : 0;
    }
    const size = abs(x) + abs(y) + abs(z);
    if (size == 0) continue;
    const unit: f64 = size < 1e-140 ? 1e170 : 1;
    const norm = copysign(sqrt(x * unit * (x * unit) + y * unit * (y * unit) + z * unit * (z * unit)), x) / unit;
    if (k > low) {
      store<f64>(diagonal - 8 + third, 0);
      store<f64>(diagonal - 8 + stride, 0);
      store<f64>(diagonal - 8, -norm);
    }
    const tau = (x + norm) / norm;
    y /= x + norm;
    z /= x + norm;
    const top: usize = basis ? 0 : low;
    reflectRows((basis ? n : high + 1) - k, diagonal, stride, third, tau, y, z);
    reflectColumns(min(k + 3, high) + 1 - top, a + top * stride + (k << 3), stride, 8, isFull ? 16 : 0, tau, y, z);
    if (basis) reflectRows(n, basis + k * stride, stride, third, tau, y, z);
  }
}
