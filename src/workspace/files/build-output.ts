/** Telling source from what was built from it, and mapping the one to the other, with no build tool at hand. */
import type { JsonObject } from "../disk/json.js";
import { entryTargets } from "../packages/entry-points.js";
import { isComponent, isDeclarationFile, isTypeScriptSource, stemOf } from "./file-kinds.js";

/** Folders that hold nothing but output, when they stand at the top of a package. */
const OUTPUT_FOLDER = /^(?:dist(?:-[\w-]+)?|build|out|coverage|storybook-static)$/;
/** Names that builds put in front of a source's path, and that may also hold source. */
const OUTPUT_SEGMENT =
  /^(?:(?:dist|lib|build|types)(?:[-_.][\w-]+)?|out|output|_?[cm]js|commonjs|module|f?_?esm?\d*|esnext|umd|_?types|typings|dts|declarations|node|browser|src)$/;
const OFTEN_SOURCE = /^(?:types|typings|declarations|node|browser|module)$/;
const SOURCE_ROOTS = ["src/", "source/", "", "lib/"];
const TYPESCRIPT = [".ts", ".tsx", ".mts", ".cts"];
const JAVASCRIPT = [".js", ".jsx", ".mjs", ".cjs"];
const DECLARATIONS = [".d.ts", ".d.mts", ".d.cts"];

type Exists = (file: string) => boolean;

/** A tsconfig's output folder and the folder that it mirrors, relative to the package. Each ends in `/` or is empty. */
export type Mirror = readonly [output: string, source: string];

export function inOutputFolder(file: string): boolean {
  const slash = file.indexOf("/");
  return slash > 0 && OUTPUT_FOLDER.test(file.slice(0, slash));
}

/** The stem, then the stem without each leading folder that a build may have added. */
function* tails(stem: string): Generator<string> {
  const segments = stem.split("/");
  for (let i = 0; i < segments.length; i++) {
    yield segments.slice(i).join("/");
    const segment = segments[i] ?? "";
    if (!OUTPUT_SEGMENT.test(segment) || (i === 0 && OFTEN_SOURCE.test(segment))) return;
  }
}

function withExtension(stem: string, extensions: readonly string[], exists: Exists): string | undefined {
  return extensions.map((extension) => stem + extension).find(exists);
}

