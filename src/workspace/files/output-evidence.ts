/** Weighs the guess, made from its name, that a file is build output. */
import { isObject, type JsonObject } from "../disk/json.js";
import { shippedFolders } from "../packages/entry-points.js";
import { inOutputFolder, isMinified, sourceOf } from "./build-output.js";
import { isDeclarationFile, isTypeScriptSource, stemOf } from "./file-kinds.js";

const COMPILER_MARK =
  /^\/\/# sourceMappingURL=|^Object\.defineProperty\(exports, ["']__esModule|^(?:var|const) __(?:defProp|awaiter|importDefault|createBinding|commonJS|toESM) = |__(?:webpack|nccwpck)_require__|^.{2000}/m;

/** Whether JavaScript has the marks that compilers and bundlers leave. */
export function looksCompiled(text: string): boolean {
  return COMPILER_MARK.test(text);
}

export interface PackageFiles {
  readonly files: readonly string[];
  readonly manifest: JsonObject;
  readonly isTracked: (file: string) => boolean;
  readonly textOf: (file: string) => string;
}

/** A `doubtful` file is source if a tsconfig names it or a module imports it. */
export type OutputVerdict = "source" | "doubtful" | "output";

export function outputJudge({ files, manifest, isTracked, textOf }: PackageFiles): (file: string) => OutputVerdict {
  const present = new Set(files);
  const shipped = shippedFolders(manifest);
  const hasTypeScript = files.some(isTypeScriptSource);
  const buildScripts = Object.entries(isObject(manifest.scripts) ? manifest.scripts : {})
    .filter(([name]) => !/start|serve|preview|prod/.test(name))
    .flatMap(([, command]) => String(command).split(/[\s"'=;&]+/));
  const run = new Set(buildScripts.map((word) => stemOf(word.replace(/^\.\//, ""))));

  return (file) => {
    if (isTypeScriptSource(file)) return isTracked(file) ? "source" : "doubtful";
    const isCopy = sourceOf(file, (other) => present.has(other)) !== undefined;
    const isDeclared = isDeclarationFile(file) || present.has(`${stemOf(file)}.d.ts`);
    // The compiler emits the declarations of a module as a module.
    const declaresGlobals = (): boolean => isTracked(file) && !/^(?:export|import)\b/m.test(textOf(file));
    if (isCopy && isDeclarationFile(file) && !inOutputFolder(file) && declaresGlobals()) return "source";
    if (isMinified(file) || file.startsWith("dist/") || (isCopy && isDeclared)) return "output";
    if (shipped.some((top) => file.startsWith(top)) && (isCopy || isDeclared || inOutputFolder(file))) return "output";
    // Another form, such as `.d.cts`, of declarations that are read.
    if (isDeclarationFile(file) && !inOutputFolder(file)) return "doubtful";
    const isScript = file.startsWith("build/") && !isCopy && !isDeclared && (!hasTypeScript || run.has(stemOf(file)));
    if (!isTracked(file) && !isScript) return "doubtful";
    return looksCompiled(textOf(file)) ? "output" : "source";
  };
}
