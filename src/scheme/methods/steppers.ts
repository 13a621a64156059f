import { type Construct, literal, record, value } from "../construct.js";
import { LEFT_SIDED, type Method, type OrderedOperator } from "./method.js";
import type { Options } from "./options.js";

function mesh(options: Options): Record<string, Construct | undefined> {
  const grading = options.number("grading", { holds: (r) => r >= 1 && r < Infinity, text: "at least 1" });
  return { n: options.resolution(), grading: value(grading) };
}

function l1Order({ kind, order, total }: OrderedOperator): number {
  if (total >= 1) return 1;
  return kind === "caputo" || kind === "rl" ? 2 - order : 2;
}

export const l1: Method = {
  name: "l1",
  kind: "stepper",
  convergence: "2 - a; 1 if explicit or from order 1 up",
  supports: [...LEFT_SIDED, "psi", "variable"],
  options: ["n", "grading", "explicit"],
  read(options) {
    const explicit = options.word("explicit", ["false", "true"]) === "true";
    return {
      runtime: "l1",
      args: [record({ ...mesh(options), explicit: explicit ? literal(true) : undefined })],
      order: (operators) => (explicit ? 1 : Math.min(2, ...operators.map(l1Order))),
      explicit,
    };
  },
};

function secondOrder(
  name: string,
  runtime: string,
  traits: Partial<Method> & { readonly phased?: boolean } = {},
): Method {
  return {
    name,
    kind: "stepper",
    convergence: "2",
    supports: LEFT_SIDED,
    options: ["n", "grading"],
    read: (options) => ({
      runtime,
      args: [record(mesh(options))],
      order: () => 2,
      phased: traits.phased,
      wide: name === "bdf2",
    }),
    ...traits,
  };
}

export const crankNicolson = secondOrder("crank_nicolson", "crankNicolson");
export const alikhanov = secondOrder("alikhanov", "alikhanov");
export const trapezoid = secondOrder("trapezoid", "trapezoid", { phased: true });
export const bdf2 = secondOrder("bdf2", "bdf2", { phased: true, options: ["n"] });
