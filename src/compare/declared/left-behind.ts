/** The one drift that needs no guess: copies were equal at the merge base, and a change has edited only some of them. */
import { comparePositions, groupBy } from "../../model/order.js";
import type { Table } from "../../model/table/table.js";
import { printMember, printType } from "../../model/types/print.js";
import { membersOf } from "../../model/types/types.js";
import { surveyOf } from "../collisions/survey.js";
import { weighPlaces } from "../collisions/weigh-shapes.js";
import { versionOf } from "../evidence/versioned.js";
import { conceptOf } from "../evidence/words.js";
import { isDifference, type Change } from "../types/change.js";
import { insideFinder, type Copies, type Copy } from "./copy.js";
import { differencesOf, overlapOf } from "./disagreement.js";
import { keyOfPair } from "./drift.js";
import { findRepeats } from "./repeats.js";

export interface LeftBehind {
  /** As they are today. */
  readonly edited: Copies;
  readonly left: Copies;
  /** From those left behind to the first of the edited. */
  readonly changes: readonly Change[];
}

/** `pathNow` says where a file of the base is today. */
export function findLeftBehind(base: Table, today: Table, pathNow: (file: string) => string | undefined): LeftBehind[] {
  const { variants, comparer } = surveyOf(today);
  const successorOf = successors(surveyOf(base).variants.flat(), variants.flat(), pathNow);
  const variantOf = new Map(variants.flatMap((variant) => variant.map((copy) => [copy, variant] as const)));
  const isSame = (before: Copy, now: Copy): boolean => spelling(before) === spelling(now);
  const found = tiedCopiesOf(base).flatMap((group): LeftBehind | [] => {
    const pairs = group.flatMap((before) =>
      successorOf(before).map((now) => ({ now, isEdited: !isSame(before, now) })),
    );
    const [untouched, ...alsoLeft] = pairs.filter(({ isEdited }) => !isEdited).map(({ now }) => now);
    const [edited, ...alsoEdited] = pairs
      .filter(({ now, isEdited }) => isEdited && untouched && variantOf.get(now) !== variantOf.get(untouched))
      .map(({ now }) => now);
    if (!untouched || !edited) return [];
    const changes = differencesOf(untouched, edited, comparer).filter(
      (change) => isDifference(change) && change.kind !== "readonly",
    );
    return changes.length === 0 ? [] : { edited: [edited, ...alsoEdited], left: [untouched, ...alsoLeft], changes };
  });
  // One edit is told once: at the outermost copy, or at the named type through which it reaches others.
  const told = new Set(found.map(({ left, edited }) => keyOfPair([left[0], edited[0]])));
  const isEcho = ({ path, types }: Change): boolean => path !== "" && types !== undefined && told.has(keyOfPair(types));
  const outer = found.filter(({ changes }) => !changes.every(isEcho));
  const isInOuter = insideFinder(outer.flatMap(({ edited }) => edited.map(({ at }) => at)));
  return outer.filter(({ edited }) => !edited.every(({ at }) => isInOuter(at)));
}

/** Equal members alone can be chance, so only copies that something tied are expected to change together. */
function tiedCopiesOf(base: Table): (readonly Copy[])[] {
  const { variants, evidence } = surveyOf(base);
  const declared = findRepeats(variants, evidence)
    .filter(({ tie, copies }) => tie && (tie.kind === "name" || copies[0].parts.length > 2))
    .map(({ copies }) => copies);
  const inline = variants.flatMap((variant) => {
    const sites = variant.filter(({ form }) => form === "inline" || form === "interface" || form === "alias");
    return [...groupBy(sites, ({ at }) => versionOf(at)).values()].filter((copies) => {
      const [{ parts, family }] = copies;
      if (
        family !== "members" ||
        parts.length < 2 ||
        copies.length < 2 ||
        !copies.some(({ form }) => form === "inline")
      )
        return false;
      const [existing] = copies.flatMap(({ name, at }) => (name === undefined ? [] : { ...at, name }));
      const places = copies.filter(({ form }) => form === "inline").map(({ at, label }) => ({ ...at, holder: label }));
      const { tie, worth, weight } = weighPlaces(evidence, parts, places, existing);
      return worth === "finding" && (tie?.kind !== "rare-names" || weight >= 3);
    });
  });
  // A schema inside another has no name of its own, and goes by that of its member.
  const nested = variants
    .filter((variant) => variant.some(({ form, name }) => form === "schema" && name === undefined))
    .flatMap((variant) => [
      ...groupBy(
        variant.filter(({ form, family, parts }) => form !== "literal" && family === "members" && parts.length > 2),
        (copy) => (conceptOf(copy.label) === undefined ? copy : `${conceptOf(copy.label) ?? ""} ${versionOf(copy.at)}`),
      ).values(),
    ])
    .filter((copies) => copies.length > 1 && evidence.weightOfMembers(copies[0].parts, copies.length) >= 1.5);
  const seen = new Set<Copy>();
  return [...inline, ...declared, ...nested].filter((copies) => {
    const isNew = !copies.every((copy) => seen.has(copy));
    for (const copy of copies) seen.add(copy);
    return isNew;
  });
}

/** What stands today where a copy stood: under the same declarations of the same file, and with most of its parts. */
function successors(
  before: readonly Copy[],
  now: readonly Copy[],
  pathNow: (file: string) => string | undefined,
): (copy: Copy) => Copy[] {
  const placeOf = (file: string | undefined, { at, form, name }: Copy): string =>
    JSON.stringify([file, at.owner, name ?? form]);
  const inOrder = (copies: readonly Copy[]): Copy[] =>
    copies.filter(({ form }) => form !== "literal").sort((a, b) => comparePositions(a.at, b.at));
  const earlier = groupBy(inOrder(before), (copy) => placeOf(pathNow(copy.at.file), copy));
  const later = groupBy(inOrder(now), (copy) => placeOf(copy.at.file, copy));
  return (copy) => {
    const place = placeOf(pathNow(copy.at.file), copy);
    const ours: readonly Copy[] = earlier.get(place) ?? [];
    const theirs = later.get(place) ?? [];
    // Where several share a place, only an unchanged count lets position tell them apart.
    const next =
      ours.length === theirs.length
        ? theirs[ours.indexOf(copy)]
        : theirs.find((other) => spelling(other) === spelling(copy));
    return next && next.family === copy.family && (overlapOf(copy, next).ratio >= 0.5 || copy.name !== undefined)
      ? [next]
      : [];
  };
}

/** By text, since a type that a copy mentions may have moved to another file, which changes its id and not the copy. */
function spelling({ package: pkg, type }: Copy): string {
  const members = membersOf(pkg.types, type).map((member) => printMember(pkg.types, member, 20_000));
  return members.length > 0 ? members.sort().join() : printType(pkg.types, type, 100_000);
}
