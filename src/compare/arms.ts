import { groupBy } from "../model/order.js";
import { keyOf, type TypeNode } from "../model/types.js";
import { nodeOf, textOf, type Typed } from "./scope.js";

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
  const partners = new Map<string, string>();
  const free = new Set(rs);
  for (const test of tests) {
    const theirs = groupBy(free, (arm) => test(right, arm));
    for (const [key, ours] of groupBy(
      ls.filter((arm) => !partners.has(arm)),
      (arm) => test(left, arm),
    )) {
      const candidates = theirs.get(key);
      if (ours.length > 1 || candidates?.length !== 1) continue;
      partners.set(ours[0], candidates[0]);
      free.delete(candidates[0]);
    }
  }
  return partners;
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
