import { digits, someOf, visible } from "../../model/text.js";
import type { PackageRelease } from "../../results/diff.js";
import { code } from "../markdown.js";
import { describeReach, placeOf, sectionsOf, summaryOf, type Item } from "./release-digest.js";

const MOST_PER_SECTION = 20;
const MOST_ALIKE = 10;

/** A message holds users' types, which may hold backticks of their own, so all of it is one code span. */
function inert(message: string): string {
  return message.includes("`")
    ? code(message)
    : code(message)
        .slice(1, -1)
        .replace(/[\\*_[\]<>@#&~|!]/g, "\\$&");
}

export function releaseMarkdown(releases: readonly PackageRelease[], all: boolean): string[] {
  const isSeveral = releases.filter(({ entryPoints }) => entryPoints > 0).length > 1;
  const itemText = ({ release, change, alike }: Item, withProof: boolean): string => {
    const { proof } = change;
    const where = [`at ${code(placeOf(change))}`, describeReach(change, code)].filter(Boolean).join("; ");
    const lines =
      proof && withProof
        ? [...proof.code.trimEnd().split("\n"), `// TS${proof.error.code}: ${proof.error.message}`].map(visible)
        : [];
    const fence = "`".repeat(Math.max(2, ...(lines.join().match(/`+/g) ?? []).map((run) => run.length)) + 1);
    return [
      `- ${isSeveral ? `${code(release.package)} ` : ""}**${code(change.subject)}**: ${inert(change.message)}`,
      `  - ${where}`,
      ...(alike.length > 0
        ? [
            `  - the same in ${someOf(
              alike.map(({ subject }) => code(subject)),
              MOST_ALIKE,
            )}`,
          ]
        : []),
      ...(lines.length > 0 ? ["", ...[`${fence}ts`, ...lines, fence].map((line) => `  ${line}`)] : []),
    ].join("\n");
  };
  return [
    summaryOf(releases, all, code).join("\n"),
    ...sectionsOf(releases, all).flatMap(({ title, tone, total, items }) => {
      const shown = items.slice(0, all ? Infinity : MOST_PER_SECTION);
      const hidden = total - shown.reduce((sum, { alike }) => sum + 1 + alike.length, 0);
      return [
        `\n#### ${title} (${digits(total)})\n`,
        ...shown.map((item) => itemText(item, tone !== "calm")),
        ...(hidden > 0 ? [`- and ${digits(hidden)} more`] : []),
      ];
    }),
  ];
}
