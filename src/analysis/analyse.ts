import { rootsOfFile, type Earlier, type FileFacts, type PackageFacts, type ProgramStamp } from "../model/facts.js";
import { compareText } from "../model/order.js";
import type { Diagnostic, Facets, Installed, NamedType } from "../model/table.js";
import type { MutableTypes } from "../model/type-builder.js";
import { declarationKey, reachableTypes } from "../model/types.js";
import type { Disk } from "../workspace/disk.js";
import type { Observation } from "../workspace/observer.js";
import { relative } from "../workspace/paths.js";
import type { PackagePlan } from "../workspace/plan.js";
import type { Workspace } from "../workspace/workspace.js";
import { diagnosticsOf } from "./diagnostics.js";
import { entryFilesOf } from "./exports.js";
import { factsOf } from "./file-facts.js";
import { withTwins } from "./local-twins.js";
import { contextsOf, loadProgram } from "./program.js";
import { projectsOf, type Project } from "./projects.js";
import { environmentOf, inspectorOf, withinStack } from "./session.js";
import { stampProgram } from "./stamps.js";
import { foreignTypesOf, surfaceOf, type Surface } from "./surface.js";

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

/** Analyses one package, holding one program at a time. */
export function analysePackage(disk: Disk, { workspace, plan, facets, earlier }: Job, onFile?: () => void): Analysis {
  const environment = environmentOf(disk, workspace);
  const { observer, homes } = environment;
  const { folder } = plan.package;
  const { projects, strays, diagnostics } = projectsOf(
    observer,
    plan,
    new Set(workspace.packages.map((pkg) => pkg.folder)),
  );
  const unread = new Set(strays);
  const entries = entryFilesOf(homes, plan);
  const types: MutableTypes = { ...earlier?.facts.types };
  // Foreign types are found through the symbols that encoding meets, so with them every file is encoded.
  const reusable = new Map(facets.surface ? [] : earlier?.facts.files.map((facts) => [facts.file, facts]));

  const files: FileFacts[] = [];
  const programs: ProgramStamp[] = [];
  const surfaces: Surface[] = [];
  const foreignTypes: NamedType[] = [];
  const installed = new Map<string, Installed>();
  let analysed = 0;

  const analyseProject = ({ options, roots, own: claimed }: Project): void => {
    const loaded = loadProgram(environment, { roots, options, contextOf: contextsOf(homes, folder, options) });
    const { program } = loaded;
    const imported = [...unread].filter((file) => program.getSourceFile(file) && unread.delete(file));
    const own = [...claimed, ...imported].sort(compareText);
    const inspector = inspectorOf(loaded, { homes, folder, facets, types });
    const { stamp, unchanged } = stampProgram(environment, loaded, earlier?.programs ?? []);
    programs.push({
      ...stamp,
      own: own.filter((file) => program.getSourceFile(file)).map((file) => relative(workspace.root, file)),
    });

    const mine = own.map((path): FileFacts => {
      const file = relative(folder, path);
      const source = program.getSourceFile(path);
      if (!source) return unreadableFile(file, loaded.unreadable.get(path) ?? "Cannot be read.");
      const kept = unchanged.has(relative(workspace.root, path)) ? reusable.get(file) : undefined;
      if (kept) return kept;
      analysed++;
      onFile?.();
      return withinStack(path, () => ({
        ...factsOf(inspector, source, file),
        diagnostics: diagnosticsOf(loaded, source, file),
      }));
    });
    files.push(...(facets.records ? mine : withTwins(inspector, program, mine, projects.length === 1)));
    for (const { target } of own.flatMap((file) => loaded.imports.get(file) ?? [])) {
      const home = target === undefined ? undefined : homes.ofFile(target);
      const version = home?.installed ? home.manifest.version : undefined;
      if (home && typeof version === "string") installed.set(`${home.name}@${version}`, { name: home.name, version });
    }

    const isOwn = homes.ownedBy(folder);
    const entryPoints = [...entries].flatMap(([subpath, file]) => {
      const source = program.getSourceFile(file);
      return source && entries.delete(subpath) ? { subpath, source } : [];
    });
    withinStack(`${folder}/package.json`, () => {
      const surface = surfaceOf(inspector, entryPoints, isOwn);
      surfaces.push(surface);
      if (!facets.surface) return;
      const known = new Set(
        [...files.flatMap((facts) => facts.namedTypes), ...foreignTypes].map((named) =>
          declarationKey(named.declaration),
        ),
      );
      foreignTypes.push(
        ...foreignTypesOf(
          inspector,
          [...surface.exposures.map(({ type }) => type), ...mine.flatMap(rootsOfFile)],
          known,
        ),
      );
    });
  };
  projects.forEach(analyseProject);

  files.sort((a, b) => compareText(a.file, b.file));
  const exposures = surfaces.flatMap((surface) => surface.exposures);
  const roots = [
    ...files.flatMap(rootsOfFile),
    ...exposures.flatMap(({ type, slot }) => [type, slot ?? type]),
    ...foreignTypes.flatMap(({ body }) => body ?? []),
  ];
  const facts: PackageFacts = {
    files,
    outsideProject: plan.onlyTsconfigs ? 0 : unread.size,
    exportPaths: surfaces.flatMap((surface) => surface.exportPaths),
    exportedTypes: surfaces.flatMap((surface) => surface.exportedTypes),
    exportedNames: surfaces.flatMap((surface) => surface.exportedNames),
    installed: [...installed.values()].sort((a, b) => compareText(a.name, b.name) || compareText(a.version, b.version)),
    exposures,
    foreignTypes,
    types: reachableTypes(types, roots),
    diagnostics: diagnostics.map((diagnostic) => ({ ...diagnostic, file: relative(folder, diagnostic.file) })),
  };
  return { facts, programs, observations: observer.observations(), analysed };
}

function unreadableFile(file: string, message: string): FileFacts {
  const diagnostics: Diagnostic[] = [{ code: "unreadable", file, message }];
  return { file, sites: [], initializers: [], namedTypes: [], casts: [], suppressions: [], diagnostics };
}
