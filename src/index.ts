export { compile, type CompileOptions, type Solver } from "./compiler/compile.js";
export { type Diagnostic, ModelError } from "./language/diagnostic.js";
export { type Grid, InputError, type Notice, type RunOptions, type Solution, SolveError } from "./runtime/index.js";
