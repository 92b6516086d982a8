import { compareText } from "../model/order.js";
import { rootsOfContracts, type Contracts } from "../model/table/contracts.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import {
  rootsOfFile,
  type Earlier,
  type FileFacts,
  type PackageFacts,
  type ProgramHashes,
} from "../model/table/facts.js";
import type { LeftOut } from "../model/table/file-counts.js";
import { meetsDemand, type Demand } from "../model/table/name-index.js";
import type { Facets, Installed, NamedType } from "../model/table/table.js";
import type { MutableTypes } from "../model/types/type-builder.js";
import { declarationKey, reachableTypes } from "../model/types/types.js";
import type { Disk } from "../workspace/disk/disk.js";
import type { Observation } from "../workspace/disk/observer.js";
import { relative } from "../workspace/disk/paths.js";
import { entrySubpaths } from "../workspace/packages/entry-points.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import type { PackagePlan } from "../workspace/plan.js";
import { inspectorOf, type Inspector } from "./inspector.js";
import { withPossibleTwins } from "./named-types/possible-twins.js";
import { findUnchangedFiles, identitiesIn } from "./program/changed-files.js";
import { diagnosticsOf } from "./program/diagnostics.js";
import { environmentOf, loadProgram, type Environment, type Loaded } from "./program/load-program.js";
import { whyNotCode } from "./program/not-code.js";
import type { PackageIndex } from "./program/package-index.js";
import { projectsOf, type Project } from "./program/projects.js";
import { SharedImports } from "./program/shared-imports.js";
import { withinStack } from "./program/stack-limit.js";
import { effectiveOptions } from "./program/tsconfig.js";
import { factsOf } from "./sites/file-facts.js";
import { sitesIn } from "./sites/file-sites.js";
import { isGenerated } from "./sites/generated.js";
import { strayServerIn } from "./stray-server.js";
import { entryFilesOf } from "./surface/exports.js";
import { foreignTypesOf, surfaceOf, type Surface } from "./surface/surface.js";

export interface Job {
  readonly workspace: Workspace;
  readonly plan: PackagePlan;
  readonly facets: Facets;
  /** With `matchingLiterals`: the literals to type. */
  readonly demand?: Demand;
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
  readonly sharedImports: SharedImports;
  readonly types: MutableTypes;
  /** Files of the plan that no tsconfig includes, and that no program has imported so far. */
  readonly unread: Set<string>;
  /** Files that a program has taken for its own. */
  readonly seen: Set<string>;
  /** Files of the plan that turned out not to be source. */
  readonly leftOut: LeftOut[];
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
  readonly importedPackages: readonly string[];
  readonly surface: Surface;
  readonly foreignTypes: readonly NamedType[];
}

/** Analyses one package, holding one program at a time. */
export function analysePackage(disk: Disk, job: Job, onFile?: () => void): Analysis {
  const { workspace, plan, earlier } = job;
  const environment = environmentOf(disk, workspace);
  const packageFolders = new Set(workspace.packages.map((pkg) => pkg.folder));
  const { projects, strays, output, diagnostics } = projectsOf(environment.observer, plan, packageFolders);
  const entries = entryFilesOf(environment.packageIndex, plan);
  let analysed = 0;
  const run: PackageRun = {
    ...job,
    environment,
    sharedImports: new SharedImports(disk, environment, plan.package.folder),
    types: { ...earlier?.facts.types },
    unread: new Set(strays),
    seen: new Set(),
    leftOut: [...output],
    entries,
    described: new Set(),
    onFile: () => {
      analysed++;
      onFile?.();
    },
  };
  const programs = projects.map((project) => analyseProgram(run, project, projects.length === 1));
  const missed = unreadEntries(run);
  if (missed.length > 0) {
    const options = projects[0]?.options ?? effectiveOptions();
    programs.push(analyseProgram(run, { options, own: missed, roots: missed, adopted: new Set() }, false));
  }
  const strayServer = strayServerOf(run, programs);
  return {
    facts: mergeFacts(run, programs, strayServer, diagnostics),
    programs: programs.map(({ hashes }) => hashes),
    observations: environment.observer.observations(run.sharedImports.observers()),
    analysed,
  };
}

/** The entry points that no tsconfig includes and no module imports. Consumers import them, so they are read too. */
function unreadEntries({ plan, entries, unread, environment }: PackageRun): string[] {
  const { folder } = plan.package;
  const manifest = environment.packageIndex.ofFolder(folder)?.manifest ?? {};
  // A `*` in `exports` also matches scripts and configuration files.
  const spelled = entrySubpaths(manifest, []).flatMap((subpath) => entries.get(subpath) ?? []);
  const isShipped = (file: string): boolean => plan.leftOut.some(([inner]) => `${folder}/${inner}` === file);
  return plan.onlyTsconfigs ? [] : [...new Set(spelled)].filter((file) => unread.delete(file) || isShipped(file));
}

