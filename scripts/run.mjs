// Runs a TypeScript script that imports from src: node scripts/run.mjs SCRIPT [ARGUMENTS]
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { buildSync } from "esbuild";

const [script, ...rest] = process.argv.slice(2);
// Inside the project, so that the bundle finds the packages and the package's own files.
const outfile = `.scripts/${process.pid}.mjs`;
buildSync({
  entryPoints: [script],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  sourcemap: "inline",
});
const { status } = spawnSync(process.execPath, ["--enable-source-maps", outfile, ...rest], { stdio: "inherit" });
rmSync(outfile);
process.exitCode = status ?? 1;
