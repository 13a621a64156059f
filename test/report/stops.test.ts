import { expect, test } from "vitest";
import { stopsOf } from "../../src/report/page/browser/stops.js";

const range = (text) => {
  const [lo, hi] = text.slice(1, -1).split(",").map(Number);
  return { lo, hi, openLo: text[0] === "(", openHi: text.at(-1) === ")" };
};

test.each([
  ["(0, 1)", 0.5, 0.01, 0.99],
  ["(0, 1]", 1 / 3, 0.01, 1],
  ["[0, 3.14159]", 1, 0, 3.14159],
  ["(0, Infinity)", 1e-6, 5e-8, 4e-6],
  ["[0, Infinity)", 0, 0, 4],
  ["(-Infinity, -1]", -2, -5, -1],
  ["(-Infinity, Infinity)", 3, -12, 12],
  ["[2, 2]", 2, 2, 2],
])("%s with the value %d runs from %d to %d", (text, value, first, last) => {
  const stops = stopsOf(range(text), value, false);
  expect([stops[0], stops.at(-1)]).toEqual([first, last]);
  expect(stops).toContain(value);
});

test("a count takes whole numbers", () => {
  expect(stopsOf(range("(2, 6]"), 4, true)).toEqual([3, 4, 5, 6]);
});

test("a range of many decades gives each the same room", () => {
  const stops = stopsOf(range("[1e-6, 100]"), 1, false);
  expect(stops[(stops.length - 1) / 2]).toBe(0.01);
});