/** In a package that has HTTP routes already, a server outside its tsconfigs is as a rule a script or an example. */
function strayServerOf(run: PackageRun, programs: readonly ProgramFacts[]): Contracts {
  const { plan, facets, unread } = run;
  const routes = programs.flatMap(({ files }) => files.flatMap((file) => file.routes ?? []));
  if (!facets.contracts || plan.onlyTsconfigs || routes.some(({ method }) => method !== "IPC")) return {};
  const guesses = new Set(plan.doubtful.map(([file]) => `${plan.package.folder}/${file}`));
  return strayServerIn(
    run,
    [...unread].filter((file) => !guesses.has(file)),
  );
}

function analyseProgram(run: PackageRun, project: Project, isOnly: boolean): ProgramFacts {
  const { options, roots, own: claimed } = project;
  const { environment, workspace, facets, types, unread } = run;
  const { packageIndex } = environment;
  const { folder } = run.plan.package;
  const contextOf = run.sharedImports.contextsFor(options);
  const loaded = loadProgram(environment, { roots, options, contextOf, outlines: true });
  const { program } = loaded;
  const imported = [...unread].filter((file) => program.getSourceFile(file));
  const fresh = [...new Set([...claimed, ...imported])].filter((file) => !run.seen.has(file));
  for (const file of fresh) {
    run.seen.add(file);
    unread.delete(file);
  }
  const own = fresh.sort(compareText).filter((path) => {
    const reason = whyNotCode(environment, loaded, path, !project.adopted.has(path));
    if (reason) run.leftOut.push([relative(folder, path), reason]);
    return !reason;
  });
  const inspector = inspectorOf(loaded, { packageIndex, folder, facets, types, demand: run.demand });
  const { hashes, unchanged } = findUnchangedFiles(environment, loaded, run.earlier?.programs ?? []);

  const read = readFiles(run, loaded, inspector, own, unchanged);
  const files = facets.records ? read : withPossibleTwins(inspector, program, read, isOnly);
  const present = own.filter((file) => program.getSourceFile(file));
  const surface = withinStack(`${folder}/package.json`, () => readSurface(run, loaded, inspector, files));
  return {
    files,
    hashes: {
      ...hashes,
      identities: identitiesIn(packageIndex, loaded),
      own: present.map((file) => relative(workspace.root, file)),
    },
    ...packagesImportedBy(packageIndex, loaded, own, folder),
    ...surface,
  };
}

/** Keeps the earlier facts of the files that are `unchanged`. */
function readFiles(
  { workspace, facets, demand, earlier, environment, onFile }: PackageRun,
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
    const lacksLiterals = kept && demand && !meetsDemand(kept, demand);
    if (!kept || lacksLiterals) onFile();
    return withinStack(path, () => ({
      ...(kept ?? factsOf(inspector, source, file)),
      ...(lacksLiterals && sitesIn(inspector, source, file)),
      ...(isGenerated(source, file) && { generated: true }),
      // The advice depends on manifests, which may have changed though the file has not.
      diagnostics: diagnosticsOf(environment.packageIndex, loaded, source, file),
    }));
  });
}

function packagesImportedBy(
  packageIndex: PackageIndex,
  { imports }: Loaded,
  files: readonly string[],
  folder: string,
): Pick<ProgramFacts, "installed" | "importedPackages"> {
  const targets = files.flatMap((file) => imports.get(file) ?? []).flatMap(({ target }) => target ?? []);
  const owners = [...new Set(targets.flatMap((target) => packageIndex.ofFile(target) ?? []))];
  return {
    installed: owners.flatMap(({ name, installed, manifest: { version } }) =>
      installed && typeof version === "string" ? { name, version } : [],
    ),
    importedPackages: owners.filter((owner) => !owner.installed && owner.folder !== folder).map(({ name }) => name),
  };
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
  { plan, unread, leftOut, types }: PackageRun,
  programs: readonly ProgramFacts[],
  strayServer: Contracts,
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
    ...rootsOfContracts(strayServer),
    ...exposures.flatMap(({ type, slot }) => [type, slot ?? type]),
    ...foreignTypes.flatMap(({ body }) => body ?? []),
  ];
  const guesses = new Map(plan.doubtful);
  const strays = (plan.onlyTsconfigs ? [] : [...unread]).map((path) => relative(plan.package.folder, path));
  return {
    files,
    leftOut: [...leftOut, ...strays.map((file): LeftOut => [file, guesses.get(file) ?? "outsideProject"])],
    ...(strayServer.routes && { strayServer }),
    importedPackages: [...new Set(programs.flatMap((program) => program.importedPackages))].sort(),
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
