/** Gathers every kind of collision, and ranks them by what fixing would save. */
import type { Table } from "../../model/table/table.js";
import { LIB } from "../../model/types/types.js";
import { importabilityOf } from "../query/equal-named-types.js";
import { isDifference } from "../types/change.js";
import { Comparer } from "../types/comparer.js";
import { nodeOf, recordLookup } from "../types/type-lookup.js";
import { findConflicts, isRelated, typedOf, variantsOf, type Conflict } from "./conflicts.js";
import { findDuplicates, type Duplicate } from "./duplicates.js";
import { findInitializerOrders, findShapeOrders, type Orders } from "./member-orders.js";
import { findNearMisses } from "./near-misses.js";
import { areAlikeByDesign, areConnected, candidatesOf, packagesOf, type Candidate } from "./noise.js";
import { findTwinCollisions, type TwinCollision } from "./twins.js";

export const COLLISION_KINDS = ["duplicate", "order", "conflict", "near-miss", "twin", "name-clash"] as const;
export type CollisionKind = (typeof COLLISION_KINDS)[number];

interface Ranked {
  /** Roughly the member declarations that fixing it would save or bring into line. */
  readonly score: number;
  /** True, but seldom worth a change. Text leaves these out unless asked. */
  readonly minor: boolean;
}

export type Collision = Ranked &
  (
    | ({ readonly kind: "duplicate" } & Duplicate)
    | ({ readonly kind: "order" } & Orders)
    | ({ readonly kind: "conflict" | "near-miss" } & Conflict)
    | ({ readonly kind: "twin" } & TwinCollision)
  );

export interface Thresholds {
  readonly minMembers: number;
  /** Of a duplicate. */
  readonly minSites: number;
}

/** The highest score first. Name clashes are not ranked: see `findNameClashes`. */
export function findCollisions(table: Table, kinds: readonly CollisionKind[], thresholds: Thresholds): Collision[] {
  const candidates = candidatesOf(table).filter(({ members }) => members.length >= thresholds.minMembers);
  const lookup = recordLookup(table);
  const comparer = new Comparer({ left: lookup, right: lookup, deep: false });
  const finders: Record<CollisionKind, () => Collision[]> = {
    duplicate: () => duplicates(candidates, thresholds),
    order: () =>
      [...findShapeOrders(candidates), ...findInitializerOrders(table)]
        .filter(({ orderings }) => orderings[0].keys.length >= thresholds.minMembers)
        .map(rankOrders),
    conflict: () => findConflicts(candidates, comparer).map(rankConflict),
    "near-miss": () => nearMisses(candidates, comparer),
    twin: () => findTwinCollisions(table, candidates).map(rankTwin),
    "name-clash": () => [],
  };
  return COLLISION_KINDS.filter((kind) => kinds.includes(kind))
    .flatMap((kind) => finders[kind]())
    .map((collision) => ({ ...collision, score: Math.round(collision.score * 100) / 100 }))
    .sort((a, b) => Number(a.minor) - Number(b.minor) || b.score - a.score);
}

/** The size of a shape, weighted up where it crosses packages or reaches consumers. */
function weightOf(candidates: readonly Candidate[]): number {
  const size = Math.min(candidates[0]?.members.length ?? 0, 12);
  return size * (1 + Math.log2(packagesOf(candidates))) * (candidates.some(({ shape }) => shape.exported) ? 1.5 : 1);
}

/** Keeps order, and keeps the score below that of anything that was typed twice. */
function belowTyped(score: number): number {
  return score / (score + 10);
}

function duplicates(candidates: readonly Candidate[], { minSites }: Thresholds): Collision[] {
  // Two that differ in order are an `order` collision, and a duplicate only once one of them is repeated.
  const isEnough = ({ copies }: Duplicate): boolean =>
    copies.length >= minSites && new Set(copies.map(({ shape }) => shape.id)).size < copies.length;
  const typed = findDuplicates(candidates, (candidate) => candidate.typed, isEnough);
  const reported = new Set(typed.map(({ candidates: [first] }) => first.shape.structuralId));
  const rest = findDuplicates(
    candidates.filter(({ shape }) => !reported.has(shape.structuralId)),
    (candidate) => candidate.sites,
    (duplicate) => isEnough(duplicate) && duplicate.copies.some(({ site }) => site.kind !== "type"),
  );
  const saving = ({ candidates: group, copies }: Duplicate): number => weightOf(group) * (copies.length - 1);
  return [
    ...typed.map((duplicate): Collision => {
      const small =
        duplicate.candidates[0].members.length < 3 && duplicate.copies.length < 3 && packagesOf(duplicate.copies) < 2;
      return { kind: "duplicate", ...duplicate, score: saving(duplicate), minor: small };
    }),
    // Literals that merely repeat are one type already. They are not where values pass between packages.
    ...rest
      .filter(({ copies }) => packagesOf(copies) > 1 || !copies[0]?.package.assembly)
      .map((duplicate): Collision => {
        return {
          kind: "duplicate",
          ...duplicate,
          score: belowTyped(saving(duplicate)),
          minor: !areConnected(duplicate.copies),
        };
      }),
  ];
}

