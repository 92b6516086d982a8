import { createRequire } from "node:module";
import path from "node:path";
import type * as Glob from "tinyglobby";
import type * as Yaml from "yaml";
import { causeOf, InspectError } from "../../model/error.js";
import { decode } from "../disk/decode.js";
import { realPath, tryStat } from "../disk/disk.js";
import { isObject, readJsonObject, stringsIn, type JsonObject } from "../disk/json.js";
import { ancestors, isWithin, relative, shown } from "../disk/paths.js";
import { readBytes } from "../disk/read.js";
import { describePackage, isMarker, UNNAMED, workspacePatternsIn, type Package } from "./manifest.js";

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

export function packageAt(root: string, folder: string): Package {
  return describePackage(folder, manifestAt(folder) ?? {}, folder === root ? UNNAMED : relative(root, folder));
}

/** The workspace that a folder is part of; failing that its package; failing that the folder alone. */
export function findWorkspace(folder: string, ceiling?: string): Workspace {
  const above = foldersAbove(folder, ceiling);
  const home = above.find((candidate) => {
    const manifest = manifestAt(candidate);
    return manifest ? !isMarker(manifest) : patternsAt(candidate) !== undefined;
  });
  if (home === undefined) {
    const root = above.find((candidate) => manifestAt(candidate)) ?? folder;
    return { root, packages: [packageAt(root, root)], declared: false };
  }
  for (const root of above.slice(above.indexOf(home))) {
    const members = membersOf(root);
    if (members && (root === home || members.includes(home))) {
      return { root, packages: [root, ...members].map((member) => packageAt(root, member)), declared: true };
    }
  }
  return { root: home, packages: [packageAt(home, home)], declared: false };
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
  const { globSync } = require("tinyglobby") as typeof Glob;
  const tidy = (pattern: string): string => pattern.replace(/^!?(?:\.\/)*/, "").replace(/\/+$/, "");
  const manifests = (negated: boolean): string[] =>
    patterns
      .filter((pattern) => pattern.startsWith("!") === negated)
      .map((pattern) => `${tidy(pattern) || "."}/package.json`);
  const found = globSync(manifests(false), {
    cwd: root,
    ignore: [...manifests(true), "**/node_modules/**"],
    expandDirectories: false,
  });
  const members = found
    .map((file) => realPath(path.posix.dirname(`${root}/${file}`)))
    .filter((member) => member !== root);
  // Yarn and bun let a member declare members of its own.
  const nested = members.flatMap((member) =>
    isWithin(root, member) && workspacePatternsIn(manifestAt(member) ?? {}) ? (membersOf(member) ?? []) : [],
  );
  return [...new Set([...members, ...nested])].filter((member) => member !== root).sort();
}

function patternsAt(folder: string): string[] | undefined {
  const file = `${folder}/pnpm-workspace.yaml`;
  if (!tryStat(file)?.isFile()) return workspacePatternsIn(manifestAt(folder) ?? {});
  const { text } = decode(readBytes(file));
  let settings: unknown;
  try {
    settings = (require("yaml") as typeof Yaml).parse(text, { logLevel: "error" });
  } catch (error) {
    const cause = causeOf(error).replace(/:?\n.*/s, "");
    throw new InspectError(`${shown(file)}: not valid YAML: ${cause}.`, { cause: error });
  }
  if (!isObject(settings) || settings.packages == null) return workspacePatternsIn(manifestAt(folder) ?? {});
  if (!Array.isArray(settings.packages))
    throw new InspectError(`${shown(file)}: "packages" must be a list of patterns.`);
  return stringsIn(settings.packages);
}
