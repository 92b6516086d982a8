/** Finds the pairs of types that something ties, and that no longer agree. */
import { groupBy, ranked } from "../../model/order.js";
import { armsOf, keyOf, membersOf, structuralRef } from "../../model/types/types.js";
import { findNearMisses } from "../collisions/near-misses.js";
import { BY_RARE_NAMES, byName, Evidence, type Tie } from "../evidence/evidence.js";
import { versionOf } from "../evidence/versioned.js";
import { conceptOf } from "../evidence/words.js";
import type { Change } from "../types/change.js";
import { Comparer } from "../types/comparer.js";
import type { Typed } from "../types/type-lookup.js";
import { insideFinder, type Copies, type Copy } from "./copy.js";
import { disagreementOf, overlapOf, type Disagreement } from "./disagreement.js";

export interface Drift extends Disagreement {
  /** Each side holds equal copies. The left one is written more often, or else comes first. */
  readonly left: Copies;
  readonly right: Copies;
  readonly tie: Tie;
}

/** A variant is compared with this many others of its name, or of its members, so that the work stays linear. */
const MOST_TRIED = 8;
/** Unions under different names are taken for one from this many shared values, with few others. */
const LEAST_SHARED_TAGS = 6;

type Pair = readonly [left: Copies, right: Copies, tie: Tie];

export function findDrifts(variants: readonly Copies[], comparer: Comparer, evidence: Evidence): Drift[] {
  const usable = variants.filter(([{ parts }]) => parts.length > 1);
  const seen = new Set<string>();
  const drifts = [...pairsByName(usable), ...pairsByTags(usable), ...pairsByMembers(usable, evidence)].flatMap(
    ([left, right, tie]): Drift | [] => {
      const key = [left, right]
        .map(([{ package: pkg, type }]) => keyOf(structuralRef(pkg.types, type)))
        .sort()
        .join();
      if (seen.has(key) || areApartByDesign(left, right, evidence)) return [];
      const disagreement = disagreementOf(left[0], right[0], tie, comparer);
      if (disagreement) seen.add(key);
      return disagreement ? { left, right, tie, ...disagreement } : [];
    },
  );
  return withoutEchoes(drifts);
}

function areApartByDesign(left: Copies, right: Copies, evidence: Evidence): boolean {
  const placesOf = (copies: Copies): Copy["at"][] => copies.map(({ at }) => at);
  const [a, b] = [left[0], right[0]];
  return (
    versionOf(a.at) !== versionOf(b.at) ||
    evidence.converts(placesOf(left), placesOf(right)) ||
    // Two that stand side by side were written with each other in sight.
    (a.at.file === b.at.file && (a.form === "schema") === (b.form === "schema"))
  );
}

/** Each variant of a name is paired with the closest one before it. */
function pairsByName(variants: readonly Copies[]): Pair[] {
  const labelled = variants.flatMap((variant) => {
    // The name of a member says what a union is, and seldom what an object is.
    const named = variant.filter(({ name, family }) => name !== undefined || family === "values");
    return [...groupBy(named, ({ label }) => conceptOf(label))].flatMap(([concept, copies]) =>
      concept === undefined ? [] : { key: `${variant[0].family} ${concept}`, copies: declaredFirst(copies) },
    );
  });
  return [...groupBy(labelled, ({ key }) => key).values()].flatMap((group) => {
    const sides = ranked(
      group.map(({ copies }) => copies),
      (copies) => [copies[0].name !== undefined, copies.length],
    );
    return sides.flatMap((right, i): Pair[] => {
      const earlier = sides.slice(0, Math.min(i, MOST_TRIED)).filter(([{ name }]) => name !== undefined);
      const [left] = ranked(earlier, ([copy]) => [overlapOf(copy, right[0]).ratio]);
      return left ? [[left, right, byName(left[0].name ?? "")]] : [];
    });
  });
}

function declaredFirst(copies: Copies): Copies {
  const first = copies.find(({ name }) => name !== undefined) ?? copies[0];
  return [first, ...copies.filter((copy) => copy !== first)];
}

