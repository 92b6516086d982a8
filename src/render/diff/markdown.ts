import { count, digits, someOf } from "../../model/text.js";
import type { DiffResult } from "../../results/diff.js";
import { code, withinComment } from "../markdown.js";
import { fit } from "../style.js";
import {
  describeAssignable,
  describeBreaking,
  describeSide,
  digestOf,
  placeOfSide,
  removedByEntry,
  USAGE_WORDS,
  type Entry,
} from "./digest.js";
import { releaseMarkdown } from "./release-markdown.js";
import type { DiffView } from "./text.js";

const MOST_PER_SECTION = 20;
const MOST_CHANGES = 6;

export function renderDiffMarkdown(result: DiffResult, { all = false }: DiffView): string {
  const { sections, summary } = digestOf(result, all);
  const section = (title: string, items: readonly string[]): string[] => {
    const shown = items.slice(0, all ? Infinity : MOST_PER_SECTION);
    const rest = items.length > shown.length ? [`- and ${digits(items.length - shown.length)} more`] : [];
    return items.length === 0 ? [] : [`\n#### ${title} (${digits(items.length)})\n`, ...shown, ...rest];
  };
  return withinComment([
    `### anoninspect diff: ${code(describeSide(result.left))} to ${code(describeSide(result.right))}\n`,
    ...(result.releases ? releaseMarkdown(result.releases, all) : []),
    ...(summary.length > 0 ? [`${result.releases ? "\n" : ""}${summary.join("\n")}`] : []),
    ...section(
      "Entry points that lost exports, which is breaking",
      removedByEntry(result).map(
        ([specifier, names]) => `- ${code(specifier)}: ${someOf(names.map(code), all ? Infinity : MOST_PER_SECTION)}`,
      ),
    ),
    ...sections.flatMap(({ title, entries }) =>
      section(
        title,
        entries.map((entry) => entryText(entry, all)),
      ),
    ),
  ]);
}

function entryText({ pair, changes }: Entry, all: boolean): string {
  const { left, right, path, usage } = pair;
  const at = (side: typeof left): string => code(placeOfSide(side, path));
  const head =
    path !== undefined && usage
      ? `${code(path)} (${USAGE_WORDS[usage]}), at ${at(right)}`
      : `${code(fit(left.text, 120))} at ${at(left)} and ${at(right)}`;
  const shown = changes.slice(0, all ? Infinity : MOST_CHANGES);
  const details = [
    ...shown.map(({ message, breaking }) =>
      `${code(message)} ${breaking ? `**${describeBreaking(breaking)}**` : describeBreaking(breaking)}`.trimEnd(),
    ),
    ...(changes.length > shown.length ? [`and ${count(changes.length - shown.length, "more change")}`] : []),
    describeAssignable(pair.assignable),
  ];
  return [`- ${head}`, ...details.map((detail) => `  - ${detail}`)].join("\n");
}
