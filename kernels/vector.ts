// Outside index.ts, addresses and strides are in bytes and counts are in doubles.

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
  let largest = f64x2.splat(0);
  // The quick maximum drops a NaN, but a sum of magnitudes keeps it.
  let total = largest;
  for (; x < end; x += 16) {
    const pair = f64x2.abs(x + 8 < end ? v128.load(x) : v128.load64_zero(x));
    largest = f64x2.pmax(largest, pair);
    total = f64x2.add(total, pair);
  }
  return isNaN(laneSum(total)) ? NaN : max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}
