/** The packages that Nx and Deno define. They need no `package.json`. */
import { tryStat } from "../disk/kinds.js";
import { isObject, readJsonObject, stringsIn, type JsonObject } from "../disk/json.js";
import { orUndefined } from "../disk/read.js";
import { matchingFolders } from "./patterns.js";

export const DENO_CONFIGS = ["deno.json", "deno.jsonc"];
export const NX_PROJECT = "project.json";

export function isNxRoot(folder: string): boolean {
  return tryStat(`${folder}/nx.json`) !== undefined;
}

export function nxProjectAt(folder: string): JsonObject | undefined {
  return configAt(folder, [NX_PROJECT]);
}

export function denoConfigAt(folder: string): JsonObject | undefined {
  return configAt(folder, DENO_CONFIGS);
}

/** Undefined where the folder is not the root of a Deno workspace. */
export function denoMembersOf(root: string): string[] | undefined {
  const { workspace } = denoConfigAt(root) ?? {};
  if (workspace === undefined) return undefined;
  const globs = stringsIn(isObject(workspace) ? workspace.members : workspace);
  return matchingFolders(root, { globs, ordered: true }, DENO_CONFIGS).sort();
}

/** A broken file defines nothing, and its folder is read as part of the package around it. */
function configAt(folder: string, names: readonly string[]): JsonObject | undefined {
  const file = names.map((name) => `${folder}/${name}`).find((candidate) => tryStat(candidate)?.isFile());
  return file === undefined ? undefined : orUndefined(() => readJsonObject(file));
}
