import type { Cursor } from "./cursor.js";
import { parseCall, parseValue } from "./parse-expression.js";
import { parseBinding, parseRangedBinding } from "./parse-parts.js";
import { spanning, type Binding, type ErrorClaim, type ExpectStatement, type ValueClaim } from "./syntax.js";

const FORMS = "write `expect error <= 1e-6`, `expect rms <= 1e-6` or `expect u(0.5, 1) = 0.25 +- 1e-6`";

/** The rest of an `expect` line, after its keyword. */
export function parseExpect(cursor: Cursor): ExpectStatement {
  const keyword = cursor.peek(-1);
  const claim = cursor.sees("(", 1) ? parseValueClaim(cursor) : parseErrorClaim(cursor);
  return { kind: "expect", claim, span: spanning(keyword, cursor.peek(-1)) };
}

function parseValueClaim(cursor: Cursor): ValueClaim {
  const point = parseCall(cursor, cursor.word("an unknown", FORMS));
  cursor.expect("=", FORMS);
  const value = parseValue(cursor, true);
  if (!cursor.accept("±")) cursor.expect("+-", "give the tolerance, such as `+- 1e-6`");
  return { kind: "value", point, value, tolerance: parseValue(cursor) };
}

function parseErrorClaim(cursor: Cursor): ErrorClaim {
  const norm = cursor.accept("rms") ? "rms" : "max";
  if (norm === "max") cursor.expect("error", FORMS);
  if (!cursor.accept("<")) cursor.expect("<=", FORMS);
  const bound = parseValue(cursor);
  const before = parseFixedAxes(cursor);
  const points = parsePoints(cursor);
  return { kind: "error", norm, bound, ...points, at: [...before, ...parseFixedAxes(cursor)] };
}

function parsePoints(cursor: Cursor): Pick<ErrorClaim, "onNodes" | "grid"> {
  if (!cursor.accept("on")) return { onNodes: false, grid: [] };
  if (cursor.accept("nodes")) return { onNodes: true, grid: [] };
  const help = "write `on nodes` or `on grid(x = 201 in [0, 20], t = 17)`";
  cursor.expect("grid", help);
  cursor.expect("(", help);
  const grid = cursor.list(() => parseRangedBinding(cursor, help));
  cursor.expect(")", help);
  return { onNodes: false, grid };
}

function parseFixedAxes(cursor: Cursor): Binding[] {
  const fixed: Binding[] = [];
  // A comma may also bring the next entry of a scheme.
  const goesOn = () => fixed.length > 0 && cursor.seesBinding(1) && !cursor.sees("tolerance", 1) && cursor.accept(",");
  while (cursor.accept("at") || goesOn()) fixed.push(parseBinding(cursor, "write `at t = 1`"));
  return fixed;
}
