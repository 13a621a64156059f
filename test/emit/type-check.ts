import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../cli/fracc.js";

/** The strict compiler's complaints about some modules, given by name. They may import `fracc/runtime`. */
export function typeErrors(modules, options = {}) {
  const texts = new Map(Object.entries(modules).map(([name, text]) => [join(ROOT, `${name}.mts`), text]));
  const settings = {
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    verbatimModuleSyntax: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2022.d.ts"],
    types: [],
    skipLibCheck: true,
    paths: { "fracc/runtime": [join(ROOT, "src/runtime/index.ts")] },
    ...options,
  };
  const host = ts.createCompilerHost(settings);
  const { readFile } = host;
  host.readFile = (name) => texts.get(name) ?? readFile(name);
  const program = ts.createProgram([...texts.keys()], settings, host);
  return [...texts.keys()]
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, host).trim());
}
