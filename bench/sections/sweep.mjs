import { CLI, duration, inBench, median, processTime, rounded, table, target } from "../support.mjs";

const CASES = 64;

export function sweep({ folder }) {
  const orders = Array.from({ length: CASES }, (_, k) => (k + 2) / 100);
  const call = [CLI, "sweep", inBench("memory.frac"), "--at", "x=0.5,t=1"];
  const time = (values, jobs) => processTime([...call, "--vary", `alpha=${values}`, "--jobs", `${jobs}`], folder);
  // Fills the cache.
  time([0.5], 1);
  const rounds = Array.from({ length: 3 }, () => [time(orders, 1), time(orders, 2)]);
  const [one, two] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
  return table(
    ["Sweep", "One worker", "Two workers", "Speed-up", "Target"],
    [[`memory, ${CASES} orders`, duration(one), duration(two), rounded(one / two), target("1.7", one >= 1.7 * two)]],
  );
}
