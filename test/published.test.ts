import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { PAGE, renderPage } from "../scripts/published/page.js";
import { measurer, readParts } from "../scripts/published/rows.js";

const parts = readParts();
const measure = measurer();

describe.each(parts.flatMap(({ papers }) => papers))("$title", ({ rows }) => {
  test.each(rows)("$case", (row) => {
    const { measured, bound } = measure(row);
    expect(measured).toBeLessThanOrEqual(bound);
  });
});

test("the page lists every row", () => {
  // The layout is the formatter's, and fracc's own figures may differ in the last digits between machines.
  const content = (page) =>
    page
      .split("\n")
      .filter((line) => !/^\| -/.test(line))
      .map((line) => (line.startsWith("|") ? line.split("|").toSpliced(3, 1).join("|") : line))
      .map((line) => line.replace(/[\s\\*_]/g, ""));
  const fresh = renderPage(parts, () => ({ measured: 0, holds: true }));
  expect(content(readFileSync(PAGE, "utf8"))).toEqual(content(fresh));
});
