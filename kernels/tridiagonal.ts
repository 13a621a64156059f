import { laneSum } from "./vector";

/**
 * A twisted solve of 2 steps + 1 rows, for an even number of steps: one lane works from the top and one from the bottom.
 * A step has three pairs: 1 / pivot, and the entries toward the end and toward the middle over the pivot.
 * The middle row follows, with 1 / pivot twice and its two neighbours over the pivot.
 * Each pass takes two steps for one multiplication and one addition on the chain of dependent results.
 */
export function solve(steps: usize, factors: usize, x: usize, work: usize): void {
  const middle = x + (steps << 3);
  let top = x;
  let bottom = middle + (steps << 3) - 8;
  let carried = f64x2.splat(0);
  for (; top < middle; top += 16, bottom -= 16, factors += 96, work += 32) {
    const upper = v128.load(top);
    const lower = v128.load(bottom);
    const first = f64x2.mul(v128.shuffle<f64>(upper, lower, 0, 3), v128.load(factors));
    const second = f64x2.mul(v128.shuffle<f64>(upper, lower, 1, 2), v128.load(factors, 48));
    const near = v128.load(factors, 16);
    const far = v128.load(factors, 64);
    v128.store(work, f64x2.sub(first, f64x2.mul(near, carried)));
    carried = f64x2.add(f64x2.sub(second, f64x2.mul(far, first)), f64x2.mul(f64x2.mul(far, near), carried));
    v128.store(work, carried, 16);
  }
  const centre = load<f64>(middle) * load<f64>(factors) - laneSum(f64x2.mul(v128.load(factors, 16), carried));
  store<f64>(middle, centre);
  carried = f64x2.splat(centre);
  while (top > x) {
    top -= 16;
    bottom += 16;
    factors -= 96;
    work -= 32;
    const first = v128.load(work, 16);
    const near = v128.load(factors, 80);
    const far = v128.load(factors, 32);
    const between = f64x2.sub(first, f64x2.mul(near, carried));
    carried = f64x2.add(f64x2.sub(v128.load(work), f64x2.mul(far, first)), f64x2.mul(f64x2.mul(far, near), carried));
    v128.store(top, v128.shuffle<f64>(carried, between, 0, 2));
    v128.store(bottom, v128.shuffle<f64>(between, carried, 1, 3));
  }
}
