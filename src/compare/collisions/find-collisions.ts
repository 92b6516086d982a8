/** Gathers every kind of collision, and ranks them by what fixing would save. */
import type { PackagedShape, Table } from "../../model/table/table.js";
import { LIB, membersOf } from "../../model/types/types.js";
import { isCaseStyle } from "../declared/disagreement.js";
import { Evidence } from "../evidence/evidence.js";
import { isDifference } from "../types/change.js";
import { nodeOf } from "../types/type-lookup.js";
import {
  APART,
  byWorth,
  COLLISION_KINDS,
  surplus,
  type Collision,
  type CollisionKind,
  type Thresholds,
} from "./collision.js";
import { findConflicts, typedOf, variantsOf, type Conflict } from "./conflicts.js";
import { findDuplicates, sharingCopies, type Duplicate } from "./duplicates.js";
import { findInitializerOrders, findShapeOrders, type Orders } from "./member-orders.js";
import { findNearMisses } from "./near-misses.js";
import { areAlikeByDesign, areConnected, namesOf, packagesOf, type Candidate, type PackagedSite } from "./noise.js";
import { rankDeclared } from "./rank-declared.js";
import { surveyOf, type Survey } from "./survey.js";
import { canUse, findTwinCollisions, type TwinCollision } from "./twins.js";
import { byVersion, damping, differOnPurpose, placeOfTwin, weighConflict, weighCopies } from "./weigh-shapes.js";

/** The highest score first. Name clashes are not ranked: see `findNameClashes`. */
export function findCollisions(table: Table, kinds: readonly CollisionKind[], thresholds: Thresholds): Collision[] {
  const survey = surveyOf(table);
  const { comparer, evidence } = survey;
  const candidates = survey.candidates.filter(({ members }) => members.length >= thresholds.minMembers);
  const twins = kinds.includes("twin")
    ? findTwinCollisions(survey.offeredTwinsOf, candidates).map((twin) => rankTwin(twin, evidence))
    : [];
  // A duplicate that has a twin is one problem, with one fix.
  const withTwin = new Set(twins.flatMap((twin) => (twin.minor ? [] : twin.candidates[0].shape.structuralId)));
  const isMeant = ({ left, right }: Pick<Conflict, "left" | "right">): boolean =>
    differOnPurpose(evidence, left, right);
  const finders: Record<CollisionKind, () => Collision[]> = {
    duplicate: () =>
      duplicates(
        table,
        candidates.filter(({ shape }) => !withTwin.has(shape.structuralId)),
        thresholds,
      ),
    order: () =>
      [...findShapeOrders(candidates), ...findInitializerOrders(table)]
        .filter(({ orderings }) => orderings[0].keys.length >= thresholds.minMembers)
        .map(rankOrders),
    conflict: () =>
      findConflicts(candidates, comparer, (conflict) => !isMeant(conflict)).map((conflict) =>
        rankConflict(conflict, evidence),
      ),
    "near-miss": () => nearMisses(candidates, survey),
    twin: () => twins,
    "name-clash": () => [],
  };
  const ofShapes = COLLISION_KINDS.filter((kind) => kinds.includes(kind)).flatMap((kind) => finders[kind]());
  return [...rankDeclared(table, survey, thresholds).filter(({ kind }) => kinds.includes(kind)), ...ofShapes]
    .map((collision) => ({ ...collision, score: Math.round(collision.score * 100) / 100 }))
    .sort((a, b) => Number(a.minor) - Number(b.minor) || b.score - a.score);
}

/** The size of a shape, weighted up where it crosses packages or reaches consumers. */
function weightOf(shapes: readonly PackagedShape[]): number {
  const [first] = shapes;
  if (!first) return 0;
  const size = Math.min(membersOf(first.package.types, first.shape.type).length, 12);
  return size * (1 + Math.log2(packagesOf(shapes))) * (shapes.some(({ shape }) => shape.exported) ? 1.5 : 1);
}

/** Keeps order, and keeps the score below that of anything that was typed twice. */
function belowTyped(score: number): number {
  return score / (score + 10);
}

