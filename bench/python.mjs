import { spawnSync } from "node:child_process";
import { inBench, output } from "./support.mjs";

// Left to itself, OpenBLAS picks the best kernels for the processor.
const threads = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
const env = { ...process.env, ...threads, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
const VERSIONS = `import numpy, scipy; print(f"NumPy {numpy.__version__}, SciPy {scipy.__version__}")`;

/** The first Python that has NumPy and SciPy, or what to tell the user if none has. */
export function findPython() {
  const commands = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "/usr/bin/python3", "python"];
  for (const command of commands) {
    const { status, stdout } = spawnSync(command, ["-c", VERSIONS], { env, encoding: "utf8" });
    if (status !== 0) continue;
    const run = (script, args, input) => JSON.parse(output(command, [inBench(script), ...args], { env, input }));
    return { python: { versions: stdout.trim(), run } };
  }
  return {
    missing:
      `No baseline was run: NumPy and SciPy were not found (tried ${commands.join(", ")}).\n` +
      "Install them (`pip install numpy scipy`), or set PYTHON to an interpreter that has them.",
  };
}
