import type { Token } from "./lexer.js";
import { CONNECTIVES, KEYWORDS } from "./syntax.js";

const OPERATORS = new Set("+ - * / ^ = < <= > >= == != +- ± , : {".split(" "));

/** Drops the breaks of lines that go on: inside brackets, and before or after an operator. */
export function joinLines(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  let depth = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token.kind !== "break") {
      if (token.kind === "symbol" && "([".includes(token.text)) depth++;
      if (token.kind === "symbol" && ")]".includes(token.text)) depth = Math.max(0, depth - 1);
      joined.push(token);
      continue;
    }
    while (tokens[index + 1].kind === "break") index++;
    const [last, next, second] = [joined.at(-1), tokens[index + 1], tokens.at(index + 2)];
    if (!last) continue;
    const goesOn = depth > 0 || isOperator(last) || isOperator(next) || startsClause(next, second);
    if (goesOn && !startsAfresh(last, next, second)) continue;
    depth = 0;
    joined.push(token);
  }
  return joined;
}

function isOperator({ kind, text }: Token): boolean {
  return kind === "symbol" ? OPERATORS.has(text) : kind === "name" && /^(and|or)$/i.test(text);
}

function startsClause(first: Token, second?: Token): boolean {
  return first.kind === "name" && /^(when|on|in)$/i.test(first.text) && second?.text !== ":";
}

/** No expression can go on like this, so a bracket left open does not swallow the rest of the file. */
function startsAfresh(last: Token, first: Token, second?: Token): boolean {
  if (first.kind === "end" || first.text === "}") return true;
  if (first.kind !== "name" || !second) return false;
  if (second.text === ":") return !isOperator(last);
  const operand = second.kind === "name" ? !CONNECTIVES.includes(second.text.toLowerCase()) : second.kind === "string";
  return (operand || second.text === "{") && KEYWORDS.some((keyword) => keyword === first.text.toLowerCase());
}
