import { groupBy } from "../../model/order.js";
import type { Table } from "../../model/table/table.js";
import { largestSharing } from "../evidence/dependencies.js";
import { onOneSide } from "../evidence/sides.js";
import { isWorthNaming, parentFinder, separateCopies, type Candidate, type PackagedSite } from "./noise.js";

/** Shapes that differ at most in member order, and the places where someone wrote one. */
export interface Duplicate {
  readonly candidates: readonly [Candidate, ...Candidate[]];
  readonly copies: readonly PackagedSite[];
}

/** `sitesOf` chooses the sites that count, and `isEnough` which groups are duplicates. */
export function findDuplicates(
  candidates: readonly Candidate[],
  sitesOf: (candidate: Candidate) => readonly PackagedSite[],
  isEnough: (duplicate: Duplicate) => boolean,
): Duplicate[] {
  const counted = candidates.filter((candidate) => sitesOf(candidate).length > 0 && isWorthNaming(candidate));
  const found = [...groupBy(counted, ({ shape }) => shape.structuralId).values()]
    .map((group): Duplicate => ({ candidates: group, copies: separateCopies(group.flatMap(sitesOf)) }))
    .filter(isEnough);

  // Naming an outer shape leaves one copy of each shape inside it.
  const parentOf = parentFinder(found.flatMap((duplicate) => duplicate.candidates));
  const slotOf = (copy: PackagedSite): unknown => {
    const parent = parentOf(copy);
    return parent !== undefined ? `${parent} ${copy.site.owner.split(" > ").at(-1) ?? ""}` : copy;
  };
  return found
    .map((duplicate) => ({
      ...duplicate,
      copies: [...groupBy(duplicate.copies, slotOf).values()].map(([first]) => first),
    }))
    .filter(isEnough);
}

/** The largest part of the copies that could import one type. */
export function sharingCopies(table: Table, copies: readonly PackagedSite[]): readonly PackagedSite[] {
  return onOneSide(largestSharing(table, copies), ({ package: pkg, site }) => ({ package: pkg, file: site.file }));
}
