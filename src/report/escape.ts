/** Text on one line: control characters would break a row, drive a terminal or make XML ill-formed. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]+/gu, " ");
}

/** For the content and the quoted attributes of HTML and SVG. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A field as in RFC 4180. An apostrophe keeps a spreadsheet from running the text as a formula. */
export function escapeCsv(text: string): string {
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[",;\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|~&$]/g, "\\$&");
}

/** From α to ω, in Unicode's order. */
const GREEK = (
  "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon " +
  "varphi chi psi omega"
).split(" ");

const LATEX_TEXT = new Map<string, string>([
  ...[..."#$%&_{}"].map((character) => [character, `\\${character}`] as const),
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  // At the start of a row, these two would be read as arguments of the rule or line break before it.
  ["[", "{[}"],
  ["*", "{*}"],
  // pdfLaTeX has no Greek letters in text.
  ...GREEK.map((name, k) => [String.fromCharCode(0x3b1 + k), name === "o" ? "$o$" : `$\\${name}$`] as const),
  ...[..."ΓΔΘΛΞΠΣΥΦΨΩ"].map((capital) => {
    const name = GREEK[capital.charCodeAt(0) - 0x391].replace(/^var/, "");
    return [capital, `$\\${name[0].toUpperCase()}${name.slice(1)}$`] as const;
  }),
]);

export function escapeLatex(text: string): string {
  return [...oneLine(text)].map((character) => LATEX_TEXT.get(character) ?? character).join("");
}
