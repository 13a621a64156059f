import { expect, test, vi } from "vitest";
import { solutionFile } from "../../src/report/write.js";
import { fileText, given, solved } from "./solved.js";

const system = given(
  { x: [0, 1, 1], t: [0, 0.2, 2] },
  { u: (x, t) => x / 4 + t, v: (x, t) => (x - t) * 1e-30 },
  { u: (x, t) => (x + t === 0 ? NaN : t) },
);

// Both formats are stored by users. A change to either expectation breaks their programs.
test("the CSV format", async () => {
  expect(await fileText(".csv", { ...system, at: [{ x: 0 }, { x: 1, t: 0 }] })).toBe(`x,t,u,v,u.exact,u.error
0,0,0,0,,
0,0.1,0.1,${-0.1 * 1e-30},0.1,0
0,0.2,0.2,${-0.2 * 1e-30},0.2,0
1,0,0.25,1e-30,0,0.25
`);
});

test("the JSON format", async () => {
  const { solution } = given({ x: [0, Infinity], t: [0, 1] }, { u: () => 0.1 + 0.2 }, { u: (x) => 0.5 / x });
  const guard = { code: "few-conditions", message: "one is missing", line: 3 };
  const text = await fileText(".json", {
    text: 'model "A"\n',
    translation: { title: "A", scheme: "auto", diagnostics: [{ ...guard, severity: "warning", column: 1 }] },
    solution: {
      ...solution,
      parameters: { a: 0.5 },
      warnings: [guard, { code: "slow", message: "it is slow", help: "wait" }],
      estimate: 1e-9,
      reached: true,
      scheme: "scheme {}",
    },
    at: [
      { x: 0, t: 1 },
      { x: 1, t: 1 },
    ],
    error: { max: 2, rms: 1, size: 5 },
  });
  expect(text).toBe(String.raw`{
  "format": 1,
  "title": "A",
  "model": "model \"A\"\n",
  "scheme": "auto",
  "chosen": "scheme {}",
  "parameters": {"a":0.5},
  "axes": [{"name":"x","lo":0,"hi":null},{"name":"t","lo":0,"hi":1}],
  "unknowns": ["u"],
  "error": {"max":2,"rms":1},
  "estimate": 1e-9,
  "reached": true,
  "warnings": [{"code":"few-conditions","message":"one is missing","line":3},{"code":"slow","message":"it is slow","help":"wait"}],
  "columns": ["x","t","u","u.exact","u.error"],
  "rows": [
    [0,1,0.30000000000000004,null,null],
    [1,1,0.30000000000000004,0.5,0.19999999999999996]
  ]
}
`);
});

test("a solved model gives the same doubles in both, whatever its names", async () => {
  const answer = solved(`
    domain constructor in [0, 1], t in [0, 1]
    unknown __proto__(constructor, t)
    equation caputo(__proto__, t, 0.5) = d(__proto__, constructor, 2) + f
    exact __proto__ = t * constructor^2
    derive f
    at t = 0: __proto__ = 0
    at constructor = 0, 1: __proto__ = exact
    scheme {
      constructor: differences(n = 80)
      t: l1(n = 70)
    }`);
  const { columns, rows } = JSON.parse(await fileText(".json", answer));
  const [head, ...lines] = (await fileText(".csv", answer)).trimEnd().split("\n");
  expect(head.split(",")).toEqual(columns);
  expect(columns).toEqual(["constructor", "t", "__proto__", "__proto__.exact", "__proto__.error"]);
  expect(lines).toEqual(rows.map((row) => row.join()));
  expect(rows).toHaveLength(81 * 71);
  // Both methods are exact for this solution.
  expect(Math.max(...rows.map(([x, t, u]) => Math.abs(u - t * x * x)))).toBeLessThan(1e-11);
});

test("a grid larger than a block is sampled in parts, on demand, and keeps its order", async () => {
  const many = Object.fromEntries(Array.from({ length: 64 }, (_, k) => [`u${k}`, k ? () => 0 : (x, t) => x + 2 * t]));
  const answer = given({ x: [0, 1, 1], t: [0, 2 ** 14, 2 ** 14] }, many);
  const sample = vi.spyOn(answer.solution, "sample");
  const chunks = (await solutionFile(".csv", answer))[Symbol.iterator]();
  chunks.next();
  const first = chunks.next().value;
  expect(sample).toHaveBeenCalledTimes(1);
  const rows = [first, ...chunks].join("").trimEnd().split("\n");
  expect(sample).toHaveBeenCalledTimes(4);
  const expected = [0, 1].flatMap((x) => Array.from({ length: 2 ** 14 + 1 }, (_, t) => `${x},${t},${x + 2 * t}`));
  expect(rows.map((row) => row.split(",", 3).join())).toEqual(expected);
});
