// Builds dist from src. With --quick, leaves out the type declarations and the bytecode.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { buildPage } from "./build-page.mjs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const installed = Object.keys(manifest.dependencies);
const inputs = {};

/** Keys the cache of compiled solvers. */
function digestOfSources() {
  const digest = createHash("sha256").update(JSON.stringify([manifest.version, manifest.dependencies]));
  const sources = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  for (const path of sources.sort()) digest.update(path).update(readFileSync(join("src", path)));
  return digest.digest("hex");
}

const define = { COMPILER_DIGEST: JSON.stringify(digestOfSources()) };

async function bundle(options) {
  const shared = { outdir: "dist", bundle: true, platform: "node", target: "node20", external: installed };
  const { metafile } = await build({ ...shared, define, metafile: true, logLevel: "warning", ...options });
  Object.assign(inputs, metafile.inputs);
}

/** CommonJS starts sooner than ES modules do, and V8 can keep its bytecode. */
const commonJs = {
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  define: { ...define, "import.meta.url": "moduleUrl" },
  banner: { js: `"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;` },
};

/** The command line is one file. The large packages that only some outputs need stay out of it, in dist/vendor. */
async function bundleCommands() {
  const vendored = new Map();
  const vendor = {
    name: "vendor",
    setup: (builder) =>
      builder.onResolve({ filter: /^[@a-z]/ }, ({ path, kind, importer }) => {
        const stays = isBuiltin(path) || path === "commander" || installed.some((name) => path.startsWith(name));
        if (stays || kind === "entry-point" || !importer.startsWith(resolve("src"))) return undefined;
        const name = `vendor/${path.replace(/\W+/g, "-").replace(/^-/, "")}`;
        vendored.set(name, path);
        return { path: `./${name}.cjs`, external: true };
      }),
  };
  await bundle({
    ...commonJs,
    entryPoints: { commands: "src/cli/main.ts" },
    plugins: [vendor],
    minifyWhitespace: true,
  });
  // For quickRequire: no import(), and only ASCII. esbuild escapes all but regular expressions.
  const code = readFileSync("dist/commands.cjs", "utf8")
    .replace(/\bimport\("/g, 'importModule("')
    .replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  writeFileSync("dist/commands.cjs", code);
  await bundle({ ...commonJs, entryPoints: Object.fromEntries(vendored), minify: true });
  await bundle({ ...commonJs, entryPoints: { cli: "src/cli/launch.ts" } });
  chmodSync("dist/cli.cjs", 0o755);
}

/** Runs the common commands once, so that a user's first run finds their bytecode. */
function makeBytecode() {
  const env = { ...process.env, FRACC_CACHE_DIR: "dist/bytecode" };
  const input = readFileSync("dsl/classics/subdiffusion.frac");
  // After `build`, the solve is a cached one, whose bytecode is small and quick to load.
  for (const args of [["build"], ["solve", "--set", "a=0.5"], ["check"]]) {
    execFileSync(process.execPath, ["dist/cli.cjs", ...args, "-"], { env, input });
  }
}

rmSync("dist", { recursive: true, force: true });
await bundle({
  entryPoints: { index: "src/index.ts", runtime: "src/runtime/index.ts", "sweep-worker": "src/cli/sweep/worker.ts" },
  format: "esm",
  splitting: true,
});
await bundleCommands();
await buildPage("dist", { inputs });
if (!process.argv.includes("--quick")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], { stdio: "inherit" });
  makeBytecode();
}
