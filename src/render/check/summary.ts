import { describeLeftOut } from "../../model/table/file-counts.js";
import { count, someOf, visible } from "../../model/text.js";
import type { CheckResult } from "../../results/check.js";

export interface Sentence {
  readonly text: string;
  /** It ends the sentence, and must be kept on one line. */
  readonly command?: string;
}

type Quote = (text: string) => string;
type Part = Sentence | string | false | undefined;

/** The verdict, then what it rests on and what to do. `quote` is given every piece of the user's own text. */
export function sentencesOf(result: CheckResult, quote: Quote = visible): Sentence[] {
  return [...verdict(result, quote), ...acceptance(result, quote), ...caveatsOf(result, quote)].flatMap((part) =>
    !part ? [] : typeof part === "string" ? { text: part } : part,
  );
}

export function summaryOf(result: CheckResult, quote: Quote = visible): string[] {
  return sentencesOf(result, quote).map(({ text, command }) =>
    command === undefined ? text : `${text} ${quote(command)}`,
  );
}

function verdict(result: CheckResult, quote: Quote): Part[] {
  const { passed, errors, warnings, maxWarnings, advisory, baseline, since, unread, files } = result;
  const tally =
    errors + warnings === 0
      ? `no ${since || baseline?.accepted ? "new " : ""}findings`
      : `${count(errors, "error")} and ${count(warnings, "warning")}`;
  const parsed = files.read - (unread ?? []).filter(({ code }) => code === "syntax").length;
  return [
    `${unread ? "Incomplete" : passed ? "Passed" : "Failed"}: ${tally} in ${count(parsed, "file")}.`,
    warnings - (advisory?.warnings ?? 0) > (maxWarnings ?? Infinity) &&
      `At most ${count(maxWarnings ?? 0, "warning is", "warnings are")} allowed.`,
    since &&
      `Compared with ${since.commit.slice(0, 12)}, the merge base with ${quote(since.ref)}${since.existing > 0 ? `, which had ${count(since.existing, "finding")} already` : ""}.`,
  ];
}

function acceptance(
  { passed, advisory, upgraded, baseline, since, unread, command }: CheckResult,
  quote: Quote,
): Part[] {
  const stale = baseline?.stale.reduce((sum, entry) => sum + entry.count, 0) ?? 0;
  return [
    advisory && {
      text: `${count(advisory.warnings, "warning is", "warnings are")} advisory: newer kinds of finding fail nothing ${advisory.files.length > 0 ? `under version 1 of ${advisory.files.map(quote).join(" and ")}` : "without a configuration or a baseline"}. To accept today's and gate on new ones:`,
      command: advisory.command,
    },
    upgraded &&
      (upgraded.length > 0 ? `Moved ${upgraded.map(quote).join(" and ")} to version 2.` : "No file was of version 1."),
    baseline &&
      (baseline.written
        ? `Wrote ${count(baseline.accepted, "accepted finding")} to the baseline.`
        : `The baseline accepts ${count(baseline.accepted, "finding")}.`),
    stale > 0 &&
      !unread && {
        text: `${count(stale, "accepted finding is", "accepted findings are")} gone. To drop the stale entries:`,
        command: `${command} --prune-baseline`,
      },
    !passed &&
      !(baseline ?? since ?? unread) && {
        text: "To accept these and fail only on new ones:",
        command: `${command} --update-baseline`,
      },
  ];
}

/** What the run did not read, or could not judge. */
export function caveatsOf(
  { unread, skipped, baseline, incomplete, calls, files }: CheckResult,
  quote: Quote = visible,
): string[] {
  return [
    unread &&
      `${count(unread.length, "file")} could not be read or parsed: ${someOf(
        unread.map(({ file }) => quote(file)),
        3,
      )}.`,
    skipped &&
      `Not judged, since a side lies outside what was read: ${someOf(
        skipped.map(({ rule, subject }) => `${rule} of ${quote(subject)}`),
        3,
      )}.`,
    baseline?.unjudged !== undefined &&
      `This run cannot judge ${count(baseline.unjudged, "other accepted finding")}, which the baseline keeps.`,
    incomplete > 0 && `${count(incomplete, "incomplete shape")} could not be judged.`,
    calls !== undefined &&
      calls.notJudged + calls.unpaired > 0 &&
      `${calls.notJudged + calls.unpaired} of ${count(calls.typed, "typed call")} to a server could not be judged in full: 'anoninspect contracts --all' says why.`,
    describeLeftOut(files),
  ].filter((line): line is string => Boolean(line));
}
