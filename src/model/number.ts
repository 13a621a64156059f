import { ModelError, refuse } from "../language/diagnostic.js";
import { parseLoneValue } from "../language/parse.js";
import { resolveFixed } from "./dependence.js";
import { valueOf } from "./guards.js";
import { Resolver } from "./resolver.js";

/** The value of a constant expression such as `1/3`, `pi/2` or `inf`. Its ModelError has no place in any model. */
export function readNumber(text: string): number {
  const subject = `\`${text.slice(0, 60)}\` is not a number`;
  const help = "write one like `0.5`, `1e-3`, `1/3` or `pi/2`";
  const resolver = new Resolver({ text, values: new Map(), functions: new Map(), doubtful: new Set(), axes: [] });
  let value: number;
  try {
    value = valueOf(resolveFixed(resolver, parseLoneValue(text), "a number"), new Map());
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const [cause] = error.diagnostics;
    const corrects = cause.code !== "unknown-name" && cause.code !== "syntax";
    refuse(
      "bad-number",
      corrects ? `${subject}: ${cause.message}` : subject,
      undefined,
      (corrects && cause.help) || help,
    );
  }
  return Number.isNaN(value) ? refuse("bad-number", subject, undefined, help) : value;
}
