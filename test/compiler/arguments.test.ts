import { expect, it } from "vitest";
import { compile, InputError } from "../../src/index.js";
import { RELAXATION } from "../cli/models.js";

it.each([undefined, "auto"])("a solver refuses arguments that it would ignore, under scheme %s", async (scheme) => {
  const { solve } = await compile(RELAXATION, { scheme });
  for (const given of [0.9, [0.9], new Map([["a", 0.9]])]) expect(() => solve(given)).toThrow(InputError);
  expect(() => solve({}, 1e-3)).toThrow(InputError);
  expect(() => solve({}, { tol: 1e-3 })).toThrow("tol is not a run option");
  expect(() => solve({}, { resolution: { T: 4 } })).toThrow("T is not an axis");
});

it("compile refuses options that it would ignore", async () => {
  for (const options of ["auto", { tolerance: 1e-3 }])
    await expect(compile(RELAXATION, options)).rejects.toThrow(/scheme/);
});
