import { hash } from "../../model/hash.js";
import { groupBy } from "../../model/order.js";
import { fingerprintOf } from "../../model/table/name-index.js";
import { keyOf, structuralRef, type Member, type Types } from "../../model/types/types.js";
import { isRespelling, plainSpelling } from "../types/spelling.js";

export interface Indexed<T> {
  readonly item: T;
  readonly members: readonly Member[];
  /** With this, members match by name and type; without, by name alone. */
  readonly types?: Types;
  /** It does not crowd out the others, so their pairs are the same with and without it. */
  readonly isSlight?: boolean;
}

export interface NearMiss<T> {
  readonly kind: "member" | "spelling";
  /** For a `member`, the smaller one first. */
  readonly pair: readonly [T, T];
}

/** Past this many in one bucket, members in common are the house style and no sign of a copy. */
const MOST_IN_BUCKET = 16;

/**
 * Finds the pairs that are one member apart, or differ in spelling only, with no comparison of all pairs: a set of
 * members is keyed by the sum of their hashes, so the key of the set less any one member is a subtraction away.
 */
export function findNearMisses<T>(all: readonly Indexed<T>[]): NearMiss<T>[] {
  const numbers = new Map<string, number>();
  // 52 bits: the sum of two is still exact.
  const MODULUS = 2 ** 52;
  const numberOf = (text: string): number =>
    numbers.get(text) ?? numbers.set(text, Number.parseInt(hash(text).slice(0, 13), 16)).get(text) ?? 0;
  const sum = (parts: readonly number[]): number => parts.reduce((total, part) => (total + part) % MODULUS, 0);

  const keyed = all.map(({ item, members, types, isSlight }, index) => {
    const typeOf = (member: Member): string => (types ? keyOf(structuralRef(types, member.type)) : "");
    const parts = members.map((member) => numberOf(`${member.name} ${typeOf(member)}`));
    const plain = sum(members.map((member) => numberOf(`${plainSpelling(member.name)} ${typeOf(member)}`)));
    return { item, index, isSlight, members, typeOf, parts, whole: sum(parts), plain };
  });
  type Keyed = (typeof keyed)[number];
  const found: NearMiss<Keyed>[] = [];
  const pairsIn = <U>(bucket: readonly U[], visit: (a: U, b: U) => void): void => {
    if (bucket.length > MOST_IN_BUCKET) return;
    bucket.forEach((a, i) => bucket.slice(i + 1).forEach((b) => visit(a, b)));
  };

  for (const bucket of groupBy(keyed, ({ plain }) => plain).values()) {
    pairsIn(bucket, (a, b) => {
      if (a.whole !== b.whole) found.push({ kind: "spelling", pair: [a, b] });
    });
  }

  const byWhole = groupBy(keyed, ({ whole }) => whole);
  const lessOne = keyed.flatMap((entry: Keyed) =>
    entry.members.length < 2
      ? []
      : entry.members.map((member, i) => ({
          entry,
          member,
          rest: (entry.whole + MODULUS - (entry.parts[i] ?? 0)) % MODULUS,
        })),
  );
  for (const [rest, bucket] of groupBy(lessOne, (item) => item.rest)) {
    const larger = bucket.length <= MOST_IN_BUCKET ? bucket : bucket.filter(({ entry }) => !entry.isSlight);
    for (const smaller of larger.length <= MOST_IN_BUCKET ? (byWhole.get(rest)?.slice(0, MOST_IN_BUCKET) ?? []) : [])
      for (const { entry } of larger) found.push({ kind: "member", pair: [smaller, entry] });
    if (bucket.length < 2) continue;
    // Only names that may be one name count towards the limit, so it does not matter which literals were typed.
    for (const alike of groupBy(bucket, ({ member }) => fingerprintOf([member.name])).values()) {
      pairsIn(alike, (a, b) => {
        const isTypo =
          a.entry.plain !== b.entry.plain &&
          a.member.name !== b.member.name &&
          a.entry.typeOf(a.member) === b.entry.typeOf(b.member);
        if (isTypo && isRespelling(a.member.name, b.member.name))
          found.push({ kind: "spelling", pair: [a.entry, b.entry] });
      });
    }
  }
  return found
    .sort(({ pair: a }, { pair: b }) => a[0].index - b[0].index || a[1].index - b[1].index)
    .map(({ kind, pair: [a, b] }) => ({ kind, pair: [a.item, b.item] }));
}
