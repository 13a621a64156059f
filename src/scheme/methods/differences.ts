import { record } from "../construct.js";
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
  convergence: "2; 1 with `grunwald` or `l2`",
  supports: [...LEFT_SIDED, "riesz", "right", "variable", "integral"],
  options: ["n", "fractional"],
  read(options, _axis, { isFractional }) {
    const formula = options.word("fractional", Object.keys(FORMULAS) as Formula[]);
    const name = formula ? FORMULAS[formula] : "secondOrder";
    return {
      runtime: "differences",
      args: [
        record({ n: options.resolution("n", 2), fractional: isFractional ? { kind: "runtime", name } : undefined }),
      ],
      order: (operators) => Math.min(2, ...operators.map((operator) => orderOn(operator, formula))),
      flux: "faces",
      lifts: true,
    };
  },
};

function orderOn({ kind, order }: OrderedOperator, formula: Formula | undefined): number {
  if (kind === "d" || kind === "rl_integral" || order === 0 || order === 2) return 2;
  if (formula === "l2") return order < 1 ? 2 - order : 1;
  return formula === "grunwald" ? 1 : 2;
}
