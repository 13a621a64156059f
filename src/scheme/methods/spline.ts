import { record } from "../construct.js";
import { LEFT_SIDED, type Method } from "./method.js";

export const spline: Method = {
  name: "spline",
  kind: "grid",
  convergence: "2, or 3 - a if lower",
  supports: [...LEFT_SIDED, "riesz", "right", "variable", "integral"],
  options: ["n"],
  read: (options) => ({
    runtime: "spline",
    args: [record({ n: options.resolution("n", 2) })],
    order: (operators) => Math.min(2, ...operators.map(({ total }) => (Number.isInteger(total) ? 2 : 3 - total))),
    lifts: true,
  }),
};