/** The source that a JavaScript or declaration file was built from, where the package has it. */
export function sourceOf(file: string, exists: Exists, mirrors: readonly Mirror[] = []): string | undefined {
  if (isTypeScriptSource(file) || isComponent(file)) return undefined;
  const stem = stemOf(file);
  const mirrored = mirrors.flatMap(([output, source]) =>
    stem.startsWith(output) ? source + stem.slice(output.length) : [],
  );
  const inSource = /^(?:src|source)\//.test(file);
  const guesses = inSource ? [] : [...tails(stem)].flatMap((tail) => SOURCE_ROOTS.map((root) => root + tail));
  const extensions = inOutputFolder(file) ? [...TYPESCRIPT, ...JAVASCRIPT] : TYPESCRIPT;
  for (const candidate of [...mirrored, stem, ...guesses]) {
    const found = inOutputFolder(candidate) ? undefined : withExtension(candidate, extensions, exists);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function isBuilt(file: string, exists: Exists): boolean {
  return inOutputFolder(file) || sourceOf(file, exists) !== undefined;
}

/** The file to read for a path that a manifest or an import names: its source if there is one, built or not. */
export function fileFor(target: string, exists: Exists, mirrors: readonly Mirror[] = []): string | undefined {
  if ((isTypeScriptSource(target) || isComponent(target)) && exists(target)) return target;
  const stem = stemOf(target);
  // Bundlers turn `a/index.ts` into `a.js`, and `a.ts` into `a/index.js`.
  const stems = [stem, `${stem}/index`, ...(stem.endsWith("/index") ? [stem.slice(0, -"/index".length)] : [])];
  const first = (find: (stem: string) => string | undefined): string | undefined => {
    for (const candidate of stems) {
      const found = find(candidate);
      if (found !== undefined) return found;
    }
    return undefined;
  };
  // The output folder may have a name of the project's own.
  const beneathTop = (candidate: string): string | undefined =>
    stem.includes("/") && !stem.startsWith("src/")
      ? sourceOf(`lib/${candidate.slice(stem.indexOf("/") + 1)}.js`, exists)
      : undefined;
  return (
    first((candidate) => sourceOf(`${candidate}.js`, exists, mirrors)) ??
    first(beneathTop) ??
    first((candidate) => withExtension(candidate, [...DECLARATIONS, ...JAVASCRIPT], exists))
  );
}

/** The folder that a package's built declarations mirror its source in, such as `dist/types/`. */
function declarationRoot(manifest: JsonObject): string {
  const targets = entryTargets(manifest, ".");
  const segments = (targets.find(isDeclarationFile) ?? targets[0] ?? "").split("/").slice(0, -1);
  const end = segments.findIndex((segment) => !OUTPUT_SEGMENT.test(segment));
  return segments
    .slice(0, end < 0 ? undefined : end)
    .map((segment) => `${segment}/`)
    .join("");
}

/** A file's part in the identity of what it declares: the same for a source file and for all that is built from it. */
export function moduleName(file: string, manifest: JsonObject, exists: Exists, mirrors: readonly Mirror[]): string {
  const source = sourceOf(file, exists, mirrors) ?? file;
  // `Menu.svelte` and `Menu.svelte.ts` are two modules.
  const stem = isComponent(source) ? `${source}#script` : stemOf(source);
  if (stem.startsWith("src/")) {
    // Beside `src/a.ts`, a root `a.ts` keeps the short name.
    const short = stem.slice("src/".length);
    return withExtension(short, TYPESCRIPT, exists) === undefined ? short : stem;
  }
  if (isTypeScriptSource(source) || isComponent(source)) return stem;
  const root = declarationRoot(manifest);
  if (root !== "" && stem.startsWith(root)) return stem.slice(root.length);
  return inOutputFolder(stem) ? ([...tails(stem)].at(-1) ?? stem) : stem;
}

export function isMinified(file: string): boolean {
  return /\.min\.[cm]?js$/.test(file);
}

export interface Sources {
  readonly kept: string[];
  /** There is no source, so the output is what there is to read. */
  readonly built: boolean;
  readonly isOutput: (file: string) => boolean;
}

/** Chooses, among the files of a package, one copy of each piece of code. It goes by names alone. */
export function withoutBuildOutput(files: readonly string[], manifest: JsonObject): Sources {
  const present = new Set(files);
  const root = declarationRoot(manifest);
  const top = root.slice(0, root.indexOf("/") + 1);
  const inTop = (file: string): boolean => top !== "" && top !== "src/" && file.startsWith(top);
  const typeScript = files.filter((file) => isTypeScriptSource(file) && !file.startsWith("dist/"));
  // `lib/` is output when the manifest points into it and the TypeScript is in `src/`.
  const topIsOutput = typeScript.some((file) => file.startsWith("src/")) && !typeScript.some(inTop);
  const withSource = new Set(files.flatMap((file) => /^(.*\/)src\//.exec(file)?.[1] ?? []));
  const besideSource = (file: string): boolean => withSource.has(/^(.*?\/)(?:dist|build|out)\//.exec(file)?.[1] ?? "");
  const isOutput = (file: string): boolean =>
    isTypeScriptSource(file)
      ? file.startsWith("dist/")
      : inOutputFolder(file) || (topIsOutput && inTop(file)) || besideSource(file);

  const authored = files.filter(
    (file) => !isOutput(file) && !isMinified(file) && sourceOf(file, (other) => present.has(other)) === undefined,
  );
  const hasSource = authored.some((file) => isTypeScriptSource(file) || file.startsWith("src/"));
  const declarations = files.filter((file) => isDeclarationFile(file) && (isOutput(file) || inTop(file)));
  if (hasSource || (authored.length > 0 && !declarations.some((file) => file.startsWith(root) && root !== ""))) {
    return { kept: hasSource ? authored : oneFormOfEach(authored), built: false, isOutput };
  }
  const output = declarations.length > 0 ? files.filter(isDeclarationFile) : files.filter((file) => inTop(file));
  const chosen = output.some((file) => file.startsWith(root)) ? output.filter((file) => file.startsWith(root)) : output;
  // Hand-written JavaScript may stand beside its declarations in `lib/`.
  const handWritten = authored.filter((file) => !isDeclarationFile(file) && inTop(file));
  return { kept: oneFormOfEach([...chosen, ...handWritten].sort()), built: true, isOutput: () => false };
}

/** Drops the `.d.cts` beside a `.d.ts`, and the `.cjs` beside the `.js` that such declarations describe. */
function oneFormOfEach(files: readonly string[]): string[] {
  const present = new Set(files);
  const exists: Exists = (file) => present.has(file);
  return files.filter((file) => {
    const declaration = withExtension(stemOf(file), DECLARATIONS, exists);
    if (declaration === undefined) return true;
    return file === (isDeclarationFile(file) ? declaration : withExtension(stemOf(file), JAVASCRIPT, exists));
  });
}
