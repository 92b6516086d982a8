import { compareText } from "../model/order.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import {
  rootsOfFile,
  type Earlier,
  type FileFacts,
  type PackageFacts,
  type ProgramHashes,
} from "../model/table/facts.js";
import type { Facets, Installed, NamedType } from "../model/table/table.js";
import type { MutableTypes } from "../model/types/type-builder.js";
import { declarationKey, reachableTypes } from "../model/types/types.js";
import type { Disk } from "../workspace/disk/disk.js";
import type { Observation } from "../workspace/disk/observer.js";
import { relative } from "../workspace/disk/paths.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import type { PackagePlan } from "../workspace/plan.js";
import { inspectorOf, type Inspector } from "./inspector.js";
import { withPossibleTwins } from "./named-types/possible-twins.js";
import { findUnchangedFiles } from "./program/changed-files.js";
import { diagnosticsOf } from "./program/diagnostics.js";
import { contextsOf, environmentOf, loadProgram, type Environment, type Loaded } from "./program/load-program.js";
import { PackageIndex } from "./program/package-index.js";
import { projectsOf, type Project } from "./program/projects.js";
import { withinStack } from "./program/stack-limit.js";
import { factsOf } from "./sites/file-facts.js";
import { entryFilesOf } from "./surface/exports.js";
import { foreignTypesOf, surfaceOf, type Surface } from "./surface/surface.js";

export interface Job {
  readonly workspace: Workspace;
  readonly plan: PackagePlan;
  readonly facets: Facets;
  /** The result of an earlier run with the same facets. What still holds of it is kept. */
  readonly earlier?: Earlier;
}

export interface Analysis extends Earlier {
  /** The result holds for as long as these do. */
  readonly observations: readonly Observation[];
  /** How many files had to be looked at. */
  readonly analysed: number;
}

/** What the programs of one package share, and add to. */
interface PackageRun extends Job {
  readonly environment: Environment;
  readonly types: MutableTypes;
  /** Files of the plan that no tsconfig includes, and that no program has imported so far. */
  readonly unread: Set<string>;
  /** The entry points that no program has held so far. */
  readonly entries: Map<string, string>;
  /** The `declarationKey` of each named type that has been described. */
  readonly described: Set<string>;
  readonly onFile: () => void;
}

interface ProgramFacts {
  readonly files: readonly FileFacts[];
  readonly hashes: ProgramHashes;
  readonly installed: readonly Installed[];
  readonly surface: Surface;
  readonly foreignTypes: readonly NamedType[];
}

/** Analyses one package, holding one program at a time. */
export function analysePackage(disk: Disk, job: Job, onFile?: () => void): Analysis {
  const { workspace, plan, earlier } = job;
  const environment = environmentOf(disk, workspace);
  const packageFolders = new Set(workspace.packages.map((pkg) => pkg.folder));
  const { projects, strays, diagnostics } = projectsOf(environment.observer, plan, packageFolders);
  let analysed = 0;
  const run: PackageRun = {
    ...job,
    environment,
    types: { ...earlier?.facts.types },
    unread: new Set(strays),
    entries: entryFilesOf(environment.packageIndex, plan),
    described: new Set(),
    onFile: () => {
      analysed++;
      onFile?.();
    },
  };
  const programs = projects.map((project) => analyseProgram(run, project, projects.length === 1));
  return {
    facts: mergeFacts(run, programs, diagnostics),
    programs: programs.map(({ hashes }) => hashes),
    observations: environment.observer.observations(),
    analysed,
  };
}

function analyseProgram(run: PackageRun, { options, roots, own: claimed }: Project, isOnly: boolean): ProgramFacts {
  const { environment, workspace, facets, types, unread } = run;
  const { packageIndex } = environment;
  const { folder } = run.plan.package;
  const loaded = loadProgram(environment, { roots, options, contextOf: contextsOf(packageIndex, folder, options) });
  const { program } = loaded;
  const imported = [...unread].filter((file) => program.getSourceFile(file) && unread.delete(file));
  const own = [...claimed, ...imported].sort(compareText);
  const inspector = inspectorOf(loaded, { packageIndex, folder, facets, types });
  const { hashes, unchanged } = findUnchangedFiles(environment, loaded, run.earlier?.programs ?? []);

  const read = readFiles(run, loaded, inspector, own, unchanged);
  const files = facets.records ? read : withPossibleTwins(inspector, program, read, isOnly);
  const present = own.filter((file) => program.getSourceFile(file));
  return {
    files,
    hashes: { ...hashes, own: present.map((file) => relative(workspace.root, file)) },
    installed: installedImportsOf(packageIndex, loaded, own),
    ...withinStack(`${folder}/package.json`, () => readSurface(run, loaded, inspector, files)),
  };
}

