import { nearest } from "../../compare/types/spelling.js";
import { groupBy, type Position } from "../../model/order.js";
import type { Suppression } from "../../model/table/casts-and-ignores.js";
import type { PackageTable } from "../../model/table/table.js";
import { RULES } from "../index.js";
import type { Violation } from "../rule.js";
import { unusedIgnore } from "../unused-ignore.js";

export interface RuleViolation extends Violation {
  readonly rule: string;
}

/**
 * Drops the violations that a comment ignores, and adds one for each comment, or rule in one, that ignores nothing.
 * Unless the `whole` workspace was read, a comment on a type may be meant for a copy that was not.
 */
export function applyIgnores(
  packages: readonly PackageTable[],
  violations: readonly RuleViolation[],
  isOn: (rule: string, pkg: PackageTable) => boolean,
  whole: boolean,
): RuleViolation[] {
  const byFile = groupBy(
    packages.flatMap(({ suppressions }) => suppressions),
    ({ file }) => file,
  );
  const used = new Map<Suppression, Set<string>>();
  const kept = violations.filter(({ rule, formerRules = [], at }) => {
    const own = [rule, ...formerRules];
    const covering = (byFile.get(at.file) ?? []).filter(
      (comment) =>
        covers(comment, at) && (comment.rules.length === 0 || own.some((name) => comment.rules.includes(name))),
    );
    for (const comment of covering) used.set(comment, new Set([...(used.get(comment) ?? []), ...own]));
    return covering.length === 0;
  });

  const names = RULES.map(({ name }) => name);
  const unused = packages.flatMap((pkg) =>
    pkg.suppressions.flatMap((comment) => {
      const hits = used.get(comment);
      const mayBeNeeded = (rule: string): boolean =>
        !whole && (rule === "" || names.includes(rule)) && coversAType(pkg, comment);
      // A rule that is off had no chance to be ignored.
      const idle = comment.rules.filter((rule) => !hits?.has(rule) && (!names.includes(rule) || isOn(rule, pkg)));
      return (comment.rules.length === 0 && !hits ? [""] : idle)
        .filter((rule) => !mayBeNeeded(rule))
        .map((rule): RuleViolation => ({
          rule: unusedIgnore.name,
          package: pkg,
          at: { ...comment, endLine: comment.line, endColumn: comment.column + 2 },
          message:
            rule === "" || names.includes(rule)
              ? `This comment ignores no ${rule === "" ? "" : `${rule} `}finding. Remove it.`
              : `There is no rule '${rule}'. Did you mean '${nearest(rule, names) ?? ""}'?`,
          id: `${comment.scope} ${rule}`,
          subject: `anoninspect-ignore-${comment.scope} ${rule}`.trimEnd(),
          group: rule,
          related: [],
        }));
    }),
  );
  return [...kept, ...unused];
}

function covers({ file, scope, line }: Suppression, at: Position): boolean {
  return file === at.file && (scope === "file" || line + 1 === at.line);
}

function coversAType({ shapes, namedTypes }: PackageTable, comment: Suppression): boolean {
  return [...shapes.flatMap(({ sites }) => sites), ...namedTypes].some((at) => covers(comment, at));
}
