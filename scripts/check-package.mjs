// Installs fracc as a user would, from a packed file and from a git URL, and uses it in an empty folder.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** E(1/2, -1). */
const RELAXED = 0.427583576155807;
const TSC = resolve("node_modules/typescript/bin/tsc");
const scratch = mkdtempSync(join(tmpdir(), "fracc-package-"));

function runIn(cwd, env = {}) {
  const options = { cwd, env: { ...process.env, FRACC_CACHE_DIR: join(scratch, "cache"), ...env }, encoding: "utf8" };
  return (command, ...args) => {
    const { status, stdout } = spawnSync(command, args, { ...options, stdio: ["ignore", "pipe", "inherit"] });
    assert.equal(status, 0, `${command} ${args.join(" ")} failed:\n${stdout}`);
    return stdout;
  };
}

function tryOut(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  const run = runIn(folder);
  const fracc = (...args) => run("npx", "--no", "fracc", ...args);
  writeFileSync(join(folder, "package.json"), `{ "type": "module" }`);
  run("npm", "install", "--no-audit", "--no-fund", "--loglevel=error", source);

  fracc("examples", "relaxation", "-o", "model.frac");
  const { values } = JSON.parse(fracc("solve", "model.frac", "--at", "t=1", "--json", "-o", "page.html"));
  assert.match(readFileSync(join(folder, "page.html"), "utf8"), /type="range"/);
  const { rows } = JSON.parse(fracc("sweep", "model.frac", "--vary", "a=0.5", "--at", "t=1", "--json"));

  fracc("build", "model.frac", "-o", "solver.ts");
  fracc("build", "model.frac", "--standalone", "-o", "alone.ts");
  const program = `
    import { compile, type Solver } from "fracc";
    import * as alone from "./alone.js";
    import { solve } from "./solver.js";
    const compiled: Solver = await compile(${JSON.stringify(readFileSync(join(folder, "model.frac"), "utf8"))});
    const solutions = [solve({ a: 0.5 }), alone.solve(), compiled.solve()];
    console.log(JSON.stringify(solutions.map((solution) => solution.at({ t: 1 }).y)));`;
  writeFileSync(join(folder, "main.ts"), program);
  run(process.execPath, TSC, "--strict", "--module", "nodenext", "--target", "es2022", "main.ts");

  const answers = [values[0].y, rows[0].values[0].y, ...JSON.parse(run(process.execPath, "main.js"))];
  assert.equal(answers.length, 5);
  for (const answer of answers) assert.ok(Math.abs(answer - RELAXED) < 1e-9, `${name} gives ${answer}`);
  console.log(`installed from ${name}: the commands, a built solver and compile() work`);
  return join(folder, "node_modules", "fracc");
}

try {
  const packed = runIn(".")("npm", "pack", "--loglevel=error", "--pack-destination", scratch).trim().split("\n").at(-1);
  const installed = tryOut("pack", join(scratch, packed));
  runIn(".", { FRACC_PACKAGE: installed })("npx", "--no", "vitest", "run", "test/docs.test.ts");
  console.log("the examples in the docs run on the packed package");

  // A copy, since the working tree may be ahead of its last commit or have no repository.
  const repository = join(scratch, "repository");
  cpSync(".", repository, {
    recursive: true,
    filter: (path) => ![".git", "node_modules", "dist"].includes(basename(path)),
  });
  const git = (...args) =>
    runIn(repository)("git", "-c", "user.name=check", "-c", "user.email=check@example.invalid", ...args);
  git("init", "--quiet");
  git("add", "--all");
  git("commit", "--quiet", "--message", "Copy the tree");
  tryOut("git", `git+${pathToFileURL(repository)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
