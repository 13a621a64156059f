import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "fracc/runtime": fileURLToPath(new URL("src/runtime/index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts", "generated/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    // Loading and warming up the compiler again for each file would take longer than the tests.
    isolate: false,
  },
});
