/** What every format of the gate's result has in common. */
import path from "node:path";
import type { Finding } from "../../model/gate/finding.js";
import { groupBy } from "../../model/order.js";
import { describeLeftOut } from "../../model/table/file-counts.js";
import { count, visible } from "../../model/text.js";
import type { CheckResult } from "../../results/check.js";
import { RULES } from "../../rules/index.js";

/** The findings of one problem. */
export type Problem = readonly [Finding, ...Finding[]];

/** The worst first: errors, then by rule, then the most widespread. */
export function problemsOf({ findings }: CheckResult): Problem[] {
  const rank = ([{ severity, rule }]: Problem): number =>
    (severity === "error" ? 0 : RULES.length) + RULES.findIndex(({ name }) => name === rule);
  return [
    ...groupBy(
      findings,
      ({ group, severity, advisory = false, message }) => `${group} ${severity} ${advisory} ${message}`,
    ).values(),
  ].sort((a, b) => rank(a) - rank(b) || b.length - a.length);
}

/** The message less the command at its end, for formats that set the command apart. */
export function withoutFix({ message, fix }: Finding): string {
  return fix !== undefined && message.endsWith(`: ${fix}`) ? `${message.slice(0, -fix.length - 2)}.` : message;
}

export function fromRepository({ repositoryPath }: CheckResult, file: string): string {
  return path.posix.join(repositoryPath, file);
}

/** Whole sentences. They hold no text of the user's but the names of the configuration and the baseline. */
export function summaryOf(result: CheckResult): string[] {
  const { passed, errors, warnings, maxWarnings, baseline, files, incomplete, advisory, upgraded } = result;
  const tally =
    errors + warnings === 0
      ? `no ${baseline?.accepted ? "new " : ""}findings`
      : `${count(errors, "error")} and ${count(warnings, "warning")}`;
  const stale = baseline?.stale.reduce((sum, entry) => sum + entry.count, 0) ?? 0;
  return [
    `${passed ? "Passed" : "Failed"}: ${tally} in ${count(files.read, "file")}.`,
    warnings - (advisory?.warnings ?? 0) > (maxWarnings ?? Infinity) &&
      `At most ${count(maxWarnings ?? 0, "warning is", "warnings are")} allowed.`,
    advisory &&
      `${count(advisory.warnings, "warning is", "warnings are")} advisory: newer kinds of finding fail nothing under version 1 of ${visible(advisory.files.join(" and "))}. To accept today's and gate on new ones, run with --upgrade.`,
    upgraded &&
      (upgraded.length > 0 ? `Moved ${visible(upgraded.join(" and "))} to version 2.` : "Nothing was of version 1."),
    baseline &&
      (baseline.written
        ? `Wrote ${count(baseline.accepted, "accepted finding")} to the baseline.`
        : `The baseline accepts ${count(baseline.accepted, "finding")}.`),
    stale > 0 &&
      `${count(stale, "accepted finding is", "accepted findings are")} gone: drop the stale entries with --prune-baseline.`,
    !passed && !baseline && "To accept these and fail only on new ones, run with --update-baseline.",
    incomplete > 0 && `${count(incomplete, "incomplete shape")} could not be judged.`,
    describeLeftOut(files),
  ].filter((line): line is string => Boolean(line));
}
