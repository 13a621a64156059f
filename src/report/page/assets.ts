import { readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { packagePath } from "../../compiler/package-root.js";

/** Set by the build. */
declare const COMPILER_DIGEST: string | undefined;

/** What every page holds, whatever its model. */
export interface Assets {
  readonly script: string;
  readonly worker: string;
  readonly style: string;
  /** The licences of the libraries in the other three. */
  readonly notices: string;
}

/** From the build; when running from source, bundled on the spot. */
export async function pageAssets(): Promise<Assets> {
  if (typeof COMPILER_DIGEST !== "undefined") {
    return JSON.parse(await readFile(packagePath("dist", "page.json"), "utf8")) as Assets;
  }
  const builder: { bundlePage(): Promise<Assets> } = await import(
    pathToFileURL(packagePath("scripts", "build-page.mjs")).href
  );
  return builder.bundlePage();
}
