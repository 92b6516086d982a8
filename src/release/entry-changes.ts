/** What happened to whole entry points. */
import { groupBy } from "../model/order.js";
import type { ApiChangeKind } from "../model/release.js";
import type { Effect } from "./compare/comparison.js";
import type { Attempt } from "./proof/attempts.js";
import { conditionsOf, type Entry } from "./surface/entries.js";

export interface EntryChange {
  readonly kind: ApiChangeKind;
  readonly effect: Effect;
  readonly message: string;
  readonly entry: Entry;
  readonly conditions?: readonly string[];
  readonly attempt: Attempt;
}

/** Both versions have it, and the new one has not lost its types. */
export function isComparable({ before, after }: Entry): boolean {
  return before !== undefined && after !== undefined && (before.untyped || !after.untyped);
}

export function entryChangesOf(entries: readonly Entry[], isGone: boolean): EntryChange[] {
  const changes = [...groupBy(entries, ({ subpath }) => subpath).values()].flatMap((group) => {
    const change = (
      entry: Entry | undefined,
      kind: ApiChangeKind,
      message: string,
      isPartial: boolean,
    ): EntryChange[] => {
      if (!entry) return [];
      const node16 = kind === "module-format";
      const from = JSON.stringify(entry.specifier);
      const code =
        node16 || entry.audiences[0].mode === "require"
          ? `import lib = require(${from});\n`
          : `import * as lib from ${from};\n`;
      const effect = kind === "entry-added" ? "harmless" : entry.unbuilt ? "unsure" : "breaks";
      const conditions = isPartial ? (node16 ? ["require"] : conditionsOf(entry.audiences[0])) : undefined;
      return [
        {
          kind,
          effect,
          message: entry.unbuilt ? "is in the manifest, but no source was found for it" : message,
          entry,
          conditions,
          attempt: { code, entries: [entry] },
        },
      ];
    };
    const isPartial = group.some(isComparable);
    const becameModule = ({ before, after, audiences }: Entry): boolean =>
      before?.isModule === false && after?.isModule === true && audiences.some(({ mode }) => mode === "require");
    return [
      ...change(
        group.find(({ after }) => !after),
        isGone ? "package-removed" : "entry-removed",
        isGone ? "is gone" : "cannot be imported any more",
        isPartial,
      ),
      ...change(
        group.find(({ before }) => !before),
        "entry-added",
        "is a new entry point",
        isPartial,
      ),
      ...change(
        group.find((entry) => entry.before && entry.after && !isComparable(entry)),
        "entry-untyped",
        "has lost its declarations",
        isPartial,
      ),
      ...change(group.find(becameModule), "module-format", "is an ES module, and was CommonJS", true),
    ];
  });
  // A package that is gone, or has changed its format, is one change however many subpaths it has.
  const isOfPackage = ({ kind }: EntryChange): boolean => kind === "package-removed" || kind === "module-format";
  return changes.filter(
    (change) => !isOfPackage(change) || changes.find(({ kind }) => kind === change.kind) === change,
  );
}
