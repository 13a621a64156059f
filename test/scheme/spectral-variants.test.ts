import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/compiler/package-root.js";
import { compile } from "../../src/index.js";
import { errorOf } from "../../src/verify/error.js";

// Published cases that no parameter or `expect` line of the gallery reaches.
const gallery = (name) => readFileSync(packagePath("dsl", `${name}.frac`), "utf8");
const even = (count) => Float64Array.from({ length: count }, (_, k) => k / (count - 1));

function edited(name, from, to) {
  const text = gallery(name);
  expect(text).toMatch(from);
  return text.replaceAll(from, to);
}

test.each([
  ["slab-parabolic-profile", 1e-5],
  ["slab-power-profile", 1e-9],
  ["slab-singular-source", 1.8e-3],
])("%s along the diagonal", async (name, bound) => {
  const solution = (await compile(gallery(`bioheat/${name}`))).solve();
  for (const s of even(11)) expect(errorOf(solution, { x: [s], t: [s] }).max).toBeLessThan(bound);
});

test("Rayleigh-Stokes with boundary fluxes and a constant order", async () => {
  const solver = await compile(edited("rayleigh-stokes/variable-order-neumann", /let g = .*/g, "let g = 0.7"));
  const grid = { x: even(11), y: even(11), t: even(11) };
  expect(errorOf(solver.solve({ N: 8 }), grid).max).toBeLessThan(2.5e-8);
  expect(errorOf(solver.solve({ N: 10 }), grid).max).toBeLessThan(2.4e-11);
});

test.each([
  ["parabola", /caputo\(/g, "rl(", [{ a: 2, N: 8 }, 2e-12], [{ a: 1.5, N: 8 }, 1e-11]],
  ["riemann-liouville", /rl\(/g, "caputo(", [{ N: 5 }, 1e-9], [{ N: 10 }, 1e-12]],
  ["zero-data", /caputo\(/g, "rl(", [{ N: 6 }, 1e-9], [{ N: 9 }, 1e-12]],
])("final-value-%s with the other derivative", async (name, from, to, ...cases) => {
  const solver = await compile(edited(`telegraph/final-value-${name}`, from, to));
  for (const [parameters, bound] of cases) {
    expect(errorOf(solver.solve(parameters), { x: even(101), t: even(101) }).max).toBeLessThan(bound);
  }
});
