/** Matches findings against a baseline. The key is rule, content and file, with a count: no edit but a new violation changes it. */
import type { BaselineEntry } from "../../model/gate/finding.js";
import { compareText, groupBy } from "../../model/order.js";

export type Keyed = Pick<BaselineEntry, "file" | "rule" | "id">;

export function baselineKey({ file, rule, id }: Keyed): string {
  return JSON.stringify([file, rule, id]);
}

export function entriesFor(found: readonly Omit<BaselineEntry, "count">[]): BaselineEntry[] {
  return sumEntries(found.map(({ file, rule, id, subject }) => ({ file, rule, id, count: 1, subject })));
}

/** A finding, under its present key and any that earlier releases gave it. */
export interface Matchable extends Keyed {
  readonly formerIds?: readonly string[];
  readonly formerRules?: readonly string[];
  readonly formerFile?: string;
}

export interface Matched<T> {
  readonly fresh: readonly T[];
  /** With the count that is left over. */
  readonly unused: readonly BaselineEntry[];
  /** The entries with only the counts that were used. */
  readonly used: readonly BaselineEntry[];
}

/**
 * Where a file has more of one finding than were accepted, the last ones are the new ones. `isMovedFrom` is the last
 * resort: it is asked about a finding and a left-over entry of its file and rule.
 */
export function matchBaseline<T extends Matchable>(
  found: readonly T[],
  entries: readonly BaselineEntry[],
  isMovedFrom?: (item: T, entry: BaselineEntry) => boolean,
): Matched<T> {
  // A merge of two branches may leave one key twice.
  const slots = [...groupBy(entries, baselineKey).values()].map((group) => {
    const count = Math.max(...group.map((entry) => entry.count));
    return { entry: { ...group[0], count }, left: count };
  });
  const byKey = new Map(slots.map((slot) => [baselineKey(slot.entry), slot]));
  const byFile = groupBy(slots, ({ entry }) => entry.file);
  const presentKeys = new Set(found.map(baselineKey));
  const rulesOf = ({ rule, formerRules = [] }: T): string[] => [rule, ...formerRules];

  // A whole pass for each, so that no finding takes by a weaker claim the entry that is another's own.
  const claims: ((item: T) => ((typeof slots)[number] | undefined)[])[] = [
    (item) => [byKey.get(baselineKey(item))],
    (item) =>
      rulesOf(item).flatMap((rule) =>
        [item.id, ...(item.formerIds ?? [])].flatMap((id) =>
          [item.file, item.formerFile ?? item.file].map((file) => byKey.get(baselineKey({ file, rule, id }))),
        ),
      ),
    (item) =>
      (byFile.get(item.file) ?? []).filter(
        ({ entry, left }) =>
          left > 0 &&
          rulesOf(item).includes(entry.rule) &&
          !presentKeys.has(baselineKey(entry)) &&
          isMovedFrom?.(item, entry),
      ),
  ];
  const fresh = claims.reduce(
    (unmatched, claim) =>
      unmatched.filter((item) => {
        const slot = claim(item).find((candidate) => candidate && candidate.left > 0);
        if (slot) slot.left--;
        return !slot;
      }),
    found,
  );
  const recounted = (count: (accepted: number, left: number) => number): BaselineEntry[] =>
    slots.map(({ entry, left }) => ({ ...entry, count: count(entry.count, left) })).filter((entry) => entry.count > 0);
  return { fresh, unused: recounted((_, left) => left), used: recounted((accepted, left) => accepted - left) };
}

/** One entry for each key, with the sum of the counts, in the order in which they are stored. */
export function sumEntries(entries: readonly BaselineEntry[]): BaselineEntry[] {
  return [...groupBy(entries, baselineKey).values()]
    .map((group) => ({ ...group[0], count: group.reduce((sum, { count }) => sum + count, 0) }))
    .sort((a, b) => compareText(a.file, b.file) || compareText(a.rule, b.rule) || compareText(a.id, b.id));
}
