/** Names the differences between two types, for the baseline. */
import type { Change } from "../compare/types/change.js";
import { textOf, type Typed } from "../compare/types/type-lookup.js";
import { hash } from "../model/hash.js";
import { keyOf, resolve, structuralRef, type Member } from "../model/types/types.js";

/** Made of paths, kinds and the ids of types: no wording and no member order bears on it. */
export function idOfDifferences(
  pair: readonly [string, string],
  differences: readonly Change[],
  sides: readonly Typed[],
): string {
  const parts = differences.map(({ path, kind, members, types }) =>
    JSON.stringify([
      path,
      kind,
      members?.map((member, index) => member && factOf(kind, member, sides[index])),
      types?.map((typed, index) => armsOf(typed).filter((arm) => !armsOf(types[1 - index] ?? typed).includes(arm))),
    ]),
  );
  return hash(JSON.stringify([pair, parts.sort()]));
}

/** What a difference of this kind says about a member, and no more: an edit to both sides alike must keep the id. */
function factOf(kind: Change["kind"], member: Member, side: Typed | undefined): unknown {
  if (kind === "optional" || kind === "readonly") return member[kind];
  if (kind !== "added" && kind !== "removed") return member.name;
  const types = side?.package.types ?? {};
  return [member.optional, keyOf(keyOf(member.type) in types ? structuralRef(types, member.type) : member.type)];
}

function armsOf({ package: { types }, type }: Typed): string[] {
  const node = resolve(types, type);
  return (node.kind === "union" ? node.types : [type]).map((arm) => keyOf(structuralRef(types, arm)));
}

/**
 * The id in a baseline of release 0.1.0, which hashed its sentences. The words here are a stored format: they must stay
 * as they are, whatever messages say.
 */
export function releasedIdOfDifferences(
  [left, right]: readonly [string, string],
  differences: readonly Change[],
  sides: readonly Typed[],
): string {
  return hash(JSON.stringify([`${left} and ${right}`, differences.map((change) => releasedSentence(change, sides))]));
}

function releasedSentence(
  { path, kind, left, right, within, members = [undefined, undefined] }: Change,
  sides: readonly Typed[],
): string {
  const wordFor = (member: Member | undefined, index: number): string => {
    const printed = index === 0 ? left : right;
    if (kind === "optional") return member?.optional ? "optional" : "required";
    if (kind === "readonly") return member?.readonly ? "readonly" : "mutable";
    if (kind === "type" && member) return index === 0 ? "one key" : "another key of that name";
    if (kind !== "added" && kind !== "removed") return printed;
    if (!member) return "absent";
    const side = sides[index];
    if (!side || !(keyOf(member.type) in side.package.types)) return printed;
    return `${member.optional ? "optional " : ""}${textOf({ ...side, type: member.type })}`;
  };
  const place = path !== "" ? `${path}: ` : within === undefined ? "" : `in ${within}: `;
  return `${kind === "renamed" && path === left ? "" : place}${members.map(wordFor).join(" vs ")}`;
}
