import type { Cursor } from "./cursor.js";
import { parseValue } from "./parse-expression.js";
import { spanning, type Binding, type Interval, type Relation, type Signature } from "./syntax.js";

/** `name = value`. */
export function parseBinding(cursor: Cursor, help: string): Binding {
  const word = cursor.word("a name", help);
  cursor.expect("=", help);
  return { ...word, value: parseValue(cursor) };
}

/** `name = value`, perhaps with `in [lo, hi]` after it. */
export function parseRangedBinding(cursor: Cursor, help: string): Binding & { range?: Interval } {
  const binding = parseBinding(cursor, help);
  return cursor.accept("in") ? { ...binding, range: parseInterval(cursor) } : binding;
}

export function parseInterval(cursor: Cursor): Interval {
  const help = "an interval is written `[0, 1]`, with a round bracket at an open end";
  const open = cursor.sees("(") ? cursor.next() : cursor.expect("[", help);
  const lo = parseValue(cursor);
  cursor.expect(",", help);
  const hi = parseValue(cursor);
  const close = cursor.sees(")") ? cursor.next() : cursor.expect("]", help);
  return { lo, hi, openLo: open.text === "(", openHi: close.text === ")", span: spanning(open, close) };
}

export function parseRelation(cursor: Cursor): Relation {
  const left = parseValue(cursor);
  cursor.expect("=", "write two sides with one `=` between them");
  const right = parseValue(cursor);
  return { left, right, span: spanning(left, right) };
}

export function parseSignature(cursor: Cursor, help: string): Signature {
  const word = cursor.word("a name", help);
  if (!cursor.accept("(")) return word;
  const parameters = cursor.sees(")") ? [] : cursor.list(() => cursor.word("a name", help));
  cursor.expect(")", help);
  return { ...word, parameters };
}
