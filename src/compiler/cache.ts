import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Translation } from "./translate.js";

/** Set by the build. */
declare const COMPILER_DIGEST: string | undefined;

function digestOf(...parts: string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

/** Compiled solvers on disk, by content and compiler. A cache that is damaged or cannot be written only costs time. */
export class SolverCache {
  constructor(
    private readonly folder: string,
    private readonly compiler: string,
  ) {}

  read(text: string, scheme = ""): Translation | undefined {
    const key = digestOf(this.compiler, scheme, text);
    try {
      const [checksum, body] = readFileSync(join(this.folder, key), "utf8").split("\n");
      return checksum === digestOf(key, body) ? (JSON.parse(body) as Translation) : undefined;
    } catch {
      return undefined;
    }
  }

  write(text: string, scheme: string | undefined, translation: Translation): void {
    const key = digestOf(this.compiler, scheme ?? "", text);
    const body = JSON.stringify(translation);
    // A rename is atomic, so a concurrent run reads a whole entry or none.
    const draft = join(this.folder, `${randomUUID()}.draft`);
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      try {
        writeFileSync(draft, `${digestOf(key, body)}\n${body}`);
        renameSync(draft, join(this.folder, key));
      } finally {
        rmSync(draft, { force: true });
      }
    } catch {
      return;
    }
  }
}

/** The user's cache. There is none when running from source, where nothing identifies the compiler. */
export function userCache(): SolverCache | undefined {
  if (typeof COMPILER_DIGEST === "undefined") return undefined;
  const { FRACC_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return new SolverCache(
    FRACC_CACHE_DIR || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "fracc"),
    COMPILER_DIGEST,
  );
}
