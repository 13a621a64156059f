// A real transform of size n is a complex one of size n / 2. One vector holds one complex number.
// `roots` holds exp(-2 pi i k / n) for k from 0 to n / 2.

function flip(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** z w, where `real` is (Re w, Re w) and `imaginary` is (-Im w, Im w). */
function rotate(z: v128, real: v128, imaginary: v128): v128 {
  return f64x2.add(f64x2.mul(z, real), f64x2.mul(flip(z), imaginary));
}

/** One radix-4 pass of Stockham's scheme, which sorts as it goes. `run` is the bytes that share their twiddles. */
// prettier-ignore
function radixFour(bytes: usize, run: usize, roots: usize, x: usize, y: usize): void {
  const quarter = bytes >> 2;
  const sign = f64x2(-0.0, 0);
  for (let p: usize = 0; p < quarter; p += run, y += 3 * run) {
    const real1 = v128.load64_splat(roots + 2 * p), imaginary1 = v128.xor(v128.load64_splat(roots + 2 * p, 8), sign);
    const real2 = v128.load64_splat(roots + 4 * p), imaginary2 = v128.xor(v128.load64_splat(roots + 4 * p, 8), sign);
    const real3 = f64x2.sub(f64x2.mul(real1, real2), f64x2.mul(imaginary1, imaginary2));
    const imaginary3 = f64x2.add(f64x2.mul(real1, imaginary2), f64x2.mul(imaginary1, real2));
    const end = x + run;
    do {
      const a = v128.load(x), c = v128.load(x + 2 * quarter);
      const evenSum = f64x2.add(a, c), evenDifference = f64x2.sub(a, c);
      const b = v128.load(x + quarter), d = v128.load(x + 3 * quarter);
      const oddSum = f64x2.add(b, d), turned = v128.xor(flip(f64x2.sub(b, d)), sign);
      v128.store(y, f64x2.add(evenSum, oddSum));
      v128.store(y + 2 * run, rotate(f64x2.sub(evenSum, oddSum), real2, imaginary2));
      v128.store(y + run, rotate(f64x2.sub(evenDifference, turned), real1, imaginary1));
      v128.store(y + 3 * run, rotate(f64x2.add(evenDifference, turned), real3, imaginary3));
      x += 16; y += 16;
    } while (x < end);
  }
}

/** Returns whichever of x and y holds the result. */
function complexTransform(bytes: usize, roots: usize, x: usize, y: usize): usize {
  let run: usize = 16;
  for (; run <= bytes >> 2; run <<= 2) {
    radixFour(bytes, run, roots, x, y);
    const held = x;
    x = y;
    y = held;
  }
  if (run == bytes) return x;
  for (let p = x; p < x + run; p += 16) {
    const a = v128.load(p);
    const b = v128.load(p + run);
    v128.store(p, f64x2.add(a, b));
    v128.store(p + run, f64x2.sub(a, b));
  }
  return x;
}

/**
 * Turns the transform of the packed samples into the real spectrum, for frequencies k and n / 2 - k together.
 * With the two exchanged on entry it is its own inverse, and reverses the order so that a forward transform can follow.
 */
function untangle(bytes: usize, roots: usize, x: usize, factor: f64, exchanged: bool): void {
  const conjugate = f64x2(0, -0.0);
  const scale = f64x2.splat(factor);
  for (let low = x, high = x + bytes; low <= high; low += 16, high -= 16, roots += 16) {
    const a = v128.load(exchanged ? high : low);
    const b = v128.xor(v128.load(exchanged ? low : high), conjugate);
    const even = f64x2.add(a, b);
    const odd = rotate(f64x2.sub(a, b), v128.load64_splat(roots, 8), v128.xor(v128.load64_splat(roots), conjugate));
    v128.store(high, v128.xor(f64x2.mul(f64x2.sub(even, odd), scale), conjugate));
    v128.store(low, f64x2.mul(f64x2.add(even, odd), scale));
  }
}

export function forward(n: usize, roots: usize, x: usize, work: usize): usize {
  const result = complexTransform(n << 3, roots, x, work);
  v128.store(result + (n << 3), v128.load(result));
  untangle(n << 3, roots, result, 0.5, false);
  return result;
}

export function inverse(n: usize, roots: usize, x: usize, work: usize): usize {
  store<f64>(x, 0, 8);
  store<f64>(x + (n << 3), 0, 8);
  untangle(n << 3, roots, x, 1 / <f64>n, true);
  return complexTransform(n << 3, roots, x, work);
}

/** The two transforms change buffers equally often, so the result lands in x. */
export function convolve(n: usize, roots: usize, symbol: usize, x: usize, work: usize): void {
  const spectrum = forward(n, roots, x, work);
  const sign = f64x2(-0.0, 0);
  for (let p = spectrum; p <= spectrum + (n << 3); p += 16, symbol += 16) {
    v128.store(p, rotate(v128.load(p), v128.load64_splat(symbol), v128.xor(v128.load64_splat(symbol, 8), sign)));
  }
  inverse(n, roots, spectrum, spectrum == x ? work : x);
}
