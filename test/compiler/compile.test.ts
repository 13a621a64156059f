import { describe, expect, it } from "vitest";
import * as fracc from "../../src/index.js";
import { FOUR_FIFTHS, HALF, RELAXATION, ROD } from "../cli/models.js";

const { compile, InputError, ModelError, SolveError } = fracc;

it("exports little", () => {
  expect(Object.keys(fracc).sort()).toEqual(["InputError", "ModelError", "SolveError", "compile"]);
});

it("rejects with the diagnostics", async () => {
  const error = await compile(RELAXATION.replace("-y", "-z")).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ModelError);
  expect(error.diagnostics).toMatchObject([{ severity: "error", code: "unknown-name", line: 5, column: 29 }]);
});

describe("a solver", async () => {
  const solver = await compile(RELAXATION);

  it("keeps each solution apart from later ones", () => {
    const [first, second] = [solver.solve(), solver.solve({ a: 0.8 })];
    expect(first.at({ t: 1 }).y).toBeCloseTo(HALF, 5);
    expect(second.at({ t: 1 }).y).toBeCloseTo(FOUR_FIFTHS, 5);
  });

  it.each([
    [{ b: 1 }, "unknown-parameter"],
    [{ a: 2 }, "parameter-out-of-range"],
    [{ a: NaN }, "invalid-parameter"],
    [{ a: "0.5" }, "invalid-parameter"],
    [{ N: 0 }, "invalid-option"],
  ])("refuses %o", (parameters, code) => {
    expect(() => solver.solve(parameters)).toThrow(expect.objectContaining({ code, constructor: InputError }));
  });

  it.each([
    [{ t: 1.01 }, "outside-domain"],
    [{ t: NaN }, "outside-domain"],
    [{}, "missing-axis"],
    [{ t: 1, x: 0 }, "unknown-axis"],
  ])("has no value at %o", (point, code) => {
    expect(() => solver.solve().at(point)).toThrow(expect.objectContaining({ code }));
  });

  it("does not take a point for a grid", () => {
    expect(() => solver.solve().sample({ t: 0.5 })).toThrow(/a list for t/);
  });

  it("reports progress, stops when aborted and then runs again", () => {
    const controller = new AbortController();
    const seen = [];
    const progress = (fraction) => seen.push(fraction) && fraction > 0.3 && controller.abort();
    expect(() => solver.solve({ N: 4000 }, { progress, signal: controller.signal })).toThrow(SolveError);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBeLessThan(0.4);
    expect(solver.solve().at({ t: 1 }).y).toBeCloseTo(HALF, 5);
  });
});

it("counts the conditions again for the parameters that it is given", async () => {
  const solver = await compile(ROD.replace(" in (0, 1)", ""));
  expect(() => solver.solve({ a: 1.5 })).toThrow(expect.objectContaining({ code: "missing-condition", line: 4 }));
});
