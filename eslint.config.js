import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Data flows one way. Each folder of src lists the folders it may import from. */
const layers = {
  model: [],
  workspace: ["model"],
  analysis: ["model", "workspace"],
  clr: ["model", "workspace"],
  store: ["model", "workspace", "compare"],
  inspect: ["model", "workspace", "store", "analysis", "clr", "compare"],
  compare: ["model"],
  rules: ["model", "compare"],
  refactor: ["model", "workspace", "analysis", "compare"],
  render: ["model", "compare", "rules"],
  api: ["model", "workspace", "store", "inspect", "analysis", "compare", "rules", "refactor", "render"],
  commands: ["model", "workspace", "inspect", "api", "render"],
};
const compilerLayers = ["analysis", "refactor"];

/** `--help` loads all of commands, and a cached run loads no compiler: these imports must be `await import()`. */
function lazyImports(layer) {
  if (layer === "commands") return ["api", "inspect", "render", "workspace"];
  return compilerLayers.includes(layer) ? [] : compilerLayers;
}

function boundary([layer, allowed]) {
  const folders = (names) => `^(\\.\\./)+(${names.join("|")})/`;
  const lazy = lazyImports(layer).filter((name) => allowed.includes(name));
  const forbidden = Object.keys(layers).filter((name) => name !== layer && !allowed.includes(name));
  const patterns = [
    // Renderers name the types of the results they print.
    {
      regex: folders(forbidden),
      message: `${layer} may import: ${allowed.join(", ")}`,
      allowTypeImports: layer === "render",
    },
  ];
  if (lazy.length > 0) patterns.push({ regex: folders(lazy), message: "Load it lazily.", allowTypeImports: true });
  if (!compilerLayers.includes(layer)) {
    patterns.push({ regex: "^(@?ts-morph|typescript$)", message: "Only analysis and refactor hold the compiler." });
  }
  return { files: [`src/${layer}/**`], rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] } };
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
  Object.entries(layers).map(boundary),
  // Commands load it only once they run.
  { ...boundary(["terminal", ["model", "inspect", "render"]]), files: ["src/commands/terminal.ts"] },
);
