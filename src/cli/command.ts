import type { Diagnostic } from "../language/diagnostic.js";
import type { Session } from "./session.js";

/** A flag as commander writes it, and its help. A repeatable one collects its values in a list. */
export type Flag = readonly [syntax: string, help: string, kind?: "repeatable"];

/** A command of `fracc`. It throws a `ModelError` or an `InputError` for status 2, and a `SolveError` for status 1. */
export interface Command<Flags = never> {
  readonly summary: string;
  /** Its one argument and that argument's help. By default a model file. */
  readonly argument?: readonly [syntax: string, help: string];
  /** All but `--json`, which every command has. */
  readonly flags: readonly Flag[];
  readonly examples: readonly string[];
  run(argument: string, flags: Flags, session: Session): Promise<Outcome>;
}

export interface Outcome {
  /** For standard output, unless `--json` is given. */
  readonly text?: string;
  /** The fields of `--json` beside `ok` and `diagnostics`. */
  readonly json?: object;
  /** An error among them makes the status 1. */
  readonly diagnostics?: readonly Diagnostic[];
}
