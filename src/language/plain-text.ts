/** What word processors, PDF files and keyboards put in place of the plain sign. */
const LOOK_ALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u0085\u2028\u2029]/, "\n"],
  [/\u2062/, "*"],
  [/[\p{Cf}\p{Variation_Selector}]/u, ""],
  [/\s/, " "],
  [/[\u2010-\u2015\u2212\ufe63]/, "-"],
  [/[×·⋅∙•∗✕⨯]/, "*"],
  [/[÷∕⁄]/, "/"],
  [/ˆ/, "^"],
  [/[“”„‟«»]/, '"'],
  [/[‘’‚′ʹʼ´]/, "'"],
  [/″/, "''"],
  [/[≤⩽≦]/, "<="],
  [/[≥⩾≧]/, ">="],
  [/≠/, "!="],
  [/∈/, " in "],
];

/** Mathematical italics, full-width forms, ligatures and the micro sign. */
const STYLED = /[\u{1d400}-\u{1d7ff}\uff01-\uff5e\ufb00-\ufb06ℎℯµ]/u;

function plainForm(character: string): string {
  if (STYLED.test(character)) return character.normalize("NFKC");
  return LOOK_ALIKES.find(([pattern]) => pattern.test(character))?.[1] ?? character;
}

export interface PlainText {
  readonly plain: string;
  /** For each unit of `plain`, where its character starts in the original text, and where it ends. */
  readonly starts: readonly number[];
  readonly ends: readonly number[];
}

/** The text with pasted signs made plain and invisible characters left out. */
export function plainText(text: string): PlainText {
  const starts: number[] = [];
  const ends: number[] = [];
  let plain = "";
  let offset = 0;
  for (const character of text) {
    const form = character < "\u0080" ? character : plainForm(character);
    for (let unit = 0; unit < form.length; unit++) {
      starts.push(offset);
      ends.push(offset + character.length);
    }
    plain += form;
    offset += character.length;
  }
  return { plain, starts, ends };
}

/** The spelling under which a name is known, however it was typed. */
export function plainName(name: string): string {
  const plain = plainText(name).plain.normalize("NFC");
  return plain === "π" ? "pi" : plain === "∞" ? "inf" : plain;
}