function rankOrders(orders: Orders): Collision {
  const [commonest, ...others] = orders.orderings;
  const all = orders.orderings.flatMap(({ written }) => written);
  const strays = others.flatMap(({ written }) => written).length;
  const subject = nodeOf(orders.subject);
  // Options are read once and dropped, so their hidden class and their JSON matter to nobody.
  const lasting = orders.orderings.filter(({ written }) =>
    written.some(({ isLiteral, place }) => isLiteral && !place.call),
  );
  // With a third copy, it is a duplicate and reported as one.
  const typed = orders.orderings.map(({ written }) => written.filter(({ isLiteral }) => !isLiteral).length);
  const typedTwice = typed.filter((copies) => copies > 0).length > 1 && typed.every((copies) => copies < 2);
  const isOptions =
    subject.kind === "named" &&
    (subject.declaration.package === LIB || /(?:Options|Opts|Config|Props|Params)$/.test(subject.declaration.name));
  const matters =
    typedTwice || (lasting.length > 1 && !isOptions && (commonest.keys.length > 2 || packagesOf(all) > 1));
  const score = 0.4 * Math.min(commonest.keys.length, 12) * Math.sqrt(strays) * (1 + Math.log2(packagesOf(all)));
  return { kind: "order", ...orders, score, minor: !matters };
}

function isTyped(side: readonly Candidate[]): boolean {
  return side.some(({ typed }) => typed.length > 0);
}

function rankConflict(conflict: Conflict): Collision {
  const { left, right, changes } = conflict;
  const both = [...left, ...right];
  const substantive = changes.filter(({ kind }) => kind !== "readonly");
  const written = isTyped(left) || isTyped(right) || areConnected(both);
  const score = weightOf(both) * (changes.some(({ kind }) => kind === "type") ? 2 : substantive.length > 0 ? 1 : 0.4);
  // `ServerEvent` here and `ClientEvent` there were chosen, not let slip.
  const chosen = changes.every(({ types }) => types?.every((side) => nodeOf(side).kind === "named"));
  return {
    kind: "conflict",
    ...conflict,
    score,
    minor: left[0].members.length < 3 || !isRelated(conflict) || !written || chosen,
  };
}

function nearMisses(candidates: readonly Candidate[], comparer: Comparer): Collision[] {
  const indexed = variantsOf(candidates).map((item) => ({
    item,
    members: item[0].members,
    types: item[0].package.types,
  }));
  return findNearMisses(indexed).flatMap(({ kind, pair: [left, right] }): Collision | [] => {
    if (areAlikeByDesign(left[0], right[0])) return [];
    const changes = comparer.compare(typedOf(left[0]), typedOf(right[0])).filter(isDifference);
    const [extra] = changes.flatMap((change) => (change.kind === "added" ? (change.members?.[1] ?? []) : []));
    // A literal may leave an optional member out, and a discriminant makes a variant.
    if (
      extra &&
      ((extra.optional && !isTyped(left)) || nodeOf({ package: right[0].package, type: extra.type }).kind === "literal")
    )
      return [];
    const both = [...left, ...right];
    const size = left[0].members.length;
    const bothTyped = isTyped(left) && isTyped(right);
    // One function converting between two spellings is doing so on purpose.
    const converts = left[0].sites.some(({ site }) =>
      right[0].sites.some(
        (other) => other.site.file === site.file && other.site.owner.split(" > ")[0] === site.owner.split(" > ")[0],
      ),
    );
    const minor = kind === "spelling" ? converts : !bothTyped || size < (packagesOf(both) > 1 ? 3 : 4);
    return { kind: "near-miss", left, right, changes, score: weightOf(both) * (kind === "spelling" ? 2 : 0.5), minor };
  });
}

function rankTwin(twinned: TwinCollision): Collision {
  const {
    candidates,
    copies,
    twins: [twin],
  } = twinned;
  const size = candidates[0].members.length;
  const typed = copies.filter(({ site }) => site.kind === "type");
  const importable = typed.some((copy) => importabilityOf(twin, copy.package, copy.site).importable);
  if (typed.length === 0)
    return { kind: "twin", ...twinned, score: belowTyped(weightOf(candidates) * copies.length), minor: true };
  const minor = size < 3 || (!importable && twin.named.scope === "local");
  return { kind: "twin", ...twinned, score: weightOf(candidates) * typed.length * (importable ? 1.5 : 0.75), minor };
}
