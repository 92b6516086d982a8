/** Pairs the declarations, schemas and unions of two different packages. */
import { groupBy } from "../../model/order.js";
import type { Table } from "../../model/table/table.js";
import { isComplete } from "../../model/types/types.js";
import { writtenCopiesOf, type Copy } from "../declared/copy.js";
import { differencesOf, overlapOf } from "../declared/disagreement.js";
import { conceptOf } from "../evidence/words.js";
import { isDifference, type Change } from "../types/change.js";
import { Comparer } from "../types/comparer.js";
import { matchArms } from "../types/union-arms.js";
import { verdictOf, type Verdict } from "./verdict.js";

export interface DeclaredPair {
  readonly verdict: Verdict;
  readonly left: Copy;
  readonly right: Copy;
  readonly changes: readonly Change[];
}

/** By name where most of their parts agree, and else by having the same parts. Needs the `written` facet. */
export function pairDeclared(left: Table, right: Table, comparer: Comparer): DeclaredPair[] {
  const [ours = [], theirs = []] = [left, right].map((table) => {
    const copies = writtenCopiesOf(table).filter(
      ({ name, family, parts, written }) =>
        parts.length > 1 && !written?.generated && (name !== undefined || family === "values"),
    );
    return [...groupBy(copies, ({ id }) => id).values()].map(([first]) => first);
  });
  const byName = (copy: Copy): string =>
    `${copy.family} ${conceptOf(copy.label) ?? `${copy.name ?? ""} ${copy.parts.join()}`}`;
  const byParts = ({ family, parts }: Copy): string => JSON.stringify([family, parts]);
  return matchArms(ours, theirs, [
    [byName, byName],
    [byParts, byParts],
  ])
    .filter(([a, b]) => overlapOf(a, b).ratio >= 0.5)
    .map(([a, b]) => {
      const changes = differencesOf(a, b, comparer);
      const complete = [a, b].every(({ package: pkg, type }) => isComplete(pkg.types, type));
      return {
        verdict: verdictOf(changes, { complete: complete || changes.some(isDifference), sameAssembly: false }),
        left: a,
        right: b,
        changes,
      };
    });
}
