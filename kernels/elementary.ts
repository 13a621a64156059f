// Constants are read from memory: V8 rebuilds a vector literal each time it runs short of registers.

/** 1 / k! from k = 2 on. */
// prettier-ignore
const EXP_SERIES = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800.0,
]);
/** 2 / k for odd k from 3 on. */
// prettier-ignore
const LOG_SERIES = memory.data<f64>([
  2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21,
]);
/** log 2 in two parts. The first has 32 bits, so its product with an exponent is exact. */
const LOG2_HIGH = memory.data<f64>([2977044471.0 / 4294967296.0]);
const LOG2_LOW = memory.data<f64>([1.9082149292705877e-10]);
const LOG2_RECIPROCAL = memory.data<f64>([1.4426950408889634]);
/** Adding 1.5 * 2^52 rounds to an integer, and leaves that integer in the low bits. */
const ROUNDER = memory.data<f64>([6755399441055744.0]);
const ONE = memory.data<f64>([1]);
const HALF = EXP_SERIES;
const ROOT_HALF = memory.data<f64>([0.7071067811865476]);
const OVERFLOW = memory.data<f64>([710]);

function constant(address: usize): v128 {
  return v128.load64_splat(address);
}

/** c[0] + c[1] x */
function linear(c: usize, x: v128): v128 {
  return f64x2.add(v128.load64_splat(c), f64x2.mul(v128.load64_splat(c, 8), x));
}

function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** 2^k, for k in the low bits. */
function powerOfTwo(k: v128): v128 {
  return i64x2.add(i64x2.shl(k, 52), v128.load64_splat(ONE));
}

/** exp(x) = 2^k exp(r) with |r| <= log(2) / 2, less one if asked. */
export function exponential(count: isize, x: usize, y: usize, lessOne: bool): void {
  const floor = f64x2.splat(lessOne ? -40 : -746);
  for (; count > 0; count -= 2, x += 16, y += 16) {
    const value = f64x2.pmin(f64x2.pmax(v128.load(x), floor), constant(OVERFLOW));
    const bits = multiplyAdd(value, constant(LOG2_RECIPROCAL), constant(ROUNDER));
    const k = f64x2.sub(bits, constant(ROUNDER));
    const head = f64x2.sub(value, f64x2.mul(k, constant(LOG2_HIGH)));
    const excess = f64x2.mul(k, constant(LOG2_LOW));
    const r = f64x2.sub(head, excess);
    const r2 = f64x2.mul(r, r);
    const r4 = f64x2.mul(r2, r2);
    let series = multiplyAdd(linear(EXP_SERIES + 80, r), r2, linear(EXP_SERIES + 64, r));
    series = multiplyAdd(series, r4, multiplyAdd(linear(EXP_SERIES + 48, r), r2, linear(EXP_SERIES + 32, r)));
    series = multiplyAdd(series, r4, multiplyAdd(linear(EXP_SERIES + 16, r), r2, linear(EXP_SERIES, r)));
    const tail = f64x2.sub(f64x2.mul(series, r2), excess);
    let result: v128;
    if (lessOne) {
      const reciprocal = powerOfTwo(f64x2.sub(constant(ROUNDER), f64x2.pmin(k, constant(OVERFLOW))));
      result = f64x2.add(f64x2.add(f64x2.sub(constant(ONE), reciprocal), head), tail);
    } else result = f64x2.add(constant(ONE), f64x2.add(head, tail));
    // In two halves, since 2^k alone can overflow or underflow.
    const half = i64x2.shr_u(bits, 1);
    result = f64x2.mul(f64x2.mul(result, powerOfTwo(half)), powerOfTwo(i64x2.sub(bits, half)));
    if (count > 1) v128.store(y, result);
    else v128.store64_lane(y, result, 0);
  }
}

/** log(x) = k log 2 + 2 atanh(s), where x = 2^k (1 + f) and s = f / (2 + f). */
export function logarithm(count: isize, x: usize, y: usize): void {
  const smallest = f64x2.splat(f64.MIN_NORMAL_VALUE);
  const infinity = f64x2.splat(Infinity);
  for (; count > 0; count -= 2, x += 16, y += 16) {
    const value = v128.load(x);
    const ordinary = i64x2.all_true(v128.and(f64x2.ge(value, smallest), f64x2.lt(value, infinity)));
    let normal = value;
    let bias = f64x2.splat(1023);
    if (!ordinary) {
      const subnormal = f64x2.lt(value, smallest);
      normal = v128.bitselect(f64x2.mul(value, f64x2.splat(4503599627370496.0)), value, subnormal);
      bias = f64x2.add(bias, v128.and(subnormal, f64x2.splat(52)));
    }
    const exponent = i64x2.shr_u(i64x2.add(normal, i64x2.sub(constant(ONE), constant(ROOT_HALF))), 52);
    const k = f64x2.sub(f64x2.sub(v128.or(exponent, constant(ROUNDER)), constant(ROUNDER)), bias);
    const mantissa = i64x2.add(i64x2.sub(normal, i64x2.shl(exponent, 52)), constant(ONE));
    const f = f64x2.sub(mantissa, constant(ONE));
    const s = f64x2.div(f, f64x2.add(mantissa, constant(ONE)));
    const z = f64x2.mul(s, s);
    const z2 = f64x2.mul(z, z);
    const z4 = f64x2.mul(z2, z2);
    let series = multiplyAdd(linear(LOG_SERIES + 48, z), z2, linear(LOG_SERIES + 32, z));
    series = multiplyAdd(linear(LOG_SERIES + 64, z), z4, series);
    series = multiplyAdd(series, z4, multiplyAdd(linear(LOG_SERIES + 16, z), z2, linear(LOG_SERIES, z)));
    // 2 s = f - h + s h with h = f^2 / 2, so the rounding of s touches only a small term.
    const h = f64x2.mul(f64x2.mul(f, f), constant(HALF));
    const tail = multiplyAdd(s, multiplyAdd(series, z, h), f64x2.mul(k, constant(LOG2_LOW)));
    let result = multiplyAdd(k, constant(LOG2_HIGH), f64x2.sub(f, f64x2.sub(h, tail)));
    if (!ordinary) {
      // The square root is NaN and infinite just where the logarithm is, but for zero.
      const zero = f64x2.splat(0);
      result = v128.bitselect(result, f64x2.sqrt(value), v128.and(f64x2.gt(value, zero), f64x2.lt(value, infinity)));
      result = v128.bitselect(f64x2.neg(infinity), result, f64x2.eq(value, zero));
    }
    if (count > 1) v128.store(y, result);
    else v128.store64_lane(y, result, 0);
  }
}
