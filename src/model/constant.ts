import { ModelError } from "../language/diagnostic.js";
import { Findings } from "../language/findings.js";
import { parseModel } from "../language/parse.js";
import { declare } from "./declarations.js";
import { readParameters } from "./parameters.js";
import { Resolver } from "./resolver.js";

/** The value of an expression that stands alone, such as `pi / 2`. It is read as a parameter's default is. */
export function readConstant(expression: string): number {
  const text = `param value = (${expression})`;
  const findings = new Findings();
  const parameters = findings.attempt(() => {
    const declarations = declare(text, parseModel(text, findings), findings);
    return readParameters(new Resolver(declarations), findings);
  });
  if (findings.failed || !parameters) throw new ModelError(findings.list());
  return parameters[0].value;
}
