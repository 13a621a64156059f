import { emitSolver } from "../emit/emit-solver.js";
import { transpile } from "../emit/ts-morph.js";
import { type Diagnostic, type Finding, ModelError } from "../language/diagnostic.js";
import { locate } from "../language/render.js";
import { checkModel } from "../model/check.js";
import type { Model } from "../model/model.js";
import { readModel } from "../model/read.js";
import { planModel } from "../scheme/plan-model.js";
import { defaultsOf } from "../scheme/survey.js";

/** A compiled model, as the cache holds it. */
export interface Translation {
  readonly title?: string;
  readonly scheme: string;
  /** The solver in TypeScript, and the same as CommonJS. */
  readonly source: string;
  readonly script: string;
  /** Warnings, for the default parameters. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Runs a stage on a model's text, and gives the errors that it throws their lines and columns. */
export function located<Result>(text: string, stage: () => Result): Result {
  try {
    return stage();
  } catch (error) {
    throw error instanceof ModelError
      ? new ModelError(error.diagnostics.map((finding) => locate(finding, text)))
      : error;
  }
}

/** text -> Model -> Plan -> TypeScript -> JavaScript */
export function translate(text: string, schemeName?: string): Translation {
  return located(text, () => {
    const model = readModel(text);
    const translation = translateModel(model, schemeName);
    // A source that disagrees with the exact solution can still be solved for.
    const doubts = checkModel(model, defaultsOf(model)).map((finding): Finding => ({
      ...finding,
      severity: "warning",
    }));
    return { ...translation, diagnostics: [...model.warnings, ...doubts].map((finding) => locate(finding, text)) };
  });
}

export function translateModel(model: Model, schemeName?: string): Omit<Translation, "diagnostics"> {
  const plan = planModel(model, schemeName);
  const source = emitSolver(plan);
  return { title: model.title, scheme: plan.scheme.name, source, script: transpile(source, "commonjs") };
}
