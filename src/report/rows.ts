import type { Solution } from "../runtime/index.js";
import { coordinateIn, type Place, withExact } from "./solved.js";

/** How many values are held at once, and how many rows make a chunk of text. */
const BLOCK_VALUES = 2 ** 20;
const CHUNK_ROWS = 4096;

/** No name in a model holds a full stop, so these never clash. */
export function columnNames(solution: Solution): string[] {
  const compared = withExact(solution).flatMap((name) => [`${name}.exact`, `${name}.error`]);
  return [...solution.axes.map(({ name }) => name), ...solution.unknowns, ...compared];
}

/**
 * A row for each point, the last axis fastest, as fields joined by commas, a few thousand rows at a time.
 * Each number has the fewest digits that read back as the same double. `missing` stands for one that is not finite.
 */
export function* rowChunks(solution: Solution, at: readonly Place[], missing: string): Generator<string[]> {
  const names = solution.axes.map(({ name }) => name);
  const compared = withExact(solution);
  const most = Math.ceil(BLOCK_VALUES / (solution.unknowns.length + 2 * compared.length));
  for (const place of at.length > 0 ? at : [{}]) {
    const whole = names.map((name) => {
      const fixed = coordinateIn(place, name);
      return fixed === undefined ? solution.grid[name] : Float64Array.of(fixed);
    });
    for (const block of blocksOf(whole, most)) {
      const grid = Object.fromEntries(names.map((name, k) => [name, block[k]]));
      const [values, exact] = [solution.sample(grid), solution.exact?.(grid)];
      const columns = solution.unknowns.map((name) => values[name]);
      for (const name of compared) {
        const known = exact![name]!;
        const error = values[name].map((value, k) => Math.abs(value - known[k]));
        columns.push(known, error);
      }
      yield* blockRows(block, columns, missing);
    }
  }
}

/** Splits a grid into grids of at most `most` points that keep the order of its rows. */
function* blocksOf([first, ...rest]: readonly Float64Array[], most: number): Generator<Float64Array[]> {
  const inner = rest.reduce((size, { length }) => size * length, 1);
  const step = Math.max(1, Math.floor(most / inner));
  for (let start = 0; start < first.length; start += step) {
    const part = first.subarray(start, start + step);
    for (const tail of inner > most ? blocksOf(rest, most) : [rest]) yield [part, ...tail];
  }
}

function* blockRows(block: readonly Float64Array[], columns: Float64Array[], missing: string): Generator<string[]> {
  const last = Array.from(block[block.length - 1], String);
  const prefixes = block
    .slice(0, -1)
    .reduce((heads, axis) => heads.flatMap((head) => Array.from(axis, (value) => `${head}${value},`)), [""]);
  let rows: string[] = [];
  let index = 0;
  for (const prefix of prefixes) {
    for (const coordinate of last) {
      let row = prefix + coordinate;
      for (const column of columns) row += `,${Number.isFinite(column[index]) ? column[index] : missing}`;
      index++;
      if (rows.push(row) < CHUNK_ROWS) continue;
      yield rows;
      rows = [];
    }
  }
  if (rows.length > 0) yield rows;
}
