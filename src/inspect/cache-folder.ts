import { existsSync } from "node:fs";
import { defaultCacheFolder } from "../store/cache.js";
import { absolute } from "../workspace/disk/paths.js";
import type { Target } from "../workspace/targets/target.js";
import type { InspectOptions } from "./options.js";

/** Where answers about a workspace are kept, whether or not the cache is on. */
export function cacheLocation(options: InspectOptions, root: string, temporary: boolean): string {
  return options.cacheDir === undefined
    ? defaultCacheFolder(root, temporary)
    : absolute(options.cwd ?? ".", options.cacheDir);
}

/** Undefined if the cache is off. */
export function cacheFolderFor(options: InspectOptions, root: string, temporary: boolean): string | undefined {
  return options.cache === false ? undefined : cacheLocation(options, root, temporary);
}

/** A guess that takes no reading: the cache is off, or this is the first run. */
export function isUncached(target: Target, options: InspectOptions): boolean {
  if (target.kind !== "source") return false;
  const { workspace, folder } = target.scope;
  const cache = cacheFolderFor(options, workspace?.root ?? folder, target.scratch !== undefined);
  return cache === undefined || !existsSync(cache);
}
