import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { LIMITS } from "../src/language/limits.js";

const source = readdirSync("src", { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => readFileSync(`src/${name}`, "utf8"))
  .join("\n");
const documented = [...readFileSync("docs/diagnostics.md", "utf8").matchAll(/^\| (`.*?`) +\|/gm)].flatMap((row) =>
  row[1].match(/[a-z-]+/g),
);

it("documents every code that is raised", () => {
  const raised = [...source.matchAll(/(?:\b(?:refuse|InputError|SolveError)\(\s*|\bcode: )"([a-z-]+)"/g)].map(
    (match) => match[1],
  );
  expect(raised.length).toBeGreaterThan(100);
  expect([...new Set(raised)].filter((code) => !documented.includes(code))).toEqual([]);
});

it("documents no code that is gone", () => {
  const composed = [
    ...Object.keys(LIMITS).map((limit) => `${limit}-limit`),
    "missing-domain",
    "missing-unknown",
    "missing-equation",
  ];
  expect(documented.filter((code) => !source.includes(`"${code}"`)).sort()).toEqual(composed.sort());
});
