import type { Disk } from "../disk/disk.js";
import { readJsonObject } from "../disk/json.js";
import { isMarker } from "../packages/manifest.js";
import { manifestAt } from "../packages/workspace.js";
import { withoutBuildOutput } from "./build-output.js";
import { isSourceFile, isTsconfig, isUnsupportedSource } from "./file-kinds.js";
import { isIgnored, rulesAbove, withRulesOf, type IgnoreRules } from "./gitignore.js";

/** What a package's folder holds, less what is ignored, built or part of a nested package. Paths are relative to it. */
export interface Scan {
  readonly sources: readonly string[];
  readonly unsupported: readonly string[];
  readonly tsconfigs: readonly string[];
  readonly nestedPackages: readonly string[];
  /** The package has no source, so `sources` holds what was built from it. */
  readonly built: boolean;
}

export interface ScanOptions {
  /** Folders that are packages whatever their manifests hold. */
  readonly packageFolders: ReadonlySet<string>;
  /** A folder that the user named: it is entered, and those above it, even if ignored. */
  readonly asked: string;
}

const INSTALLED = new Set(["bower_components", "jspm_packages"]);

export function scanPackage(disk: Disk, root: string, { packageFolders, asked }: ScanOptions): Scan {
  const sources: string[] = [];
  const unsupported: string[] = [];
  const tsconfigs: string[] = [];
  const nestedPackages: string[] = [];
  const visited = new Set<string>();

  const visit = (folder: string, prefix: string, inherited: IgnoreRules): void => {
    if (visited.has(disk.real(folder))) return;
    visited.add(disk.real(folder));
    const { files, folders } = disk.list(folder);
    if (prefix !== "" && files.includes("package.json") && startsPackage(folder)) {
      nestedPackages.push(prefix.slice(0, -1));
      return;
    }
    const rules = files.includes(".gitignore") ? withRulesOf(disk, folder, inherited) : inherited;
    for (const name of files) {
      const list = isSourceFile(name)
        ? sources
        : isTsconfig(name)
          ? tsconfigs
          : isUnsupportedSource(name)
            ? unsupported
            : undefined;
      if (list && !isIgnored(rules, `${folder}/${name}`, false)) list.push(prefix + name);
    }
    for (const name of folders) {
      const child = `${folder}/${name}`;
      if (packageFolders.has(child)) continue;
      const hidden = name.startsWith(".") || INSTALLED.has(name) || isIgnored(rules, child, true);
      if (!hidden) visit(child, `${prefix}${name}/`, rules);
      else if (`${asked}/`.startsWith(`${child}/`)) visit(child, `${prefix}${name}/`, []);
    }
  };
  visit(root, "", rulesAbove(disk, root));

  const { kept, built, isOutput } = withoutBuildOutput(sources.sort(), manifestAt(root) ?? {});
  return {
    sources: kept,
    unsupported: unsupported.filter((file) => !isOutput(file)),
    tsconfigs: built ? [] : tsconfigs.filter((file) => !isOutput(file)).sort(),
    nestedPackages: nestedPackages.filter((folder) => !/^dist(?:\/|$)/.test(folder)),
    built,
  };
}

function startsPackage(folder: string): boolean {
  try {
    return !isMarker(readJsonObject(`${folder}/package.json`));
  } catch {
    // A broken manifest is an error only once its package is to be read.
    return true;
  }
}
