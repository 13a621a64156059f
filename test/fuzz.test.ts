import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { compile, ModelError, SolveError } from "../src/index.js";

const GALLERY = readdirSync("dsl", { recursive: true })
  .filter((name) => name.endsWith(".frac"))
  .sort()
  .map((name) => readFileSync(`dsl/${name}`, "utf8").replace(/#.*/g, ""));

const TOKEN = /\d+\.?\d*(?:e-?\d+)?|\w+|\n|\S/g;
const NUMBERS = "0 1 2 3 -1 0.5 1.5 2.5 1e-300 1e300 inf".split(" ");
const FAMILIES = [
  "caputo rl rl_integral riesz caputo_fabrizio atangana_baleanu d",
  "exp log sqrt abs sign sin tan gamma erf",
  "+ - * / ^",
  "u x t u_x u_t u_xx",
  "collocation tau galerkin least_squares",
  "legendre chebyshev laguerre",
  "differences spline l1 crank_nicolson alikhanov trapezoid bdf2",
].map((words) => words.split(" "));
const STRAYS = ["", "(", ")", ",", "=", "\n", "{", "}", "exact", "at", '"', "²", "\0"];

/** Most changes keep the syntax, so that they reach the later stages. */
function mutated(text, [place, kind, pick]) {
  const choose = (list) => list[pick % list.length];
  const kinOf = (token) => (/^\d/.test(token) ? NUMBERS : FAMILIES.find((family) => family.includes(token)));
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => kind < 2 || kinOf(token));
  const { 0: token, index } = tokens[place % tokens.length];
  const replacement = kind === 0 ? choose(STRAYS) : kind === 1 ? choose(tokens)[0] : choose(kinOf(token));
  return text.slice(0, index) + replacement + text.slice(index + token.length);
}

async function outcomeOf(text) {
  try {
    const deadline = performance.now() + 200;
    const signal = {
      get aborted() {
        return performance.now() > deadline;
      },
    };
    const solution = (await compile(text)).solve({}, { signal });
    const ends = Object.entries(solution.grid).map(([axis, points]) => [axis, [points[0], points.at(-1)]]);
    for (const values of Object.values(solution.sample(Object.fromEntries(ends))))
      expect(values.every(Number.isFinite)).toBe(true);
    return "answer";
  } catch (error) {
    if (!(error instanceof ModelError || error instanceof SolveError))
      throw new Error(`${error}\n${text}`, { cause: error });
    expect(error.message).toMatch(/\w/);
    expect(error.message).not.toMatch(/\[object|\$atom|\$operand/);
    return error.name;
  }
}

it("a mutated model gives an answer or a diagnostic", async () => {
  const seen = new Set();
  const change = fc.noBias(fc.tuple(fc.nat(10_000), fc.nat(7), fc.nat(10_000)));
  const property = fc.asyncProperty(
    fc.constantFrom(...GALLERY),
    fc.array(change, { minLength: 1, maxLength: 2 }),
    async (text, changes) => void seen.add(await outcomeOf(changes.reduce(mutated, text))),
  );
  const { FUZZ_SEED = 1, FUZZ_RUNS = 250 } = process.env;
  await fc.assert(property, { seed: Number(FUZZ_SEED), numRuns: Number(FUZZ_RUNS), endOnFailure: true });
  expect([...seen]).toEqual(expect.arrayContaining(["answer", "ModelError"]));
}, 600_000);
