import { list, record } from "../construct.js";
import { EVERYTHING, type Method } from "./method.js";

/** Legendre elements of degree n between the breaks that `if` declares, with the flux continuous across them. */
export const piecewise: Method = {
  name: "piecewise",
  kind: "spectral",
  convergence: "spectral, also across breaks",
  supports: ["d", "integral"],
  options: ["n"],
  read: (options, _axis, { breaks }) => ({
    runtime: "piecewise",
    args: [record({ n: options.resolution("n", 2), breaks: list(breaks) })],
    order: () => "spectral",
    flux: "jumps",
  }),
};

/** For solutions that behave like an unknown power at the ends, as those of space-fractional equations do. */
export const endSingular: Method = {
  name: "end_singular",
  kind: "spectral",
  convergence: "rapid, also on powers at the ends",
  supports: EVERYTHING,
  options: ["n"],
  read: (options) => ({
    runtime: "endSingular",
    args: [record({ n: options.resolution("n", 2) })],
    order: () => "spectral",
  }),
};
