import { refuse, type Span } from "./diagnostic.js";
import type { Token } from "./lexer.js";
import { excerpt } from "./suggest.js";
import { spanning, type Node } from "./syntax.js";

/** Signs from other notations, and what to write for them. */
const STRAY_HELP: readonly (readonly [RegExp, string])[] = [
  [/^(%|\/\/)$/, "a comment starts with `#`"],
  [/^&/, "write `and`"],
  [/^\|\|$/, "write `or`"],
  [/^\|$/, "write `abs(x)` for an absolute value"],
  [/^!$/, "write `gamma(n + 1)` for a factorial, or `not` before a test"],
  [/^(~=|<>)$/, "write `!=`"],
  [/^=[<>]$/, "write `<=` or `>=`"],
  [/^\.[*/^]$/, "leave out the dot"],
  [/^\.$/, "write a function by its bare name, as in `sin(x)`, and a product with `*`"],
  [/^\\$/, "write names without a backslash; a line goes on by itself after an operator"],
  [/^'$/, 'a title takes double quotes: `model "title"`'],
  [/^√$/, "write `sqrt(x)`"],
  [/^∂$/, "write `d(u, x)` or `u_x`"],
  [/^[∇∆]$/, "write `laplacian(u)` or `d(u, x)`"],
  [/^∫$/, "write `integral(e, x, lo, hi)`"],
  [/^[¼-¾⅐-⅞]$/, "write a fraction with a slash, such as `1/2`"],
  [/^[\p{Cc}\ufffd]$/u, "save the file as plain text, in UTF-8"],
];

/** Where the parser is stuck at `index` on a common slip, refuses with its correction. */
export function refuseMistake(tokens: readonly Token[], index: number, text: string): void {
  const token = tokens[index];
  if (token.kind === "stray") refuseStray(tokens, index);
  const comma = token.text === "," ? index : index - 1;
  if (comma > 0 && tokens[comma].text === "," && tokens[comma - 1].kind === "number") {
    const [whole, fraction] = [tokens[comma - 1], tokens[comma + 1]];
    refuseDecimalComma(whole, fraction, text);
  }
}

/** Refuses two neighbours in a list that read as one number with a decimal comma. */
export function refuseDecimalComma(whole: { span: Span }, fraction: { span: Span }, text: string): void {
  if (text.slice(whole.span.end, fraction.span.start) !== ",") return;
  const before = /(?<![\p{L}\d._])\d+$/u.exec(text.slice(Math.max(0, whole.span.end - 40), whole.span.end))?.[0];
  const after = /^\d+(?:e[+-]?\d+)?(?![\d.])/i.exec(text.slice(fraction.span.start, fraction.span.end))?.[0];
  if (!before || !after) return;
  const span = { start: whole.span.end - before.length, end: fraction.span.start + after.length };
  refuse("decimal-comma", "a decimal number takes a point, not a comma", span, `write \`${before}.${after}\``);
}

function refuseStray(tokens: readonly Token[], index: number): never {
  const { text, span } = tokens[index];
  const before = tokens[index - 1];
  if (text === '"') refuse("unclosed-string", "this title has no closing quote", span, 'end it with `"`');
  if (text === "'" && before?.span.end === span.start && (before.kind === "name" || before.text === ")")) {
    let order = 1;
    while (tokens[index + order].text === "'") order++;
    const derivative = `d(${before.kind === "name" ? before.text : "e"}, t${order > 1 ? `, ${order}` : ""})`;
    const marked = spanning(before, tokens[index + order - 1]);
    refuse("prime", "a prime does not name its axis", marked, `write \`${derivative}\`, with your axis for \`t\``);
  }
  const point = `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = /[\p{C}\p{M}\ufffd]/u.test(text) ? `the character ${point}` : `\`${text}\``;
  const help = STRAY_HELP.find(([pattern]) => pattern.test(text))?.[1];
  refuse("unexpected-character", `${shown} has no meaning here`, span, help);
}

const FUNCTION_NAME = /^(exp|log|ln|sqrt|abs|sign|a?(sin|cos|tan)|(sin|cos|tan|sec)h|erfc?)$/i;

/** Refuses two operands side by side: `2x`, `2(x + 1)`, `sin x`, `Sin[x]` or `sin²(x)`. */
export function refuseJuxtaposition(left: Node, right: Node, text: string): never {
  const span = spanning(left, right);
  const [first, second] = [excerpt(text, left.span), excerpt(text, right.span)];
  const inside = second.replace(/^[([](.*)[)\]]$/, "$1");
  const head = left.kind === "power" ? left.base : left;
  if (head.kind === "name" && (FUNCTION_NAME.test(head.name) || (head === left && second.startsWith("[")))) {
    const name = FUNCTION_NAME.test(head.name) ? head.name.toLowerCase() : head.name;
    const power = left.kind === "power" ? first.slice(excerpt(text, head.span).length) : "";
    const product = FUNCTION_NAME.test(name) ? "" : `, or \`${first} * ${second}\` for a product`;
    const help = `write \`${name}(${inside})${power}\`${product}`;
    refuse("call-brackets", "a function takes its argument in round brackets, right after its name", span, help);
  }
  if (left.kind === "number" && right.kind === "number") {
    const help = "write one number with no spaces and one point, or put an operator between the two";
    refuse("missing-operator", "two numbers stand side by side", span, help);
  }
  const help = otherReading(left, second, text);
  refuse(
    "missing-operator",
    "an operator is missing here",
    span,
    help ?? `for a product, write \`${first} * ${second}\``,
  );
}

/** What two neighbours are likelier to be than a product. */
function otherReading({ kind, span }: Node, second: string, text: string): string | undefined {
  const [before, after] = [text.slice(Math.max(0, span.start - 8), span.start), text.slice(span.end, span.end + 3)];
  if (/^(if|for|where)$/i.test(second)) {
    return "a condition may end with a test such as `when a > 1`; in an expression, write `if(test, p, q)`";
  }
  if (/\bD(_\w+)?\^$/.test(before)) {
    return `a fractional derivative is written \`caputo(${second}, t, a)\`; for a product, put \`*\` between them`;
  }
  if (kind === "number" && /^d[+-]?\d/i.test(after)) return "write the exponent with `e`, as in `1e-3`";
  return undefined;
}
