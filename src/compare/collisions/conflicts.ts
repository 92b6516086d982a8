import { groupBy } from "../../model/order.js";
import { isDifference, type Change } from "../types/change.js";
import type { Comparer } from "../types/comparer.js";
import { kindOfDifference } from "../types/kind-of-difference.js";
import type { Typed } from "../types/type-lookup.js";
import { areAlikeByDesign, nameKey, namesOf, type Candidate } from "./noise.js";

/** Two types with the same member names that disagree. Each side holds the shapes of one structural id. */
export interface Conflict {
  readonly left: readonly [Candidate, ...Candidate[]];
  readonly right: readonly [Candidate, ...Candidate[]];
  /** Only the differences that are not noise. */
  readonly changes: readonly Change[];
}

/** Each type is compared with this many of the most typed ones that have its names, so the work stays linear. */
const MOST_HUBS = 12;
/** Thousands of types with one set of names are a convention. They get fewer hubs, down to one. */
const COMPARISONS_PER_GROUP = 6_000;

/** Shapes of one structural id, those with inline types first. */
export function variantsOf(candidates: readonly Candidate[]): [Candidate, ...Candidate[]][] {
  const typedFirst = candidates.toSorted((a, b) => Number(b.typed.length > 0) - Number(a.typed.length > 0));
  return [...groupBy(typedFirst, ({ shape }) => shape.structuralId).values()];
}

export function typedOf({ package: pkg, shape }: Candidate): Typed {
  return { package: pkg, type: shape.type };
}

/** Each type is paired with the first, among those that are typed more often, that it conflicts with and that `accept` takes. */
export function findConflicts(
  candidates: readonly Candidate[],
  comparer: Comparer,
  accept: (conflict: Conflict) => boolean = () => true,
): Conflict[] {
  // Literals come and go with unrelated edits, and must not turn a baselined finding around.
  const weight = (variant: readonly Candidate[]): number => variant.reduce((sum, { typed }) => sum + typed.length, 0);
  return [...groupBy(candidates, (candidate) => nameKey(namesOf(candidate))).values()].flatMap((group) => {
    if (group.length < 2) return [];
    const variants = variantsOf(group).sort((a, b) => weight(b) - weight(a));
    return variants.flatMap((right, i) => {
      for (const left of variants.slice(
        0,
        Math.min(i, MOST_HUBS, Math.ceil(COMPARISONS_PER_GROUP / variants.length)),
      )) {
        if (areAlikeByDesign(left[0], right[0])) continue;
        const conflict = { left, right, changes: realDifferences(left[0], right[0], comparer) };
        if (conflict.changes.length > 0 && accept(conflict)) return conflict;
      }
      return [];
    });
  });
}

/** With most of their types different, two shapes share their names by chance. */
export function isRelated({ left, changes }: Conflict): boolean {
  const differing = new Set(changes.filter(({ kind }) => kind === "type").map(({ access }) => access[0]));
  return 3 * differing.size <= 2 * left[0].members.length;
}

/** The differences between two shapes of the same names, or none if the shapes are variants or tell us too little. */
export function realDifferences(a: Candidate, b: Candidate, comparer: Comparer): Change[] {
  const differences = comparer.compare(typedOf(a), typedOf(b)).filter(isDifference);
  const judged = differences.map((change) => ({
    change,
    kind: change.types ? kindOfDifference(...change.types) : change.kind,
  }));
  // A literal may lack a value for now; in an inline type, `a?: never` marks a variant.
  const bothTyped = a.typed.length > 0 && b.typed.length > 0;
  if (judged.some(({ kind }) => kind === "variant" || (kind === "absent" && bothTyped))) return [];
  // A literal shows one value of a type: that it is narrower, or required, or `as const`, is no disagreement.
  const isReal = (kind: string): boolean => kind !== "vague" && (bothTyped || kind === "different");
  return judged.filter(({ kind }) => isReal(kind)).map(({ change }) => change);
}
