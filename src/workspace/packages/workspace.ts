import { createRequire } from "node:module";
import path from "node:path";
import type * as Yaml from "yaml";
import { causeOf, InspectError } from "../../model/error.js";
import { decode } from "../disk/decode.js";
import { tryStat } from "../disk/kinds.js";
import { isObject, readJsonObject, stringsIn, type JsonObject } from "../disk/json.js";
import { ancestors, isWithin, relative, shown } from "../disk/paths.js";
import { orUndefined, readBytes } from "../disk/read.js";
import { describePackage, isMarker, UNNAMED, workspacePatternsIn, type Package } from "./manifest.js";
import { denoConfigAt, denoMembersOf, isNxRoot, nxProjectAt } from "./other-tools.js";
import { matchingFolders, type Patterns } from "./patterns.js";

const require = createRequire(import.meta.url);

export interface Workspace {
  readonly root: string;
  /** Every package that an import may name, the root first. */
  readonly packages: readonly Package[];
  /** A package manager's patterns choose the packages. Otherwise each nested `package.json` starts one. */
  readonly declared: boolean;
}

export function manifestAt(folder: string): JsonObject | undefined {
  const file = `${folder}/package.json`;
  return tryStat(file)?.isFile() ? readJsonObject(file) : undefined;
}

export function packageAt(root: string, folder: string, manifest = manifestAt(folder)): Package {
  return describePackage(folder, manifest ?? {}, folder === root ? UNNAMED : relative(root, folder));
}

/** The package that Nx or Deno sees in a folder. A `package.json` there has the last word on each field. */
export function toolPackageAt(root: string, folder: string, tool: NonNullable<Package["tool"]>): Package {
  const { name, version } = (tool === "nx" ? nxProjectAt(folder) : denoConfigAt(folder)) ?? {};
  const own = packageAt(root, folder, { name, version, ...orUndefined(() => manifestAt(folder)) });
  // What the root installs is there for every project.
  const dependencies = [...new Set([...own.dependencies, ...packageAt(root, root).dependencies])].sort();
  const outer = [...ancestors(folder, root)].find((above) => orUndefined(() => startsPackage(above))) ?? root;
  const prefix = outer === folder ? "" : `${relative(outer, folder)}/`;
  return { ...own, dependencies, tool, partOf: { name: packageAt(root, outer).name, prefix } };
}

/** The workspace that a folder is part of; failing that its package; failing that the folder alone. */
export function findWorkspace(folder: string, ceiling?: string): Workspace {
  const above = foldersAbove(folder, ceiling);
  const managed = managedWorkspace(folder, above);
  const root = managed.declared ? managed.root : (toolRootOf(managed, above) ?? managed.root);
  const packages = new Map(managed.packages.map((pkg) => [pkg.folder, pkg]));
  // With no `package.json`, the folder stood for a package only for want of a better one.
  if (root !== managed.root && !manifestAt(managed.root)) packages.delete(managed.root);
  const add = (member: string, tool: NonNullable<Package["tool"]>): void => {
    const isManaged = startsPackage(member) && (!managed.declared || packages.has(member));
    if (!isManaged) packages.set(member, toolPackageAt(root, member, tool));
    else if (!packages.has(member)) packages.set(member, packageAt(root, member));
  };
  for (const member of [...(denoConfigAt(root) ? [root] : []), ...(denoMembersOf(root) ?? [])]) add(member, "deno");
  // The scan finds the other Nx projects.
  if (isNxRoot(root))
    for (const member of above.filter((inner) => inner !== root && isWithin(root, inner) && nxProjectAt(inner)))
      add(member, "nx");
  const others = [...packages.values()].filter((pkg) => pkg.folder !== root);
  return { root, packages: [packages.get(root) ?? packageAt(root, root), ...others], declared: managed.declared };
}

/** The Nx or Deno workspace around a package that no package manager's workspace holds. */
function toolRootOf({ root: home }: Workspace, above: readonly string[]): string | undefined {
  const outer = above.slice(above.indexOf(home));
  if (startsPackage(home))
    return outer.find(
      (root) => (isNxRoot(root) && nxProjectAt(home) !== undefined) || denoMembersOf(root)?.includes(home),
    );
  const configured = outer.find((inner) => denoConfigAt(inner));
  return outer.find((root) => isNxRoot(root) || denoMembersOf(root)?.includes(configured ?? "")) ?? configured;
}

function startsPackage(folder: string): boolean {
  const manifest = manifestAt(folder);
  return manifest !== undefined && !isMarker(manifest);
}

/** As npm, yarn, pnpm or bun sees it. */
function managedWorkspace(folder: string, above: readonly string[]): Workspace {
  const home = above.find((candidate) =>
    manifestAt(candidate) ? startsPackage(candidate) : patternsAt(candidate) !== undefined,
  );
  if (home === undefined) {
    const root = above.find((candidate) => manifestAt(candidate)) ?? folder;
    return { root, packages: [packageAt(root, root)], declared: false };
  }
  for (const root of above.slice(above.indexOf(home))) {
    const members = membersOf(root);
    if (members && (root === home || members.includes(home) || (isNxRoot(root) && nxProjectAt(home)))) {
      return { root, packages: [root, ...members].map((member) => packageAt(root, member)), declared: true };
    }
  }
  return { root: home, packages: [packageAt(home, home)], declared: false };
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

export function repositoryOf(folder: string): string | undefined {
  return [...ancestors(folder)].find((above) => tryStat(`${above}/.git`));
}

/** The search ends at the root of a repository, and never leaves an installed package. */
function foldersAbove(folder: string, ceiling: string | undefined): string[] {
  const folders: string[] = [];
  for (const candidate of ancestors(folder, ceiling)) {
    if (folders.length > 0 && path.basename(candidate) === "node_modules") break;
    folders.push(candidate);
    if (tryStat(`${candidate}/.git`)) break;
  }
  return folders;
}

function membersOf(root: string): string[] | undefined {
  const patterns = patternsAt(root);
  if (!patterns) return undefined;
  const members = matchingFolders(root, patterns, ["package.json"]);
  // Yarn and bun let a member declare members of its own.
  const nested = members.flatMap((member) =>
    isWithin(root, member) && workspacePatternsIn(manifestAt(member) ?? {}) ? (membersOf(member) ?? []) : [],
  );
  return [...new Set([...members, ...nested])].filter((member) => member !== root).sort();
}

function patternsAt(folder: string): Patterns | undefined {
  const inManifest = (): Patterns | undefined => {
    const globs = workspacePatternsIn(manifestAt(folder) ?? {});
    return globs && { globs, ordered: true };
  };
  const file = `${folder}/pnpm-workspace.yaml`;
  if (!tryStat(file)?.isFile()) return inManifest();
  const { text } = decode(readBytes(file));
  let settings: unknown;
  try {
    settings = (require("yaml") as typeof Yaml).parse(text, { logLevel: "error" });
  } catch (error) {
    const cause = causeOf(error).replace(/:?\n.*/s, "");
    throw new InspectError(`${shown(file)}: not valid YAML: ${cause}.`, { cause: error });
  }
  if (!isObject(settings) || settings.packages == null) return inManifest();
  if (!Array.isArray(settings.packages))
    throw new InspectError(`${shown(file)}: "packages" must be a list of patterns.`);
  return { globs: stringsIn(settings.packages), ordered: false };
}
