// The benchmarks: npm run bench [-- SECTION... --no-textbook --write]. docs/performance.md describes them.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, type } from "node:os";
import { join } from "node:path";
import { findPython } from "./python.mjs";
import { growth } from "./sections/growth.mjs";
import { kernels } from "./sections/kernels.mjs";
import { scalar } from "./sections/scalar.mjs";
import { size } from "./sections/size.mjs";
import { startup } from "./sections/startup.mjs";
import { sweep } from "./sections/sweep.mjs";
import { workloads } from "./sections/workloads.mjs";
import { CLI, inBench } from "./support.mjs";

const SECTIONS = { workloads, kernels, growth, startup, sweep, size, scalar };
const FLAGS = ["--write", "--no-textbook"];
const PAGE = inBench("../docs/performance.md");

function stop(message) {
  console.error(message);
  process.exit(2);
}

function writeSection(name, text) {
  const page = readFileSync(PAGE, "utf8");
  const marked = new RegExp(`(?<=<!-- bench: ${name} -->)[^]*?(?=<!-- end -->)`);
  if (!marked.test(page)) throw new Error(`docs/performance.md has no markers for ${name}.`);
  writeFileSync(
    PAGE,
    page.replace(marked, () => `\n\n${text}\n\n`),
  );
}

const args = process.argv.slice(2);
const stray = args.find((arg) => !FLAGS.includes(arg) && !Object.hasOwn(SECTIONS, arg));
if (stray)
  stop(`Unknown argument ${stray}. Sections: ${Object.keys(SECTIONS).join(", ")}. Flags: ${FLAGS.join(", ")}.`);
if (!existsSync(CLI)) stop("fracc is not built. Run `npm run build`.");
const named = args.filter((arg) => !FLAGS.includes(arg));
const writes = args.includes("--write");

const { python, missing } = findPython();
if (missing && writes) stop(missing);
const hardware = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${type()}`;
const machine = `Measured on ${hardware}, with Node ${process.versions.node}${python ? `, ${python.versions}` : ""}.`;
console.log(machine);
if (writes) writeSection("machine", machine);

const folder = mkdtempSync(join(tmpdir(), "fracc-bench-"));
for (const name of named.length > 0 ? named : Object.keys(SECTIONS)) {
  console.log(`\n## ${name}\n`);
  try {
    const text = await SECTIONS[name]({ folder, python, skipsTextbook: args.includes("--no-textbook") });
    console.log(text);
    if (writes) writeSection(name, text);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
rmSync(folder, { recursive: true, force: true });
if (missing) console.error(`\n${missing}`);
