import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

/** ts-morph takes half a second to load, which a cached solve must not pay. */
export function tsMorph(): typeof TsMorph {
  return createRequire(import.meta.url)("ts-morph") as typeof TsMorph;
}

export function transpile(source: string, format: "commonjs" | "esm"): string {
  const { ts } = tsMorph();
  const module = format === "esm" ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module, newLine: ts.NewLineKind.LineFeed };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}
