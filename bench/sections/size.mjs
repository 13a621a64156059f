import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { built } from "../models.mjs";
import { rounded, table, target } from "../support.mjs";

export function size({ folder }) {
  const { code } = transformSync(readFileSync(built("memory", folder), "utf8"), { minify: true, format: "esm" });
  const [minified, zipped] = [Buffer.byteLength(code) / 1000, gzipSync(code).length / 1000];
  return table(
    ["Standalone solver", "Minified", "Target", "With gzip"],
    [["memory", `${rounded(minified)} kB`, target("120 kB", minified < 120), `${rounded(zipped)} kB`]],
  );
}
