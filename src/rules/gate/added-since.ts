/** Tells the findings that a branch added from those that its merge base had. */
import { groupBy } from "../../model/order.js";
import type { Base, Gated } from "../rule.js";
import { memberNames } from "./member-names.js";

type Traits = (finding: Gated, pathOf: (file: string) => string) => readonly unknown[];

const inFile: Traits = ({ at }, pathOf) => [pathOf(at.file)];
const inDeclaration: Traits = ({ at }, pathOf) => [pathOf(at.file), "owner" in at ? at.owner : undefined];
const anywhere: Traits = () => [];

const byId: Traits = ({ id }) => [id];
/** An id holds the names and modules of the types that a shape mentions, so it changes when one is renamed or moved. */
const byWords: Traits = ({ rule, subject, message, related }, pathOf) =>
  rule === "duplicate-shape"
    ? [memberNames(subject) ?? subject]
    : [related.reduce((text, { file }) => text.replaceAll(file, pathOf(file)), message).replace(/:\d+/g, "")];

/** From the surest sign that two findings of one rule are the same, to the weakest. Code that only moved adds nothing. */
const LIKENESSES: readonly (readonly [what: Traits, where: Traits])[] = [
  [byId, inDeclaration],
  [byId, inFile],
  [byWords, inDeclaration],
  [byId, anywhere],
];

/** Each finding of the base accounts for one of today's at most. */
export function addedSince(today: readonly Gated[], before: readonly Gated[], { pathNow }: Base): Set<Gated> {
  const [added, unmatched] = [new Set(today), new Set(before)];
  for (const [what, where] of LIKENESSES) {
    const keyOf = (finding: Gated, pathOf: (file: string) => string): string =>
      JSON.stringify([finding.rule, what(finding, pathOf), where(finding, pathOf)]);
    const earlier = groupBy(unmatched, (finding) => keyOf(finding, (file) => pathNow(file) ?? file));
    for (const finding of added) {
      const same = earlier.get(keyOf(finding, (file) => file))?.pop();
      if (same && unmatched.delete(same)) added.delete(finding);
    }
  }
  return added;
}
