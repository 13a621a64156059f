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

/** The same with radix 2. */
function radixTwo(bytes: usize, run: usize, roots: usize, x: usize, y: usize): void {
  const half = bytes >> 1;
  for (let p: usize = 0; p < half; p += run, y += run) {
    const real = v128.load64_splat(roots + 2 * p);
    const imaginary = v128.xor(v128.load64_splat(roots + 2 * p, 8), f64x2(-0.0, 0));
    for (const end = x + run; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const b = v128.load(x + half);
      v128.store(y, f64x2.add(a, b));
      v128.store(y + run, rotate(f64x2.sub(a, b), real, imaginary));
    }
  }
}

// The last pass has no twiddles, and works in place.

function lastTwo(run: usize, x: usize): void {
  for (let p = x; p < x + run; p += 16) {
    const a = v128.load(p);
    const b = v128.load(p + run);
    v128.store(p, f64x2.add(a, b));
    v128.store(p + run, f64x2.sub(a, b));
  }
}

// prettier-ignore
function lastThree(run: usize, x: usize): void {
  const sine = f64x2(0.8660254037844386, -0.8660254037844386);
  for (let p = x; p < x + run; p += 16) {
    const a = v128.load(p), b = v128.load(p + run), c = v128.load(p + 2 * run);
    const sum = f64x2.add(b, c), odd = f64x2.mul(flip(f64x2.sub(b, c)), sine);
    const even = f64x2.sub(a, f64x2.mul(sum, f64x2.splat(0.5)));
    v128.store(p, f64x2.add(a, sum));
    v128.store(p + run, f64x2.add(even, odd));
    v128.store(p + 2 * run, f64x2.sub(even, odd));
  }
}

// prettier-ignore
function lastFive(run: usize, x: usize): void {
  const cosine1 = f64x2.splat(0.30901699437494745), sine1 = f64x2(0.9510565162951535, -0.9510565162951535);
  const cosine2 = f64x2.splat(-0.8090169943749475), sine2 = f64x2(0.5877852522924731, -0.5877852522924731);
  for (let p = x; p < x + run; p += 16) {
    const a = v128.load(p), b = v128.load(p + run), c = v128.load(p + 2 * run);
    const d = v128.load(p + 3 * run), e = v128.load(p + 4 * run);
    const sum1 = f64x2.add(b, e), difference1 = flip(f64x2.sub(b, e));
    const sum2 = f64x2.add(c, d), difference2 = flip(f64x2.sub(c, d));
    const even1 = f64x2.add(a, f64x2.add(f64x2.mul(sum1, cosine1), f64x2.mul(sum2, cosine2)));
    const even2 = f64x2.add(a, f64x2.add(f64x2.mul(sum1, cosine2), f64x2.mul(sum2, cosine1)));
    const odd1 = f64x2.add(f64x2.mul(difference1, sine1), f64x2.mul(difference2, sine2));
    const odd2 = f64x2.sub(f64x2.mul(difference1, sine2), f64x2.mul(difference2, sine1));
    v128.store(p, f64x2.add(a, f64x2.add(sum1, sum2)));
    v128.store(p + run, f64x2.add(even1, odd1));
    v128.store(p + 2 * run, f64x2.add(even2, odd2));
    v128.store(p + 3 * run, f64x2.sub(even2, odd2));
    v128.store(p + 4 * run, f64x2.sub(even1, odd1));
  }
}

/** The length is a power of two, or 3 or 5 times one. Returns whichever of x and y holds the result. */
function complexTransform(bytes: usize, roots: usize, x: usize, y: usize): usize {
  let run: usize = 16;
  let left = bytes >> 4;
  while (left > 2 && (left & 1) == 0) {
    const halvings: usize = left & 2 ? 1 : 2;
    if (halvings == 2) radixFour(bytes, run, roots, x, y);
    else radixTwo(bytes, run, roots, x, y);
    run <<= halvings;
    left >>= halvings;
    const held = x;
    x = y;
    y = held;
  }
  if (left == 2) lastTwo(run, x);
  else if (left == 3) lastThree(run, x);
  else if (left == 5) lastFive(run, x);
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
