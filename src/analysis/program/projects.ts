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
import { certainFilesOf, type PackagePlan } from "../../workspace/plan.js";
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
  /** Files of the plan that no tsconfig includes. The first program to import one inspects it. */
  readonly strays: readonly string[];
  /** Files of the plan that are build output, whatever imports them. Relative to the package. */
  readonly output: readonly LeftOut[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Gives each file of a package to the first tsconfig that includes it. */
export function projectsOf(observer: Observer, plan: PackagePlan, packageFolders: ReadonlySet<string>): Projects {
  const { folder } = plan.package;
  const full = (file: string): string => path.posix.join(folder, file);
  const all = tsconfigsOf(observer, plan, packageFolders);

  // A base that names no files includes everything, but only by default.
  const bases = new Set(all.flatMap((config) => config.bases));
  const isBase = (config: Tsconfig): boolean =>
    !config.choosesFiles && bases.has(config.file) && !/\/[tj]sconfig\.json$/.test(config.file);
  const configs = all.filter((config) => !isBase(config));

  const outputs = all
    .flatMap((config) => mirrorsOf(config.options, folder))
    .filter(([output, source]) => !source.startsWith(output));
  const isOutput = (file: string): boolean =>
    outputs.some(([output]) => file.startsWith(output)) && (isDeclarationFile(file) || isJavaScriptFile(file));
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

  const claims = configs
    .map((config) => {
      // A wildcard that takes in the whole package is no evidence that build output is source.
      const isClaimed = (file: string): boolean =>
        unclaimed.has(file) && (guesses.get(file) !== "built" || spellsOut(config, folder, file));
      const roots = config.fileNames.filter((file) => isClaimed(file) || context.has(file) || isAmbient(file));
      return { config, roots, own: config.fileNames.filter((file) => isClaimed(file) && unclaimed.delete(file)) };
    })
    .filter(({ own, roots }) => own.length > 0 || roots.some((file) => context.has(file)));

  const decided = decidedFolders(
    all,
    claims.map(({ config }) => config),
    observer.isFile,
  );
  const isOpen = (file: string): boolean =>
    !plan.onlyTsconfigs && !guesses.has(file) && !decided.some((above) => isWithin(above, file));
  const isPassedOver = (inner: string): boolean => !claims.some(({ own }) => own.some((file) => isWithin(inner, file)));
  const inAskedFolders = plan.askedFolders
    .map(full)
    .filter(isPassedOver)
    .flatMap((inner) => [...unclaimed].filter((file) => isWithin(inner, file) && !guesses.has(file) && !isOpen(file)));
  const asked = [...plan.asked.map(full), ...inAskedFolders].filter((file) => unclaimed.delete(file));
  const open = [...unclaimed].filter(isOpen);
  const [primary] = claims;
  primary?.own.push(...asked);
  primary?.roots.push(...asked);
  const own = primary ? open : [...open, ...asked];
  const unused = configs.find((config) => !primary || isWithin(path.dirname(config.file), folder));
  const rest = { config: unused, own, roots: [...own, ...[...context].filter((file) => !primary || isOpen(file))] };

  const adopted = new Set([...open, ...asked]);
  return {
    projects: [...claims, rest]
      .filter((project) => project.own.length > 0)
      .map((project) => ({
        options: effectiveOptions(project.config?.options),
        own: project.own,
        roots: project.roots.toSorted(),
        adopted,
      })),
    strays: [...unclaimed],
    output: [...output].map((file) => [file, "built"]),
    diagnostics: all.flatMap((config) => config.diagnostics),
  };
}

function tsconfigsOf(observer: Observer, plan: PackagePlan, packageFolders: ReadonlySet<string>): Tsconfig[] {
  const { folder } = plan.package;
  const enter = (inner: string): boolean => !packageFolders.has(inner) || isWithin(inner, folder);
  const dotFolders = [...certainFilesOf(plan), ...plan.context].flatMap(
    (file) => /^(?:.*\/)?\.[^/]+(?=\/)/.exec(file)?.[0] ?? [],
  );
  const tracked = [...new Set(dotFolders)].map((inner) => `${folder}/${inner}`);
  return plan.tsconfigs.flatMap((file) => {
    const read = (): Tsconfig => readTsconfig(observer, path.posix.join(folder, file), enter, tracked);
    return inTemplateFolder(file) ? (orUndefined(read) ?? []) : read();
  });
}

/**
 * The folders in which tsconfigs have the say on what is source: that of each one in use, and of each one that refers
 * to such a one and to none that is missing, as one that a framework generates is. Elsewhere every source file is read.
 */
function decidedFolders(
  all: readonly Tsconfig[],
  inUse: readonly Tsconfig[],
  exists: (file: string) => boolean,
): string[] {
  const deciding = new Set(inUse);
  const whole = all.filter(({ references }) => references.every(exists));
  for (const { file } of deciding) for (const outer of whole) if (outer.references.includes(file)) deciding.add(outer);
  return [...deciding].map(({ file }) => path.dirname(file));
}

/** Whether a tsconfig names a file, or a folder around it that is less than the whole package. */
function spellsOut({ named }: Tsconfig, packageFolder: string, file: string): boolean {
  return named.some((place) => isWithin(place, file) && !isWithin(place, packageFolder));
}
