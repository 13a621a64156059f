import { refuse } from "../../language/diagnostic.js";
import { record } from "../construct.js";
import { requireFitsGrid, singularDerivatives } from "./grid-limits.js";
import { LEFT_SIDED, type Method, type OrderedOperator } from "./method.js";

const FORMULAS = {
  grunwald: "grunwald",
  weighted_grunwald: "weightedGrunwald",
  centered: "centered",
  l2: "l2",
} as const;
type Formula = keyof typeof FORMULAS;

export const differences: Method = {
  name: "differences",
  kind: "grid",
  convergence: "2; 1 with `grunwald`; with `l2`, 1 above order 1 and 2 - a below",
  supports: [...LEFT_SIDED, "riesz", "right", "variable", "integral"],
  options: ["n", "fractional"],
  read(options, axis, survey, model) {
    const { features, isFractional } = survey;
    const formula = options.word("fractional", Object.keys(FORMULAS) as Formula[]);
    const oneSided = (["caputo", "rl"] as const).find((feature) => features.has(feature));
    if (formula === "centered" && oneSided) {
      const message = `centered differences are for riesz, and ${axis.name} has ${oneSided}`;
      refuse("unsupported-operator", message, features.get(oneSided), "leave out the option `fractional`");
    }
    requireFitsGrid("differences", axis, model);
    const name = formula ? FORMULAS[formula] : "secondOrder";
    return {
      runtime: "differences",
      args: [
        record({ n: options.resolution("n", 2), fractional: isFractional ? { kind: "runtime", name } : undefined }),
      ],
      order: (operators) =>
        Math.min(2, ...singularDerivatives(operators, survey).map((operator) => orderOn(operator, formula))),
      flux: "faces",
      lifts: true,
    };
  },
};

function orderOn({ total }: OrderedOperator, formula: Formula | undefined): number {
  if (formula === "l2") return Math.max(1, 2 - total);
  return formula === "grunwald" ? 1 : 2;
}
