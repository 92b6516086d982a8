/** Loads one program of a package, and reads the files that are its own. */
import { compareText } from "../model/order.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import { rootsOfFile, type FileFacts, type ProgramHashes } from "../model/table/facts.js";
import { meetsDemand } from "../model/table/name-index.js";
import type { Installed, NamedType } from "../model/table/table.js";
import { declarationKey } from "../model/types/types.js";
import { relative } from "../workspace/disk/paths.js";
import { inspectorOf, type Inspector } from "./inspector.js";
import { withPossibleTwins } from "./named-types/possible-twins.js";
import type { PackageRun } from "./package-run.js";
import { loadBareProgram } from "./program/bare-program.js";
import { findUnchangedFiles, identitiesIn } from "./program/changed-files.js";
import { withSharedChecker } from "./program/checker/shared-checker.js";
import { diagnosticsOf } from "./program/diagnostics.js";
import { loadProgram, type Loaded } from "./program/load-program.js";
import { whyNotCode } from "./program/not-code.js";
import type { PackageIndex } from "./program/package-index.js";
import type { Project } from "./program/projects.js";
import { withinStack } from "./program/stack-limit.js";
import { factsOf } from "./sites/file-facts.js";
import { sitesIn } from "./sites/file-sites.js";
import { isGenerated } from "./sites/generated.js";
import { withMissedLiterals } from "./sites/missed-literals.js";
import { foreignTypesOf, surfaceOf, type Surface } from "./surface/surface.js";

export interface ProgramFacts {
  readonly files: readonly FileFacts[];
  readonly hashes: ProgramHashes;
  readonly installed: readonly Installed[];
  readonly importedPackages: readonly string[];
  readonly surface: Surface;
  readonly foreignTypes: readonly NamedType[];
}

export function analyseProgram(run: PackageRun, project: Project, isOnly: boolean): ProgramFacts {
  const { options, roots } = project;
  const request = { roots, options, contextOf: run.sharedImports.contextsFor(options), outlines: true };
  if (run.isBare) return readProgram(run, project, loadBareProgram(run, request), isOnly);
  const loaded = loadProgram(run.environment, request);
  return withSharedChecker(loaded, () => readProgram(run, project, loaded, isOnly));
}

function readProgram(run: PackageRun, project: Project, loaded: Loaded, isOnly: boolean): ProgramFacts {
  const { environment, workspace, facets, types, unread } = run;
  const { packageIndex } = environment;
  const { folder } = run.plan.package;
  const { program, peek } = loaded;
  const fresh = [...new Set([...project.own, ...[...unread].filter(peek)])].filter((file) => !run.seen.has(file));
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

  const read = withMissedLiterals(inspector, program, readFiles(run, loaded, inspector, own, unchanged));
  const files = facets.records ? read : withPossibleTwins(inspector, program, read, isOnly);
  const present = own.filter(peek);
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
  { environment, entries, described, facets, isBare }: PackageRun,
  { program }: Loaded,
  inspector: Inspector,
  files: readonly FileFacts[],
): Pick<ProgramFacts, "surface" | "foreignTypes"> {
  const entryPoints = [...entries].flatMap(([subpath, file]) => {
    const source = program.getSourceFile(file);
    return source && entries.delete(subpath) ? { subpath, source } : [];
  });
  // Where nothing declares a type none is exported, though a literal that was left untyped may be.
  const isEmpty = isBare && !facets.surface && (facets.literals || !facets.exports);
  const surface = surfaceOf(inspector, isEmpty ? [] : entryPoints, environment.packageIndex.ownedBy(inspector.folder));
  if (!facets.surface) return { surface, foreignTypes: [] };
  for (const { declaration } of files.flatMap(({ namedTypes }) => namedTypes))
    described.add(declarationKey(declaration));
  const roots = [...surface.exposures.map(({ type }) => type), ...files.flatMap(rootsOfFile)];
  return { surface, foreignTypes: foreignTypesOf(inspector, roots, described) };
}

function unreadableFile(file: string, message: string): FileFacts {
  const diagnostics: Diagnostic[] = [{ code: "unreadable", file, message }];
  return { file, sites: [], initializers: [], namedTypes: [], casts: [], suppressions: [], diagnostics };
}
