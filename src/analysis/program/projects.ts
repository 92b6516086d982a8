import path from "node:path";
import type { ts } from "ts-morph";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import type { LeftOut } from "../../model/table/file-counts.js";
import type { Observer } from "../../workspace/disk/observer.js";
import { isWithin, relative } from "../../workspace/disk/paths.js";
import { orUndefined } from "../../workspace/disk/read.js";
import { isBuilt } from "../../workspace/files/build-output.js";
import { isDeclarationFile, isJavaScriptFile } from "../../workspace/files/file-kinds.js";
import { looksCompiled } from "../../workspace/files/output-evidence.js";
import { inTemplateFolder } from "../../workspace/files/templates.js";
import type { PackagePlan } from "../../workspace/plan.js";
import { effectiveOptions, mirrorsOf, readTsconfig, type Tsconfig } from "./tsconfig.js";

export { effectiveOptions, readTsconfig };

/** The files that are compiled together, with absolute paths. */
export interface Project {
  readonly options: ts.CompilerOptions;
  /** The files to inspect. Those of the plan that they import, and no project claims, are inspected with them. */
  readonly own: readonly string[];
  readonly roots: readonly string[];
  /** The files of the package that are inspected though no tsconfig includes them. */
  readonly adopted: ReadonlySet<string>;
}

export interface Projects {
  readonly projects: readonly Project[];
  /** Files of the plan that no project includes. */
  readonly strays: readonly string[];
  /** Files of the plan that are build output, whatever imports them. Relative to the package. */
  readonly output: readonly LeftOut[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Gives each file of a package to the first tsconfig that includes it. */
export function projectsOf(observer: Observer, plan: PackagePlan, packageFolders: ReadonlySet<string>): Projects {
  const { folder } = plan.package;
  const full = (file: string): string => path.posix.join(folder, file);
  const enter = (inner: string): boolean => !packageFolders.has(inner) || isWithin(inner, folder);
  const all = plan.tsconfigs.flatMap((file) => {
    const read = (): Tsconfig => readTsconfig(observer, full(file), enter);
    return inTemplateFolder(file) ? (orUndefined(read) ?? []) : read();
  });

  // A base that names no files includes everything, but only by default.
  const bases = new Set(all.flatMap((config) => config.bases));
  const isBase = (config: Tsconfig): boolean =>
    !config.choosesFiles && bases.has(config.file) && !/\/[tj]sconfig\.json$/.test(config.file);
  const configs = all.filter((config) => !isBase(config));

  const outputs = all
    .flatMap((config) => mirrorsOf(config.options, folder))
    .filter(([output, source]) => !source.startsWith(output));
  const isOutput = (file: string): boolean =>
    outputs.some(([output]) => file.startsWith(output)) && (isDeclarationFile(file) || /\.[cm]?jsx?$/.test(file));
  const guesses = new Map(plan.doubtful.map(([file, reason]) => [full(file), reason]));
  const isCompiled = (file: string): boolean =>
    guesses.get(file) === "built" &&
    isJavaScriptFile(file) &&
    looksCompiled(orUndefined(() => observer.read(file).text) ?? "");
  const output = new Set(plan.files.filter((file) => isOutput(file) || isCompiled(full(file))));
  const unclaimed = new Set(plan.files.filter((file) => !output.has(file)).map(full));
  const context = new Set(plan.context.map(full));
  // Declarations that are ignored, excluded or shared between packages still declare globals.
  const isAmbient = (file: string): boolean => {
    if (!isDeclarationFile(file)) return false;
    const inner = relative(folder, file);
    return inner.startsWith("../") || !(isOutput(inner) || isBuilt(inner, (other) => observer.isFile(full(other))));
  };

  const projects = configs
    .map((config) => {
      // No wildcard enters a dot folder, but one that takes in everything takes in build output too.
      const isClaimed = (file: string): boolean =>
        unclaimed.has(file) && (guesses.get(file) !== "built" || spellsOut(config, folder, file));
      const roots = config.fileNames.filter((file) => isClaimed(file) || context.has(file) || isAmbient(file));
      return {
        options: config.options,
        own: config.fileNames.filter((file) => isClaimed(file) && unclaimed.delete(file)),
        roots,
        known: roots.some((file) => context.has(file)),
        // That of a dot folder, such as `.storybook`, says nothing about the rest of the package.
        governs: !/(?:^|\/)\.[^./][^/]*\//.test(relative(folder, config.file)),
      };
    })
    .filter(({ own, known }) => own.length > 0 || known);

  // Where no tsconfig includes anything of the package, none has a say in what is read.
  const primary = projects.find(({ governs }) => governs);
  const adopted =
    !primary && !plan.onlyTsconfigs
      ? [...unclaimed].filter((file) => !guesses.has(file))
      : plan.asked.map(full).filter((file) => unclaimed.has(file));
  for (const file of adopted) unclaimed.delete(file);
  primary?.own.push(...adopted);
  primary?.roots.push(...adopted);
  const rest = {
    options: projects.length > 0 ? undefined : configs[0]?.options,
    own: adopted,
    roots: [...adopted, ...context],
  };
  return {
    projects: (primary ? projects : [rest, ...projects])
      .filter(({ own }) => own.length > 0)
      .map(({ options, own, roots }) => ({
        options: effectiveOptions(options),
        own,
        roots: roots.toSorted(),
        adopted: new Set(adopted),
      })),
    strays: [...unclaimed],
    output: [...output].map((file) => [file, "built"]),
    diagnostics: all.flatMap((config) => config.diagnostics),
  };
}

/** Whether a tsconfig names a file, or a folder around it that is less than the whole package. */
function spellsOut({ named }: Tsconfig, packageFolder: string, file: string): boolean {
  return named.some((place) => isWithin(place, file) && !isWithin(place, packageFolder));
}
