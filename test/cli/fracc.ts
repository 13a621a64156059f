import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist", "cli.cjs");

/** A folder in which to run the built command line, with a cache of its own. It goes when the file's tests end. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "fracc-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, contents) => (writeFileSync(path(name), contents), name);
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  const options = (env) => ({ cwd: folder, env: { ...process.env, FRACC_CACHE_DIR: path(".cache"), ...env } });

  const run = (args, { input = "", env = {} } = {}) => {
    const words = typeof args === "string" ? args.split(" ") : args;
    return spawnSync(process.execPath, [CLI, ...words], { ...options(env), input, encoding: "utf8" });
  };
  const json = (args, more) => {
    const { stdout, status } = run(typeof args === "string" ? `${args} --json` : [...args, "--json"], more);
    return { ...JSON.parse(stdout), status };
  };
  const start = (args, env = {}) => spawn(process.execPath, [CLI, ...args.split(" ")], options(env));
  return { folder, path, write, run, json, start };
}
