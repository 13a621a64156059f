import { elementaryKernels } from "../kernels/modules.js";
import { copyIn, copyOut } from "../kernels/transfer.js";
import { scratch } from "../kernels/workspace.js";

/** Long vectors go through in pieces that stay in the cache. */
const PIECE = 2048;

/** exp of each entry, to about one unit in the last place. In place unless a target is given. */
export function vectorExp(source: Float64Array, target = source): void {
  mapEntries(elementaryKernels().exp, source, target);
}

export function vectorExpm1(source: Float64Array, target = source): void {
  mapEntries(elementaryKernels().expm1, source, target);
}

export function vectorLog(source: Float64Array, target = source): void {
  mapEntries(elementaryKernels().log, source, target);
}

function mapEntries(
  kernel: (count: number, x: number, y: number) => void,
  source: Float64Array,
  target: Float64Array,
): void {
  const x = scratch(PIECE);
  for (let offset = 0; offset < source.length; offset += PIECE) {
    const count = Math.min(PIECE, source.length - offset);
    copyIn(source, x, count, offset);
    kernel(count, x, x);
    copyOut(x, target, count, offset);
  }
}
