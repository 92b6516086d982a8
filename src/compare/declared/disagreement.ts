/** How two tied types differ, and whether that looks like drift or like a choice. */
import { isView } from "../../model/components.js";
import type { Member } from "../../model/types/types.js";
import type { Tie, Worth } from "../evidence/evidence.js";
import { wordsOf } from "../evidence/words.js";
import { change, changesNames, isDifference, under, type Change } from "../types/change.js";
import { Comparer } from "../types/comparer.js";
import { kindOfTypeChange } from "../types/kind-of-difference.js";
import { plainSpelling } from "../types/spelling.js";
import { nodeOf, type Typed } from "../types/type-lookup.js";
import type { Copy } from "./copy.js";

export interface Disagreement {
  readonly changes: readonly Change[];
  readonly worth: Worth;
}

/** The parts that both have, and their share of the larger side's. */
export function overlapOf(a: Copy, b: Copy): { readonly shared: number; readonly ratio: number } {
  const theirs = new Set(b.parts.map(plainSpelling));
  const shared = a.parts.filter((part) => theirs.has(plainSpelling(part))).length;
  return { shared, ratio: shared / Math.max(a.parts.length, b.parts.length) };
}

/** Undefined where they are different things, or one is a deliberate part of the other. */
export function disagreementOf(a: Copy, b: Copy, tie: Tie, comparer: Comparer): Disagreement | undefined {
  const { shared, ratio } = overlapOf(a, b);
  if (shared < 2 || ratio < 0.5) return undefined;
  const unshared = a.family === "members" ? [] : unsharedParts(a, b);
  // An arm without a tag or a name is known only by its text, which says too little.
  if (unshared.some(({ path }) => !/^(?:"|[\w.-]+$)/.test(path))) return undefined;
  if (unshared.length > 0) return ofUnions(a, b, tie, unshared);
  const changes = comparer
    .compare(a, b)
    .filter((change) => isDifference(change) && change.kind !== "readonly" && !isFilledInLater(change));
  const found = ofMembers(a, b, tie, changes);
  const isText = (side: Copy, i: number): boolean =>
    holdsInput(side) && changes.some(({ types }) => types?.[i]?.type === "string");
  return found && tie.kind !== "name" && [a, b].some(isText) ? { ...found, worth: "minor" } : found;
}

/** What storage assigns is optional before a record is saved, and required after. */
function isFilledInLater({ kind, path }: Change): boolean {
  return kind === "optional" && /^(?:_?id|(?:created|updated)_?at)$/i.test(path);
}

/** The schema and the first values of a form hold what was typed, which is text until it is submitted. */
function holdsInput({ form, at }: Copy): boolean {
  return (form === "schema" || form === "literal") && isView(at.file);
}

/** Of two unions or enums, the values or arms that only one has, if there are any. Otherwise how their types differ. */
export function differencesOf(a: Copy, b: Copy, comparer: Comparer): readonly Change[] {
  const unshared = a.family === "members" ? [] : unsharedParts(a, b);
  return unshared.length > 0 || a.family === "values" ? unshared : comparer.compare(a, b);
}

/** The values or arms that only one side has. */
function unsharedParts(a: Copy, b: Copy): Change[] {
  const only = (side: Copy, other: Copy): string[] => side.parts.filter((part) => !other.parts.includes(part));
  return [
    ...only(a, b).flatMap((part) => under({ kind: "member", name: part }, [change("removed", "present", "")], [part])),
    ...only(b, a).flatMap((part) => under({ kind: "member", name: part }, [change("added", "", "present")], [part])),
  ];
}

function ofUnions(a: Copy, b: Copy, tie: Tie, changes: readonly Change[]): Disagreement | undefined {
  const { shared, ratio } = overlapOf(a, b);
  const isSubset = new Set(changes.map(({ kind }) => kind)).size === 1;
  // A schema rejects what it does not list, and two declarations of one name each claim to list it all.
  const hasSchema = a.form === "schema" || b.form === "schema";
  const areNamesakes = tie.kind === "name" && a.name !== undefined && b.name !== undefined;
  if (isSubset && (a.written?.derived || b.written?.derived) && tie.kind === "name" && !hasSchema) return undefined;
  // A parameter or member that lists some of a type's values takes only those.
  const isChoice = isSubset && (a.parts.length < b.parts.length ? a : b).form === "union";
  if (isChoice || (a.package === b.package && isPrivate(a) && isPrivate(b))) return { changes, worth: "minor" };
  if (!hasSchema && !areNamesakes) {
    const isClose = a.package !== b.package && a.name !== undefined && b.name !== undefined;
    return isSubset && !isClose ? undefined : { changes, worth: isClose ? "notable" : "minor" };
  }
  const isClose =
    tie.kind === "tags" ? a.package !== b.package && ratio >= 0.85 : shared >= 3 && ratio >= (areNamesakes ? 0.6 : 0.5);
  return { changes, worth: isClose ? "finding" : shared >= 3 ? "notable" : "minor" };
}

function ofMembers(a: Copy, b: Copy, tie: Tie, all: readonly Change[]): Disagreement | undefined {
  const { shared, ratio } = overlapOf(a, b);
  const judged = all.map((item) => ({ item, kind: item.types ? kindOfTypeChange(...item.types) : item.kind }));
  if (judged.some(({ kind, item }) => kind === "variant" && item.types?.every(isOneValue))) return undefined;
  const count = (...kinds: string[]): number =>
    judged.filter(
      ({ kind, item }) => kinds.includes(kind) && (kind === "different" || a.family === "arms" || changesNames(item)),
    ).length;
  const [clashes, respelled] = [count("different"), count("renamed")];
  const hasLiteral = a.form === "literal" || b.form === "literal";
  const changes = judged
    .filter(({ kind }) => kind !== "vague" && (!hasLiteral || kind === "different" || kind === "renamed"))
    .map(({ item }) => item);
  if (changes.length === 0) return undefined;
  // A whole type in another case is a database's or a protocol's spelling of it.
  if (respelled > 1 && 4 * respelled > shared) return { changes, worth: "minor" };
  const contradicts = clashes + respelled > 0 && 3 * clashes <= Math.max(shared, 3);

  if (tie.kind !== "name") {
    const isApart = a.package !== b.package;
    return contradicts
      ? {
          changes,
          worth:
            isApart && shared >= 4 && clashes + respelled === 1 && !isCaseStyle(changes)
              ? "finding"
              : isApart && clashes > 0
                ? "notable"
                : "minor",
        }
      : undefined;
  }
  const [lacks, adds] = [count("removed") > 0, count("added") > 0];
  const retyped = new Set(
    judged.filter(({ kind, item }) => kind !== "vague" && !changesNames(item)).map(({ item }) => item.access[0]),
  ).size;
  const isClose =
    shared >= 3 && ratio >= 0.7 && 3 * retyped <= Math.max(shared, 3) && count("removed", "added") <= shared;
  // Two files of one package may each have a working type of one name.
  const isLocal = [a, b].some(({ written }) => written?.scope === "local");
  // So may two apps each have a component of one name.
  const areProps = [a, b].every(({ name }) => name?.endsWith("Props"));
  if (isLocal || areProps || (a.package === b.package && isPrivate(a) && isPrivate(b)))
    return { changes, worth: "minor" };
  // A small type that its file keeps to itself lists what that file needs.
  const isPart = !contradicts && shared < 6 && (isPrivate(a) || isPrivate(b)) && count("removed") !== count("added");
  if (contradicts || (lacks && adds)) {
    const isSlip = isClose && !isPart && (contradicts || areRenamed(changes));
    return { changes, worth: isSlip ? "finding" : shared >= 4 ? "notable" : "minor" };
  }
  // With nearly all of a large type's members, it is more likely a copy that lags than a part that was chosen.
  if (lacks || adds) return shared >= 5 && ratio >= 0.85 ? { changes, worth: "notable" } : undefined;
  const isLoosened = judged.some(({ kind }) => kind === "optional") && a.form !== "schema" && b.form !== "schema";
  // Within a package, what is optional on one side only is as a rule filled in by the other.
  const isRetyped = changes.some(({ kind }) => kind === "type");
  const isFinding = isLoosened && !isRetyped && isClose && a.package !== b.package;
  return { changes, worth: shared < 4 ? "minor" : isFinding ? "finding" : "notable" };
}

/**
 * The members that only one side has pair up with the other's: by type and a word of the name, or where each side has as
 * many, by type alone. Otherwise each side has added what it needs.
 */
function areRenamed(changes: readonly Change[]): boolean {
  const own = changes.filter((change) => changesNames(change) && change.kind !== "renamed");
  const [ours = [], theirs = []] = [0, 1].map((side) => own.flatMap(({ members }) => members?.[side] ?? []));
  const [fewer, more] = ours.length <= theirs.length ? [ours, theirs] : [theirs, ours];
  const wordsIn = ({ name }: Member): string[] => wordsOf(name).map((word) => word.toLowerCase());
  const correspond = (a: Member, b: Member): boolean =>
    a.type === b.type && (fewer.length === more.length || wordsIn(a).some((word) => wordsIn(b).includes(word)));
  return fewer.every((member) => more.some((other) => correspond(member, other)));
}

/** `user_id` beside `userId`, and not `userID`. */
export function isCaseStyle(changes: readonly Change[]): boolean {
  return changes.some(({ kind, left, right }) => kind === "renamed" && left.includes("_") !== right.includes("_"));
}

export function isPrivate({ written }: Copy): boolean {
  return written?.scope === "file" || written?.scope === "local";
}

function isOneValue(side: Typed): boolean {
  return nodeOf(side).kind === "literal";
}
