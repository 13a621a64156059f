// Times the kernels against NumPy and one thread of OpenBLAS. Run `node bench/kernels.mjs`.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const random = (count) => Float64Array.from({ length: count }, () => 2 * Math.random() - 1);
const dense = (rows, columns, data = random(rows * columns)) => ({ kind: "dense", rows, columns, data });

/** Each makes its data and returns what is timed. kernels.py has a twin of the same name. */
const setups = {
  gemm({ heap, kernels, reserve }, m, n, k) {
    const [a, b, c] = [reserve(m * k), reserve(k * n), reserve(m * n)];
    heap().set(random(m * k), a);
    heap().set(random(k * n), b);
    return () => kernels().gemm(m, n, k, 1, a, k, b, n, 0, c, n);
  },
  lu({ DenseLu }, n) {
    const [lu, data, right, x] = [new DenseLu(n), random(n * n), random(n), new Float64Array(n)];
    return () => {
      x.set(right);
      lu.factor(data);
      lu.solve(x);
    };
  },
  batch_lu({ BatchLu }, count, n) {
    const [lu, matrices, weights] = [new BatchLu(count, n), [random(n * n), random(n * n)], random(2 * count)];
    const [right, x] = [random(count * n), new Float64Array(count * n)];
    return () => {
      x.set(right);
      lu.factorCombinations(matrices, weights);
      lu.solve(x);
    };
  },
  tridiagonal({ BandedLu }, n) {
    const [lu, right, x] = [new BandedLu(n, 1, 1), random(n), new Float64Array(n)];
    lu.factor(new Float64Array(3 * n).map((_, k) => (k % 3 === 1 ? 2.5 : -1)));
    return () => {
      x.set(right);
      lu.solve(x);
    };
  },
  banded_lu({ BandedLu }, n, width) {
    const [lu, right, x] = [new BandedLu(n, width, width), random(n), new Float64Array(n)];
    const bands = random(n * (2 * width + 1)).map(
      (value, k) => value + (k % (2 * width + 1) === width ? 4 * width : 0),
    );
    return () => {
      x.set(right);
      lu.factor(bands);
      lu.solve(x);
    };
  },
  eigensystem({ realEigensystem }, n) {
    const entry = (_, k) => (Math.min(Math.floor(k / n), k % n) + 1) * Math.sqrt((k % n) + 1);
    const matrix = dense(n, n, new Float64Array(n * n).map(entry));
    return () => realEigensystem(matrix);
  },
  least_squares({ leastSquares, withWorkspace }, m, n) {
    const matrix = dense(m, n);
    return () => withWorkspace(() => leastSquares(matrix));
  },
  fft({ RealFft }, n) {
    const [fft, x, spectrum] = [new RealFft(n), random(n), new Float64Array(n + 2)];
    return () => {
      fft.forward(x, spectrum);
      fft.inverse(spectrum, x);
    };
  },
  exp({ vectorExp }, n) {
    const [x, y] = [random(n), new Float64Array(n)];
    return () => vectorExp(x, y);
  },
};

const cases = [
  ["gemm", [16, 16, 16]],
  ["gemm", [64, 64, 64]],
  ["gemm", [8, 513, 40]],
  ["gemm", [40, 513, 8]],
  ["gemm", [1, 4096, 30]],
  ["gemm", [1000, 1000, 1000]],
  ["lu", [20]],
  ["lu", [200]],
  ["lu", [1000]],
  ["batch_lu", [361, 20]],
  ["tridiagonal", [513]],
  ["banded_lu", [4096, 2]],
  ["banded_lu", [4096, 64]],
  ["eigensystem", [16]],
  ["eigensystem", [256]],
  ["least_squares", [800, 600]],
  ["fft", [4096]],
  ["fft", [65536]],
  ["exp", [4096]],
];

async function loadRuntime() {
  const linear = ["lu", "batch-lu", "banded-lu", "eigen", "qr", "fft", "vector"].map((name) => `linear/${name}`);
  const contents = ["kernels/workspace", ...linear].map((path) => `export * from "./${path}.js";`).join("\n");
  const resolveDir = fileURLToPath(new URL("../src/runtime", import.meta.url));
  const { outputFiles } = await build({ stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}

/** The best of many rounds, in seconds. A long call counts processor time, since other work will interrupt it. */
function bestTime(run) {
  let best = Infinity;
  const start = performance.now();
  for (let rounds = 0, repeats = 1; rounds < 3 || performance.now() - start < 250; rounds++) {
    const usage = process.cpuUsage();
    const before = performance.now();
    for (let i = 0; i < repeats; i++) run();
    const elapsed = performance.now() - before;
    const { user, system } = process.cpuUsage(usage);
    best = Math.min(
      best,
      (elapsed > 20 && repeats === 1 ? Math.min(elapsed, (user + system) / 1000) : elapsed) / repeats,
    );
    if (elapsed < 0.2) repeats *= 2;
  }
  return best / 1000;
}

function baselineTimes() {
  // Left to itself, OpenBLAS picks the best kernels for the processor.
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const python = ["/usr/bin/python3", "python3"].find(
    (command) => spawnSync(command, ["-c", "import numpy"], { env }).status === 0,
  );
  if (!python) return [];
  const script = fileURLToPath(new URL("kernels.py", import.meta.url));
  const { status, stdout, stderr } = spawnSync(python, [script], { env, input: JSON.stringify(cases) });
  if (status !== 0) throw new Error(`The baseline failed:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Times are in seconds, and the ratio is ours over the baseline. Without NumPy, those two are null. */
export async function benchKernels() {
  const runtime = await loadRuntime();
  const baselines = baselineTimes();
  return cases.map(([name, size], i) => {
    const ours = runtime.withWorkspace(() => bestTime(setups[name](runtime, ...size)));
    const baseline = baselines[i] ?? null;
    return {
      kernel: name.replace("_", " "),
      size: size.join(" x "),
      ours,
      baseline,
      ratio: baseline && ours / baseline,
    };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const rounded = (value) => value && Number(value.toPrecision(3));
  console.table(
    (await benchKernels()).map(({ kernel, size, ours, baseline, ratio }) => ({
      kernel,
      size,
      "ours (µs)": rounded(1e6 * ours),
      "baseline (µs)": baseline && rounded(1e6 * baseline),
      "time ratio": rounded(ratio),
    })),
  );
}
