import { describeCopy } from "../compare/declared/copy.js";
import { findLeftBehind } from "../compare/declared/left-behind.js";
import { describeDifferences } from "../compare/declared/sentences.js";
import { locate } from "../model/table/table.js";
import { someOf } from "../model/text.js";
import { baselineIdOf, relatedCopies, violationAt } from "./gate/copy-violation.js";
import type { Rule } from "./rule.js";

export const copyLeftBehind: Rule = {
  name: "copy-left-behind",
  summary: "With --since: copies of a type were equal at the merge base, and the branch edits only some of them.",
  help: "The copies that were not edited now describe the data as it used to be. Make the same change there, or keep one copy.",
  severity: "warn",
  introduced: 2,
  defaults: {},
  needs: () => ({ written: true }),
  run({ table, base }) {
    if (!base) return [];
    return findLeftBehind(base.table, table, base.pathNow).flatMap(({ edited, left, changes }) => {
      const places = someOf(
        left.map(({ at }) => `${at.file}:${at.line}`),
        4,
      );
      const copies = left.length > 1 ? `${left.length} copies` : "copy";
      const message = `This change edits ${describeCopy(edited[0])} (${describeDifferences(changes, "before", "now")}), and not its ${copies} at ${places}. Make the same change there, or keep one copy.`;
      return edited.map((copy) => ({
        ...violationAt(copy),
        message,
        id: baselineIdOf(copy),
        group: locate(edited[0].at),
        related: relatedCopies(left, undefined, "Left behind"),
      }));
    });
  },
};
