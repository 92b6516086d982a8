import { isSourceFile } from "../files/file-kinds.js";
import type { Disk, DiskQuery, FileContent, FolderEntries } from "./disk.js";
import { absolute } from "./paths.js";

/** The path is relative to the root of the workspace. */
export type Observation = readonly [question: DiskQuery, path: string, answer: string];

/** What `once` has worked out, by key. A `Disk` lasts for one run. */
const workedOut = new WeakMap<Disk, Map<string, { readonly value: unknown; readonly observer: Observer }>>();

/**
 * The only way for an analysis to see the file system. It notes each question with its answer, failed look-ups too,
 * so a result holds for exactly as long as every answer does.
 */
export class Observer {
  private readonly noted: Readonly<Record<DiskQuery, Map<string, string>>> = {
    kind: new Map(),
    real: new Map(),
    sources: new Map(),
    content: new Map(),
  };
  private readonly included = new Set<Observer>();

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

  /** Works something out once for all the observers of a disk. Each of them notes what it rests on. */
  once<T>(key: string, compute: (observer: Observer) => T): T {
    const all = workedOut.get(this.disk) ?? new Map<string, { value: unknown; observer: Observer }>();
    workedOut.set(this.disk, all);
    let known = all.get(key);
    if (!known) {
      const observer = new Observer(this.disk, this.packageLinks);
      all.set(key, (known = { value: compute(observer), observer }));
    }
    this.included.add(known.observer);
    return known.value as T;
  }

  /** Its own, and those of `others` on the same disk, each once. */
  observations(others: readonly Observer[] = []): Observation[] {
    const all = new Set([this, ...others]);
    for (const { included } of all) for (const observer of included) all.add(observer);
    return (Object.keys(this.noted) as DiskQuery[]).flatMap((question) => {
      const answers = new Map<string, string>();
      for (const other of all) for (const [path, answer] of other.noted[question]) put(answers, path, answer);
      return Array.from(answers, ([path, answer]): Observation => [question, this.disk.fromRoot(path), answer]);
    });
  }

  private note(question: DiskQuery, path: string): string {
    const answer = this.disk.answer(question, path);
    put(this.noted[question], path, answer);
    return answer;
  }
}

/** A file that changes while it is analysed leaves an answer that no later run can match. */
function put(answers: Map<string, string>, path: string, answer: string): void {
  const before = answers.get(path);
  if (before !== answer) answers.set(path, before === undefined ? answer : "changed");
}

export function stillHolds(disk: Disk, [question, path, answer]: Observation): boolean {
  const plain = !path.startsWith(".") && !path.includes(":");
  return disk.answer(question, plain ? `${disk.root}/${path}` : absolute(disk.root, path)) === answer;
}
