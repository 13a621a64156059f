// Times a built solver in a process of its own: node time-solver.mjs MODULE JSON. Prints one JSON object.
import { pathToFileURL } from "node:url";
import { median } from "./support.mjs";

const { solve } = await import(pathToFileURL(process.argv[2]));
const { unknown, point, options, seconds, runs, errorGrid } = JSON.parse(process.argv[3]);

function timed() {
  const start = performance.now();
  const solution = solve({}, options);
  const value = solution.at(Object.fromEntries(solution.axes.map(({ name }, axis) => [name, point[axis]])))[unknown];
  return { elapsed: (performance.now() - start) / 1000, value, solution };
}

function firstCall() {
  const idle = process.memoryUsage.rss();
  const { elapsed, value, solution } = timed();
  const peak = 1024 * process.resourceUsage().maxRSS;
  const result = { first: elapsed, value, peak, added: peak - idle };
  if (!errorGrid) return result;
  const [exact, found] = [solution.exact(errorGrid)[unknown], solution.sample(errorGrid)[unknown]];
  return { ...result, error: exact.reduce((most, known, i) => Math.max(most, Math.abs(known - found[i])), 0) };
}

const result = firstCall();
const times = [];
for (let total = 0; times.length < runs || total < seconds; total += times.at(-1)) times.push(timed().elapsed);
console.log(JSON.stringify({ ...result, seconds: median(times) }));
