import { loadSolver } from "../../src/compiler/load.js";
import { translate } from "../../src/compiler/translate.js";
import { solutionFile } from "../../src/report/write.js";
import { solution } from "../../src/runtime/solution.js";
import { errorOf } from "../../src/verify/error.js";

export function solved(text, { parameters = {}, at = [] } = {}) {
  const translation = translate(text);
  const solution = loadSolver(translation.script)(parameters);
  return { text, translation, solution, at, error: errorOf(solution) };
}

/**
 * A solution that is given by formulas, so that a test knows every value. Each axis is `[lo, hi]`, or
 * `[lo, hi, cells]` for a grid.
 */
export function given(axes, unknowns, exact = undefined) {
  const tabulate = (formula, grid) => {
    const values = new Float64Array(grid.reduce((size, { length }) => size * length, 1));
    let next = 0;
    const fill = (point) => {
      if (point.length === grid.length) values[next++] = formula(...point);
      else for (const value of grid[point.length]) fill([...point, value]);
    };
    fill([]);
    return values;
  };
  const discrete = {
    axes: Object.entries(axes).map(([name, [lo, hi, cells]]) => ({
      name,
      lo,
      hi,
      nodes: Float64Array.from({ length: (cells ?? 0) + 1 }, (_, k) => (k ? lo + ((hi - lo) * k) / cells : lo)),
      outputAtNodes: cells !== undefined,
    })),
    sample: (grid) => Object.values(unknowns).map((formula) => tabulate(formula, grid)),
  };
  const known = (grid) => Object.fromEntries(Object.entries(exact).map(([name, f]) => [name, tabulate(f, grid)]));
  return {
    text: "",
    translation: { scheme: "given", diagnostics: [], time: "t" },
    solution: solution(discrete, {
      unknowns: Object.keys(unknowns),
      parameters: {},
      warnings: [],
      exact: exact && known,
    }),
  };
}

export async function fileText(ending, answer) {
  return [...(await solutionFile(ending, answer))].join("");
}
