import { refuse } from "./diagnostic.js";
import { tokenise, type Token } from "./lexer.js";
import { checkLimit } from "./limits.js";
import { joinLines } from "./lines.js";
import { refuseMistake } from "./mistakes.js";
import { excerpt } from "./suggest.js";
import type { Word } from "./syntax.js";

/** The parser's place among the tokens. */
export class Cursor {
  readonly tokens: readonly Token[];
  index = 0;

  constructor(readonly text: string) {
    checkLimit("file-size", text.length);
    this.tokens = joinLines(tokenise(text));
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.index + ahead, this.tokens.length - 1))];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.index++;
    return token;
  }

  /** Whether the token is this symbol, or this keyword in any case. */
  sees(spelling: string, ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === "symbol" ? text === spelling : kind === "name" && text.toLowerCase() === spelling;
  }

  /** Whether `name =` comes next. */
  seesBinding(ahead = 0): boolean {
    return this.peek(ahead).kind === "name" && this.sees("=", ahead + 1);
  }

  get atLineEnd(): boolean {
    return this.peek().kind === "break" || this.peek().kind === "end" || this.sees(";");
  }

  /** Whether this symbol comes before the line ends. */
  lineHas(spelling: string): boolean {
    for (let ahead = 0; !["break", "end"].includes(this.peek(ahead).kind) && !this.sees(";", ahead); ahead++) {
      if (this.sees(spelling, ahead)) return true;
    }
    return false;
  }

  accept(spelling: string): boolean {
    const seen = this.sees(spelling);
    if (seen) this.index++;
    return seen;
  }

  expect(spelling: string, help?: string): Token {
    return this.sees(spelling) ? this.next() : this.fail(`\`${spelling}\``, help);
  }

  word(what: string, help?: string): Word {
    if (this.peek().kind !== "name") this.fail(what, help);
    const { text, span } = this.next();
    if (text === "at") refuse("reserved-name", "`at` is reserved, so it cannot be a name", span, "choose another name");
    return { name: text, span };
  }

  /** One or more items with commas between them. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(",")) checkLimit("list-length", items.push(item()), this.peek(-1).span);
    return items;
  }

  fail(expected: string, help?: string): never {
    refuseMistake(this.tokens, this.index, this.text);
    const { kind, span } = this.peek();
    if (kind === "break" || kind === "end") {
      const { end } = this.peek(-1).span;
      refuse("syntax", `expected ${expected}, but the line ends`, { start: end, end }, help);
    }
    refuse("syntax", `expected ${expected}, but found \`${excerpt(this.text, span)}\``, span, help);
  }
}
