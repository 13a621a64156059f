// Compiles kernels/ to WebAssembly and writes the bytes into the runtime. With --check, fails if they are stale.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { main as compile } from "assemblyscript/asc";

const root = fileURLToPath(new URL("..", import.meta.url));
const target = new URL("../src/runtime/kernels/binary.ts", import.meta.url);
// Constants go after the 128 kB that the matrix product packs into.
const options = "-O3 --enable simd --runtime stub --noAssert --initialMemory 4 --memoryBase 131072".split(" ");

let binary;
const { error, stderr } = await compile(["kernels/index.ts", "--baseDir", root, "-o", "kernels.wasm", ...options], {
  writeFile: (_name, contents) => void (binary = Buffer.from(contents)),
});
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}

const text = `// Written by scripts/build-kernels.mjs from kernels/. Do not edit.

/** The WebAssembly SIMD kernels, in base64. */
export const kernelBinary: string =
  "${binary.toString("base64")}";
`;

if (!process.argv.includes("--check")) {
  writeFileSync(target, text);
  console.log(`The kernels take ${binary.length} bytes.`);
} else if (readFileSync(target, "utf8") !== text) {
  console.error("The compiled kernels are stale. Run `node scripts/build-kernels.mjs`.");
  process.exit(1);
}
