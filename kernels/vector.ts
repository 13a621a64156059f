// Outside modules/, addresses and strides are in bytes and counts are in doubles.

export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(count: usize, x: usize, y: usize): f64 {
  const end = x + (count << 3);
  let low = f64x2.splat(0);
  let high = low;
  for (; x + 32 <= end; x += 32, y += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(x), v128.load(y)));
    high = f64x2.add(high, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
  }
  let sum = laneSum(f64x2.add(low, high));
  for (; x < end; x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

/** y += alpha x */
export function axpy(count: usize, alpha: f64, x: usize, y: usize): void {
  const end = x + (count << 3);
  const factor = f64x2.splat(alpha);
  for (; x + 32 <= end; x += 32, y += 32) {
    v128.store(y, f64x2.add(v128.load(y), f64x2.mul(factor, v128.load(x))));
    v128.store(y, f64x2.add(v128.load(y, 16), f64x2.mul(factor, v128.load(x, 16))), 16);
  }
  for (; x < end; x += 8, y += 8) store<f64>(y, load<f64>(y) + alpha * load<f64>(x));
}

export function scale(count: usize, alpha: f64, x: usize): void {
  const end = x + (count << 3);
  const factor = f64x2.splat(alpha);
  for (; x + 16 <= end; x += 16) v128.store(x, f64x2.mul(factor, v128.load(x)));
  if (x < end) store<f64>(x, alpha * load<f64>(x));
}

export function swap(count: usize, x: usize, y: usize): void {
  for (const end = x + (count << 3); x < end; x += 8, y += 8) {
    const held = load<f64>(x);
    store<f64>(x, load<f64>(y));
    store<f64>(y, held);
  }
}

/** NaN if any entry is NaN. */
export function maxAbs(count: usize, x: usize): f64 {
  const end = x + (count << 3);
  let low = f64x2.splat(0);
  let high = low;
  // The quick maximum drops a NaN, so a comparison looks for them.
  let clean = f64x2.eq(low, low);
  for (; x + 64 <= end; x += 64) {
    const a = f64x2.abs(v128.load(x));
    const b = f64x2.abs(v128.load(x, 16));
    const c = f64x2.abs(v128.load(x, 32));
    const d = f64x2.abs(v128.load(x, 48));
    low = f64x2.pmax(low, f64x2.pmax(a, b));
    high = f64x2.pmax(high, f64x2.pmax(c, d));
    const sum = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
    clean = v128.and(clean, f64x2.eq(sum, sum));
  }
  low = f64x2.pmax(low, high);
  let largest = max(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1));
  for (; x < end; x += 8) largest = max(largest, abs(load<f64>(x)));
  return i64x2.all_true(clean) ? largest : NaN;
}

/** y = c x, entry by entry, or y += c x. */
export function multiply(count: usize, c: usize, x: usize, adds: bool, y: usize): void {
  const end = x + (count << 3);
  for (; x + 16 <= end; c += 16, x += 16, y += 16) {
    const product = f64x2.mul(v128.load(c), v128.load(x));
    v128.store(y, adds ? f64x2.add(v128.load(y), product) : product);
  }
  if (x < end) store<f64>(y, load<f64>(c) * load<f64>(x) + (adds ? load<f64>(y) : 0));
}

export function copy(count: usize, x: usize, y: usize): void {
  const end = x + (count << 3);
  for (; x + 16 <= end; x += 16, y += 16) v128.store(y, v128.load(x));
  if (x < end) store<f64>(y, load<f64>(x));
}

export function magnitudes(count: usize, x: usize, y: usize): void {
  for (const end = x + (count << 3); x < end; x += 8, y += 8) store<f64>(y, abs(load<f64>(x)));
}

/** The largest |x| / y. A NaN, as from 0 / 0, does not count. */
export function maxRatio(count: usize, x: usize, y: usize): f64 {
  let largest = f64x2.splat(0);
  for (const end = x + (count << 3); x < end; x += 16, y += 16) {
    const pair = x + 8 < end ? v128.load(x) : v128.load64_zero(x);
    largest = f64x2.pmax(largest, f64x2.div(f64x2.abs(pair), v128.load(y)));
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

export function isConstant(count: usize, x: usize): bool {
  const first = v128.load64_splat(x);
  const end = x + (count << 3);
  for (; x + 16 <= end; x += 16) if (v128.any_true(f64x2.ne(v128.load(x), first))) return false;
  return x == end || load<f64>(x) == f64x2.extract_lane(first, 0);
}
