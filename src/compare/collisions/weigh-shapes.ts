/** What ties the copies of a shape, and so whether they are worth a change. */
import { groupBy, ranked, type Position } from "../../model/order.js";
import type { Site } from "../../model/table/table.js";
import { BY_FILE, BY_FLOW, BY_RARE_NAMES, byName, Evidence, type Tie, type Worth } from "../evidence/evidence.js";
import { versionOf } from "../evidence/versioned.js";
import { conceptOf } from "../evidence/words.js";
import type { Twin } from "../query/equal-named-types.js";
import type { Change } from "../types/change.js";
import { kindOfTypeChange } from "../types/kind-of-difference.js";
import { nodeOf } from "../types/type-lookup.js";
import { isRelated, type Conflict } from "./conflicts.js";
import type { Duplicate } from "./duplicates.js";
import { areConnected, namesOf, packagesOf, type Candidate, type PackagedSite } from "./noise.js";

export interface Weighed {
  readonly tie?: Tie;
  readonly weight: number;
  readonly worth: Worth;
}

/** Members of this weight do not come together by chance. */
const RARE = 2.2;
/** Below this, a name would say no more than the members do: `{ x, y }`, `{ id, title }`. */
const SLIGHT = 1.8;
const ONE_RARE_OF_THREE = 1.5;

export function weighCopies(
  evidence: Evidence,
  { members }: Candidate,
  copies: readonly PackagedSite[],
  twin?: Position & { readonly name: string },
): Weighed {
  const sites = copies.map(({ site }) => site);
  const weighed = weighPlaces(evidence, namesOf({ members }), sites, twin);
  // `[key: string]: unknown` beside named members is how generators spell a JSON Schema, header or no header.
  const isOpen = members.some(({ kind, type }) => kind === "index" && type === "unknown");
  const isSlightPair =
    !twin && copies.length === 2 && weighed.tie === BY_RARE_NAMES && members.length < (packagesOf(copies) > 1 ? 5 : 8);
  // A result and the variable that collects it are read together, and the compiler keeps them in step.
  const isInOneFunction =
    !twin &&
    sites.length === 2 &&
    new Set(sites.map(functionOf)).size === 1 &&
    sites.some(({ role }) => role === "variable");
  if (isOpen || isSlightPair || isInOneFunction) return { ...weighed, worth: "minor" };
  const isMirrored = !twin && members.length < 8 && areMirroredParts(copies);
  return isMirrored && weighed.worth === "finding" ? { ...weighed, worth: "notable" } : weighed;
}

/** Two applications each spell out a part of one message. The whole message is the thing to share. */
function areMirroredParts(copies: readonly PackagedSite[]): boolean {
  const isPart = ({ site: { role } }: PackagedSite): boolean =>
    role === "member" || role === "variable" || role === "alias";
  return copies.length === 2 && packagesOf(copies) === 2 && !areConnected(copies) && copies.every(isPart);
}

/** Equal for the sites in one function that stands at the top of its file or class. */
export function functionOf(site: Site): unknown {
  const [outermost = ""] = site.owner.split(" > ");
  return outermost.endsWith("()") ? `${site.file} ${outermost}` : site;
}

export function weighPlaces(
  evidence: Evidence,
  members: readonly string[],
  sites: readonly (Position & Pick<Site, "holder" | "role">)[],
  twin?: Position & { readonly name: string },
): Weighed {
  const existing = twin?.name;
  const weight = evidence.weightOfMembers(members, sites.length + Number(existing !== undefined));
  const isOne = isOneParameter(sites);
  const [namesakes = []] = ranked(
    [...groupBy(sites, (site) => conceptOf(site.holder) ?? (isOne ? "" : site)).values()],
    ({ length }) => [length],
  );
  const named = sites.find(
    ({ holder }) =>
      existing !== undefined &&
      conceptOf(holder) !== undefined &&
      conceptOf(existing)?.endsWith(conceptOf(holder) ?? ""),
  );
  const isMost = (some: readonly Position[]): boolean => some.length > 1 && 2 * some.length >= sites.length;
  const label = (named ?? (isMost(namesakes) ? namesakes[0] : undefined))?.holder?.replace(/\[\]$/, "");
  const isRare =
    weight >= RARE || weight >= 0.8 * members.length || (twin !== undefined && weight >= ONE_RARE_OF_THREE);
  const isBeside = members.length > 2 && sites.some(({ file }) => file === twin?.file);
  const tie = isMost(evidence.passing(sites))
    ? BY_FLOW
    : label !== undefined && !(isRare && conceptOf(label) === undefined && label.length > 1)
      ? byName(label, namesakes.length === sites.length)
      : isRare
        ? BY_RARE_NAMES
        : isBeside
          ? BY_FILE
          : undefined;
  if (!tie) return { weight, worth: "minor" };
  // One component's props, or one endpoint's reply, are not another's, though they be equal today.
  if (/(?:Props|Request|Response|FormValues)$/.test(existing ?? "") && tie !== BY_FLOW)
    return { tie, weight, worth: weight >= RARE ? "notable" : "minor" };
  if (weight >= SLIGHT || isBeside || (weight >= ONE_RARE_OF_THREE && members.length > 2))
    return { tie, weight, worth: "finding" };
  return { tie, weight, worth: tie === BY_FLOW || named || weight >= 1.2 ? "notable" : "minor" };
}