/** Keeps the earlier facts of the files that are `unchanged`. */
function readFiles(
  { workspace, facets, earlier, onFile }: PackageRun,
  loaded: Loaded,
  inspector: Inspector,
  paths: readonly string[],
  unchanged: ReadonlySet<string>,
): FileFacts[] {
  // Foreign types are found through the symbols that encoding meets, so with them every file is encoded.
  const reusable = new Map(facets.surface ? [] : earlier?.facts.files.map((facts) => [facts.file, facts]));
  return paths.map((path) => {
    const file = relative(inspector.folder, path);
    const source = loaded.program.getSourceFile(path);
    if (!source) return unreadableFile(file, loaded.unreadable.get(path) ?? "Cannot be read.");
    const kept = unchanged.has(relative(workspace.root, path)) ? reusable.get(file) : undefined;
    if (kept) return kept;
    onFile();
    return withinStack(path, () => ({
      ...factsOf(inspector, source, file),
      diagnostics: diagnosticsOf(loaded, source, file),
    }));
  });
}

function installedImportsOf(packageIndex: PackageIndex, { imports }: Loaded, files: readonly string[]): Installed[] {
  return files
    .flatMap((file) => imports.get(file) ?? [])
    .flatMap(({ target }) => {
      const owner = target === undefined ? undefined : packageIndex.ofFile(target);
      const version = owner?.installed ? owner.manifest.version : undefined;
      return owner && typeof version === "string" ? { name: owner.name, version } : [];
    });
}

function readSurface(
  { environment, entries, described, facets }: PackageRun,
  { program }: Loaded,
  inspector: Inspector,
  files: readonly FileFacts[],
): Pick<ProgramFacts, "surface" | "foreignTypes"> {
  const entryPoints = [...entries].flatMap(([subpath, file]) => {
    const source = program.getSourceFile(file);
    return source && entries.delete(subpath) ? { subpath, source } : [];
  });
  const surface = surfaceOf(inspector, entryPoints, environment.packageIndex.ownedBy(inspector.folder));
  if (!facets.surface) return { surface, foreignTypes: [] };
  for (const { declaration } of files.flatMap(({ namedTypes }) => namedTypes))
    described.add(declarationKey(declaration));
  const roots = [...surface.exposures.map(({ type }) => type), ...files.flatMap(rootsOfFile)];
  return { surface, foreignTypes: foreignTypesOf(inspector, roots, described) };
}

function mergeFacts(
  { plan, unread, types }: PackageRun,
  programs: readonly ProgramFacts[],
  diagnostics: readonly Diagnostic[],
): PackageFacts {
  const files = programs.flatMap((program) => program.files).sort((a, b) => compareText(a.file, b.file));
  const surfaces = programs.map(({ surface }) => surface);
  const exposures = surfaces.flatMap((surface) => surface.exposures);
  const foreignTypes = programs.flatMap((program) => program.foreignTypes);
  const installed = new Map(
    programs.flatMap((program) => program.installed).map((pkg) => [`${pkg.name}@${pkg.version}`, pkg]),
  );
  const roots = [
    ...files.flatMap(rootsOfFile),
    ...exposures.flatMap(({ type, slot }) => [type, slot ?? type]),
    ...foreignTypes.flatMap(({ body }) => body ?? []),
  ];
  return {
    files,
    outsideProject: plan.onlyTsconfigs ? 0 : unread.size,
    exportPaths: surfaces.flatMap((surface) => surface.exportPaths),
    exportedTypes: surfaces.flatMap((surface) => surface.exportedTypes),
    exportedNames: surfaces.flatMap((surface) => surface.exportedNames),
    installed: [...installed.values()].sort((a, b) => compareText(a.name, b.name) || compareText(a.version, b.version)),
    exposures,
    foreignTypes,
    types: reachableTypes(types, roots),
    diagnostics: diagnostics.map((item) => ({ ...item, file: relative(plan.package.folder, item.file) })),
  };
}

function unreadableFile(file: string, message: string): FileFacts {
  const diagnostics: Diagnostic[] = [{ code: "unreadable", file, message }];
  return { file, sites: [], initializers: [], namedTypes: [], casts: [], suppressions: [], diagnostics };
}
