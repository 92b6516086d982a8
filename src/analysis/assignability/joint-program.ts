import { ts } from "ts-morph";
import { ALL_FACETS } from "../../model/table/table.js";
import type { MutableTypes } from "../../model/types/type-builder.js";
import { Disk } from "../../workspace/disk/disk.js";
import { isWithin } from "../../workspace/disk/paths.js";
import type { Workspace } from "../../workspace/packages/workspace.js";
import type { PackagePlan } from "../../workspace/plan.js";
import { inspectorOf, type Inspector } from "../inspector.js";
import { environmentOf, loadProgram, type Environment, type ResolutionContext } from "../program/load-program.js";
import type { PackageIndex } from "../program/package-index.js";
import { effectiveOptions, projectsOf, type Project } from "../program/projects.js";

export interface SourcePackage {
  readonly workspace: Workspace;
  readonly plan: PackagePlan;
}

export interface Joint {
  readonly program: ts.Program;
  readonly inspector: Inspector;
  readonly packageIndexOf: (file: string) => PackageIndex;
  /** By the root of each workspace. */
  readonly environments: ReadonlyMap<string, Environment>;
}

/** Both sides of an assignment must be in one program. Each side's imports still resolve under its own options. */
export function loadTogether(packages: readonly [SourcePackage, ...SourcePackage[]]): Joint {
  const byRoot = new Map<string, Environment>();
  // Sorted, so that the program is the same whichever side is named first.
  const sides = packages
    .toSorted((a, b) => (a.plan.package.folder < b.plan.package.folder ? -1 : 1))
    .map(({ workspace, plan }) => {
      const environment = byRoot.get(workspace.root) ?? environmentOf(new Disk(workspace.root), workspace);
      byRoot.set(workspace.root, environment);
      const { projects } = projectsOf(
        environment.observer,
        plan,
        new Set(workspace.packages.map(({ folder }) => folder)),
      );
      return { ...environment, folder: plan.package.folder, projects };
    });
  const [first = environmentOf(new Disk(packages[0].workspace.root), packages[0].workspace)] = byRoot.values();
  const deepestFirst = [...byRoot].sort(([a], [b]) => b.length - a.length);
  const packageIndexOf = (file: string): PackageIndex =>
    (deepestFirst.find(([root]) => isWithin(root, file))?.[1] ?? first).packageIndex;

  const projects = sides.flatMap((side) => side.projects);
  const optionsByFile = new Map(projects.flatMap(({ own, options }) => own.map((file) => [file, options])));
  const options = mergedOptions(projects);
  const contextOf = (file: string): ResolutionContext => {
    const packageIndex = packageIndexOf(file);
    const owner = packageIndex.ofFile(file);
    const side =
      sides.find(({ folder }) => folder === owner?.folder) ??
      (owner?.installed === false ? undefined : sides.find((other) => other.packageIndex === packageIndex));
    return {
      packageIndex,
      options: optionsByFile.get(file) ?? side?.projects[0]?.options ?? packageIndex.optionsNear(file),
    };
  };
  const roots = sides.flatMap((side) =>
    side.projects.flatMap((project) => [...project.roots, ...ambientTypesOf(side, project)]),
  );
  const loaded = loadProgram(first, { roots: [...new Set(roots)], options, contextOf, outlines: true });

  const types: MutableTypes = {};
  const packageIndex = { identityOf: (file: string) => packageIndexOf(file).identityOf(file) };
  return {
    program: loaded.program,
    packageIndexOf,
    environments: byRoot,
    inspector: inspectorOf(loaded, { packageIndex, folder: "", facets: ALL_FACETS, types }),
  };
}

/** Strict, with every library that a side has. What changes inferred types or assignability is on if all sides have it on. */
function mergedOptions(projects: readonly Project[]): ts.CompilerOptions {
  const everywhere = (name: string): boolean => projects.every(({ options }) => options[name] === true);
  const libs = projects.flatMap(({ options }) => options.lib ?? [ts.getDefaultLibFileName(options)]);
  return {
    ...effectiveOptions(),
    types: [],
    lib: [...new Set(libs)].sort(),
    strict: true,
    exactOptionalPropertyTypes: everywhere("exactOptionalPropertyTypes"),
    noUncheckedIndexedAccess: everywhere("noUncheckedIndexedAccess"),
    // Files are modules or scripts as they were when analysed, unless the sides disagree.
    moduleDetection: projects.some(({ options }) => options.moduleDetection === ts.ModuleDetectionKind.Force)
      ? ts.ModuleDetectionKind.Force
      : undefined,
  };
}

/** The `@types` packages that a project takes in without an import. */
function ambientTypesOf(
  { observer, folder }: Environment & { readonly folder: string },
  { options }: Project,
): string[] {
  const host: ts.ModuleResolutionHost = {
    fileExists: observer.isFile,
    directoryExists: observer.isFolder,
    realpath: observer.real,
    readFile: (file) => observer.read(file).text,
    getDirectories: (path) => [...observer.sourcesIn(path).folders],
    getCurrentDirectory: () => folder,
  };
  return ts
    .getAutomaticTypeDirectiveNames(options, host)
    .flatMap(
      (name) =>
        ts.resolveTypeReferenceDirective(name, `${folder}/index.ts`, options, host).resolvedTypeReferenceDirective
          ?.resolvedFileName ?? [],
    );
}
