import { timeModel } from "../models.mjs";
import { duration, median, table } from "../support.mjs";

/** The mean over orders from 0.1 to 2 and arguments from -100 to 1, with a new order at every call. */
function mittagLefflerTime(mittagLeffler) {
  const count = 20 * 102;
  const times = Array.from({ length: 15 }, () => {
    const start = performance.now();
    let sum = 0;
    for (let z = -100; z <= 1; z++)
      for (let tenths = 1; tenths <= 20; tenths++) sum += mittagLeffler(tenths / 10, 1, z);
    if (!Number.isFinite(sum)) throw new Error("A value of the Mittag-Leffler function is not finite.");
    return (performance.now() - start) / 1000 / count;
  });
  return median(times);
}

export async function scalar({ folder }) {
  const { mittagLeffler } = await import("../../dist/runtime.js");
  const t = Array.from({ length: 1001 }, (_, k) => k / 1000).concat(
    Array.from({ length: 300 }, (_, k) => 10 ** (-k / 10)),
  );
  const { seconds, error } = timeModel("relaxation", folder, { errorGrid: { t }, seconds: 1 });
  if (!(error <= 1e-13)) throw new Error(`Relaxation under auto has an error of ${error}, and 1e-13 is expected.`);
  return table(
    ["Task", "Time"],
    [
      ["A million steps of `l1` on scalar relaxation", duration(timeModel("million-steps", folder).seconds)],
      [`Scalar relaxation under \`auto\` to 1e-13 (largest error ${error.toExponential(0)})`, duration(seconds)],
      ["One value of the Mittag-Leffler function", duration(mittagLefflerTime(mittagLeffler))],
    ],
  );
}
