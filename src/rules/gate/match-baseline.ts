/** Matches findings against a baseline. The key is rule, content and file, with a count: no edit but a new violation changes it. */
import type { BaselineEntry } from "../../model/gate/finding.js";
import { compareText, groupBy } from "../../model/order.js";

export type Keyed = Pick<BaselineEntry, "file" | "rule" | "id">;

export function baselineKey({ file, rule, id }: Keyed): string {
  return JSON.stringify([file, rule, id]);
}

export function entriesFor(found: readonly Omit<BaselineEntry, "count">[]): BaselineEntry[] {
  return [...groupBy(found, baselineKey).values()].map(([{ file, rule, id, subject }, ...rest]) => ({
    file,
    rule,
    id,
    count: rest.length + 1,
    subject,
  }));
}

export function sortEntries(entries: readonly BaselineEntry[]): BaselineEntry[] {
  return entries.toSorted(
    (a, b) => compareText(a.file, b.file) || compareText(a.rule, b.rule) || compareText(a.id, b.id),
  );
}

export interface Matched<T> {
  readonly fresh: readonly T[];
  /** With the count that is left over. */
  readonly stale: readonly BaselineEntry[];
  /** The entries with only the counts that were used. */
  readonly used: readonly BaselineEntry[];
}

/** Where a file has more of one finding than were accepted, the last ones are the new ones. */
export function matchBaseline<T extends Keyed>(found: readonly T[], entries: readonly BaselineEntry[]): Matched<T> {
  // A merge of two branches may leave one key twice.
  const merged = [...groupBy(entries, baselineKey)].map(([key, group]) => ({
    key,
    entry: { ...group[0], count: Math.max(...group.map(({ count }) => count)) },
  }));
  const left = new Map(merged.map(({ key, entry }) => [key, entry.count]));
  const fresh = found.filter((item) => {
    const remaining = left.get(baselineKey(item)) ?? 0;
    if (remaining > 0) left.set(baselineKey(item), remaining - 1);
    return remaining === 0;
  });
  const recounted = (count: (accepted: number, over: number) => number): BaselineEntry[] =>
    merged
      .map(({ key, entry }) => ({ ...entry, count: count(entry.count, left.get(key) ?? 0) }))
      .filter((entry) => entry.count > 0);
  return { fresh, stale: recounted((_, over) => over), used: recounted((accepted, over) => accepted - over) };
}
