import { refuse } from "../../language/diagnostic.js";
import { didYouMean } from "../../language/suggest.js";
import type { ModelAxis } from "../../model/model.js";
import { isConstant } from "../../symbolic/build.js";
import { type Construct, record, value } from "../construct.js";
import { Options, POSITIVE, type Requirement } from "./options.js";

interface Basis {
  readonly runtime: string;
  readonly required: Readonly<Record<string, Requirement>>;
  readonly optional: readonly string[];
  readonly interval: "finite" | "half line" | "any";
}

const EXPONENT: Requirement = { holds: (exponent) => exponent > -1, text: "above -1" };
const SIGMA: Requirement = { holds: (sigma) => sigma < -2, text: "below -2 n - rho - 1" };
const named = (runtime: string): Basis => ({ runtime, required: {}, optional: ["power"], interval: "finite" });

export const BASES: ReadonlyMap<string, Basis> = new Map([
  ["legendre", named("legendre")],
  ["chebyshev", named("chebyshev")],
  ["chebyshev_u", named("chebyshevU")],
  ["jacobi", { ...named("jacobi"), required: { a: EXPONENT, b: EXPONENT } }],
  ["laguerre", { runtime: "laguerre", required: {}, optional: ["power", "scale"], interval: "any" }],
  ["romanovski", { ...named("romanovski"), required: { rho: EXPONENT, sigma: SIGMA } }],
  [
    "rational_jacobi",
    { runtime: "rationalJacobi", required: { a: EXPONENT, b: EXPONENT }, optional: ["scale"], interval: "half line" },
  ],
]);

export function isHalfLine({ hi }: ModelAxis): boolean {
  return isConstant(hi, Infinity);
}

/** The basis that a method's option names, and whether it is in a power of the axis. */
export function readBasis(method: Options, option: string, axis: ModelAxis): { basis: Construct; hasPower: boolean } {
  const names = [...BASES.keys()];
  const known = `the bases are ${names.join(", ")}`;
  const argument = method.argument(option);
  if (argument?.kind !== "invocation") {
    const { name, span } = method.invocation;
    refuse("missing-option", `${name} needs a ${option === "basis" ? "" : `${option} `}basis`, span, known);
  }
  const { name, span } = argument;
  const basis =
    BASES.get(name) ?? refuse("unknown-basis", `${name} is not a basis`, span, didYouMean(name, names) ?? known);
  if (basis.interval === (isHalfLine(axis) ? "finite" : "half line")) {
    const [message, help] = isHalfLine(axis)
      ? [`${name} needs a finite interval, and ${axis.name} is a half line`, "use rational_jacobi(0, 0) or laguerre"]
      : [`${name} needs a half line, and ${axis.name} has a finite interval`, "use legendre or jacobi(a, b)"];
    refuse("unsupported-basis", message, span, help);
  }

  const options = new Options(argument, [...Object.keys(basis.required), ...basis.optional], method.defaults);
  const args = Object.entries(basis.required).map(([key, requirement]): Construct => ({
    kind: "value",
    value: options.required(key, requirement, "0"),
  }));
  const optional = basis.optional.map((key) => [key, value(options.number(key, POSITIVE))] as const);
  if (optional.some(([, given]) => given)) args.push(record(Object.fromEntries(optional)));
  return { basis: { kind: "runtime", name: basis.runtime, args }, hasPower: options.argument("power") !== undefined };
}
