// LU of many small systems, two at a time: each vector holds the same entry of both. A pair takes n * n vectors by
// rows, with reciprocal pivots, and then n that hold the byte offset of each row's entry in the right side.
// With an odd count, the last system is paired with itself.

/** A vector is solved for here, where the matrix product packs. */
const WORK: usize = 0;

/** System i is the sum over k of weights[i * terms + k] times block k. False if a pivot is zero or not finite. */
export function factorCombinations(
  count: isize,
  n: usize,
  terms: usize,
  weights: usize,
  blocks: usize,
  a: usize,
): bool {
  const bytes = (n * n) << 4;
  for (; count > 0; count -= 2, weights += terms << 4, a += bytes + (n << 4)) {
    const second = weights + (count > 1 ? terms << 3 : 0);
    for (let k: usize = 0, block = blocks; k < terms; k++) {
      const weight = f64x2(load<f64>(weights + (k << 3)), load<f64>(second + (k << 3)));
      for (let p = a; p < a + bytes; p += 16, block += 8) {
        const part = f64x2.mul(weight, v128.load64_splat(block));
        v128.store(p, k > 0 ? f64x2.add(v128.load(p), part) : part);
      }
    }
    for (let i: usize = 0; i < n; i++) v128.store(a + bytes + (i << 4), i64x2.splat(i << 3));
    if (!factor(n, a)) return false;
  }
  return true;
}

/** Exchanges two rows of the system whose lane `a` points to. */
function exchange(n: usize, a: usize, i: usize, j: usize): void {
  if (i == j) return;
  for (let c: usize = 0; c <= n; c++) {
    const p = a + ((c < n ? i * n + c : n * n + i) << 4);
    const q = a + ((c < n ? j * n + c : n * n + j) << 4);
    const held = load<u64>(p);
    store<u64>(p, load<u64>(q));
    store<u64>(q, held);
  }
}

// prettier-ignore
function factor(n: usize, a: usize): bool {
  const stride = n << 4;
  const end = a + n * stride;
  for (let k: usize = 0; k < n; k++) {
    const diagonal = a + k * (stride + 16);
    // A pivot within half of the largest is as stable in practice, and saves most exchanges.
    let largest = f64x2.mul(f64x2.abs(v128.load(diagonal)), f64x2.splat(2));
    let best = i64x2.splat(k);
    for (let i = k + 1, p = diagonal + stride; i < n; i++, p += stride) {
      const size = f64x2.abs(v128.load(p));
      best = v128.bitselect(i64x2.splat(i), best, f64x2.gt(size, largest));
      largest = f64x2.pmax(largest, size);
    }
    exchange(n, a, k, <usize>i64x2.extract_lane(best, 0));
    exchange(n, a + 8, k, <usize>i64x2.extract_lane(best, 1));
    const reciprocal = f64x2.div(f64x2.splat(1), v128.load(diagonal));
    const size = f64x2.abs(reciprocal);
    if (!i64x2.all_true(v128.and(f64x2.gt(size, f64x2.splat(0)), f64x2.lt(size, f64x2.splat(Infinity))))) return false;
    v128.store(diagonal, reciprocal);
    const span = (n - k) << 4;
    let p = diagonal + stride;
    for (; p + 2 * stride < end; p += 3 * stride) {
      const q = p + stride, r = q + stride;
      const x = f64x2.mul(v128.load(p), reciprocal), y = f64x2.mul(v128.load(q), reciprocal);
      const z = f64x2.mul(v128.load(r), reciprocal);
      v128.store(p, x); v128.store(q, y); v128.store(r, z);
      for (let j: usize = 16; j < span; j += 16) {
        const above = v128.load(diagonal + j);
        v128.store(p + j, f64x2.sub(v128.load(p + j), f64x2.mul(x, above)));
        v128.store(q + j, f64x2.sub(v128.load(q + j), f64x2.mul(y, above)));
        v128.store(r + j, f64x2.sub(v128.load(r + j), f64x2.mul(z, above)));
      }
    }
    for (; p < end; p += stride) {
      const x = f64x2.mul(v128.load(p), reciprocal);
      v128.store(p, x);
      for (let j: usize = 16; j < span; j += 16) {
        v128.store(p + j, f64x2.sub(v128.load(p + j), f64x2.mul(x, v128.load(diagonal + j))));
      }
    }
  }
  return true;
}

/** Solves in place, for vectors one after another. Two rows go at a time, to hide the latency of their sums. */
// prettier-ignore
export function solve(count: isize, n: usize, a: usize, x: usize): void {
  const stride = n << 4;
  for (; count > 0; count -= 2, a += (n + 1) * stride, x += stride) {
    const second = x + (count > 1 ? n << 3 : 0);
    for (let i: usize = 0, p = a + n * stride; i < stride; i += 16, p += 16) {
      v128.store(WORK + i, f64x2(load<f64>(x + load<u32>(p)), load<f64>(second + load<u32>(p, 8))));
    }
    for (let i = (n & 1) << 4, row = a + (n & 1) * stride; i < stride; i += 32, row += 2 * stride) {
      const next = row + stride;
      let s = v128.load(WORK + i), t = v128.load(WORK + i, 16);
      for (let j: usize = 0; j < i; j += 16) {
        const known = v128.load(WORK + j);
        s = f64x2.sub(s, f64x2.mul(v128.load(row + j), known));
        t = f64x2.sub(t, f64x2.mul(v128.load(next + j), known));
      }
      v128.store(WORK + i, s);
      v128.store(WORK + i, f64x2.sub(t, f64x2.mul(v128.load(next + i), s)), 16);
    }
    let i = <isize>stride - 16, row = a + (n - 1) * stride;
    if (n & 1) {
      v128.store(WORK + i, f64x2.mul(v128.load(WORK + i), v128.load(row + i)));
      i -= 16; row -= stride;
    }
    for (; i > 0; i -= 32, row -= 2 * stride) {
      const before = row - stride;
      let s = v128.load(WORK + i), t = v128.load(WORK + i - 16);
      for (let j = <isize>stride - 16; j > i; j -= 16) {
        const known = v128.load(WORK + j);
        s = f64x2.sub(s, f64x2.mul(v128.load(row + j), known));
        t = f64x2.sub(t, f64x2.mul(v128.load(before + j), known));
      }
      s = f64x2.mul(s, v128.load(row + i));
      t = f64x2.mul(f64x2.sub(t, f64x2.mul(v128.load(before + i), s)), v128.load(before + i - 16));
      v128.store(WORK + i, s); v128.store(WORK + i - 16, t);
    }
    for (let k: usize = 0; k < n << 3; k += 8) {
      store<f64>(x + k, load<f64>(WORK + 2 * k));
      store<f64>(second + k, load<f64>(WORK + 2 * k, 8));
    }
  }
}
