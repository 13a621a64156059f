// A program that uses the exports which no built solver imports.
import { infimum, InputError, reciprocalGamma, SolveError } from "fracc/runtime";

export function run() {
  const error = new InputError("a-code", "a message", "some help", 3);
  return {
    infimum: infimum((x) => (x - 0.25) ** 2 + 1, 0, 1),
    reciprocalGamma: [reciprocalGamma(-2), reciprocalGamma(5)],
    error: [error instanceof SolveError, error.code, error.message, error.help, error.line],
  };
}
