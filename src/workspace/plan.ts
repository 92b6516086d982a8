import path from "node:path";
import { compareText } from "../model/order.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import { countFiles, type FileCounts, type LeftOut } from "../model/table/file-counts.js";
import { Disk } from "./disk/disk.js";
import { isWithin, relative } from "./disk/paths.js";
import { isDeclarationFile, isTest } from "./files/file-kinds.js";
import { globMatcher } from "./files/globs.js";
import { scanWorkspace } from "./files/scan-workspace.js";
import type { Package } from "./packages/manifest.js";
import { byPrecedence, Tsconfigs } from "./packages/tsconfigs.js";
import { findWorkspace, packageFinder, type Workspace } from "./packages/workspace.js";

/** The part of the file system that a target names. */
export interface TargetPaths {
  /** Paths in the output are relative to it. */
  readonly folder: string;
  readonly file?: string;
  readonly tsconfig?: string;
  /** The search for a workspace goes no higher. */
  readonly ceiling?: string;
  /** The files beneath `ceiling` are those of a commit, so git tracks them all. */
  readonly committed?: boolean;
  /** That of `folder`, if the caller has found it already. */
  readonly workspace?: Workspace;
}

export interface Selection {
  readonly includeTests?: boolean;
  /** Globs, relative to the target. One without a `/` matches at any depth. */
  readonly exclude?: readonly string[];
  /** The same, relative to the folder of a configuration. */
  readonly ignore?: { readonly folder: string; readonly globs: readonly string[] };
}

/** All that the analysis of one package starts from. Paths are relative to the package's folder. */
export interface PackagePlan {
  readonly package: Package;
  /** The files to inspect, unless its tsconfigs leave them out. */
  readonly files: readonly string[];
  /** Those of `files` to inspect even if no tsconfig includes them. */
  readonly asked: readonly string[];
  /** The targets that are folders inside it. Where the tsconfigs include nothing in one, its files are `asked`. */
  readonly askedFolders: readonly string[];
  /** Its other files, which are compiled with them so that globals and exports are as in the whole package. */
  readonly context: readonly string[];
  /** In order of precedence. */
  readonly tsconfigs: readonly string[];
  /** The user named the tsconfig, so nothing else is read. */
  readonly onlyTsconfigs: boolean;
  /** Those of `files` to inspect only if a tsconfig names them or a module imports them, with the reason not to. */
  readonly doubtful: readonly LeftOut[];
  /** The target's other source files in this package. */
  readonly leftOut: readonly LeftOut[];
  /** Of `leftOut`, for users of the library. */
  readonly counts: Pick<FileCounts, "tests" | "excluded" | "unsupported">;
}

export interface Plan {
  readonly folder: string;
  readonly workspace: Workspace;
  readonly packages: readonly PackagePlan[];
  /** With absolute paths. */
  readonly diagnostics: readonly Diagnostic[];
}

export function planPaths(scope: TargetPaths, selection: Selection): Plan {
  const found = scope.workspace ?? findWorkspace(scope.folder, scope.ceiling);
  const disk = new Disk(found.root);
  const isExcluded = exclusions(scope, selection);
  const { workspace, scans, diagnostics } = scanWorkspace(disk, found, {
    ...scope,
    includeTests: selection.includeTests === true,
    isExcluded,
  });
  const tsconfigs = new Tsconfigs(disk);
  const homeOf = packageFinder(workspace.packages);
  const named = scope.tsconfig === undefined ? undefined : tsconfigs.withReferences(scope.tsconfig);

  // A package in the test folder of another is one of its tests. The root's `tests` may well be a member in its own right.
  const isFixture = (folder: string): boolean => {
    const outer = homeOf(path.dirname(folder))?.folder ?? workspace.root;
    return outer !== workspace.root && isWithin(scope.folder, outer) && isTest(`${relative(outer, folder)}/`);
  };

  const packages = [...scans].map(([pkg, scan]): PackagePlan => {
    const full = (file: string): string => `${pkg.folder}/${file}`;
    const inScope = (file: string): boolean => named !== undefined || isWithin(scope.file ?? scope.folder, full(file));
    const wantedTest = scope.file !== undefined || isTest(`${relative(pkg.folder, scope.folder)}/`);
    const withTests = selection.includeTests === true || (wantedTest && isWithin(pkg.folder, scope.folder));
    const allTests = isFixture(pkg.folder);

    const single = scope.file === undefined ? undefined : relative(pkg.folder, scope.file);
    const inTarget = (list: readonly LeftOut[]): LeftOut[] =>
      single === undefined ? list.filter(([file]) => inScope(file)) : [];
    const leftOut = inTarget(scan.leftOut);
    const isWanted = (file: string): boolean => {
      const reason = isExcluded(full(file)) ? "excluded" : !withTests && (allTests || isTest(file)) && "tests";
      if (reason) leftOut.push([file, reason]);
      return !reason;
    };
    const certain = (single === undefined ? scan.sources.filter(inScope) : [single]).filter(isWanted);
    const doubtful = inTarget(scan.doubtful).filter(([file]) => isWanted(file));
    const files = [...certain, ...doubtful.map(([file]) => file)].sort();

    const own = scan.tsconfigs.filter(
      (file) => (withTests || !isTest(file)) && !isExcluded(full(file)) && !tsconfigs.isTemplate(pkg.folder, file),
    );
    const above = scan.built || own.includes("tsconfig.json") ? undefined : tsconfigs.nearestAbove(pkg);
    const starts = [...byPrecedence(own).map(full), ...(above === undefined ? [] : [above])];
    const reachable = named ?? (files.length === 0 ? [] : starts.flatMap((file) => tsconfigs.withReferences(file)));
    const governs = (file: string): boolean => isWithin(homeOf(file)?.folder ?? "/", pkg.folder);
    return {
      package: pkg,
      files,
      asked: single === undefined ? certain.filter((file) => named === undefined && isTest(file)) : files,
      askedFolders:
        named === undefined && single === undefined && scope.folder.startsWith(`${pkg.folder}/`)
          ? [relative(pkg.folder, scope.folder)]
          : [],
      context: scan.sources.filter(
        (file) => (single === undefined ? !inScope(file) : file !== single) && !isTest(file),
      ),
      tsconfigs: [...new Set(reachable)].filter(governs).map((file) => relative(pkg.folder, file)),
      onlyTsconfigs: named !== undefined,
      doubtful,
      leftOut,
      counts: countFiles(leftOut.map(([, reason]) => reason)),
    };
  });

  return {
    folder: scope.folder,
    workspace,
    packages: packages.sort((a, b) => compareText(a.package.folder, b.package.folder)),
    diagnostics: [...tsconfigs.diagnostics, ...diagnostics],
  };
}

/** The files to inspect that no name puts in doubt. */
export function certainFilesOf({ files, doubtful }: PackagePlan): string[] {
  const reasons = new Map(doubtful);
  return files.filter((file) => !reasons.has(file));
}

/** The declarations among build output that git does not ignore. They stand in for an entry point that has no source. */
export function shippedDeclarations(files: readonly LeftOut[]): string[] {
  return files.flatMap(([file, reason]) => (reason === "built" && isDeclarationFile(file) ? file : []));
}

export { packageFinder };

function exclusions(scope: TargetPaths, { exclude = [], ignore }: Selection): (file: string) => boolean {
  const [excluded, ignored] = [globMatcher(exclude), globMatcher(ignore?.globs ?? [])];
  return (file) =>
    (exclude.length > 0 && excluded(relative(scope.folder, file))) ||
    (ignore !== undefined && ignore.globs.length > 0 && ignored(relative(ignore.folder, file)));
}
