import { dot, laneSum } from "./vector";

const BLOCK_DEPTH: usize = 256;
const BLOCK_WIDTH: usize = 64;
/** A block of B is packed here. The workspace comes after it. */
const PACKED: usize = 0;

/** c = alpha sum + beta c, for the first `count` of two entries. Beta = 0 does not read c, which may hold NaN. */
function finish(c: usize, count: isize, sum: v128, alpha: f64, beta: f64): void {
  if (count <= 0) return;
  sum = f64x2.mul(sum, f64x2.splat(alpha));
  if (beta != 0) sum = f64x2.add(sum, f64x2.mul(v128.load(c), f64x2.splat(beta)));
  if (count > 1) v128.store(c, sum);
  else v128.store64_lane(c, sum, 0);
}

/**
 * Two to four rows of C, in tiles of 4 x 4 that stay in registers. `step` leads from four columns of B to the next.
 * A tile at the edge repeats rows of A and reads past the end of B's rows; those results are not stored.
 */
// prettier-ignore
function fourRows(
  rows: usize, n: isize, k: usize, alpha: f64, a: usize, lda: usize, b: usize, ldb: usize, step: usize,
  beta: f64, c: usize, ldc: usize,
): void {
  const third: usize = rows > 2 ? 2 * lda : 0;
  const fourth: usize = rows > 3 ? 3 * lda : 0;
  const end = a + (k << 3);
  for (; n > 0; n -= 4, b += step, c += 32) {
    let s0 = f64x2.splat(0), t0 = s0, s1 = s0, t1 = s0, s2 = s0, t2 = s0, s3 = s0, t3 = s0;
    let p = a, q = b;
    do {
      const left = v128.load(q), right = v128.load(q, 16);
      let x = v128.load64_splat(p);
      s0 = f64x2.add(s0, f64x2.mul(x, left)); t0 = f64x2.add(t0, f64x2.mul(x, right));
      x = v128.load64_splat(p + lda);
      s1 = f64x2.add(s1, f64x2.mul(x, left)); t1 = f64x2.add(t1, f64x2.mul(x, right));
      x = v128.load64_splat(p + third);
      s2 = f64x2.add(s2, f64x2.mul(x, left)); t2 = f64x2.add(t2, f64x2.mul(x, right));
      x = v128.load64_splat(p + fourth);
      s3 = f64x2.add(s3, f64x2.mul(x, left)); t3 = f64x2.add(t3, f64x2.mul(x, right));
      p += 8; q += ldb;
    } while (p < end);
    const c1 = c + ldc, c2 = c1 + ldc, c3 = c2 + ldc;
    if (alpha != 1) {
      const x = f64x2.splat(alpha);
      s0 = f64x2.mul(s0, x); t0 = f64x2.mul(t0, x); s1 = f64x2.mul(s1, x); t1 = f64x2.mul(t1, x);
      s2 = f64x2.mul(s2, x); t2 = f64x2.mul(t2, x); s3 = f64x2.mul(s3, x); t3 = f64x2.mul(t3, x);
    }
    if (beta != 0) {
      const x = f64x2.splat(beta);
      s0 = f64x2.add(s0, f64x2.mul(x, v128.load(c))); t0 = f64x2.add(t0, f64x2.mul(x, v128.load(c, 16)));
      s1 = f64x2.add(s1, f64x2.mul(x, v128.load(c1))); t1 = f64x2.add(t1, f64x2.mul(x, v128.load(c1, 16)));
      if (rows > 2) {
        s2 = f64x2.add(s2, f64x2.mul(x, v128.load(c2))); t2 = f64x2.add(t2, f64x2.mul(x, v128.load(c2, 16)));
      }
      if (rows > 3) {
        s3 = f64x2.add(s3, f64x2.mul(x, v128.load(c3))); t3 = f64x2.add(t3, f64x2.mul(x, v128.load(c3, 16)));
      }
    }
    if (n >= 4) {
      v128.store(c, s0); v128.store(c, t0, 16);
      v128.store(c1, s1); v128.store(c1, t1, 16);
      if (rows > 2) { v128.store(c2, s2); v128.store(c2, t2, 16); }
      if (rows > 3) { v128.store(c3, s3); v128.store(c3, t3, 16); }
      continue;
    }
    if (n >= 2) {
      v128.store(c, s0); v128.store(c1, s1);
      if (rows > 2) v128.store(c2, s2);
      if (rows > 3) v128.store(c3, s3);
      s0 = t0; s1 = t1; s2 = t2; s3 = t3;
    }
    if (n & 1) {
      const last = (n - 1) << 3;
      v128.store64_lane(c + last, s0, 0); v128.store64_lane(c1 + last, s1, 0);
      if (rows > 2) v128.store64_lane(c2 + last, s2, 0);
      if (rows > 3) v128.store64_lane(c3 + last, s3, 0);
    }
  }
}

