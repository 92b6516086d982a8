import { findConflicts, isRelated, realDifferences, type Conflict } from "../compare/collisions/conflicts.js";
import { namesOf, separateCopies, type Candidate, type PackagedSite } from "../compare/collisions/noise.js";
import { surveyOf } from "../compare/collisions/survey.js";
import { differOnPurpose, weighConflict } from "../compare/collisions/weigh-shapes.js";
import { describeChange } from "../compare/types/change.js";
import { Comparer } from "../compare/types/comparer.js";
import { recordLookup } from "../compare/types/type-lookup.js";
import { groupBy } from "../model/order.js";
import { LEAST_MATCHED_MEMBERS } from "../model/table/name-index.js";
import { someOf } from "../model/text.js";
import { printName } from "../model/types/print.js";
import { againstSizeAlone, formerPackagesOf, needsTie } from "./gate/by-size-alone.js";
import { MOST_RELATED, relatedTo, type Rule, type Violation } from "./rule.js";

interface Options {
  readonly minMembers: number;
  readonly onlyRelated: boolean | undefined;
}

export const shapeDrift: Rule<Options> = {
  name: "shape-drift",
  summary: "Shapes with the same member names have different types in different packages.",
  help: "One side of a contract has changed and the other has not. Make the types agree, or share one named type.",
  severity: "warn",
  defaults: { minMembers: 3, onlyRelated: undefined },
  needs: (packages, { minMembers }) =>
    packages > 1
      ? { written: true, records: true, matchingLiterals: true, literals: minMembers < LEAST_MATCHED_MEMBERS }
      : {},
  run({ table, candidates, options }) {
    const onlyRelated = needsTie(options, shapeDrift.defaults);
    if (table.packages.length < 2) return [];
    const lookup = recordLookup(table);
    const comparer = new Comparer({ left: lookup, right: lookup, deep: false });
    const { candidates: relevant, evidence } = surveyOf(table);
    const isTied = (conflict: Conflict): boolean =>
      !differOnPurpose(evidence, conflict.left, conflict.right) &&
      (!onlyRelated || weighConflict(evidence, conflict).worth !== "minor");
    const among = (all: readonly Candidate[], accept?: typeof isTied): Violation[] =>
      driftsAmong(
        all.filter(({ members }) => members.length >= options.minMembers),
        comparer,
        accept,
      );
    return againstSizeAlone(
      among(relevant, isTied),
      among(candidates, ({ left, right }) => formerPackagesOf([...left, ...right]) > 1),
    );
  },
};

function driftsAmong(
  large: readonly Candidate[],
  comparer: Comparer,
  accept?: (conflict: Conflict) => boolean,
): Violation[] {
  // `readonly` changes no value, so it is no drift.
  const isDrift = (conflict: Conflict): boolean =>
    isRelated(conflict) &&
    conflict.changes.some(({ kind }) => kind !== "readonly") &&
    opposed(conflict.left, conflict.right).length + opposed(conflict.right, conflict.left).length > 0 &&
    (accept?.(conflict) ?? true);

  return findConflicts(large, comparer, isDrift).flatMap(({ left, right }) => {
    const group = [left, right]
      .map(([{ shape }]) => shape.structuralId)
      .sort()
      .join(" ");
    const report = (ours: Conflict["left"], theirs: Conflict["left"]): Violation[] => {
      const changes = realDifferences(ours[0], theirs[0], comparer).filter(({ kind }) => kind !== "readonly");
      const subject = `{ ${someOf(
        namesOf(ours[0]).map((name) => printName({ name })),
        6,
      )} }`;
      return [...groupBy(opposed(ours, theirs), (copy) => copy.package)].flatMap(([pkg, copies]) => {
        const elsewhere = theirs.filter((other) => other.package !== pkg).slice(0, MOST_RELATED);
        const [other = theirs[0]] = elsewhere;
        const sites = elsewhere.flatMap(({ typed, sites: all }) => (typed.length > 0 ? typed : all));
        const related = relatedTo(
          sites.map(({ site }) => site),
          undefined,
          "The other shape",
        );
        return copies.map(({ site }) => ({
          package: pkg,
          at: site,
          message: `${subject} differs from a shape with the same members in ${other.package.name} (${someOf(changes.map(describeChange), 3)}). Make them agree, or share one type.`,
          id: `${ours[0].shape.structuralId} ${theirs[0].shape.structuralId}`,
          subject,
          group,
          related,
        }));
      });
    };
    // The rarer side is the one that drifted, unless only the other was typed by hand.
    const found = report(right, left);
    return found.length > 0 ? found : report(left, right);
  });
}

/** The inline types of one side that have the other side in another package. */
function opposed(ours: readonly Candidate[], theirs: readonly Candidate[]): PackagedSite[] {
  return separateCopies(
    ours
      .filter((candidate) => theirs.some((other) => other.package !== candidate.package))
      .flatMap(({ typed }) => typed),
  );
}
