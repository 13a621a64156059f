import type { BandMatrix, Matrix } from "../../linear/matrix-types.js";
import type { Jacobian } from "../../system/jacobian.js";
import type { Storage } from "../assemble.js";
import { offsetsOf, rowNumbers, slotLayout } from "../layout.js";

/** Whether the system is one step, of one time, on a grid: each term is a fixed band times a number for each row. */
export function isGridStep({ shapes, blocks }: Jacobian): boolean {
  return (
    shapes.every((shape) => shape.length === 2 && shape[1] === 1) &&
    blocks.every(
      ({ tests, terms }) =>
        !tests[0] &&
        terms.every(
          ({ matrices: [space, time], pointwise }) => space.kind === "band" && time.kind === "dense" && !pointwise,
        ),
    )
  );
}

/** Assembles such a system again and again, from a list of where each entry goes. */
export function refiller(jacobian: Jacobian, { data, rows, columns }: Storage): () => void {
  const offsets = offsetsOf(jacobian);
  const parts = jacobian.blocks.flatMap((block) => {
    const own = rowNumbers(slotLayout(jacobian, block));
    return block.terms.map(({ unknown, coefficient, matrices }) => {
      const [{ width, starts, data: weights }, time] = matrices as [BandMatrix, Matrix];
      // A zero may lie outside the band, so it is added to the diagonal.
      const places = Int32Array.from(weights, (weight, at) => {
        const p = Math.floor(at / width);
        return rows[own[p]] + columns[weight === 0 ? own[p] : offsets[unknown] + starts[p] + (at % width)];
      });
      return { places, weights, coefficient, lead: time.data };
    });
  });
  return () => {
    for (const { places, weights, coefficient, lead } of parts) {
      if (lead[0] !== 0) scatter(data, places, weights, coefficient, lead[0]);
    }
  };
}

function scatter(
  data: Float64Array,
  places: Int32Array,
  weights: Float64Array,
  coefficient: Float64Array,
  scale: number,
): void {
  const count = coefficient.length;
  const width = weights.length / count;
  if (width === 1) {
    for (let p = 0; p < count; p++) data[places[p]] += scale * coefficient[p] * weights[p];
    return;
  }
  for (let p = 0, at = 0; p < count; p++) {
    const factor = scale * coefficient[p];
    for (const end = at + width; at < end; at++) data[places[at]] += factor * weights[at];
  }
}
