/** Ranks the collisions of declarations, schemas, unions and routes, on the scale of those of shapes. */
import { groupBy } from "../../model/order.js";
import type { Table } from "../../model/table/table.js";
import { findMismatches } from "../contracts/mismatches.js";
import { canShare } from "../declared/copied-folders.js";
import type { Copy } from "../declared/copy.js";
import { overlapOf } from "../declared/disagreement.js";
import { mergeablePart } from "../declared/repeats.js";
import { BY_ROUTE } from "../evidence/evidence.js";
import { changesNames } from "../types/change.js";
import { APART, byWorth, surplus, type Collision, type Thresholds } from "./collision.js";
import { packagesOf } from "./noise.js";
import type { Survey } from "./survey.js";

/** A drift may be a bug already, where a duplicate can only become one. */
const DRIFT = 2.5;
/** A reply that its reader cannot use is a bug, and ranks above the largest drift. */
const MISMATCH = 60;
export function rankDeclared(
  table: Table,
  { repeats, drifts, folders }: Survey,
  { minMembers, minSites }: Thresholds,
): Collision[] {
  const drifting = new Set(
    drifts.flatMap(({ left, right, worth }) => (worth === "finding" ? [...left, ...right] : [])),
  );
  return [
    ...[...groupBy(findMismatches(table), ({ summary }) => summary).values()].map((mismatches): Collision => ({
      kind: "conflict",
      mismatches,
      tie: BY_ROUTE,
      ...byWorth("finding", MISMATCH),
    })),
    ...drifts
      .filter(({ left }) => left[0].parts.length >= minMembers)
      .map((drift): Collision => {
        const { left, right, changes, tie, worth } = drift;
        const kind = changes.every(changesNames) ? "near-miss" : "conflict";
        // What is only optional on one side is as a rule filled in on its way to the other.
        const factor = worth === "finding" && changes.some((change) => change.kind !== "optional") ? DRIFT : 0.5;
        const closeness = overlapOf(left[0], right[0]).ratio;
        return {
          kind,
          drift,
          tie,
          ...byWorth(worth, factor * closeness * sizeOf([...left, ...right])),
        };
      }),
    ...repeats
      .filter(({ copies }) => copies[0].parts.length >= minMembers && copies.length >= minSites)
      .filter(({ copies }) => !copies.every((copy) => drifting.has(copy)))
      .map((repeat): Collision => {
        const { copies, original, tie, worth } = repeat;
        const kind = original && copies.slice(1).every(({ name }) => name === undefined) ? "twin" : "duplicate";
        const saving = (some: readonly Copy[] = []): number => sizeOf(some) * surplus(some.length);
        const score = Math.max(saving(mergeablePart(table, repeat)?.copies), APART * saving(copies));
        return { kind, repeat, tie, ...byWorth(worth, score) };
      }),
    ...folders.map((folder): Collision => {
      const { pairs, vendored } = folder;
      return {
        kind: "duplicate",
        folder,
        ...(vendored || !canShare(table, folder)
          ? byWorth("notable", 8)
          : byWorth("finding", 12 * surplus(pairs.length))),
      };
    }),
  ];
}

function sizeOf(copies: readonly Copy[]): number {
  return Math.min(copies[0]?.parts.length ?? 0, 12) * (packagesOf(copies) > 1 ? 1.5 : 1);
}
