/** Decides which shape of one side is compared with which of the other. Swapping the sides mirrors the result. */
import { compareText, groupBy } from "../../model/order.js";
import type { PackagedShape } from "../../model/table/table.js";
import { keyOf, membersOf, type Member } from "../../model/types/types.js";
import { findNearMisses } from "../collisions/near-misses.js";
import { nameKey } from "../collisions/noise.js";
import { nodeOf } from "../types/type-lookup.js";

export type Couple<T> = readonly [left: T, right: T];

export interface Pairing<T> {
  readonly couples: readonly Couple<T>[];
  readonly onlyLeft: readonly T[];
  readonly onlyRight: readonly T[];
}

/** Of the shapes that share their names, this many of each side are tried against one another. */
const MOST_TRIED = 60;

function membersIn({ package: pkg, shape }: PackagedShape): readonly Member[] {
  return membersOf(pkg.types, shape.type);
}

/**
 * The closest matches go first, and each shape is used once. With `again`, a shape that is left over may still pair
 * with one that has its names and is taken: it conflicts with that one no less for having an equal.
 */
export function pairShapes(
  left: readonly PackagedShape[],
  right: readonly PackagedShape[],
  again: boolean,
): Pairing<PackagedShape> {
  const taken = new Set<PackagedShape>();
  const couples: Couple<PackagedShape>[] = [];
  const free = (side: readonly PackagedShape[]): PackagedShape[] => side.filter((item) => !taken.has(item));
  const take = (candidates: readonly Couple<PackagedShape>[], once = true): void => {
    const ranked = candidates.map((couple) => ({
      couple,
      distance: distanceOf(couple),
      tie: couple
        .map(({ shape }) => shape.id)
        .sort()
        .join(),
    }));
    for (const { couple } of ranked.sort((a, b) => a.distance - b.distance || compareText(a.tie, b.tie))) {
      if (once ? couple.some((item) => taken.has(item)) : couple.every((item) => taken.has(item))) continue;
      couples.push(couple);
      for (const item of couple) taken.add(item);
    }
  };
  const sharing = (
    keyFor: (item: PackagedShape) => string,
    ours = free(left),
    theirs = free(right),
  ): Couple<PackagedShape>[] => {
    const index = groupBy(theirs, keyFor);
    return [...groupBy(ours, keyFor)].flatMap(([key, group]) =>
      group
        .slice(0, MOST_TRIED)
        .flatMap((a) => (index.get(key) ?? []).slice(0, MOST_TRIED).map((b) => [a, b] as const)),
    );
  };
  const names = (item: PackagedShape): string => nameKey(membersIn(item).map(({ name }) => name));

  take(sharing(({ shape }) => shape.id));
  take(sharing(({ shape }) => shape.structuralId));
  take(sharing(names).filter((couple) => !again || !areVariants(couple)));
  const isLeft = new Set(left);
  const near = findNearMisses([...free(left), ...free(right)].map((item) => ({ item, members: membersIn(item) })));
  const across = near.flatMap(({ pair: [a, b] }): Couple<PackagedShape>[] =>
    isLeft.has(a) === isLeft.has(b) ? [] : [isLeft.has(a) ? [a, b] : [b, a]],
  );
  take(across.filter((couple) => !areVariants(couple) && sharesAType(couple)));
  take(sharing(names));
  if (again)
    take(
      sharing(names, [...left], [...right]).filter(
        (couple) => !areVariants(couple) && couple.every(({ shape }) => shape.complete),
      ),
      false,
    );
  return { couples, onlyLeft: free(left), onlyRight: free(right) };
}

function typesByName(item: PackagedShape): Map<string, string> {
  return new Map(membersIn(item).map(({ name, type }) => [name, keyOf(type)]));
}

/** How many members differ, and then how little the two places have in common. */
function distanceOf([a, b]: Couple<PackagedShape>): number {
  const [ours, theirs] = [typesByName(a), typesByName(b)];
  const differing = [...new Set([...ours.keys(), ...theirs.keys()])].filter(
    (name) => ours.get(name) !== theirs.get(name),
  ).length;
  const [here, there] = [a.shape.sites[0], b.shape.sites[0]];
  return differing + (a.shape.complete && b.shape.complete ? 0 : 0.5) + (here?.owner === there?.owner ? 0 : 0.25);
}

/** A near miss by names alone, with no type in common, is a coincidence. */
function sharesAType([a, b]: Couple<PackagedShape>): boolean {
  const theirs = new Set(typesByName(b).values());
  return [...typesByName(a).values()].some((type) => theirs.has(type));
}

/** Some member is one literal here and another there. */
function areVariants([a, b]: Couple<PackagedShape>): boolean {
  const theirs = typesByName(b);
  const isLiteral = ({ package: pkg }: PackagedShape, type: string | undefined): boolean =>
    type !== undefined && nodeOf({ package: pkg, type }).kind === "literal";
  return [...typesByName(a)].some(
    ([name, type]) => type !== theirs.get(name) && isLiteral(a, type) && isLiteral(b, theirs.get(name)),
  );
}
