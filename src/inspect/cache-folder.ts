import { defaultCacheFolder } from "../store/cache.js";
import { absolute } from "../workspace/disk/paths.js";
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
