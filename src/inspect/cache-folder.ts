import { defaultCacheFolder } from "../store/cache.js";
import { absolute } from "../workspace/disk/paths.js";
import type { InspectOptions } from "./options.js";

/** Where answers about a workspace are kept. Undefined if the cache is off. */
export function cacheFolderFor(options: InspectOptions, root: string, temporary: boolean): string | undefined {
  if (options.cache === false) return undefined;
  return options.cacheDir === undefined
    ? defaultCacheFolder(root, temporary)
    : absolute(options.cwd ?? ".", options.cacheDir);
}
