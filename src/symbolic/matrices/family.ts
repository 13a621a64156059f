import { type Fraction, fraction, rising } from "./arithmetic.js";

/** A basis of functions of z, as the handbooks normalise it. */
export interface BasisShape {
  /** The weight on z is (1 - z)^a z^b, exp(-z), or z^b (1 + z)^a. Laguerre's functions carry its square root. */
  readonly weight: "jacobi" | "laguerre" | "romanovski";
  readonly a: number;
  readonly b: number;
  /** z is (y / length)^power, or y / (y + length) if this is absent, where y is the distance from the axis's start. */
  readonly power?: number;
  /** Member k is +-(start)_k / k! at z = 0, where start is b + 1 unless this gives it. */
  readonly start?: number;
}

/** The value of member k at z = 0. */
export function valueAtStart({ weight, b, start = b + 1 }: BasisShape, k: number): number {
  let value = 1;
  for (let i = 0; i < k; i++) value *= ((weight === "jacobi" ? -1 : 1) * (start + i)) / (i + 1);
  return value;
}

/** The same family in exact arithmetic. Its moments are the integrals of z^q times the weight. */
export class Family {
  /** `coefficients[i][k]` is that of z^k in member i. */
  readonly coefficients: readonly (readonly Fraction[])[];
  private readonly norms: readonly Fraction[];

  constructor(
    private readonly weight: BasisShape["weight"],
    private readonly a: Fraction,
    private readonly b: Fraction,
    start: Fraction,
    private readonly degree: number,
  ) {
    this.coefficients = Array.from({ length: degree + 1 }, (_, i) => this.member(i, start));
    this.norms = this.coefficients.map((member, j) =>
      member[j].mul(this.momentRatios(fraction(0))[j]).mul(dot(member, this.momentRatios(fraction(j), j))),
    );
  }

  /** The arguments of the gammas above and below in moment(q) / moment(0), or undefined if a needed moment diverges. */
  moment(q: Fraction): readonly [above: Fraction[], below: Fraction[]] | undefined {
    const { a, b, weight } = this;
    const [near, far] = [b.add(1), a.add(b).add(1).neg()];
    if (near.add(q).compare(0) <= 0 || (weight === "romanovski" && far.sub(q).compare(this.degree) <= 0))
      return undefined;
    if (weight === "laguerre") return [[near.add(q)], [near]];
    if (weight === "romanovski")
      return [
        [near.add(q), far.sub(q)],
        [near, far],
      ];
    const total = a.add(b).add(2);
    return [
      [near.add(q), total],
      [near, total.add(q)],
    ];
  }

  /** The coefficients of z^q on the members, divided by moment(q) / moment(0). */
  projection(q: Fraction): Fraction[] {
    const ratios = this.momentRatios(q);
    return this.coefficients.map((member, j) => dot(member, ratios).div(this.norms[j]));
  }

  /** moment(q + l) / moment(q), for l from 0 to `last`. */
  private momentRatios(q: Fraction, last = this.degree): Fraction[] {
    const ratios = [fraction(1)];
    for (let l = 0; l < last; l++) {
      const top = q.add(this.b).add(l + 1);
      const bottom =
        this.weight === "laguerre"
          ? 1
          : top
              .add(this.a)
              .add(1)
              .mul(this.weight === "jacobi" ? 1 : -1);
      ratios.push(ratios[l].mul(top).div(bottom));
    }
    return ratios;
  }

  /** Each member is a hypergeometric series that ends. */
  private member(i: number, start: Fraction): Fraction[] {
    const { a, b, weight } = this;
    const sign = weight === "jacobi" && i % 2 === 1 ? -1 : 1;
    const series = [
      rising(start, i)
        .div(rising(fraction(1), i))
        .mul(sign),
    ];
    for (let k = 0; k < i; k++) {
      const second =
        weight === "laguerre"
          ? 1
          : a
              .add(b)
              .add(i + k + 1)
              .mul(weight === "jacobi" ? 1 : -1);
      series.push(
        series[k]
          .mul(k - i)
          .mul(second)
          .div(b.add(k + 1).mul(k + 1)),
      );
    }
    return series;
  }
}

function dot(first: readonly Fraction[], second: readonly Fraction[]): Fraction {
  return first.reduce((sum, value, index) => sum.add(value.mul(second[index])), fraction(0));
}
