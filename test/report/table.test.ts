import { expect, test } from "vitest";
import { formatTable, tableWriter } from "../../src/report/table.js";

const columns = [
  { title: "n" },
  { title: "max_error", format: { scientific: 2 } },
  { title: "order", format: { fixed: 2 } },
  { title: "note", align: "left" },
];
const rows = [
  [8, 0.1 + 0.2, undefined, "first"],
  [16, 1.23456e-11, 1.987, ""],
];

test("text is aligned", () => {
  expect(formatTable(columns, rows, "text")).toBe(
    " n  max_error  order  note\n 8    3.00e-1         first\n16   1.23e-11   1.99\n",
  );
});

test("Markdown has a rule that carries the alignment", () => {
  expect(formatTable(columns, rows, "markdown").split("\n")).toEqual([
    "|   n | max\\_error | order | note  |",
    "| --: | ---------: | ----: | :---- |",
    "|   8 |    3.00e-1 |       | first |",
    "|  16 |   1.23e-11 |  1.99 |       |",
    "",
  ]);
});

test("CSV keeps every digit", () => {
  expect(formatTable(columns, rows, "csv")).toBe(
    "n,max_error,order,note\n8,0.30000000000000004,,first\n16,1.23456e-11,1.987,\n",
  );
});

test("LaTeX uses booktabs and powers of ten", () => {
  expect(formatTable(columns, rows, "latex").replace(/ +/g, " ")).toBe(String.raw`\begin{tabular}{rrrl}
 \toprule
 n & max\_error & order & note \\
 \midrule
 $8$ & $3.00 \times 10^{-1}$ & & first \\
 $16$ & $1.23 \times 10^{-11}$ & $1.99$ & \\
 \bottomrule
\end{tabular}
`);
});

test.each([
  ["csv", "=1+1", "'=1+1"],
  ["csv", " @a", "' @a"],
  ["csv", -1, "-1"],
  ["csv", NaN, ""],
  ["csv", 'a, "b"\nc', '"a, ""b""\nc"'],
  ["text", "a\n\u001b[31mb", "a [31mb"],
  ["markdown", "a|b <i> [c](d)\n*e*", String.raw`| a\|b \<i\> \[c\](d) \*e\* |`],
  ["latex", "[5%] & \\input{a_b}", String.raw`  {[}5\%] \& \textbackslash{}input\{a\_b\} \\`],
  ["latex", "αΦω", String.raw`  $\alpha$$\Phi$$\omega$ \\`],
])("in %s, %j stays what it is", (style, cell, expected) => {
  expect(tableWriter([{ title: "" }], style).row([cell])).toBe(`${expected}\n`);
});
