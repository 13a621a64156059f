import { BatchLu } from "../../linear/batch-lu.js";
import { CircularConvolution, RealFft } from "../../linear/fft.js";
import { realForms } from "../complex-blocks.js";
import { addScaled, largest } from "../vectors.js";

/** The inverse of a sum of circulant matrices, each times a small block. It acts on `width` lines of nodes. */
export interface CirculantInverse {
  /** False if it is singular. */
  factor(symbols: readonly Float64Array[], blocks: readonly Float64Array[]): boolean;
  solve(source: readonly Float64Array[], target: readonly Float64Array[]): void;
}

export function circulantInverse(period: number, width: number): CirculantInverse {
  return width === 1 ? scalarInverse(period) : blockInverse(period, width);
}

function scalarInverse(period: number): CirculantInverse {
  const circulant = new CircularConvolution(period);
  const { symbol } = circulant;
  return {
    factor(symbols, blocks) {
      symbol.fill(0);
      for (const [index, part] of symbols.entries()) addScaled(symbol, blocks[index][0], part);
      for (let k = 0; k < symbol.length; k += 2) {
        const square = symbol[k] ** 2 + symbol[k + 1] ** 2;
        symbol[k] /= square;
        symbol[k + 1] /= -square;
      }
      return Number.isFinite(largest(symbol));
    },
    solve: (source, target) => circulant.apply(source[0], target[0]),
  };
}

function blockInverse(period: number, width: number): CirculantInverse {
  const frequencies = period / 2 + 1;
  const fft = new RealFft(period);
  const lu = new BatchLu(frequencies, 2 * width);
  const spectrum = new Float64Array(period + 2);
  const modes = new Float64Array(frequencies * 2 * width);
  return {
    factor(symbols, blocks) {
      const weights = new Float64Array(frequencies * 2 * symbols.length);
      for (let k = 0, at = 0; k < period + 2; k += 2) {
        for (const symbol of symbols) {
          weights[at++] = symbol[k];
          weights[at++] = symbol[k + 1];
        }
      }
      return lu.factorCombinations(
        blocks.flatMap((block) => realForms(block, width)),
        weights,
      );
    },
    solve(source, target) {
      for (let line = 0; line < width; line++) {
        fft.forward(source[line], spectrum);
        for (let k = 0; k < 2 * frequencies; k++) modes[k * width + line] = spectrum[k];
      }
      lu.solve(modes);
      for (let line = 0; line < width; line++) {
        for (let k = 0; k < 2 * frequencies; k++) spectrum[k] = modes[k * width + line];
        fft.inverse(spectrum, target[line]);
      }
    },
  };
}
