import { count, digits, someOf, visible } from "../../model/text.js";
import type { PackageRelease } from "../../results/diff.js";
import { wrap, type Style } from "../style.js";
import { describeReach, placeOf, sectionsOf, summaryOf, type Item, type ReleaseSection } from "./release-digest.js";

/** Of the breaks, so many are shown with their proofs, and so many more in a line each. */
const MOST_IN_FULL = 5;
const MOST_IN_BRIEF = 15;
const MOST_CALM = 5;
const MOST_ALIKE = 6;

export interface ReleaseText {
  readonly blocks: readonly (readonly string[])[];
  readonly summary: readonly string[];
  /** `--all` would show more. */
  readonly isPartial: boolean;
}

export function releaseText(releases: readonly PackageRelease[], all: boolean, style: Style): ReleaseText {
  const { chalk, width } = style;
  const isSeveral = releases.filter(({ entryPoints }) => entryPoints > 0).length > 1;
  let isPartial = false;
  const headOf = ({ release, change, alike }: Item, tone: ReleaseSection["tone"]): string[] => {
    const subject = visible(
      `${isSeveral && !`${change.subject}/`.startsWith(`${release.package}/`) ? `${release.package} ` : ""}${change.subject}`,
    );
    const colour = { break: chalk.red, doubt: chalk.yellow, calm: chalk.reset }[tone];
    const lines = wrap(`${subject}: ${visible(change.message)}`, width, "  ", "      ");
    const others = wrap(
      `the same in ${someOf(
        alike.map((other) => visible(other.subject)),
        MOST_ALIKE,
      )}`,
      width,
      "    ",
      "      ",
    );
    isPartial ||= alike.length > MOST_ALIKE;
    return [
      ...lines.map((line, i) => colour(i === 0 ? line.replace(subject, () => chalk.bold(subject)) : line)),
      ...(alike.length > 0 ? others : []),
    ];
  };
  const inFull = (item: Item, tone: ReleaseSection["tone"]): string[] => {
    const { proof } = item.change;
    const where = [visible(placeOf(item.change)), describeReach(item.change, visible)].filter(Boolean).join("; ");
    const code = proof?.code.trimEnd().split("\n") ?? [];
    return [
      ...headOf(item, tone),
      ...wrap(where, width, "    ", "      ").map((line) => chalk.dim(line)),
      ...code.map((line, i) => `    ${i + 1 === proof?.error.line ? chalk.red(">") : chalk.dim("|")} ${visible(line)}`),
      ...(proof
        ? wrap(visible(`TS${proof.error.code}: ${proof.error.message}`), width, "    ", "      ").map((line) =>
            chalk.dim(line),
          )
        : []),
    ];
  };
  const blocks = sectionsOf(releases, all).flatMap(({ title, tone, total, items }) => {
    const full = tone === "calm" ? [] : items.slice(0, all ? Infinity : MOST_IN_FULL);
    const brief = items.slice(
      full.length,
      all ? Infinity : full.length + (tone === "calm" ? MOST_CALM : MOST_IN_BRIEF),
    );
    const hidden = items.slice(full.length + brief.length).reduce((sum, { alike }) => sum + 1 + alike.length, 0);
    isPartial ||= hidden > 0 || (tone !== "calm" && brief.length > 0);
    const rest = [
      ...brief.flatMap((item) => headOf(item, tone)),
      ...(hidden > 0 ? [chalk.dim(`  and ${count(hidden, "more change")}`)] : []),
    ];
    const [first = [], ...others] = [...full.map((item) => inFull(item, tone)), ...(rest.length > 0 ? [rest] : [])];
    return [[`${chalk.bold(title)}  ${chalk.dim(digits(total))}`, ...first], ...others];
  });
  return { blocks, summary: summaryOf(releases, all, visible), isPartial };
}
