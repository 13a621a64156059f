import { expect, test } from "vitest";
import { axisMatrices } from "../../src/compiler/matrices/axis-matrices.js";
import { readModel } from "../../src/model/read.js";
import { defaultsOf, worked } from "./support.js";

test.each(["legendre", "chebyshev", "chebyshev_u", "jacobi(1, 0.3)"])(
  "the printed general entry gives the solver's matrix on %s",
  (basis) => {
    const model = readModel(`
      param a = 1 / sqrt(7)
      domain x in [1, 3]
      unknown u(x)
      equation caputo(u, x, 1 + a) + rl(u, x, a) + rl_integral(u, x, 2 * a) = 1
      at x = 1, 3: u = 0
      scheme { x: tau(${basis}, n = 4) }`);
    const found = axisMatrices(model, defaultsOf(model), { exact: true }).matrices.filter(({ formula }) => formula);
    expect(found).toHaveLength(3);
    for (const { rows, formula } of found) {
      const term = worked(formula.term, undefined, "a = 1 / sqrt(7), i = 2, j = 1, k = 2");
      rows.forEach((row, i) =>
        row.forEach((entry, j) => {
          let sum = 0;
          for (let k = formula.from; k <= i; k++) sum += term({ i, j, k });
          expect(sum).toBeCloseTo(entry, 9);
        }),
      );
    }
  },
);
