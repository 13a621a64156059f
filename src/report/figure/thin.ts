const BUCKETS = 600;

/** A curve with few points that looks the same: each narrow strip of x keeps its ends and its extremes. */
export function decimate(x: ArrayLike<number>, y: ArrayLike<number>): { x: number[]; y: number[] } {
  if (x.length <= 4 * BUCKETS) return { x: Array.from(x), y: Array.from(y) };
  const width = (x[x.length - 1] - x[0]) / BUCKETS;
  const kept: number[] = [];
  for (let first = 0, next = 1; first < x.length; first = next++) {
    let [lowest, highest] = [first, first];
    for (; next < x.length && x[next] - x[first] < width; next++) {
      if (y[next] < y[lowest]) lowest = next;
      if (y[next] > y[highest]) highest = next;
    }
    kept.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), next - 1]));
  }
  return { x: kept.map((k) => x[k]), y: kept.map((k) => y[k]) };
}

/** About `count` of the values: evenly spread, and denser at the start, where solutions behave like a power. */
export function thinned(values: ArrayLike<number>, count: number): number[] {
  const last = values.length - 1;
  const stride = Math.ceil(last / count);
  const kept: number[] = [];
  for (let k = 0; k < last; k += Math.min(stride, Math.ceil((k + 1) / 2))) kept.push(values[k]);
  return [...kept, values[last]];
}
