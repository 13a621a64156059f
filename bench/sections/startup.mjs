import { join } from "node:path";
import { CLI, duration, inBench, median, processTime, rounded, table, target } from "../support.mjs";

const ROUNDS = 15;

export function startup({ folder }) {
  const model = inBench("accuracy.frac");
  const warm = join(folder, "warm");
  const cases = [
    ["`node -e 0`", () => processTime(["-e", "0"], warm)],
    ["`fracc solve`, cached", () => processTime([CLI, "solve", model], warm), 2.5],
    [
      "`fracc solve`, a new `--set`",
      (k) => processTime([CLI, "solve", model, "--set", `alpha=${0.3 + k / 100}`], warm),
      2.5,
    ],
    ["`fracc solve`, empty cache", (k) => processTime([CLI, "solve", model], join(folder, `cold-${k}`)), 12],
    ["`fracc check`, empty cache", (k) => processTime([CLI, "check", model], join(folder, `unchecked-${k}`)), 4],
  ];
  processTime([CLI, "solve", model], warm);
  // In turns, so that a change in the machine's load touches all alike.
  const rounds = Array.from({ length: ROUNDS }, (_, k) => cases.map(([, run]) => run(k)));
  const times = cases.map((_, index) => median(rounds.map((round) => round[index])));
  const rows = cases.map(([label, , limit], index) => {
    const ratio = times[index] / times[0];
    return [label, duration(times[index]), rounded(ratio), limit && target(`${limit}`, ratio <= limit)];
  });
  return table(["Whole process", "Time", "Ratio", "Target"], rows);
}
