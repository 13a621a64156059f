import { addConvolution, kernelLength, writerOf, type Assembly, type Writer } from "./assembly.js";
import { productRectangle, productTrapezoid, type Formula, type Sum } from "./formula.js";
import { centralStencil, derivativeStencil, unsupported, type Grid } from "./grid.js";
import type { Term } from "./terms.js";

/** Adds a one-sided term. `formula` serves for derivatives with a power kernel; product integration does the rest. */
export function addTerm(assembly: Assembly, grid: Grid, term: Term, formula: Formula): void {
  const writer = writerOf(assembly, term.side, term.factor, term.rate);
  const seen = term.side === "left" ? grid : { ...grid, before: grid.after, after: grid.before };
  const { order } = term;
  if (order >= 0 && Number.isInteger(order)) {
    addDerivative(writer, seen, order);
    addTaylorTerms(writer, seen, term, order);
    return;
  }
  if (writer.from === 0 && order > 0) checkStart(seen, term);
  const chosen =
    order < 0 || (term.bounded && order > 1) ? productTrapezoid : term.bounded ? productRectangle : formula;
  const sum = chosen(term, kernelLength(writer, seen.before));
  if (sum.differences === 2) addSecondDifferences(writer, seen, sum);
  else addFirstDifferences(writer, sum);
  addTaylorTerms(writer, seen, term, sum.differences, sum.taylor);
}

function addDerivative(writer: Writer, grid: Grid, order: number): void {
  const { start, weights } = centralStencil(order, 0);
  weights.forEach((weight, k) => writer.diagonal(start + k, weight));
  for (let row = writer.from; row <= writer.to; row++) {
    if (row + start < 0 || row - start > grid.last) closeRow(writer, grid, order, row, 1);
  }
}

/** Replaces `amount` times a row's central difference, where that lacks a value, by the one-sided one. */
function closeRow(writer: Writer, grid: Grid, order: number, row: number, amount: number): void {
  writer.row(row, centralStencil(order, row), -amount);
  writer.row(row, derivativeStencil(grid, order, row), amount);
}

/** The sum over first differences, or over the values themselves. */
function addFirstDifferences(writer: Writer, { differences, kernel, start }: Sum): void {
  const weights = differences === 0 ? [1] : [-1, 1];
  addConvolution(writer, kernel, { start: -differences, weights }, 1);
  if (start) writer.columns({ start: 0, weights }, start);
}

function addSecondDifferences(writer: Writer, grid: Grid, { kernel, start }: Sum): void {
  addConvolution(writer, kernel, centralStencil(2, 0), 1);
  closeRow(writer, grid, 2, grid.last, kernel[0]);
  const first = centralStencil(2, grid.before > 0 ? 0 : 1);
  if (start) writer.columns(first, (row) => (row > 0 ? start(row) : 0));
  // The sum is empty on the node where it starts. Its leading term there is what enforces a flux condition.
  if (grid.before > 0) writer.row(0, first, kernel[0]);
}

/** Turns a sum that leaves out the Taylor terms below `omitted` into one that leaves out those below `term.inner`. */
function addTaylorTerms(writer: Writer, grid: Grid, term: Term, omitted: number, own?: Sum["taylor"]): void {
  for (let degree = Math.min(omitted, term.inner); degree < Math.max(omitted, term.inner); degree++) {
    const stencil = derivativeStencil(grid, degree, 0);
    if (degree >= omitted) writer.columns(stencil, (row) => -term.response(degree, row));
    else if (Number.isInteger(term.order)) continue;
    else writer.columns(stencil, (row) => (row > 0 ? (own ?? term.response)(degree, row) : 0));
  }
}

/** On the node where a derivative starts, its value hangs on a singular part of u that a grid does not hold. */
function checkStart(grid: Grid, term: Term): void {
  const end = term.side === "left" ? "lo" : "hi";
  const place = `${grid.name} = ${grid[end]}`;
  if (grid.conditions.some((shape) => shape.end === end && shape.order > 0 && !Number.isInteger(shape.order))) {
    throw unsupported(
      grid,
      `a fractional condition at ${place}, where its operator starts`,
      "give a value or a slope there",
    );
  }
  if (grid.before === 0) return;
  if (term.order < 1 && grid.conditions.length === 1) {
    throw unsupported(grid, `a slope at ${place} as the only condition of an order below 1`, "give the value there");
  }
  const code = "singular-flux-end";
  if (term.order > 1 && term.inner === 0 && !grid.run.warnings.some((notice) => notice.code === code)) {
    grid.run.warnings.push({
      code,
      message: `a Riemann-Liouville or Riesz derivative above order 1 is finite at ${place} only if its argument is 0 there, so a flux condition at that end may not be met`,
      help: "give the value at that end, or use caputo",
    });
  }
}
