import { count, digits, shortId, someOf, visible } from "../../model/text.js";
import { printName } from "../../model/types/print.js";
import type { DiffResult } from "../../results/diff.js";
import type { ShapeView } from "../../results/views.js";
import { fit, fitEnd, widthOf, wrap, type Style } from "../style.js";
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
import { releaseText } from "./release-text.js";

export interface DiffView {
  /** Every pair and change, and the shapes that only one side has. */
  readonly all?: boolean;
}

const MOST_PER_SECTION = 5;
const MOST_CHANGES = 4;
const MOST_NAMES = 4;
const MOST_CLASHES = 3;

export function renderDiff(result: DiffResult, { all = false }: DiffView, style: Style): string {
  const { chalk, width } = style;
  const { sections, summary } = digestOf(result, all);
  const most = (limit: number): number => (all ? Infinity : limit);
  const title = (text: string, shown: number, total: number): string =>
    `${chalk.bold(fit(text, width - 14))}  ${chalk.dim(shown < total ? `${shown} of ${digits(total)}` : digits(total))}`;
  const listed = <T>(heading: string, items: readonly T[], limit: number, lines: (item: T) => string[]): string[][] => {
    const shown = items.slice(0, limit);
    return shown.length === 0 ? [] : [[title(heading, shown.length, items.length), ...shown.flatMap(lines)]];
  };
  const shapeLine = (shape: ShapeView): string[] => [
    `  ${chalk.yellow(shortId(shape.id))}  ${fit(shape.text, width - 12)}`,
  ];
  const removed = removedByEntry(result).flatMap(([specifier, names]) =>
    wrap(visible(`${specifier}: ${someOf(names, most(MOST_NAMES))}`), width, "  ", "    "),
  );

  const release = result.releases && releaseText(result.releases, all, style);
  const blocks = [
    [
      `${chalk.dim("left ")}  ${fit(visible(describeSide(result.left)), width - 7)}`,
      `${chalk.dim("right")}  ${fit(visible(describeSide(result.right)), width - 7)}`,
    ],
    ...(release?.blocks ?? []),
    ...(removed.length > 0
      ? [[title("Removed exports (breaking)", Infinity, result.removedExports.length), ...removed]]
      : []),
    ...sections.flatMap((section) => {
      const shown = section.entries.slice(0, most(MOST_PER_SECTION));
      return shown.map((entry, i) => [
        ...(i === 0 ? [title(section.title, shown.length, section.entries.length)] : []),
        ...entryLines(entry, most(MOST_CHANGES), style),
      ]);
    }),
    ...listed("Only left", result.onlyLeft, most(0), shapeLine),
    ...listed("Only right", result.onlyRight, most(0), shapeLine),
    ...listed("Name clashes", result.nameClashes, result.versions ? 0 : most(MOST_CLASHES), ({ name, packages }) => {
      const holders = packages.map(
        (pkg) => `${pkg.name} { ${pkg.members.map((member) => printName({ name: member })).join(", ")} }`,
      );
      return [fit(visible(`  ${name}  ${holders.join(", ")}`), width)];
    }),
  ];
  const isPartial =
    !all &&
    (release?.isPartial === true ||
      result.onlyLeft.length + result.onlyRight.length > 0 ||
      sections.some(({ entries }) => entries.length > MOST_PER_SECTION));
  const closing = [
    ...summary,
    ...(release?.summary ?? []),
    ...(isPartial ? ["Use --all for everything."] : []),
  ].flatMap((line) => wrap(line, width));
  return `${[...blocks, closing].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function entryLines({ pair, changes }: Entry, mostChanges: number, { chalk, width }: Style): string[] {
  const { left, right, path, usage } = pair;
  const sideLines = (label: string, side: typeof left, withText: boolean): string[] => {
    const lead = `  ${chalk.dim(label)}  `;
    const name = "id" in side && path === undefined ? `${visible(side.template)}  ` : "";
    const place = chalk.cyan(fitEnd(visible(placeOfSide(side, path)), Math.max(20, width - 9 - widthOf(name))));
    return withText ? [lead + fit(side.text, width - 9), `         ${chalk.dim(name)}${place}`] : [`  ${lead}${place}`];
  };
  const shown = changes.slice(0, mostChanges);
  const changeLines = [
    ...shown.flatMap(({ message, breaking }) => {
      const mark = describeBreaking(breaking);
      const colour = breaking === false ? chalk.green : breaking === null ? chalk.yellow : chalk.red;
      return wrap(
        mark === "" ? message : `${mark}: ${message}`,
        width,
        path === undefined ? "  " : "    ",
        "      ",
      ).map((line) => colour(line));
    }),
    ...(changes.length > shown.length
      ? [chalk.dim(`    and ${count(changes.length - shown.length, "more change")}`)]
      : []),
  ];
  const assignable = describeAssignable(pair.assignable);
  if (path === undefined || usage === undefined) {
    return [
      ...sideLines("left ", left, true),
      ...sideLines("right", right, true),
      ...changeLines,
      chalk.dim(`  ${assignable}`),
    ];
  }
  return [
    `  ${chalk.bold(fit(visible(path), width - 5 - USAGE_WORDS[usage].length))}  ${chalk.dim(USAGE_WORDS[usage])}`,
    ...changeLines,
    chalk.dim(`    ${assignable}`),
    ...sideLines("left ", left, false),
    ...sideLines("right", right, false),
  ];
}
