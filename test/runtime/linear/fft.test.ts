import { expect, it } from "vitest";
import { CircularConvolution, RealFft } from "../../../src/runtime/linear/fft.js";
import { distance, product, randomValues, tabulate } from "./reference.js";

const sizes = [2, 4, 8, 16, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256, 320, 512];

it.each(sizes)("the transform of size %i matches its definition, and inverts", (n) => {
  const waves = tabulate(n + 2, n, (r, j) => (r % 2 ? Math.sin : Math.cos)((-2 * Math.PI * (((r >> 1) * j) % n)) / n));
  const [signal, spectrum, back] = [randomValues(n), new Float64Array(n + 2), new Float64Array(n)];
  const fft = new RealFft(n);
  fft.forward(signal, spectrum);
  expect(distance(spectrum, product(n + 2, 1, n, waves.data, signal))).toBeLessThan(4e-16 * n);
  fft.inverse(spectrum, back);
  expect(distance(back, signal)).toBeLessThan(2e-15);
});

it.each(sizes)("a convolution of size %i matches the circulant matrix, and pads with zeros", (n) => {
  const [column, source, target] = [randomValues(n), randomValues(n / 2), new Float64Array(n - 1)];
  const convolution = new CircularConvolution(n);
  convolution.setColumn(column);
  convolution.apply(source, target);
  const matrix = tabulate(n - 1, n / 2, (r, c) => column[(r - c + n) % n]);
  expect(distance(target, product(n - 1, 1, n / 2, matrix.data, source))).toBeLessThan(4e-16 * n);
});

it("refuses a size that it has no passes for", () => {
  expect(() => new RealFft(12)).toThrow("no transform of size 12");
});
