// Bundles src into dist. The bundle carries a digest of its sources, which keys the cache of compiled solvers.
import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const digest = createHash("sha256");
const sources = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
for (const path of sources.sort()) digest.update(path).update(readFileSync(join("src", path)));

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: { index: "src/index.ts", runtime: "src/runtime/index.ts", cli: "src/cli/main.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  define: { COMPILER_DIGEST: JSON.stringify(digest.digest("hex")) },
});
chmodSync("dist/cli.js", 0o755);