/** c = alpha a B + beta c for one row a. */
// prettier-ignore
export function oneRow(n: isize, k: usize, alpha: f64, a: usize, b: usize, ldb: usize, beta: f64, c: usize): void {
  const end = a + (k << 3);
  for (; n >= 8; n -= 8, b += 64, c += 64) {
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
    for (let p = a, q = b; p < end; p += 8, q += ldb) {
      const x = v128.load64_splat(p);
      s0 = f64x2.add(s0, f64x2.mul(x, v128.load(q))); s1 = f64x2.add(s1, f64x2.mul(x, v128.load(q, 16)));
      s2 = f64x2.add(s2, f64x2.mul(x, v128.load(q, 32))); s3 = f64x2.add(s3, f64x2.mul(x, v128.load(q, 48)));
    }
    let x = f64x2.splat(alpha);
    s0 = f64x2.mul(s0, x); s1 = f64x2.mul(s1, x); s2 = f64x2.mul(s2, x); s3 = f64x2.mul(s3, x);
    if (beta != 0) {
      x = f64x2.splat(beta);
      s0 = f64x2.add(s0, f64x2.mul(x, v128.load(c))); s1 = f64x2.add(s1, f64x2.mul(x, v128.load(c, 16)));
      s2 = f64x2.add(s2, f64x2.mul(x, v128.load(c, 32))); s3 = f64x2.add(s3, f64x2.mul(x, v128.load(c, 48)));
    }
    v128.store(c, s0); v128.store(c, s1, 16); v128.store(c, s2, 32); v128.store(c, s3, 48);
  }
  for (; n > 0; n -= 2, b += 16, c += 16) {
    let sum = f64x2.splat(0);
    for (let p = a, q = b; p < end; p += 8, q += ldb) sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(p), v128.load(q)));
    finish(c, n, sum, alpha, beta);
  }
}

/** y = alpha A x + beta y */
// prettier-ignore
export function gemv(m: usize, k: usize, alpha: f64, a: usize, lda: usize, x: usize, beta: f64, y: usize): void {
  const even = x + ((k & ~1) << 3);
  for (; m >= 4; m -= 4, a += 4 * lda, y += 32) {
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
    let p = a;
    for (let q = x; q < even; p += 16, q += 16) {
      const pair = v128.load(q);
      s0 = f64x2.add(s0, f64x2.mul(pair, v128.load(p)));
      s1 = f64x2.add(s1, f64x2.mul(pair, v128.load(p + lda)));
      s2 = f64x2.add(s2, f64x2.mul(pair, v128.load(p + 2 * lda)));
      s3 = f64x2.add(s3, f64x2.mul(pair, v128.load(p + 3 * lda)));
    }
    let upper = f64x2(laneSum(s0), laneSum(s1)), lower = f64x2(laneSum(s2), laneSum(s3));
    if (k & 1) {
      const last = v128.load64_splat(even);
      upper = f64x2.add(upper, f64x2.mul(last, f64x2(load<f64>(p), load<f64>(p + lda))));
      lower = f64x2.add(lower, f64x2.mul(last, f64x2(load<f64>(p + 2 * lda), load<f64>(p + 3 * lda))));
    }
    finish(y, 2, upper, alpha, beta);
    finish(y + 16, 2, lower, alpha, beta);
  }
  for (; m > 0; m--, a += lda, y += 8) store<f64>(y, alpha * dot(k, a, x) + (beta != 0 ? beta * load<f64>(y) : 0));
}

/** Lays a block of B out as panels of four columns, so that a tile reads it in order. */
function pack(width: usize, depth: usize, b: usize, ldb: usize): void {
  for (let row: usize = 0; row < depth; row++, b += ldb) {
    for (let p = b, q = PACKED + (row << 5); p < b + (width << 3); p += 32, q += depth << 5) {
      v128.store(q, v128.load(p));
      v128.store(q, v128.load(p, 16), 16);
    }
  }
}

/** C = alpha A B + beta C */
// prettier-ignore
export function gemm(
  m: usize, n: usize, k: usize, alpha: f64, a: usize, lda: usize, b: usize, ldb: usize, beta: f64, c: usize, ldc: usize,
): void {
  if (n == 1 && ldb == 8 && ldc == 8) {
    gemv(m, k, alpha, a, lda, b, beta, c);
    return;
  }
  // Packing pays when B is read many times and its rows lie too far apart for the first cache.
  const packs = (m >= 12 || (m >= 6 && ldb > 16384)) && k >= 12 && k * ldb > 24576;
  const tiled: usize = k == 0 ? 0 : (m & 3) == 1 ? m - 1 : m;
  // Long rows of B are read a few at a time, so that the processor can fetch ahead in each.
  const sweep: usize = n >= 256 && k * ldb > 49152 ? 6 : k;
  for (let i = tiled; i < m; i++) {
    let p: usize = 0;
    do {
      oneRow(n, min(sweep, k - p), alpha, a + i * lda + (p << 3), b + p * ldb, ldb, p > 0 ? 1 : beta, c + i * ldc);
      p += sweep;
    } while (p < k);
  }
  for (let p: usize = 0; p < k && tiled > 0; p += BLOCK_DEPTH, beta = 1) {
    const depth = min(BLOCK_DEPTH, k - p);
    for (let j: usize = 0; j < n; j += BLOCK_WIDTH) {
      const width = min(BLOCK_WIDTH, n - j);
      const block = b + p * ldb + (j << 3);
      if (packs) pack(width, depth, block, ldb);
      for (let i: usize = 0; i < tiled; i += 4) {
        const left = a + i * lda + (p << 3), target = c + i * ldc + (j << 3);
        if (packs) fourRows(tiled - i, width, depth, alpha, left, lda, PACKED, 32, depth << 5, beta, target, ldc);
        else fourRows(tiled - i, width, depth, alpha, left, lda, block, ldb, 32, beta, target, ldc);
      }
    }
  }
}
