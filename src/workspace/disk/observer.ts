import { isSourceFile } from "../files/file-kinds.js";
import type { Disk, DiskQuery, FileContent, FolderEntries } from "./disk.js";
import { absolute, relative } from "./paths.js";

/** The path is relative to the root of the workspace. */
export type Observation = readonly [question: DiskQuery, path: string, answer: string];

/**
 * The only way for an analysis to see the file system. It notes each question with its answer, failed look-ups too,
 * so a result holds for exactly as long as every answer does.
 */
export class Observer {
  private readonly noted = new Map<string, Observation>();

  constructor(
    private readonly disk: Disk,
    /** The folder of each package of the workspace, by the path at which an install would link it. */
    readonly packageLinks: ReadonlyMap<string, string> = new Map(),
  ) {}

  readonly isFile = (path: string): boolean => this.note("kind", path) === "file";
  readonly isFolder = (path: string): boolean => this.note("kind", path) === "folder";

  readonly real = (path: string): string => {
    this.note("real", path);
    return this.disk.real(path);
  };

  contentHash(file: string): string {
    return this.note("content", file);
  }

  /** Throws an `InspectError` that names the file. */
  read(file: string): FileContent {
    try {
      return this.disk.read(file);
    } finally {
      this.note("content", file);
    }
  }

  sourcesIn(folder: string): FolderEntries {
    if (this.note("sources", folder) === "unreadable") return { files: [], folders: [] };
    const { files, folders } = this.disk.list(folder);
    return { files: files.filter(isSourceFile), folders };
  }

  observations(): Observation[] {
    return [...this.noted.values()];
  }

  private note(question: DiskQuery, path: string): string {
    const answer = this.disk.answer(question, path);
    const key = `${question} ${path}`;
    const before = this.noted.get(key);
    // A file that changes while it is analysed leaves an answer that no later run can match.
    if (!before) this.noted.set(key, [question, relative(this.disk.root, path), answer]);
    else if (before[2] !== answer) this.noted.set(key, [question, before[1], "changed"]);
    return answer;
  }
}

export function stillHolds(disk: Disk, [question, path, answer]: Observation): boolean {
  const plain = !path.startsWith(".") && !path.includes(":");
  return disk.answer(question, plain ? `${disk.root}/${path}` : absolute(disk.root, path)) === answer;
}
