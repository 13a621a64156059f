/** A half-open range of UTF-16 offsets into a model's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Something to tell the user, as a stage reports it. */
export interface Finding {
  readonly severity: "error" | "warning";
  /** Stable, in kebab case. */
  readonly code: string;
  readonly message: string;
  /** What to do about it. */
  readonly help?: string;
  readonly span?: Span;
}

/** A finding with its place in the text. Lines and columns count from 1. */
export interface Diagnostic extends Finding {
  readonly line?: number;
  readonly column?: number;
}

/** Thrown by a stage that cannot go on. It carries at least one error. */
export class ModelError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics
        .filter(({ severity }) => severity === "error")
        .map(({ message }) => message)
        .join("\n"),
    );
    this.name = "ModelError";
  }
}

export function refuse(code: string, message: string, span?: Span, help?: string): never {
  throw new ModelError([{ severity: "error", code, message, span, help }]);
}
