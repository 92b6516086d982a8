import { surveyOf } from "../compare/collisions/survey.js";
import { describeCopy, type Copy } from "../compare/declared/copy.js";
import { describeDifferences, describeDrift, sidesOf } from "../compare/declared/sentences.js";
import { hash } from "../model/hash.js";
import { locate } from "../model/table/table.js";
import { baselineIdOf, relatedCopies, violationAt } from "./gate/copy-violation.js";
import type { Rule } from "./rule.js";

export const typeDrift: Rule = {
  name: "type-drift",
  summary: "A named type or a schema has a copy that no longer agrees with it.",
  help: "One copy was changed and the other was not, and no compiler compares them. Make them agree, or keep one.",
  severity: "warn",
  introduced: 2,
  yieldsTo: "copy-left-behind",
  defaults: {},
  needs: (packages) => ({ written: true, matchingLiterals: packages > 1 }),
  run({ table, keptInStep }) {
    const isWatched = ({ package: pkg, name }: Copy): boolean => name !== undefined && keptInStep(pkg, name);
    return surveyOf(table)
      .drifts.filter(
        ({ worth, left, right }) => worth === "finding" && !(left.some(isWatched) && right.some(isWatched)),
      )
      .flatMap((drift) => {
        const { left, right, changes, tie } = drift;
        const reason =
          tie.kind === "name" && left[0].name === right[0].name
            ? ""
            : ` They are taken for copies because ${tie.text}.`;
        return right
          .filter(({ form }, i) => i === 0 || form !== "literal")
          .map((copy) => ({
            ...violationAt(copy),
            message: `${describeDrift(drift)} (${describeDifferences(changes, ...sidesOf(drift))}).${reason} Make them agree, or keep one.`,
            id: hash(JSON.stringify([baselineIdOf(copy), changes.map(({ path, kind }) => `${path} ${kind}`).sort()])),
            group: `${locate(left[0].at)} ${locate(right[0].at)}`,
            related: relatedCopies(left, undefined, describeCopy(left[0])),
          }));
      });
  },
};
