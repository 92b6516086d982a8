import { readdirSync, statSync, type Dirent, type Stats } from "node:fs";

export type Kind = "file" | "folder" | "none";

/** Listing a folder costs about as much as this many look-ups in it. */
const LOOK_UPS_BEFORE_LISTING = 4;

/** What is at each path. Resolving an import tries many names in one folder, so a busy folder is listed once. */
export class Kinds {
  /** How often a folder has been asked about, and then its entries by their names in lower case, if it can be listed. */
  private readonly folders = new Map<string, number | ReadonlyMap<string, Dirent> | null>();

  of(path: string): Kind {
    const slash = path.lastIndexOf("/");
    const name = path.slice(slash + 1);
    // A file system may take other spellings for a name: in another case, another normal form, or shortened with `~`.
    const entries = /^[\w@.+-]*\w$/.test(name) ? this.entriesOf(path.slice(0, slash + 1)) : undefined;
    const entry = entries?.get(name.toLowerCase());
    if (entries && !entry) return "none";
    const found = entry?.name === name && (entry.isFile() || entry.isDirectory()) ? entry : tryStat(path);
    return found?.isFile() ? "file" : found?.isDirectory() ? "folder" : "none";
  }

  private entriesOf(folder: string): ReadonlyMap<string, Dirent> | undefined {
    let known = this.folders.get(folder);
    if (known === undefined || typeof known === "number") {
      const asked = (known ?? 0) + 1;
      this.folders.set(folder, (known = asked > LOOK_UPS_BEFORE_LISTING ? listed(folder) : asked));
    }
    return typeof known === "object" && known !== null ? known : undefined;
  }
}

function listed(folder: string): Map<string, Dirent> | null {
  try {
    return new Map(readdirSync(folder, { withFileTypes: true }).map((entry) => [entry.name.toLowerCase(), entry]));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT" && folder !== "" ? new Map() : null;
  }
}

export function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
