/** What `collisions` and the rules both start from, worked out once for a table so that they agree. */
import type { Position } from "../../model/order.js";
import { locate, type Site, type Table } from "../../model/table/table.js";
import { findCopiedFolders, type CopiedFolder } from "../declared/copied-folders.js";
import { copyOfSite, insideFinder, writtenCopiesOf, type Copies, type Copy } from "../declared/copy.js";
import { findDrifts, type Drift } from "../declared/drift.js";
import { comparerFor, definitionOf, variantsOfCopies } from "../declared/equal-copies.js";
import { findRepeats, withinSides, type Repeat } from "../declared/repeats.js";
import { Evidence } from "../evidence/evidence.js";
import { isFrozen } from "../evidence/versioned.js";
import { comparableShapes } from "../query/comparable-shapes.js";
import { twinFinder, type TwinFinder } from "../query/equal-named-types.js";
import { Comparer } from "../types/comparer.js";
import { candidatesOf, type Candidate } from "./noise.js";
import { isOffered } from "./twins.js";

export interface Survey {
  readonly evidence: Evidence;
  readonly comparer: Comparer;
  readonly twinsOf: TwinFinder;
  /** Those of `twinsOf` that are worth suggesting. */
  readonly offeredTwinsOf: TwinFinder;
  /** The shapes that can collide, less their sites that one of the collisions below accounts for. */
  readonly candidates: readonly Candidate[];
  /** Every written type and site of a shape, in sets of equal ones. */
  readonly variants: readonly Copies[];
  readonly repeats: readonly Repeat[];
  readonly drifts: readonly Drift[];
  readonly folders: readonly CopiedFolder[];
}

const surveys = new WeakMap<Table["packages"], Survey>();

export function surveyOf(table: Table): Survey {
  let survey = surveys.get(table.packages);
  if (!survey) surveys.set(table.packages, (survey = takeSurvey(table)));
  return survey;
}

function takeSurvey(table: Table): Survey {
  const evidence = new Evidence(table);
  const everyWritten = writtenCopiesOf(table);
  const comparer = comparerFor(table, everyWritten);
  const written = everyWritten.filter(({ written: own, at }) => !own?.generated && !own?.ambient && !isFrozen(at.file));
  const shapes = keepSites(candidatesOf(comparableShapes(table)), ({ purpose, file }) => !purpose && !isFrozen(file));
  const all = [
    ...written,
    ...shapes.flatMap(({ typed, sites }) => (typed.length > 0 ? typed : sites.slice(0, 8))).map(copyOfSite),
  ];
  const variants = variantsOfCopies(all, comparer);

  // One cause is one collision, at the outermost thing that was copied: a folder, then a declaration, then what is inside.
  const folders = findCopiedFolders(variants, all);
  const copied = folders.flatMap(({ pairs }) => pairs.map(([, { at }]) => at));
  const [copiedPlaces, isInCopied] = [new Set(copied.map(locate)), insideFinder(copied)];
  const vendored = folders.filter((folder) => folder.vendored).map(({ paths }) => paths[1]);
  const isCopied = (place: Position): boolean =>
    copiedPlaces.has(locate(place)) || isInCopied(place) || vendored.some((path) => place.file.startsWith(path));
  const remaining = keepCopies(variants, ({ at }) => !isCopied(at));

  const drifts = findDrifts(remaining, comparer, evidence);
  const seconds = [
    ...findRepeats(remaining, evidence).flatMap(({ copies, worth }) =>
      worth === "minor" && copies[0].family !== "arms" ? [] : copies.slice(1),
    ),
    ...drifts.flatMap(({ right, worth }) => (worth === "minor" ? [] : right)),
  ];
  const isNested = insideFinder(seconds.map(({ at }) => at));
  const twinsOf = twinFinder(
    table,
    written.flatMap((copy) => definitionOf(copy) ?? []),
  );
  return {
    evidence,
    comparer,
    twinsOf,
    offeredTwinsOf: (shape) => twinsOf(shape).filter(isOffered),
    candidates: keepSites(shapes, (site) => !isCopied(site) && !isNested(site)),
    variants,
    repeats: findRepeats(
      keepCopies(remaining, ({ at }) => !isNested(at)),
      evidence,
    ).map((repeat) => withinSides(repeat, evidence)),
    drifts,
    folders,
  };
}

function keepCopies(variants: readonly Copies[], keep: (copy: Copy) => boolean): Copies[] {
  return variants.flatMap((variant): Copies[] => {
    const [first, ...rest] = variant.filter(keep);
    return first ? [[first, ...rest]] : [];
  });
}

function keepSites(candidates: readonly Candidate[], keep: (site: Site) => boolean): Candidate[] {
  return candidates.flatMap((candidate) => {
    const sites = candidate.sites.filter(({ site }) => keep(site));
    if (sites.length === candidate.sites.length) return candidate;
    return sites.length === 0 ? [] : { ...candidate, sites, typed: sites.filter(({ site }) => site.kind === "type") };
  });
}