/** Large unions with nearly the same tags or values, whatever they are called. */
function pairsByTags(variants: readonly Copies[]): Pair[] {
  const large = variants
    .filter(([{ family, parts }]) => family !== "members" && parts.length >= LEAST_SHARED_TAGS)
    .map(declaredFirst);
  const having = new Map<string, Copies[]>();
  return large.flatMap((right): Pair[] => {
    const { family, parts } = right[0];
    const others = new Set(parts.flatMap((part) => having.get(family + part) ?? []));
    for (const part of parts)
      having.set(family + part, [...(having.get(family + part) ?? []), right].slice(0, MOST_TRIED));
    const [left] = ranked([...others], ([copy]) => [overlapOf(copy, right[0]).ratio]);
    const { shared, ratio } = left ? overlapOf(left[0], right[0]) : { shared: 0, ratio: 0 };
    if (!left || shared < LEAST_SHARED_TAGS || ratio < 0.8 || ratio === 1) return [];
    const text = `they share ${shared} of ${Math.round(shared / ratio)} ${family === "arms" ? "discriminants" : "values"}`;
    return [[left, right, { kind: "tags", text }]];
  });
}

/** A declaration, and anything else with its member names, or with one of them spelled another way. */
function pairsByMembers(variants: readonly Copies[], evidence: Evidence): Pair[] {
  const objects = variants
    .filter(([{ family, parts }]) => family === "members" && parts.length >= 3)
    .map(declaredFirst);
  const isDeclared = ([{ name }]: Copies): boolean => name !== undefined;
  const sameNames = [...groupBy(objects, ([{ parts }]) => JSON.stringify(parts)).values()]
    // Many types with one set of names are a convention.
    .filter(({ length }) => length <= MOST_TRIED / 2)
    .flatMap((group) => group.flatMap((left, i) => group.slice(i + 1).map((right) => [left, right] as const)));
  const respelled = findNearMisses(
    objects.map((item) => ({
      item,
      members: membersOf(item[0].package.types, item[0].type),
      types: item[0].package.types,
    })),
  ).flatMap(({ kind, pair }) => (kind === "spelling" ? [pair] : []));
  return [...sameNames, ...respelled].flatMap(([a, b]): Pair[] => {
    const [left, right] = isDeclared(a) ? [a, b] : [b, a];
    const isRare =
      evidence.weightOfMembers(left[0].parts, left.length + right.length) >= Math.max(1.8, 0.45 * left[0].parts.length);
    return isDeclared(left) && isRare ? [[left, right, BY_RARE_NAMES]] : [];
  });
}

/** A difference inside a type that is itself reported is told there, and not again for each type that holds it. */
function withoutEchoes(drifts: readonly Drift[]): Drift[] {
  const told = drifts.filter(({ worth }) => worth !== "minor");
  const names = new Set(
    told.flatMap(({ left, right }) => [...left, ...right].flatMap(({ written }) => written?.declaration?.name ?? [])),
  );
  const pairs = new Set(told.map(({ left, right }) => keyOfPair([left[0], right[0]])));
  const isInside = insideFinder(
    told
      .flatMap(({ left, right }) => [...left, ...right])
      .filter(({ family }) => family !== "values")
      .map(({ at }) => at),
  );
  return drifts.filter(({ left, right, changes }) => {
    const isEcho = ({ within, types, path }: Change): boolean =>
      (within !== undefined && names.has(within)) ||
      (path !== "" && types !== undefined && pairs.has(keyOfPair(types)));
    const isNested = left[0].family !== "values" && [left, right].every((side) => side.every(({ at }) => isInside(at)));
    return !changes.every(isEcho) && !isNested;
  });
}

/** Equal for two pairs of the same types, whichever comes first and whether or not they may be null. */
export function keyOfPair(sides: readonly Typed[]): string {
  return sides
    .map(({ package: pkg, type }) =>
      armsOf(pkg.types, type)
        .filter((arm) => arm !== "null")
        .join(),
    )
    .sort()
    .join(" ");
}
