import { requireExpected, timeModel } from "../models.mjs";
import { duration, rounded, table, target } from "../support.mjs";

const NAMES = ["memory", "toeplitz", "cube", "newton", "accuracy"];

function baseline(python, name, style, runs) {
  const { seconds, value } = python.run("baselines.py", [name, style, String(runs)]);
  requireExpected(name, `The ${style} baseline`, value);
  return seconds;
}

export function workloads({ folder, python, skipsTextbook }) {
  const gains = [];
  const rows = NAMES.map((name) => {
    const { seconds, first } = timeModel(name, folder);
    const ours = [name, duration(seconds), duration(first)];
    if (!python) return ours;
    const expert = baseline(python, name, "expert", Math.max(5, Math.ceil(3 / baseline(python, name, "expert", 1))));
    const textbook = name === "accuracy" || skipsTextbook ? undefined : baseline(python, name, "textbook", 1);
    gains.push(expert / seconds);
    const against = (time) => (time ? [duration(time), rounded(time / seconds)] : ["-", "-"]);
    return [...ours, ...against(textbook), ...against(expert), target("1", expert >= seconds)];
  });
  const header = ["Workload", "fracc", "First call"];
  if (!python) return table(header, rows);
  const mean = gains.reduce((product, gain) => product * gain) ** (1 / gains.length);
  return table(
    [...header, "`textbook`", "Speed-up", "`expert`", "Speed-up", "Target"],
    [...rows, ["geometric mean", ...Array(5).fill(""), rounded(mean), target("2", mean >= 2)]],
  );
}
