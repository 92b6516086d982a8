/** Copies that are kept apart so that one may stay as it was. */
import type { Site } from "../../model/table/table.js";

const FROZEN_FOLDER = /(?:^|\/)(?:migrations?|migrate|data-migrations?|translations?|locales?)\//i;
const VERSION_IN_PATH =
  /(?<=^|[/._-])(?:v\d+(?:[._-]\d+)*\w{0,6}|\d{4}[-_]\d\d[-_]\d\d|legacy|deprecated|old)(?=[/._-])|(?<=[a-z])V\d+(?=[/._-])|(?<=\.)(?:web|native|ios|android)(?=\.\w+$)/g;
const VERSION_IN_NAME = /V\d+|(?<![A-Za-z])v\d+|[Ll]egacy|Deprecated|\b[Oo]ld(?=[A-Z])/g;

/** A migration describes data as it was at one time, and a translation repeats its original on purpose. */
export function isFrozen(file: string): boolean {
  return FROZEN_FOLDER.test(file);
}

/** Equal for two copies unless their paths or names mark them as different versions: `api/v1`, `UserV2`, `LegacyUser`, `Map.web.tsx`. */
export function versionOf({ file, owner }: Pick<Site, "file" | "owner">): string {
  const [outermost = ""] = owner.split(" > ");
  // `v1` alone is the first of some values.
  const inName = /^v\d+$/.test(outermost) ? null : outermost.match(VERSION_IN_NAME);
  return [...(file.match(VERSION_IN_PATH) ?? []), ...(inName ?? [])].join().toLowerCase();
}
