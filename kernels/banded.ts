// Band LU in blocks of four columns; n is a multiple of four. A row takes 2 lower + upper + 7 entries, and its diagonal
// entry is number lower + 3: there is room on both sides for what exchanges within a block bring.
// Each block has five records: its four row exchanges, and how far U reaches beyond it.
import { eliminate, exchange, lowerFour, solveLower, upperFour } from "./lu";
import { gemm, oneRow } from "./product";

export function factor(n: usize, lower: usize, upper: usize, a: usize, records: usize): bool {
  const rowSize = (2 * lower + upper + 7) << 3;
  const stride = rowSize - 8;
  let reach: usize = 0;
  for (let k: usize = 0; k < n; k += 4, a += 4 * rowSize, records += 40) {
    const corner = a + ((lower + 3) << 3);
    const below = min(lower, n - k - 4);
    if (!eliminate(4 + below, min(4 + lower + upper, n - k), corner, stride, records, 0, 4)) return false;
    for (let j: usize = 0; j < 4; j++) reach = max(reach, k + <usize>load<f64>(records + (j << 3)) + upper + 1);
    const beyond = min(reach, n) - k - 4;
    store<f64>(records, <f64>beyond, 32);
    const panel = corner + 4 * stride;
    solveLower(4, beyond, corner, corner + 32, stride);
    gemm(below, beyond, 4, -1, panel, stride, corner + 32, stride, 1, panel + 32, stride);
    // The four columns of L move to the spent starts of the block's rows, where a solve reads them in order.
    for (let i: usize = 0; i < below; i++) {
      for (let j: usize = 0; j < 4; j++)
        store<f64>(a + j * rowSize + (i << 3), load<f64>(panel + i * stride + (j << 3)));
    }
  }
  return true;
}

export function solve(n: usize, lower: usize, upper: usize, a: usize, records: usize, x: usize): void {
  const rowSize = (2 * lower + upper + 7) << 3;
  const diagonal = (lower + 3) << 3;
  for (let k: usize = 0; k < n; k += 4, a += 4 * rowSize, records += 40, x += 32) {
    for (let j: usize = 0; j < 4; j++) if (load<f64>(records + (j << 3)) != <f64>j) exchange(records, j, x);
    lowerFour(a + diagonal, rowSize - 8, x);
    oneRow(min(lower, n - k - 4), 4, -1, x, a, rowSize, 1, x + 32);
  }
  for (; n > 0; n -= 4) {
    a -= 4 * rowSize;
    records -= 40;
    x -= 32;
    upperFour(a + diagonal, rowSize - 8, <usize>load<f64>(records, 32), x);
  }
}

/** A run of rows with the same weights, each one column on from the last, is one sum of shifted copies of X. */
export function multiply(runCount: usize, width: usize, inner: usize, runs: usize, x: usize, y: usize): void {
  for (; runCount > 0; runCount--, runs += (width + 2) << 3) {
    const count = <usize>load<f64>(runs) * inner;
    const first = x + ((<usize>load<f64>(runs, 8) * inner) << 3);
    if (count > 1) oneRow(count, width, 1, runs + 16, first, inner << 3, 0, y);
    else {
      let sum: f64 = 0;
      for (let k: usize = 0; k < width << 3; k += 8) sum += load<f64>(runs + k, 16) * load<f64>(first + k);
      store<f64>(y, sum);
    }
    y += count << 3;
  }
}
