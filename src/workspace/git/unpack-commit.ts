/** Copies the sources of a commit to a folder, with its links and submodules, as a checkout would have them. */
import { copyFileSync, lstatSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { causeOf } from "../../model/error.js";
import { LIMITS } from "../../model/limits.js";
import { realPath } from "../disk/disk.js";
import { tryStat } from "../disk/kinds.js";
import { absolute, isWithin, relative } from "../disk/paths.js";
import { isNeededFile } from "../files/file-kinds.js";
import { listTree, readBlobs, type TreeEntry } from "./objects.js";
import { failure, type Repository } from "./repository.js";
import { isUnusedToday, openSubmodule } from "./submodules.js";

/** A submodule whose recorded commit is not in the clone. */
export interface AbsentSubmodule {
  /** From the root of the repository. */
  readonly path: string;
  readonly commit: string;
  /** The work tree records the same commit, and lacks it too. */
  readonly unusedToday: boolean;
}

/** Paths are from the root of the outermost repository. */
interface Contents {
  readonly files: Map<string, Buffer>;
  readonly links: Map<string, string>;
  readonly absent: AbsentSubmodule[];
  bytes: number;
}

export async function unpackCommit(repository: Repository, tree: string, scratch: string): Promise<AbsentSubmodule[]> {
  const contents: Contents = { files: new Map(), links: new Map(), absent: [], bytes: 0 };
  await collect(repository, tree, "", contents);
  const { files, links, absent } = contents;
  const outside = [...files.keys(), ...links.keys()].find((file) => !isWithin(scratch, absolute(scratch, file)));
  if (outside !== undefined) throw failure(repository, `the path '${outside}' leaves the repository`);

  try {
    // Links come last, so that nothing is written through one.
    for (const folder of new Set([...files.keys(), ...links.keys()].map((file) => path.dirname(file))))
      mkdirSync(absolute(scratch, folder), { recursive: true });
    for (const [file, bytes] of files) writeFileSync(absolute(scratch, file), bytes);
    for (const [file, target] of links) {
      const today = absolute(repository.folder, path.dirname(file), target);
      const copy = isWithin(repository.folder, today) ? absolute(scratch, relative(repository.folder, today)) : today;
      link(copy, absolute(scratch, file));
    }
    // A commit has no dependencies installed.
    const installed = [...files.keys()]
      .filter((file) => path.basename(file) === "package.json")
      .map((file) => path.posix.join(path.dirname(file), "node_modules"));
    borrow(repository, ["node_modules", ...installed], scratch);
  } catch (error) {
    throw failure(repository, `the commit cannot be unpacked: ${causeOf(error)}`);
  }
  return absent;
}

/** Makes these files and folders of the work tree appear in the copy too, where it has their folder. */
export function borrow({ folder }: Repository, paths: readonly string[], scratch: string): void {
  for (const file of paths) {
    const [original, copy] = [absolute(folder, file), absolute(scratch, file)];
    const parent = path.dirname(copy);
    if (tryStat(original) && tryStat(parent)?.isDirectory() && realPath(parent) === parent) link(original, copy);
  }
}

function link(target: string, file: string): void {
  if (lstatSync(file, { throwIfNoEntry: false })) return;
  // Without a privilege, Windows can link only to folders.
  if (process.platform === "win32" && tryStat(target)?.isFile()) copyFileSync(target, file);
  else symlinkSync(target, file, "junction");
}

async function collect(repository: Repository, tree: string, prefix: string, contents: Contents): Promise<void> {
  const entries = await listTree(repository, tree);
  const read = async (wanted: readonly TreeEntry[]): Promise<void> => {
    for (const [entry, bytes] of await readBlobs(repository, tree, wanted, LIMITS.archiveBytes - contents.bytes)) {
      contents.bytes += bytes.length;
      if (entry.kind === "link") contents.links.set(prefix + entry.path, bytes.toString());
      else contents.files.set(prefix + entry.path, bytes);
    }
  };
  await read(entries.filter((entry) => entry.kind === "link" || (entry.kind === "file" && isNeededFile(entry.path))));

  // A link with the name of a source may lead to a file of any name.
  const linked = new Set(
    [...contents.links]
      .filter(([file]) => isNeededFile(file))
      .map(([file, target]) => path.posix.join(path.posix.dirname(file), target))
      .filter((file) => !contents.files.has(file)),
  );
  await read(entries.filter((entry) => entry.kind === "file" && linked.has(prefix + entry.path)));

  for (const entry of entries.filter(({ kind }) => kind === "submodule")) {
    const submodule = await openSubmodule(repository, tree, entry);
    const place = prefix + entry.path;
    if (submodule) await collect(submodule, entry.id, `${place}/`, contents);
    else contents.absent.push({ path: place, commit: entry.id, unusedToday: await isUnusedToday(repository, entry) });
  }
}
