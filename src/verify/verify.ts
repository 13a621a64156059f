import { loadSolver, type Solve } from "../compiler/load.js";
import { translateModel } from "../compiler/translate.js";
import { ModelError } from "../language/diagnostic.js";
import type { Model } from "../model/model.js";
import type { Notice, RunOptions, Solution } from "../runtime/index.js";
import { evenPoints } from "../runtime/solution.js";
import { planModel } from "../scheme/plan-model.js";
import type { Plan } from "../scheme/plan.js";
import { defaultsOf } from "../scheme/survey.js";
import { constant } from "../symbolic/build.js";
import { evaluate } from "../symbolic/evaluate.js";
import type { Expr } from "../symbolic/expression.js";
import { Budget } from "./budget.js";
import { expectationsOf, optionsFor, type Outcome, testExpectations } from "./expectations.js";
import { inventSolutions, shortened, type Spans, withSolutions } from "./manufacture.js";
import type { Study, Verdict } from "./result.js";
import { limitOf, roughnessOf } from "./roughness.js";
import { runStudy } from "./study.js";
import { type AxisTraits, traitsOf } from "./traits.js";

export interface VerifyOptions extends Pick<RunOptions, "tolerance" | "force" | "progress"> {
  readonly scheme?: string;
  /** Seconds of processor time for the studies. With `Infinity`, the runs that are made do not depend on the machine. */
  readonly budget?: number;
  /** Turns a solver's script into its `solve`. */
  readonly load?: (script: string) => Solve;
}

/** A study on a solution that was made up for it. */
export interface Manufactured extends Study {
  readonly solutions: ReadonlyMap<string, Expr>;
  /** The part of the time interval that it covers. */
  readonly part: number;
}

export interface Verification {
  readonly plan: Plan;
  readonly traits: readonly AxisTraits[];
  /** Set if `auto` refines some axis. */
  readonly tolerance?: number;
  readonly expectations: readonly Outcome[];
  /** Those of the scheme as written. */
  readonly warnings: readonly Notice[];
  /** On the model's own exact solution. */
  readonly stated?: Study;
  /** Made if there is no exact solution, or that leaves a question open. */
  readonly manufactured?: Manufactured;
  readonly verdict: "pass" | "inconclusive" | "fail";
}

const DEFAULT_BUDGET = 30;

/** Tests the `expect` lines and the convergence of one scheme, at the model's defaults. Throws if it cannot be solved. */
export function verifyModel(model: Model, options: VerifyOptions = {}): Verification {
  const { scheme, load = loadSolver } = options;
  const plan = planModel(model, scheme);
  const traits = traitsOf(plan);
  const isAutomatic = traits.some(({ written }) => written === undefined);
  const tolerance = isAutomatic ? (options.tolerance ?? evaluate(plan.tolerance!, defaultsOf(model))) : undefined;
  const solve = load(translateModel(model, scheme).script);
  const { spans, ...written } = runAsWritten(plan, traits, solve, { ...options, tolerance });

  const { budget: seconds = DEFAULT_BUDGET, progress } = options;
  const budget: Budget = new Budget(seconds, () => progress?.(1 - budget.left / seconds));
  let stated: Study | undefined;
  if (model.unknowns.every((name) => model.exact.has(name))) {
    const fixed = traits.filter((axis) => axis.written !== undefined);
    const roughness = new Map(fixed.map((axis) => [axis.name, limitOf(model, axis) ?? roughnessOf(model, axis)]));
    stated = runStudy({ solve, axes: traits, tolerance, roughness }, budget.share(0.25));
  }
  const common = { plan, traits, tolerance, ...written, stated };
  const holds = written.expectations.every((outcome) => outcome.holds);
  const shown = stated && verdictsOf(stated);
  if (shown?.every((verdict) => verdict === "pass")) return { ...common, verdict: holds ? "pass" : "fail" };

  const manufactured = manufacturedStudy(plan, traits, spans, { scheme, load, tolerance }, budget);
  const verdict = !holds || shown?.includes("fail") ? "fail" : summaryOf(manufactured, stated);
  return { ...common, manufactured, verdict };
}

function verdictsOf({ axes, agreement }: Study): Verdict[] {
  return [...axes, agreement].map(({ verdict }) => verdict);
}

/** An axis, or the agreement, is settled if either solution settles it. */
function summaryOf(manufactured: Study, stated?: Study): Verification["verdict"] {
  const [verdicts, earlier] = [verdictsOf(manufactured), stated ? verdictsOf(stated) : []];
  if (verdicts.includes("fail")) return "fail";
  return verdicts.every((verdict, k) => verdict !== "inconclusive" || earlier[k] === "pass") ? "pass" : "inconclusive";
}

