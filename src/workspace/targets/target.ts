import path from "node:path";
import { InspectError } from "../../model/error.js";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import { someOf } from "../../model/text.js";
import { realPath } from "../disk/disk.js";
import { tryStat } from "../disk/kinds.js";
import { readJsonObject } from "../disk/json.js";
import { absolute, ancestors, relative, shown } from "../disk/paths.js";
import { makeScratch, removeScratch } from "../disk/scratch.js";
import { isSourceFile, isTsconfig } from "../files/file-kinds.js";
import { planPaths, type TargetPaths } from "../plan.js";
import { findBuildFolder } from "./build-folder.js";

export interface SourceTarget {
  readonly kind: "source";
  /** What the user typed. */
  readonly label: string;
  readonly scope: TargetPaths;
  /** The folder that an archive or a commit was unpacked to. */
  readonly scratch?: string;
  /** Of a commit: the folder that `scratch` stands for. */
  readonly workTree?: string;
  /** What could not be unpacked, with absolute paths. */
  readonly diagnostics?: readonly Diagnostic[];
}

export type Target =
  SourceTarget | { readonly kind: "snapshot" | "assembly"; readonly label: string; readonly file: string };

/** Source that is on disk, and not unpacked for this run. */
export function isPermanent(target: Target): target is SourceTarget & { readonly scratch?: undefined } {
  return target.kind === "source" && target.scratch === undefined;
}

/** Resolves the targets, runs `use`, and removes what was unpacked for them whatever happens. */
export async function withTargets<T>(
  labels: readonly string[],
  cwd: string,
  use: (targets: Target[]) => Promise<T>,
): Promise<T> {
  const scratches: string[] = [];
  const scratch = (): string => {
    const folder = makeScratch();
    scratches.push(folder);
    return folder;
  };
  try {
    const targets: Target[] = [];
    for (const label of labels) targets.push(await resolveTarget(label, cwd, scratch));
    return await use(targets);
  } finally {
    scratches.forEach(removeScratch);
  }
}

async function resolveTarget(label: string, cwd: string, newScratch: () => string): Promise<Target> {
  const named = absolute(cwd, label);
  const stats = tryStat(named);
  if (!stats && label.startsWith("git:")) {
    const scratch = newScratch();
    const { copy, ...unpacked } = await (await import("./git.js")).unpackGitTarget(label, cwd, scratch);
    const scope = { ...pathsOf(copy, label), ceiling: scratch, committed: true };
    return { kind: "source", label, scope, scratch, ...unpacked };
  }
  if (!stats && label.startsWith("npm:")) {
    const scratch = newScratch();
    const folder = await (await import("./npm.js")).unpackRelease(label, cwd, scratch);
    return { kind: "source", label, scope: { folder, ceiling: folder }, scratch };
  }
  if (!stats) return { kind: "source", label, scope: { folder: packageNamed(label, cwd) } };
  if (stats.isFile()) {
    if (/\.(?:dll|exe|netmodule|nupkg)$/i.test(named)) return { kind: "assembly", label, file: realPath(named) };
    if (/\.(?:tgz|tar\.gz|tar)$/i.test(named)) {
      const scratch = newScratch();
      const folder = (await import("./archive.js")).unpackArchive(named, scratch);
      return { kind: "source", label, scope: { folder, ceiling: folder }, scratch };
    }
    if (named.endsWith(".json") && !isProjectFile(named)) return { kind: "snapshot", label, file: realPath(named) };
  }
  const build = stats.isDirectory() ? findBuildFolder(realPath(named)) : undefined;
  if (build !== undefined) return { kind: "assembly", label, file: build };
  return { kind: "source", label, scope: pathsOf(realPath(named), label) };
}

/** A tsconfig may have any name, so a small file is told from a snapshot by what it holds. */
const LARGEST_ODD_TSCONFIG = 100_000;

function isProjectFile(file: string): boolean {
  const name = path.basename(file);
  if (name === "package.json" || isTsconfig(name)) return true;
  if ((tryStat(file)?.size ?? 0) > LARGEST_ODD_TSCONFIG) return false;
  const content = readJsonObject(file);
  return (
    !("format" in content) &&
    ["compilerOptions", "extends", "include", "files", "references"].some((field) => field in content)
  );
}

export function pathsOf(file: string, label: string): TargetPaths {
  if (tryStat(file)?.isDirectory()) return { folder: file };
  const folder = path.dirname(file);
  if (isSourceFile(file)) return { folder, file };
  if (path.basename(file) === "package.json") return { folder };
  if (file.endsWith(".json")) return { folder, tsconfig: file };
  throw new InspectError(`${label}: not a folder, tsconfig, source file, .tgz, snapshot or .NET assembly.`);
}

/** A package of the workspace around `cwd`, or else an installed one. */
function packageNamed(name: string, cwd: string): string {
  if (!/^(?:@[^/]+\/)?[^./][^/]*$/.test(name)) throw new InspectError(`${name}: no such file or folder.`);
  const here = realPath(cwd);
  const inPackage = [...ancestors(here)].some(
    (folder) => tryStat(`${folder}/package.json`) ?? tryStat(`${folder}/pnpm-workspace.yaml`),
  );
  const packages = inPackage
    ? planPaths({ folder: here }, { exclude: ["*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}"] }).workspace.packages
    : [];
  const matches = packages.filter((pkg) => pkg.name === name);
  if (matches.length > 1) {
    const folders = matches.map((pkg) => relative(here, pkg.folder));
    throw new InspectError(`${name}: several packages have this name. Name one of the folders: ${folders.join(", ")}.`);
  }
  const installed = [...ancestors(here)]
    .map((folder) => `${folder}/node_modules/${name}`)
    .find((folder) => tryStat(`${folder}/package.json`));
  const folder = matches[0]?.folder ?? installed;
  if (folder !== undefined) return realPath(folder);
  const names = [...new Set(packages.map((pkg) => pkg.name))].sort();
  const known =
    names.length > 0 ? ` The packages in ${shown(packages[0]?.folder ?? here)} are: ${someOf(names, 50)}.` : "";
  throw new InspectError(`${name}: no such file, folder or package.${known}`);
}
