/** Source text: a line, or lines in order. Nothing stands for no line. */
export type Lines = string | undefined | false | readonly Lines[];

const WIDTH = 120;

export function flatten(lines: Lines): string[] {
  if (typeof lines === "string") return lines.split("\n");
  return lines ? lines.flatMap(flatten) : [];
}

export function indented(lines: Lines): string[] {
  return flatten(lines).map((line) => line && `  ${line}`);
}

export function block(head: string, body: Lines, tail = "}"): string[] {
  return [`${head} {`, ...indented(body), tail];
}

/** Groups of lines with a blank line between those that are not empty. */
export function paragraphs(...groups: Lines[]): string[] {
  return groups
    .map(flatten)
    .filter((group) => group.length > 0)
    .flatMap((group, index) => (index > 0 ? ["", ...group] : group));
}

/** The user's text as a comment. No line break of any kind can lead out of it. */
export function comment(text: string): string[] {
  return text.split(/\r\n|[\r\n\u2028\u2029]/).map((line) => `// ${line.replace(/@(?=ts-)/g, "@ ")}`.trimEnd());
}

/** Breaks lines that would pass the margin, after their outermost operator or comma. */
export function wrapped(lines: Lines, margin = 0): string[] {
  return flatten(lines).flatMap((line) => {
    const pieces: string[] = [];
    const indent = /^ */.exec(line)![0];
    const isComment = line.startsWith("//", indent.length);
    let rest = line;
    while (rest.length + margin > WIDTH) {
      const cut = isComment ? rest.lastIndexOf(" ", WIDTH - margin) : breakPoint(rest, WIDTH - margin);
      if (cut <= indent.length + 12) break;
      pieces.push(rest.slice(0, cut));
      rest = `${indent}${isComment ? "//     " : "  "}${rest.slice(cut + 1)}`;
    }
    return [...pieces, rest];
  });
}

function breakPoint(line: string, width: number): number {
  let best = { place: -1, cost: Infinity };
  let depth = 0;
  // Strings and templates are passed over whole.
  for (const { 0: token, index } of line.matchAll(
    /"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`|[([{]|[)\]}]|, | (?:[-+*/?:]|&&|\|\||=>) /g,
  )) {
    const place = index + token.length - 1;
    if (place > width && best.place > 0) break;
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (token.endsWith(" ") && place > width / 3) {
      const cost = 2 * depth + (/[*/]/.test(token) ? 1 : 0);
      if (cost <= best.cost) best = { place, cost };
    }
  }
  return best.place;
}