function runAsWritten(plan: Plan, traits: readonly AxisTraits[], solve: Solve, { tolerance, force }: VerifyOptions) {
  const { model, scheme } = plan;
  const lines = expectationsOf(model, scheme.name);
  // With nothing to test, the run only has to show the size of the solution.
  const accuracy =
    tolerance && lines.length === 0 ? { tolerance: Math.max(tolerance, 1e-3), budget: 3 } : { tolerance };
  const time = traits.find(({ isStepped, declared }) => isStepped && declared !== "spectral");
  const { points, times = lines.length === 0 ? [] : undefined } = optionsFor(lines, defaultsOf(model), time?.name);
  const kept = time && times && [...times, ...evenPoints(time.lo, time.hi, 33)];
  const solution = solve({}, { points, times: kept, ...accuracy, force });
  return {
    expectations: testExpectations(model, lines, solution),
    warnings: solution.warnings.filter(({ code }) => lines.length > 0 || code !== "tolerance-not-reached"),
    spans: spansOf(solution),
  };
}

function spansOf(solution: Solution): Spans {
  const thinned = Object.entries(solution.grid).map(([name, points]) => {
    const stride = Math.ceil(points.length / 40);
    return [name, points.filter((_, k) => k % stride === 0 || k === points.length - 1)];
  });
  return new Map(
    Object.entries(solution.sample(Object.fromEntries(thinned))).map(([unknown, values]) => [
      unknown,
      [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))],
    ]),
  );
}

/**
 * Errors may grow so quickly along a made-up path, or an explicit method may need so many steps, that only a shorter
 * time can be studied. And a nonlinear problem that is solved all at once may have a second solution, unless it is mild.
 */
function manufacturedStudy(
  plan: Plan,
  traits: readonly AxisTraits[],
  spans: Spans,
  { scheme, load = loadSolver, tolerance }: VerifyOptions,
  budget: Budget,
): Manufactured {
  const time = timeToShorten(plan);
  const mayStray = !plan.problem.linear && !plan.stepping;
  const parts = time !== undefined ? [1, 1 / 8, 1 / 64, 1 / 1024] : mayStray ? [1, 1 / 8] : [1];
  const roughness = new Map(traits.map((axis) => [axis.name, limitOf(plan.model, axis)]));
  const tries: Manufactured[] = [];
  for (const part of parts) {
    const model = time === undefined ? plan.model : shortened(plan.model, time, constant(part));
    const axes = traits.map((axis) =>
      axis.name === time ? { ...axis, hi: axis.lo + part * (axis.hi - axis.lo) } : axis,
    );
    try {
      const solutions = inventSolutions(model, axes, mayStray && part < 1 ? milder(spans) : spans);
      const solve = load(translateModel(withSolutions(model, solutions), scheme).script);
      const study = runStudy({ solve, axes, tolerance, roughness }, budget.share(part === parts.at(-1) ? 1 : 0.6));
      tries.push({ ...study, solutions, part: time === undefined ? 1 : part });
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      const remark = `no solution could be manufactured: ${error.diagnostics[0].message}`;
      const agreement = { rows: [], size: 0, verdict: "inconclusive", remark } as const;
      return tries[0] ?? { axes: [], agreement, solutions: new Map(), part: 1 };
    }
    const verdict = summaryOf(tries.at(-1)!);
    if (verdict === "pass" || (verdict === "fail" && !(mayStray && part === 1))) return tries.at(-1)!;
    if (budget.aborted) break;
  }
  return tries.find((study) => summaryOf(study) === "fail") ?? tries[0];
}

/** The time axis, if the problem is an initial-value problem on a finite interval. */
export function timeToShorten({ model, stepping }: Plan): string | undefined {
  const time = stepping?.axis.name ?? model.time;
  const axis = model.axes.find(({ name }) => name === time);
  const isInitial = model.conditions.every((condition) => condition.axis !== time || condition.end === "lo");
  return axis && isInitial && evaluate(axis.hi, defaultsOf(model)) < Infinity ? time : undefined;
}

/** The eighth of each span that is nearest to zero. */
function milder(spans: Spans): Spans {
  return new Map(
    [...spans].map(([unknown, [least, greatest]]) => {
      const anchor = Math.min(Math.max(0, least), greatest);
      return [unknown, [anchor + (least - anchor) / 8, anchor + (greatest - anchor) / 8]];
    }),
  );
}
