import { readdirSync, realpathSync, type Dirent } from "node:fs";
import { causeOf, InspectError } from "../../model/error.js";
import { hash } from "../../model/hash.js";
import { isSourceFile } from "../files/file-kinds.js";
import { decode, type Decoded } from "./decode.js";
import { Kinds, tryStat, type Kind } from "./kinds.js";
import { isWithin, relative, shown, slash } from "./paths.js";
import { readBytes } from "./read.js";

export interface FolderEntries {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

export interface FolderContents extends FolderEntries {
  /** The links that are in neither list. */
  readonly links: readonly string[];
}

export interface FileContent extends Decoded {
  readonly hash: string;
}

interface Hashed {
  readonly file: string;
  readonly bytes: Buffer;
  readonly hash: string;
}

/** A question put to the file system. The cache stores those that an analysis asked, with their answers. */
export type DiskQuery = "kind" | "content" | "real" | "sources";

/** The file system as one run sees it, beneath and around the root of a workspace. Each answer is fetched once. */
export class Disk {
  private readonly kinds = new Map<string, Kind>();
  private readonly finder = new Kinds();
  /** Every package that leads to one reads its manifest. */
  private readonly manifests = new Map<string, FileContent>();
  private readonly hashes = new Map<string, string>();
  private readonly reals = new Map<string, string>();
  private readonly listings = new Map<string, FolderContents>();
  private readonly relatives = new Map<string, string>();
  /** A file is as a rule read right after it was hashed. */
  private lastHashed: Hashed | undefined;

  constructor(readonly root: string) {}

  kind(path: string): Kind {
    return remember(this.kinds, path, () => this.finder.of(path));
  }

  real(path: string): string {
    return remember(this.reals, path, () => realPath(path));
  }

  fromRoot(path: string): string {
    return path.startsWith(`${this.root}/`)
      ? relative(this.root, path)
      : remember(this.relatives, path, () => relative(this.root, path));
  }

  /** Throws an `InspectError` that names the file. */
  read(file: string): FileContent {
    const read = (): FileContent => {
      const last = this.lastHashed?.file === file ? this.lastHashed : this.readAndHash(file);
      this.lastHashed = undefined;
      return { ...decode(last.bytes), hash: last.hash };
    };
    return file.endsWith("/package.json") ? remember(this.manifests, file, read) : read();
  }

  private readAndHash(file: string): Hashed {
    const bytes = readBytes(file);
    this.lastHashed = { file, bytes, hash: hash(bytes) };
    this.hashes.set(file, this.lastHashed.hash);
    return this.lastHashed;
  }

  /** Sorted. A link is left out where it would loop or lead to what the workspace holds anyway. */
  list(folder: string): FolderContents {
    return remember(this.listings, folder, () => {
      const files: string[] = [];
      const folders: string[] = [];
      const links: string[] = [];
      for (const entry of entriesOf(folder)) {
        if (entry.name === "node_modules" || entry.name === ".git") continue;
        let isFolder = entry.isDirectory();
        if (entry.isSymbolicLink()) {
          const path = `${folder}/${entry.name}`;
          const real = this.real(path);
          const dangling = this.kind(path) === "none";
          const known = isWithin(this.root, real) || isWithin(real, this.root) || isWithin(real, this.real(folder));
          // pnpm installs each package as a link into a store beside it.
          if (known && !dangling && !/\/node_modules\/@types$/.test(folder)) {
            links.push(entry.name);
            continue;
          }
          isFolder = this.kind(path) === "folder";
        }
        (isFolder ? folders : files).push(entry.name);
      }
      return { files: files.sort(), folders: folders.sort(), links: links.sort() };
    });
  }

  /** A short text that changes whenever the answer does, and not when the workspace moves. */
  answer(question: DiskQuery, path: string): string {
    switch (question) {
      case "kind":
        return this.kind(path);
      case "real":
        return this.real(path) === path ? "" : relative(this.root, this.real(path));
      case "content":
        return remember(this.hashes, path, () => orUnreadable(() => this.readAndHash(path).hash));
      case "sources":
        return orUnreadable(() => {
          const { files, folders } = this.list(path);
          return hash(JSON.stringify([files.filter(isSourceFile), folders]));
        });
    }
  }
}

export function realPath(path: string): string {
  try {
    return slash(realpathSync.native(path));
  } catch {
    return path;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (!tryStat(folder)?.isDirectory()) return [];
    throw new InspectError(`${shown(folder)}: cannot be read: ${causeOf(error)}.`, { cause: error });
  }
}

function orUnreadable(answer: () => string): string {
  try {
    return answer();
  } catch (error) {
    if (error instanceof InspectError) return "unreadable";
    throw error;
  }
}

function remember<T>(memo: Map<string, T>, key: string, compute: () => T): T {
  let value = memo.get(key);
  if (value === undefined) memo.set(key, (value = compute()));
  return value;
}
