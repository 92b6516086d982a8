/** Finds the source of an entry point whose built file is not named after it, such as `dist/my-lib.es.js`. */
import path from "node:path";
import { isObject } from "../../workspace/disk/json.js";
import { absolute, ancestors, isWithin, relative } from "../../workspace/disk/paths.js";
import { orUndefined } from "../../workspace/disk/read.js";
import { fileFor } from "../../workspace/files/build-output.js";
import { isDeclarationFile, isSourceFile, isTest, stemOf } from "../../workspace/files/file-kinds.js";
import { entryTargets, matchStar } from "../../workspace/packages/entry-points.js";
import type { OwningPackage, PackageIndex } from "./package-index.js";
import { mirrorsOf, type Tsconfig } from "./tsconfig.js";

const BUILD_CONFIG = /^(?:vite|tsup|tsdown|rollup|rolldown|webpack|rslib|esbuild|build)\.config\./;
const BUILT_PATH =
  /^(?:[^/]*$|(?:\.?(?:dist|lib|build|out|output|bundles?|types|umd|cjs|f?esm?\d*)(?:[-_.][\w-]+)?)\/)/;

/** `exists` takes a path relative to the package. What the project says comes before what is customary. */
export function bundledEntryOf(
  packageIndex: PackageIndex,
  owner: OwningPackage,
  subpath: string,
  exists: (file: string) => boolean,
): string | undefined {
  const targets = entryTargets(owner.manifest, subpath).filter(
    (target) => isSourceFile(target) || !path.extname(target),
  );
  if (targets.length === 0) return undefined;
  const configs = tsconfigsAround(packageIndex, owner);
  const mirrors = configs.flatMap(({ options }) => mirrorsOf(options, owner.folder));
  const first = (candidates: readonly string[]): string | undefined =>
    candidates.map((candidate) => fileFor(candidate, exists, mirrors)).find(Boolean);
  // A manifest that names no entry point has no bundle.
  const isBundle = targets.some((target) => target !== "index" && BUILT_PATH.test(target));
  const file =
    first(configs.flatMap((config) => pathsTo(config, owner, subpath))) ??
    first([...targets, ...targets.flatMap(fromSourceFolder)]) ??
    (isBundle
      ? first([...(subpath === "." ? inputOfBuild(packageIndex, owner, exists) : []), ...customary(subpath)])
      : undefined);
  return file === undefined ? undefined : `${owner.folder}/${file}`;
}

/** The package's usual tsconfigs with those that they reference, then the workspace's. */
function tsconfigsAround(packageIndex: PackageIndex, { folder }: OwningPackage): Tsconfig[] {
  const [own = folder, ...above] = ancestors(folder, packageIndex.workspace.root);
  const files = new Set(["", ".build", ".lib"].map((variant) => `${own}/tsconfig${variant}.json`));
  for (const file of files)
    for (const reference of packageIndex.tsconfigAt(file)?.references ?? [])
      if (isWithin(own, reference)) files.add(reference);
  const shared = above.flatMap((outer) => [`${outer}/tsconfig.json`, `${outer}/tsconfig.base.json`]);
  return [...files, ...shared].flatMap((file) => packageIndex.tsconfigAt(file) ?? []);
}

/** Where `paths` sends an import of the package. An Nx project is imported by whichever name leads into it. */
function pathsTo({ file, options }: Tsconfig, owner: OwningPackage, subpath: string): string[] {
  const specifier = owner.name + subpath.slice(1);
  const base = [options["baseUrl" as string], options.pathsBasePath].find((folder) => typeof folder === "string");
  return Object.entries(options.paths ?? {})
    .flatMap(([pattern, targets]) => {
      const isAny = owner.tool === "nx" && subpath === "." && !pattern.includes("*");
      const star = pattern === specifier || isAny ? "" : matchStar(pattern, specifier);
      return star === undefined ? [] : targets.map((target) => target.replace("*", () => star));
    })
    .map((target) => absolute(base ?? path.dirname(file), target))
    .filter((target) => isWithin(owner.folder, target))
    .map((target) => (target === owner.folder ? "index" : relative(owner.folder, target)));
}

/** A build from the root of a workspace mirrors more than the package, as in `dist/types/base/src/index.d.ts`. */
function fromSourceFolder(target: string): string[] {
  const start = target.lastIndexOf("/src/");
  return start < 0 ? [] : [target.slice(start + 1)];
}

/** The one source file that the bundler's configuration or the build script names. Neither is run. */
function inputOfBuild({ observer }: PackageIndex, owner: OwningPackage, exists: (file: string) => boolean): string[] {
  const { scripts } = owner.manifest;
  const configs = observer.sourcesIn(owner.folder).files.filter((name) => BUILD_CONFIG.test(name));
  const texts = [
    ...configs.map((name) => orUndefined(() => observer.read(`${owner.folder}/${name}`).text) ?? ""),
    isObject(scripts) && typeof scripts.build === "string" ? scripts.build : "",
  ];
  const named = texts.flatMap((text) => text.match(/\b(?:src|lib|source)\/[\w./-]+/g) ?? []);
  const inputs = [...new Set(named)].filter((file) => !isDeclarationFile(file) && !isTest(file) && exists(file));
  return inputs.length === 1 ? inputs : [];
}

function customary(subpath: string): string[] {
  const stems =
    subpath === "." ? ["index", "main", "public-api", "public_api", "lib/index"] : [stemOf(subpath.slice(2))];
  return stems.flatMap((stem) => ["src", "source", "lib"].map((root) => `${root}/${stem}.js`));
}
