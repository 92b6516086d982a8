/** The `diff` of a .NET server and its TypeScript client, as text and as Markdown. */
import { digits, visible } from "../../model/text.js";
import type { WireDiffResult } from "../../results/diff-wire.js";
import { code, withinComment } from "../markdown.js";
import { fit, fitEnd, widthOf, wrap, type Style } from "../style.js";
import type { Digest } from "./sections.js";
import { wireDigestOf, type WireEntry } from "./wire-digest.js";

const MOST_ENTRIES = { text: 10, markdown: 20 } as const;

export function renderWireDiff(
  result: WireDiffResult,
  { all = false, format }: { readonly all?: boolean; readonly format: string },
  style: Style,
): string {
  const digest = wireDigestOf(result, all);
  return format === "markdown"
    ? markdownOf(result, digest, all ? Infinity : MOST_ENTRIES.markdown)
    : textOf(digest, all ? Infinity : MOST_ENTRIES.text, style);
}

function textOf({ sections, summary }: Digest<WireEntry>, most: number, style: Style): string {
  const { chalk, width } = style;
  const blocks = sections.map(({ title, entries }) => {
    const total = (entries.length > most ? `${most} of ` : "") + digits(entries.length);
    const texts = entries.slice(0, most).map((entry) => entryLines(entry, style).join("\n"));
    return `${chalk.bold(fit(title, width - 14))}  ${chalk.dim(total)}\n${texts.join(entries[0]?.tie === undefined ? "\n" : "\n\n")}`;
  });
  return `${[...blocks, summary.flatMap((line) => wrap(line, width)).join("\n")].join("\n\n")}\n`;
}

function entryLines({ tie, sides, changes }: WireEntry, { chalk, width }: Style): string[] {
  const room = width - 14;
  return [
    ...(tie === undefined ? [] : [`  ${chalk.bold(fit(visible(tie), width - 2))}`]),
    ...sides.map(({ role, text, place }) => {
      const what = fit(visible(text), Math.max(24, room - widthOf(visible(place))));
      return `    ${chalk.dim(role)}  ${what}  ${chalk.cyan(fitEnd(visible(place), Math.max(20, room - widthOf(what))))}`;
    }),
    ...changes.flatMap((text) => wrap(visible(text), width, "    ", "      ")),
  ];
}

function markdownOf({ left, right }: WireDiffResult, { sections, summary }: Digest<WireEntry>, most: number): string {
  const itemOf = ({ tie, sides, changes }: WireEntry): string => {
    const parts = sides.map(({ role, text, place }) => `${role} ${code(fit(text, 120))} at ${code(place)}`);
    const head = `- ${tie === undefined ? "" : `${code(tie)}: `}${parts.join(", ")}`;
    return [head, ...changes.map((text) => `  - ${code(text)}`)].join("\n");
  };
  return withinComment([
    `### anoninspect diff: ${code(left.target)} and ${code(right.target)}\n`,
    summary.join("\n"),
    ...sections.flatMap(({ title, entries }) => [
      `\n#### ${title} (${digits(entries.length)})\n`,
      ...entries.slice(0, most).map(itemOf),
      ...(entries.length > most ? [`- and ${digits(entries.length - most)} more`] : []),
    ]),
  ]);
}
