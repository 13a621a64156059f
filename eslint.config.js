import js from "@eslint/js";
import tseslint from "typescript-eslint";

const stages = ["runtime", "language", "symbolic", "model", "scheme", "emit", "compiler", "verify", "report", "cli"];

/** A stage imports only from the stages before it. The runtime also imports no package and nothing of Node. */
const stageOrder = stages.slice(0, -1).map((stage, index) => ({
  files: [`src/${stage}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: `^(\\.\\./)+(${stages.slice(index + 1).join("|")})/`, message: "Import from earlier stages only." },
          ...(stage === "runtime" ? [{ regex: "^[^.]", message: "The runtime stands alone." }] : []),
        ],
      },
    ],
  },
}));

export default tseslint.config(
  { ignores: ["dist", ".scripts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { "no-undef": "off" } },
  ...stageOrder,
  {
    files: ["src/runtime/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["findLast", "findLastIndex", "toReversed", "toSorted", "toSpliced", "with"].map((property) => ({
          property,
          message: "Standalone solvers must type-check with the library of ES2022.",
        })),
      ],
    },
  },
);
