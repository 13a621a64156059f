import { SolveError } from "../failure.js";
import { derivative } from "../operators.js";
import type { Jacobian } from "./jacobian.js";
import { type Evaluation, Newton } from "./newton.js";
import { Region } from "./region.js";
import type { System } from "./system.js";

/**
 * Solves a nonlinear problem on the whole domain. Newton's method starts from the plainest function that meets the
 * conditions, since zero may lead to another root or to a logarithm of zero; then from zero; then from one.
 */
export function solveNonlinear(system: System, residual: Evaluation, jacobian: Evaluation, time?: string): void {
  const newton = new Newton(system);
  const started = extendConditions(system, residual, jacobian, time);
  const failure = newton.attempt(residual, jacobian);
  if (!failure) return;
  for (const level of started ? [0, 1] : [1]) {
    system.state.fill(level);
    if (!newton.attempt(residual, jacobian)) return;
  }
  throw failure;
}

/** Sets the state to meet the linearised conditions, polynomial in time or, if steady, harmonic. False if it stays zero. */
function extendConditions(system: System, residual: Evaluation, jacobian: Evaluation, time?: string): boolean {
  if (system.options.leastSquares) return false;
  const isCondition = ({ conditionAxis }: Region): boolean => conditionAxis !== undefined;
  system.read();
  residual();
  for (const region of system.blocks) if (!isCondition(region)) region.residual.fill(0);
  const rows = system.gather();
  if (rows.every((value) => value === 0) || !rows.every(Number.isFinite)) return false;
  jacobian();
  try {
    const blocks = system.blocks.map((region) => (isCondition(region) ? region : plainEquation(region, time)));
    const plain: Jacobian = { shapes: system.shapes, blocks };
    // The stand-in's warnings are not about the user's problem.
    const solver = system.family(plain, { ...system.space.run, warnings: [] });
    solver.factor();
    solver.solve(rows, system.state, 1e-3);
    if (system.state.every(Number.isFinite)) return true;
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
  }
  system.state.fill(0);
  return false;
}

/** In place of an equation: as many derivatives along each axis as it has conditions, or along time alone. */
function plainEquation({ space, placement }: Region, time?: string): Region {
  const region = new Region(space, placement);
  const { name, conditions } = placement.unknown;
  const count = (axis: string): number => conditions.filter(({ condition }) => condition.axis === axis).length;
  const axes = time !== undefined && count(time) > 0 ? [time] : space.axisNames.filter(count);
  for (const axis of axes) region.field(name, { [axis]: derivative(count(axis)) });
  if (axes.length === 0) region.field(name);
  region.allocate();
  for (const field of region.terms) field.coefficient.fill(1);
  return region;
}
