import type { ts } from "ts-morph";
import { withFileIndex } from "../../internals.js";

/**
 * A checker sorts members, and the arms of a union, by the order of their files in its program. This answers for
 * whichever program it serves now, and remembers each pair of files that it has compared.
 */
export class FileOrder {
  private indexes = new Map<ts.SourceFile, number>();
  private readonly later = new WeakMap<ts.SourceFile, Set<ts.SourceFile>>();
  /** The checker asks for the two files of a comparison in turn. */
  private first: ts.SourceFile | undefined;

  /** `create` makes the checker. */
  installWhile<T>(create: () => T): T {
    return withFileIndex((source) => this.indexOf(source), create);
  }

  turnTo(sources: readonly ts.SourceFile[]): void {
    this.indexes = indexesOf(sources);
  }

  /** Whether every comparison so far would have come out the same in a program of these files. */
  agreesWith(sources: readonly ts.SourceFile[]): boolean {
    const indexes = indexesOf(sources);
    return sources.every((source, index) =>
      [...(this.later.get(source) ?? [])].every((other) => index < (indexes.get(other) ?? Infinity)),
    );
  }

  private indexOf(source: ts.SourceFile): number {
    const { first, indexes } = this;
    const index = indexes.get(source) ?? -1;
    this.first = first ? undefined : source;
    if (first) {
      const [a, b] = (indexes.get(first) ?? -1) < index ? [first, source] : [source, first];
      if (!this.later.get(a)?.add(b)) this.later.set(a, new Set([b]));
    }
    return index;
  }
}

function indexesOf(sources: readonly ts.SourceFile[]): Map<ts.SourceFile, number> {
  return new Map(sources.map((source, index) => [source, index]));
}
