import { groupBy } from "../../model/order.js";
import { keyOf, type TypeNode } from "../../model/types/types.js";
import { nodeOf, textOf, type Typed } from "./type-lookup.js";

const MOST_ARMS = 6;

/** Gives each arm of the left union or intersection its counterpart on the right, if it has exactly one. */
export function alignArms(
  left: Typed,
  ls: readonly string[],
  right: Typed,
  rs: readonly string[],
): Map<string, string> {
  const tests = [
    (_: Typed, arm: string) => arm,
    (_: Typed, arm: string) => keyOf(arm),
    (side: Typed, arm: string) => outline(side, arm, true),
    (side: Typed, arm: string) => outline(side, arm, false),
    (side: Typed, arm: string) =>
      ["named", "object"].includes(nodeOf({ ...side, type: arm }).kind) && !isTagged(side, arm) ? "" : arm,
  ];
  return new Map(
    matchArms(
      ls,
      rs,
      tests.map((test) => [(arm) => test(left, arm), (arm) => test(right, arm)]),
    ),
  );
}

/** Gives an arm of the left side, and one of the right, the key that it is matched by. */
export type ArmKeys<T> = readonly [left: (arm: T) => string, right: (arm: T) => string];

/** Tries each pair of keys in turn. Two arms are matched when no other unmatched arm of either side has their key. */
export function matchArms<T>(left: readonly T[], right: readonly T[], keys: readonly ArmKeys<T>[]): [T, T][] {
  const [ours, theirs] = [new Set(left), new Set(right)];
  return keys.flatMap(([leftKey, rightKey]) => {
    const index = groupBy(theirs, rightKey);
    return [...groupBy(ours, leftKey)].flatMap(([key, group]): [T, T][] => {
      const others = index.get(key);
      if (group.length > 1 || others?.length !== 1) return [];
      ours.delete(group[0]);
      theirs.delete(others[0]);
      return [[group[0], others[0]]];
    });
  });
}

/** `… | "a" | "b"`: a long union, cut down to the arms that the other side lacks. */
export function textOfArms(
  side: Typed,
  node: Extract<TypeNode, { types: unknown }>,
  arms: ReadonlySet<string>,
): string {
  const texts = [...arms].map((type) => textOf({ ...side, type })).sort();
  const shown = texts.length > MOST_ARMS ? [...texts.slice(0, MOST_ARMS), `(${texts.length - MOST_ARMS} more)`] : texts;
  return [...(arms.size < node.types.length ? ["…"] : []), ...shown].join(node.kind === "union" ? " | " : " & ");
}

/** An arm with another discriminant is another arm. */
function isTagged(side: Typed, type: string): boolean {
  return outline(side, type, false).includes("=");
}

/** What an arm is known by: its name, or its discriminants, with or without the names of its other members. */
export function outline(side: Typed, type: string, withNames: boolean): string {
  const node = nodeOf({ ...side, type });
  if (node.kind === "named") return `named ${node.declaration.name}`;
  if (node.kind !== "object") return node.kind === "primitive" || node.kind === "literal" ? type : node.kind;
  const parts = node.members.map((member) =>
    nodeOf({ ...side, type: member.type }).kind === "literal"
      ? `${member.name}=${member.type}`
      : withNames
        ? member.name
        : "",
  );
  return `object ${JSON.stringify(parts.filter((part) => part !== "").sort())}`;
}
