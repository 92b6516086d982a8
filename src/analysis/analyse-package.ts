import { compareText } from "../model/order.js";
import { rootsOfContracts, type Contracts } from "../model/table/contracts.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import { rootsOfFile, type Earlier, type PackageFacts } from "../model/table/facts.js";
import type { LeftOut } from "../model/table/file-counts.js";
import { reachableTypes } from "../model/types/types.js";
import type { Disk } from "../workspace/disk/disk.js";
import type { Observation } from "../workspace/disk/observer.js";
import { relative } from "../workspace/disk/paths.js";
import { entrySubpaths } from "../workspace/packages/entry-points.js";
import { analyseProgram, type ProgramFacts } from "./analyse-program.js";
import type { Job, PackageRun } from "./package-run.js";
import { ProgramNeeded } from "./program/bare-program.js";
import { environmentOf } from "./program/load-program.js";
import { projectsOf, type Projects } from "./program/projects.js";
import { SharedImports } from "./program/shared-imports.js";
import { effectiveOptions } from "./program/tsconfig.js";
import { strayServerOf } from "./stray-server.js";
import { entryFilesOf } from "./surface/exports.js";

export interface Analysis extends Earlier {
  /** The result holds for as long as these do. */
  readonly observations: readonly Observation[];
  /** How many files had to be looked at. */
  readonly analysed: number;
  /** Syntax gave all the answers, and no program was loaded. */
  readonly isBare: boolean;
}

/** Analyses one package, holding one program at a time. */
export function analysePackage(disk: Disk, job: Job, onFile?: () => void): Analysis {
  const { workspace, plan, earlier } = job;
  const environment = environmentOf(disk, workspace);
  const packageFolders = new Set(workspace.packages.map((pkg) => pkg.folder));
  const layout = projectsOf(environment.observer, plan, packageFolders);
  const entries = entryFilesOf(environment.packageIndex, plan);
  const sharedImports = new SharedImports(disk, environment, plan.package.folder);
  const attempt = (isBare: boolean): Analysis => {
    let analysed = 0;
    const run: PackageRun = {
      ...job,
      isBare,
      environment,
      sharedImports,
      types: { ...earlier?.facts.types },
      unread: new Set(layout.strays),
      seen: new Set(),
      leftOut: [...layout.output],
      entries: new Map(entries),
      described: new Set(),
      onFile: () => {
        analysed++;
        if (!isBare) onFile?.();
      },
    };
    const result = analyseProjects(run, layout);
    return { ...result, observations: environment.observer.observations(sharedImports.observers()), analysed, isBare };
  };
  try {
    return attempt(true);
  } catch (error) {
    if (!(error instanceof ProgramNeeded)) throw error;
    return attempt(false);
  }
}

function analyseProjects(run: PackageRun, { projects, diagnostics }: Projects): Earlier {
  const programs = projects.map((project) => analyseProgram(run, project, projects.length === 1));
  const missed = unreadEntries(run);
  if (missed.length > 0) {
    const options = projects[0]?.options ?? effectiveOptions();
    programs.push(analyseProgram(run, { options, own: missed, roots: missed, adopted: new Set() }, false));
  }
  const strayServer = strayServerOf(
    run,
    programs.flatMap(({ files }) => files),
  );
  return {
    facts: mergeFacts(run, programs, strayServer, diagnostics),
    programs: programs.map(({ hashes }) => hashes),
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
