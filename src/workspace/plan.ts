import path from "node:path";
import { compareText } from "../model/order.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import type { FileCounts } from "../model/table/file-counts.js";
import { Disk } from "./disk/disk.js";
import { ancestors, isWithin, relative } from "./disk/paths.js";
import { isTest } from "./files/file-kinds.js";
import { globMatcher } from "./files/globs.js";
import { scanPackage, type Scan } from "./files/scan.js";
import type { Package } from "./packages/manifest.js";
import { byPrecedence, Tsconfigs } from "./packages/tsconfigs.js";
import { findWorkspace, packageAt, type Workspace } from "./packages/workspace.js";

/** The part of the file system that a target names. */
export interface TargetPaths {
  /** Paths in the output are relative to it. */
  readonly folder: string;
  readonly file?: string;
  readonly tsconfig?: string;
  /** The search for a workspace goes no higher. */
  readonly ceiling?: string;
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
  /** Its other files, which are compiled with them so that globals and exports are as in the whole package. */
  readonly context: readonly string[];
  /** In order of precedence. */
  readonly tsconfigs: readonly string[];
  /** The user named the tsconfig, so nothing else is read. */
  readonly onlyTsconfigs: boolean;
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
  const found = findWorkspace(scope.folder, scope.ceiling);
  const disk = new Disk(found.root);
  const { workspace, scans, strangers } = scanWorkspace(disk, found, scope, selection);
  const tsconfigs = new Tsconfigs(disk);
  const homeOf = packageFinder(workspace.packages);
  const isExcluded = exclusions(scope, selection);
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

    const single = scope.file === undefined ? undefined : relative(pkg.folder, scope.file);
    const candidates = single === undefined ? scan.sources.filter(inScope) : [single];
    const allowed = candidates.filter((file) => !isExcluded(full(file)));
    const files = withTests ? allowed : isFixture(pkg.folder) ? [] : allowed.filter((file) => !isTest(file));

    const own = scan.tsconfigs.filter((file) => (withTests || !isTest(file)) && !isExcluded(full(file)));
    const above = scan.built || own.includes("tsconfig.json") ? undefined : tsconfigs.nearestAbove(pkg.folder);
    const starts = [...byPrecedence(own).map(full), ...(above === undefined ? [] : [above])];
    const reachable = named ?? (files.length === 0 ? [] : starts.flatMap((file) => tsconfigs.withReferences(file)));
    const governs = (file: string): boolean => isWithin(homeOf(file)?.folder ?? "/", pkg.folder);
    return {
      package: pkg,
      files,
      asked: single === undefined ? files.filter((file) => named === undefined && isTest(file)) : files,
      context: scan.sources.filter(
        (file) => (single === undefined ? !inScope(file) : file !== single) && !isTest(file),
      ),
      tsconfigs: [...new Set(reachable)].filter(governs).map((file) => relative(pkg.folder, file)),
      onlyTsconfigs: named !== undefined,
      counts: {
        tests: allowed.length - files.length,
        excluded: candidates.length - allowed.length,
        unsupported: scan.unsupported.filter((file) => inScope(file) && !isExcluded(full(file))).length,
      },
    };
  });

  const left = strangers.filter((folder) => isWithin(scope.folder, folder) && !isExcluded(`${folder}/package.json`));
  return {
    folder: scope.folder,
    workspace,
    packages: packages.sort((a, b) => compareText(a.package.folder, b.package.folder)),
    diagnostics: [
      ...tsconfigs.diagnostics,
      ...left.map((folder): Diagnostic => ({
        code: "not-in-workspace",
        file: `${folder}/package.json`,
        message: "No workspace pattern matches this package, so it was not read.",
      })),
    ],
  };
}

/** Gives the nearest package that holds a path. */
export function packageFinder(packages: readonly Package[]): (file: string) => Package | undefined {
  const byFolder = new Map(packages.map((pkg) => [pkg.folder, pkg]));
  return (file) => {
    for (const folder of ancestors(file)) {
      const pkg = byFolder.get(folder);
      if (pkg || path.basename(folder) === "node_modules") return pkg;
    }
    return undefined;
  };
}

interface Scanned {
  /** With the nested packages that the scan found. */
  readonly workspace: Workspace;
  readonly scans: ReadonlyMap<Package, Scan>;
  /** Packages that the workspace's patterns leave out. */
  readonly strangers: readonly string[];
}

function scanWorkspace(disk: Disk, workspace: Workspace, scope: TargetPaths, selection: Selection): Scanned {
  const packages = [...workspace.packages];
  const options = { packageFolders: new Set(packages.map((pkg) => pkg.folder)), asked: scope.folder };
  const home = packageFinder(packages)(scope.folder);
  const isExcluded = exclusions(scope, selection);
  const whole = scope.tsconfig !== undefined || scope.folder === workspace.root;
  const scans = new Map<Package, Scan>();
  const strangers: string[] = [];
  for (const pkg of packages) {
    const wanted = pkg === home || (scope.file === undefined && (whole || isWithin(scope.folder, pkg.folder)));
    if (!wanted) continue;
    const scan = scanPackage(disk, pkg.folder, options);
    scans.set(pkg, scan);
    for (const nested of scan.nestedPackages) {
      const folder = `${pkg.folder}/${nested}`;
      const fixture = !selection.includeTests && isTest(nested) && !isTest(`${relative(pkg.folder, scope.folder)}/`);
      if (fixture || isExcluded(`${folder}/package.json`)) continue;
      if (workspace.declared) strangers.push(folder);
      else packages.push(packageAt(workspace.root, folder));
    }
  }
  return { workspace: { ...workspace, packages }, scans, strangers };
}

function exclusions(scope: TargetPaths, { exclude = [], ignore }: Selection): (file: string) => boolean {
  const [excluded, ignored] = [globMatcher(exclude), globMatcher(ignore?.globs ?? [])];
  return (file) =>
    (exclude.length > 0 && excluded(relative(scope.folder, file))) ||
    (ignore !== undefined && ignore.globs.length > 0 && ignored(relative(ignore.folder, file)));
}
