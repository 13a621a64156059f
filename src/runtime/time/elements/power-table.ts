const SLICES = 128;

/**
 * x^exponent for a positive normal x and an exponent up to 8 in size, several times as fast as Math.pow and as accurate but for a few roundings: tables
 * for the binary exponent and the first seven bits, and a binomial series for the rest.
 */
export class PowerTable {
  private readonly inverses = new Float64Array(2048);
  private readonly octaves = new Float64Array(2048);
  private readonly centres = new Float64Array(SLICES);
  private readonly binomials = new Float64Array(7).fill(1);

  constructor(private readonly exponent: number) {
    for (let k = 0; k < SLICES; k++) this.centres[k] = (1 + (k + 0.5) / SLICES) ** exponent;
    for (let k = 1; k < 7; k++) this.binomials[k] = (this.binomials[k - 1] * (exponent - k + 1)) / k;
  }

  /** Replaces each value by `factor` times its power. */
  raise(values: Float64Array, factor: number): void {
    const { octaves, inverses, centres, binomials } = this;
    const [c1, c2, c3] = [binomials[1], binomials[2], binomials[3]];
    const [c4, c5, c6] = [binomials[4], binomials[5], binomials[6]];
    const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    for (let i = 0; i < values.length; i++) {
      const octave = words[2 * i + 1] >> 20;
      const slice = (words[2 * i + 1] >> 13) & (SLICES - 1);
      if (inverses[octave] === 0) this.addOctave(octave);
      const centre = 1 + (slice + 0.5) / SLICES;
      const r = (values[i] * inverses[octave] - centre) / centre;
      const series = 1 + r * (c1 + r * (c2 + r * (c3 + r * (c4 + r * (c5 + r * c6)))));
      values[i] = factor * octaves[octave] * centres[slice] * series;
    }
  }

  private addOctave(octave: number): void {
    this.inverses[octave] = 2 ** (1023 - octave);
    this.octaves[octave] = (2 ** (octave - 1023)) ** this.exponent;
  }
}