/** Copies in `api/v1` and `api/v2` are not copies of each other. */
export function byVersion(duplicate: Duplicate): Duplicate[] {
  return [...groupBy(duplicate.copies, ({ site }) => versionOf(site)).values()].map((copies) => ({
    ...duplicate,
    copies,
  }));
}

/** One side is built from the other, or they are versions of one thing: their difference is the point. */
export function differOnPurpose(evidence: Evidence, left: readonly Candidate[], right: readonly Candidate[]): boolean {
  const [ours = [], theirs = []] = [left, right].map((side) =>
    side.flatMap(({ sites }) => sites.map(({ site }) => site)),
  );
  const versions = new Set(ours.map(versionOf));
  return evidence.converts(ours, theirs) || !theirs.some((site) => versions.has(versionOf(site)));
}

/** Two shapes with the same names that disagree. */
export function weighConflict(evidence: Evidence, conflict: Conflict): Weighed {
  const { left, right, changes } = conflict;
  const [ours = [], theirs = []] = [left, right].map((side) =>
    side.flatMap(({ typed }) => typed.map(({ site }) => site)),
  );
  const weight = evidence.weightOfMembers(namesOf(left[0]), ours.length + theirs.length);
  // `ServerEvent` here and `ClientEvent` there were chosen, not let slip, and a `typeof` may stand for anything.
  const isChosen = ({ types }: Change): boolean =>
    types !== undefined &&
    (types.every((side) => nodeOf(side).kind === "named") || types.some((side) => nodeOf(side).kind === "operator"));
  const chosen = changes.every((change) => isChosen(change) || isSerialized(change) || isPayload(change));
  const concepts = new Set(ours.map(({ holder }) => conceptOf(holder)));
  const label = theirs.find(({ holder }) => conceptOf(holder) !== undefined && concepts.has(conceptOf(holder)))?.holder;
  const tie =
    label !== undefined
      ? byName(label.replace(/\[\]$/, ""))
      : weight >= Math.max(ONE_RARE_OF_THREE, 0.45 * left[0].members.length)
        ? BY_RARE_NAMES
        : undefined;
  if (!tie || left[0].members.length < 3 || !isRelated(conflict) || chosen || ours.length + theirs.length === 0)
    return { weight, worth: "minor" };
  // What is passed from the one to the other has been compared by the compiler.
  if (evidence.passes(ours, theirs)) return { tie, weight, worth: "minor" };
  const contradicts = changes.some(({ types }) => types && kindOfTypeChange(...types) === "different");
  // Where many members differ, the two were written for different ends, as raw and parsed options are.
  const isClose = 3 * new Set(changes.map(({ access }) => access[0])).size <= left[0].members.length;
  return {
    tie,
    weight,
    worth: !isClose
      ? "minor"
      : contradicts
        ? "finding"
        : weight >= RARE && (label !== undefined || theirs.length * ours.length > 0)
          ? "notable"
          : "minor",
  };
}

/** A date arrives as a string. */
function isSerialized({ kind, left, right }: Change): boolean {
  return kind === "type" && (left.replace("Date", "string") === right || right.replace("Date", "string") === left);
}

/** An envelope holds something else for each of its uses. */
function isPayload({ path }: Change): boolean {
  return /^(?:data|result|payload)\b/.test(path);
}

/** Every site is the type of a parameter of one name, however vague. */
export function isOneParameter(sites: readonly Pick<Site, "holder" | "role">[]): boolean {
  return sites.every(({ role, holder }) => role === "parameter" && holder !== undefined && holder === sites[0]?.holder);
}

export function placeOfTwin({ named }: Twin): Position & { readonly name: string } {
  return { file: named.file, line: named.line, column: named.column, name: named.declaration.name };
}

/** Many copies of `{ start, end }` do not outrank a few of something distinctive. */
export function damping({ weight }: Weighed): number {
  return Math.min(1, weight / ONE_RARE_OF_THREE) ** 2;
}
