import type { Cursor } from "./cursor.js";
import type { Findings } from "./findings.js";
import { parseExpect } from "./parse-expect.js";
import { parseValue } from "./parse-expression.js";
import { KEYWORDS, spanning, type Binding, type ExpectStatement, type SchemeStatement } from "./syntax.js";

const ENTRIES = "a scheme has lines such as `x: differences(n = 64)`, `tolerance = 1e-8` and `expect error <= 1e-6`";

/** The rest of a scheme, after its keyword. An error in one entry does not hide the next. */
export function parseScheme(cursor: Cursor, findings: Findings): SchemeStatement {
  const keyword = cursor.peek(-1);
  const name = parseName(cursor);
  const span = spanning(keyword, cursor.peek(-1));
  const methods: Binding[] = [];
  const settings: Binding[] = [];
  const expectations: ExpectStatement[] = [];
  const scheme = { kind: "scheme", name, methods, settings, expectations, span } as const;
  if (name?.toLowerCase() === "auto" && cursor.atLineEnd) return scheme;
  if (!cursor.accept("{")) {
    findings.attempt(() => cursor.fail("`{`", "write `scheme name { ... }`, with a name of letters and digits"));
    while (!cursor.atLineEnd && !cursor.accept("{")) cursor.next();
  }

  const parseEntry = () => {
    if (cursor.sees(":", 1) || cursor.sees("=", 1)) {
      const word = cursor.word("an axis", ENTRIES);
      const entries = cursor.next().text === ":" ? methods : settings;
      entries.push({ ...word, value: parseValue(cursor) });
    } else if (cursor.accept("expect")) expectations.push(parseExpect(cursor));
    else cursor.fail("an axis and its method", ENTRIES);
    const decimalComma = cursor.sees(",") && cursor.peek(1).kind === "number";
    const ended = cursor.atLineEnd || cursor.sees("}") || (cursor.sees(",") && !decimalComma);
    return ended || cursor.fail("the end of the line", "start each entry on a new line, or after a comma");
  };

  while (!cursor.accept("}") && !findings.full) {
    if (leavesScheme(cursor)) {
      const [message, help] = ["this scheme is not closed", "end it with `}`"];
      findings.add({ severity: "error", code: "unclosed-bracket", message, span, help });
      if (cursor.peek(-1).kind === "break") cursor.index--;
      break;
    }
    if (cursor.atLineEnd || cursor.sees(",")) cursor.next();
    else if (!findings.attempt(parseEntry)) while (!cursor.atLineEnd && !cursor.sees("}")) cursor.next();
  }
  return scheme;
}

/** A name may have hyphens in it, as on the command line, or stand in quotes. */
function parseName(cursor: Cursor): string | undefined {
  if (cursor.peek().kind === "string") return cursor.next().text;
  if (cursor.peek().kind !== "name") return undefined;
  let name = cursor.next().text;
  const isPart = () => cursor.sees("-") || cursor.peek().kind === "name" || cursor.peek().kind === "number";
  while (isPart() && cursor.peek().span.start === cursor.peek(-1).span.end) name += cursor.next().text;
  return name;
}

function leavesScheme(cursor: Cursor): boolean {
  if (cursor.peek().kind === "end") return true;
  if (cursor.sees(":", 1) || cursor.sees("=", 1)) return false;
  return KEYWORDS.some((keyword) => keyword !== "expect" && cursor.sees(keyword));
}