function duplicates(table: Table, candidates: readonly Candidate[], { minSites }: Thresholds): Collision[] {
  const { evidence } = surveyOf(table);
  // Two that differ in order are an `order` collision, and a duplicate only once one of them is repeated.
  const isEnough = ({ copies }: Duplicate): boolean =>
    copies.length >= minSites && new Set(copies.map(({ shape }) => shape.type)).size < copies.length;
  const typed = findDuplicates(candidates, (candidate) => candidate.typed, isEnough);
  const reported = new Set(typed.map(({ candidates: [first] }) => first.shape.structuralId));
  const rest = findDuplicates(
    candidates.filter(({ shape }) => !reported.has(shape.structuralId)),
    (candidate) => candidate.sites,
    (duplicate) => isEnough(duplicate) && duplicate.copies.some(({ site }) => site.kind !== "type"),
  );
  const saving = ({ copies }: Duplicate): number => weightOf(copies) * surplus(copies.length);
  return [
    ...typed
      .flatMap(byVersion)
      .filter(isEnough)
      .map((duplicate): Collision => {
        const weighed = weighCopies(evidence, duplicate.candidates[0], duplicate.copies);
        const { tie, worth } = weighed;
        const sharing = { ...duplicate, copies: sharingCopies(table, duplicate.copies) };
        const score = Math.max(saving(sharing), APART * saving(duplicate)) * damping(weighed);
        return { kind: "duplicate", ...duplicate, tie, ...byWorth(worth, score) };
      }),
    // Literals that repeat are one type already, except between assemblies.
    ...rest
      .filter(({ copies }) => packagesOf(copies) > 1 || !copies[0]?.package.assembly)
      .map((duplicate): Collision => {
        return {
          kind: "duplicate",
          ...duplicate,
          score: belowTyped(saving(duplicate)) / 16,
          minor: !duplicate.copies[0]?.package.assembly || !areConnected(duplicate.copies),
        };
      }),
  ];
}

function rankOrders(orders: Orders): Collision {
  const [commonest, ...others] = orders.orderings;
  const all = orders.orderings.flatMap(({ written }) => written);
  const strays = others.flatMap(({ written }) => written).length;
  const subject = nodeOf(orders.subject);
  // Options are read once and dropped, so their hidden class and their JSON matter to nobody. What a spread
  // brings in has the order of its source.
  const lasting = orders.orderings.filter(({ written }) =>
    written.some(({ isLiteral, place }) => isLiteral && !place.call && !place.spreads),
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
  return { kind: "order", ...orders, score: typedTwice ? score : belowTyped(score), minor: !matters };
}

function isTyped(side: readonly Candidate[]): boolean {
  return side.some(({ typed }) => typed.length > 0);
}

function rankConflict(conflict: Conflict, evidence: Evidence): Collision {
  const { left, right, changes } = conflict;
  const both = [...left, ...right];
  const substantive = changes.filter(({ kind }) => kind !== "readonly");
  const score = weightOf(both) * (changes.some(({ kind }) => kind === "type") ? 2 : substantive.length > 0 ? 1 : 0.4);
  const { tie, worth } = weighConflict(evidence, conflict);
  return { kind: "conflict", ...conflict, tie, ...byWorth(worth, score) };
}

function nearMisses(candidates: readonly Candidate[], { comparer, evidence }: Survey): Collision[] {
  const indexed = variantsOf(candidates).map((item) => ({
    item,
    members: item[0].members,
    types: item[0].package.types,
    isSlight: !isTyped(item),
  }));
  return findNearMisses(indexed).flatMap(({ kind, pair: [left, right] }): Collision | [] => {
    if (areAlikeByDesign(left[0], right[0]) || differOnPurpose(evidence, left, right)) return [];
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
    // One function that has both spellings is converting between them, and a row in `snake_case` awaits that.
    const functions = new Set(left[0].sites.map(outermostOwner));
    const converts =
      right[0].sites.some((site) => functions.has(outermostOwner(site))) ||
      (changes.length > 1 && isCaseStyle(changes));
    // With a member fewer, a type is most often a deliberate part of the other.
    const isClose = bothTyped && packagesOf(both) > 1 && evidence.weightOfMembers(namesOf(left[0]), 2) >= 2;
    const isNotable = kind === "spelling" ? !converts && (isTyped(left) || isTyped(right)) && size > 1 : isClose;
    const score = weightOf(both) * (kind === "spelling" ? 2 : 0.5);
    return { kind: "near-miss", left, right, changes, ...byWorth(isNotable ? "notable" : "minor", score) };
  });
}

function outermostOwner({ site }: PackagedSite): string {
  return `${site.file} ${site.owner.split(" > ")[0] ?? ""}`;
}

function rankTwin(collision: TwinCollision, evidence: Evidence): Extract<Collision, TwinCollision> {
  const {
    candidates,
    copies,
    twins: [twin],
  } = collision;
  const typed = copies.filter(({ site }) => site.kind === "type");
  if (typed.length === 0)
    return { kind: "twin", ...collision, score: belowTyped(weightOf(candidates) * copies.length), minor: true };
  const users = typed.filter((copy) => canUse(twin, copy));
  const weighed = weighCopies(evidence, candidates[0], typed, placeOfTwin(twin));
  const { tie, worth } = weighed;
  // One that its own file need only export is nearly as good.
  const near = typed.filter((copy) => canUse({ ...twin, named: { ...twin.named, scope: "module" } }, copy));
  const saving = (some: readonly PackagedSite[]): number => weightOf(some) * surplus(some.length + 1);
  const score = Math.max(1.5 * saving(users), 0.75 * saving(near), APART * saving(typed)) * damping(weighed);
  const isOutOfReach = users.length === 0 && twin.named.scope === "local";
  return { kind: "twin", ...collision, tie, ...byWorth(isOutOfReach ? "minor" : worth, score) };
}
