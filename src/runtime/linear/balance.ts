/**
 * Replaces A by D^-1 A D, with rows and columns of like size, and returns the diagonal of D. Powers of two keep it exact.
 * The norms include the diagonal, which keeps a nearly triangular matrix from being scaled without bound.
 */
export function balance(n: number, a: Float64Array): Float64Array {
  const scales = new Float64Array(n).fill(1);
  for (let sweep = 0, changed = true; changed && sweep < 40; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < n; j++) {
        row += a[i * n + j] * a[i * n + j];
        column += a[j * n + i] * a[j * n + i];
      }
      if (row === 0 || column === 0 || (row < 8 * column && column < 8 * row)) continue;
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 4);
      for (let j = 0; j < n; j++) {
        a[i * n + j] /= factor;
        a[j * n + i] *= factor;
      }
      scales[i] *= factor;
      changed = true;
    }
  }
  return scales;
}
