export function sech(x: number): number {
  return 1 / Math.cosh(x);
}

/** The ceiling of an order. It forgives rounding, so that 0.1 * 3 + 0.7 counts as 1. */
export function wholeOrder(order: number): number {
  return Math.ceil(order - 1e-12) + 0;
}
