// Exports take indices and strides in doubles. src/runtime/kernels/exports.ts describes each one.
import * as elementary from "../elementary";

export function exp(count: usize, x: usize, y: usize): void {
  elementary.exponential(count, x << 3, y << 3, false);
}

export function expm1(count: usize, x: usize, y: usize): void {
  elementary.exponential(count, x << 3, y << 3, true);
}

export function log(count: usize, x: usize, y: usize): void {
  elementary.logarithm(count, x << 3, y << 3);
}
