import type { Span } from "./diagnostic.js";
import { plainName, plainText } from "./plain-text.js";

export interface Token {
  /** `break` ends a statement. The parser reports a `stray` character when it gets there. */
  readonly kind: "number" | "superscript" | "name" | "string" | "symbol" | "stray" | "break" | "end";
  /** In plain spelling. */
  readonly text: string;
  readonly span: Span;
}

const PATTERNS: readonly (readonly [Token["kind"] | "blank", RegExp])[] = [
  ["blank", /[ \t\f\v]+|#[^\r\n]*/y],
  ["break", /\r\n|[\r\n]/y],
  ["number", /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y],
  ["name", /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*|∞/uy],
  ["superscript", /[⁺⁻]?[⁰¹²³⁴-⁹]+/y],
  ["stray", /\/\/|&&|\|\||\.[*/^]|~=|<>|=[<>]/y],
  ["symbol", /\*\*|\+\/?-|[<>=!]=|[-+*/^()[\]{},;:=<>±]/y],
  ["string", /"(?:\\"|[^"\r\n])*"/y],
  ["stray", /[^]/uy],
];

/** A title may hold quotes of another kind than its own. */
const STRAIGHT_STRING = /"(?:\\"|[^"\r\n])*"/y;

const SYNONYMS = new Map([
  ["**", "^"],
  ["+/-", "±"],
]);

/** Every token of the text, with a `break` at each end of a line, and `end` last. */
export function tokenise(text: string): Token[] {
  const { plain, starts, ends } = plainText(text);
  const tokens: Token[] = [];
  for (let index = 0; index < plain.length;) {
    const start = starts[index];
    const straight = matchAt(STRAIGHT_STRING, text, start);
    if (straight) {
      const span = { start, end: start + straight.length };
      tokens.push({ kind: "string", text: spelling("string", straight, straight), span });
      while (starts[index] < span.end) index++;
      continue;
    }
    for (const [kind, pattern] of PATTERNS) {
      const found = matchAt(pattern, plain, index);
      if (!found) continue;
      index += found.length;
      const span = { start, end: ends[index - 1] };
      if (kind !== "blank") tokens.push({ kind, text: spelling(kind, found, text.slice(start, span.end)), span });
      break;
    }
  }
  tokens.push({ kind: "end", text: "", span: { start: text.length, end: text.length } });
  return tokens;
}

function matchAt(pattern: RegExp, text: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[0];
}

function spelling(kind: Token["kind"], plain: string, original: string): string {
  switch (kind) {
    case "name":
      return plainName(plain);
    case "superscript":
      return plain.normalize("NFKC").replace("\u2212", "-");
    case "string":
      return original
        .slice(1, -1)
        .replaceAll('\\"', '"')
        .replace(/[\s\p{Cc}]/gu, " ")
        .normalize("NFC");
    default:
      return SYNONYMS.get(plain) ?? plain;
  }
}
