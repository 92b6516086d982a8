/** The options that can change a type. The checker reads others too, for its errors and for emit. */
import type { ts } from "ts-morph";
import { internal } from "../../internals.js";
import { mayHoldJsx } from "../parsed-files.js";

export const TYPING_OPTIONS = {
  strict: [
    "noImplicitAny",
    "noImplicitThis",
    "strictBindCallApply",
    "strictBuiltinIteratorReturn",
    "strictFunctionTypes",
    "strictNullChecks",
    "strictPropertyInitialization",
    "useUnknownInCatchVariables",
  ],
  flags: [
    "allowArbitraryExtensions",
    "checkJs",
    "downlevelIteration",
    "exactOptionalPropertyTypes",
    "experimentalDecorators",
    "noErrorTruncation",
    "noUncheckedIndexedAccess",
    "outFile",
    "stableTypeOrdering",
  ],
  /** Their defaults depend on other options. */
  computed: [
    "allowSyntheticDefaultImports",
    "esModuleInterop",
    "module",
    "moduleResolution",
    "resolveJsonModule",
    "target",
    "useDefineForClassFields",
  ],
  jsx: ["jsx", "jsxFactory", "jsxFragmentFactory", "jsxImportSource", "reactNamespace"],
} as const;

/** Equal for programs whose options give the same types. */
export function typingOptionsOf(program: ts.Program): string {
  const options = program.getCompilerOptions();
  const { strict, flags, computed, jsx } = TYPING_OPTIONS;
  const hasJsx = program.getSourceFiles().some(mayHoldJsx);
  return JSON.stringify([
    strict.map((name) => internal.getStrictOptionValue(options, name)),
    flags.map((name) => Boolean(options[name])),
    computed.map((name) => internal.computedOptions[name]?.computeValue(options)),
    hasJsx && jsx.map((name) => options[name]),
  ]);
}
