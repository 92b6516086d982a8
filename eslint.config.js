import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { noImportCycle } from "./lint/no-import-cycle.js";

/** Data flows one way. Each folder of src lists the folders it may import from. */
const layers = {
  model: [],
  workspace: ["model"],
  analysis: ["model", "workspace"],
  clr: ["model", "workspace"],
  store: ["model", "workspace", "compare"],
  inspect: ["model", "workspace", "store", "analysis", "refactor", "release", "clr", "compare"],
  compare: ["model"],
  results: ["model", "compare"],
  rules: ["model", "compare"],
  refactor: ["model", "workspace", "analysis", "compare"],
  release: ["model", "workspace", "analysis"],
  il: ["model"],
  report: ["model", "compare", "results", "il"],
  render: ["model", "compare", "results", "rules"],
  api: ["model", "workspace", "store", "inspect", "compare", "results", "rules", "refactor", "il", "report"],
  commands: ["model", "workspace", "inspect", "results", "api", "render"],
};
const compilerLayers = ["analysis", "refactor", "release"];

/** `--help` loads all of commands, and a cached run loads no compiler: these imports must be `await import()`. */
function lazyImports(layer) {
  if (layer === "commands") return ["api", "inspect", "render", "workspace"];
  return compilerLayers.includes(layer) ? [] : compilerLayers;
}

/** `depth` is how many folders lie between the layer and a file, since a subfolder may be named like a layer. */
function boundary([layer, allowed], depth = 0) {
  const folders = (names) => `^(\\.\\./){${depth + 1}}(${names.join("|")})/`;
  const lazy = lazyImports(layer).filter((name) => allowed.includes(name));
  const forbidden = Object.keys(layers).filter((name) => name !== layer && !allowed.includes(name));
  const patterns = [{ regex: folders(forbidden), message: `${layer} may import: ${allowed.join(", ")}` }];
  if (lazy.length > 0) patterns.push({ regex: folders(lazy), message: "Load it lazily.", allowTypeImports: true });
  if (!compilerLayers.includes(layer)) {
    patterns.push({
      regex: "^(@?ts-morph|typescript$)",
      message: "Only analysis, refactor and release hold the compiler.",
    });
  }
  return {
    files: [`src/${layer}/${"*/".repeat(depth)}*.ts`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  { ignores: ["**/dist", "coverage"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["samples/**/*.{ts,tsx}"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts", "bench/*.{ts,cts}"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": [
        "error",
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ["src/**/*.ts"],
    plugins: { local: { rules: { "no-import-cycle": noImportCycle } } },
    rules: { "local/no-import-cycle": "error" },
  },
  [0, 1, 2, 3].flatMap((depth) => Object.entries(layers).map((layer) => boundary(layer, depth))),
  // Commands load it only once they run.
  { ...boundary(["terminal", ["model", "inspect", "render"]]), files: ["src/commands/terminal.ts"] },
);
