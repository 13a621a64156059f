// Bundles what every HTML page holds, and gathers the licences of the packages that are bundled into dist.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** KaTeX offers twenty fonts in three formats. Our formulas use these, and every browser reads WOFF2. */
const USED_FONT = /KaTeX_(Main-Regular|Main-Italic|Math-Italic|Size\d-Regular)\.woff2/;

const fewerFonts = {
  name: "fewer-fonts",
  setup: (builder) =>
    builder.onLoad({ filter: /katex\.css$/ }, ({ path }) => ({
      loader: "css",
      contents: readFileSync(path, "utf8").replace(/@font-face\s*\{[^}]*\}/g, (face) => {
        const [font] = USED_FONT.exec(face) ?? [];
        return font ? face.replace(/src:[^;}]*/, `src: url(fonts/${font}) format("woff2")`) : "";
      }),
    })),
};

async function bundle() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["main.ts", "worker.ts", "style.css"].map((name) => `src/report/page/browser/${name}`),
    outdir: "page",
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    legalComments: "none",
    loader: { ".woff2": "dataurl" },
    plugins: [fewerFonts],
    metafile: true,
    write: false,
  });
  const [script, worker, style] = ["main.js", "worker.js", "style.css"].map(
    (name) => outputFiles.find(({ path }) => path.endsWith(name)).text,
  );
  if (/<!--|<\/script/i.test(script)) throw new Error("The page's script would end its own element.");
  const inputs = Object.values(metafile.outputs)
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);
  return { assets: { script, worker, style, notices: noticesFor(inputs) }, inputs };
}

/** The licence of each package that one of these files belongs to. */
function noticesFor(paths) {
  const folders = new Set(paths.flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].map((relative) => {
    const folder = resolve(root, relative);
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(join(folder, file), "utf8") : `${license} licence, by ${author?.name ?? author}`;
    return `${name} ${version}\n\n${text.trim()}\n`;
  });
  return notices.sort().join(`\n${"-".repeat(40)}\n\n`);
}

export async function bundlePage() {
  return (await bundle()).assets;
}

/** `metafile` lists the inputs of the other bundles. */
export async function buildPage(outdir, metafile) {
  const { assets, inputs } = await bundle();
  writeFileSync(join(outdir, "page.json"), JSON.stringify(assets));
  writeFileSync(join(outdir, "THIRD-PARTY-NOTICES.txt"), noticesFor([...inputs, ...Object.keys(metafile.inputs)]));
}
