/** What the text and the Markdown of a judged release both say, before either lays it out. */
import { groupBy } from "../../model/order.js";
import { isBreak } from "../../model/release.js";
import { count, digits, someOf } from "../../model/text.js";
import type { PackageRelease, ReleaseChange } from "../../results/diff.js";

/** A change, with the other declarations that changed in the very same way. */
export interface Item {
  readonly release: PackageRelease;
  readonly change: ReleaseChange;
  readonly alike: readonly ReleaseChange[];
}

export interface ReleaseSection {
  readonly title: string;
  readonly tone: "break" | "doubt" | "calm";
  readonly total: number;
  readonly items: readonly Item[];
}

const SECTIONS = [
  ["Breaking changes, proven", "break", (change) => change.verdict === "proven" && !change.accepted],
  ["Breaking changes, not proven", "break", (change) => change.verdict === "unproven" && !change.accepted],
  ["Changes that could not be judged", "doubt", (change) => change.verdict === "not-judged" && !change.accepted],
  ["Accepted breaks", "calm", (change) => change.accepted === true],
  ["Compatible changes", "calm", (change) => change.verdict === "compatible"],
] as const satisfies readonly (readonly [string, ReleaseSection["tone"], (change: ReleaseChange) => boolean])[];

/** Nothing is folded with `all`. Folding changes no count. */
export function sectionsOf(releases: readonly PackageRelease[], all: boolean): ReleaseSection[] {
  return SECTIONS.map(([title, tone, belongs]) => {
    const items = releases.flatMap((release) => {
      const likeness = (change: ReleaseChange): unknown =>
        all || !["type", "export-removed", "export-added"].includes(change.kind) ? change : change.message;
      return [...groupBy(release.changes.filter(belongs), likeness).values()].map(([change, ...alike]) => ({
        release,
        change,
        alike,
      }));
    });
    return { title, tone, items, total: items.reduce((sum, { alike }) => sum + 1 + alike.length, 0) };
  }).filter(({ total }) => total > 0);
}

export function placeOf({ at }: ReleaseChange): string {
  return `${at.file}:${at.line}:${at.column}${at.side === "left" ? " (old)" : ""}`;
}

/** `reaches 12 exports: a, b and 10 more`. Empty where that would only repeat the subject. */
export function describeReach(
  { reach, exports, subject, conditions }: ReleaseChange,
  name: (text: string) => string,
): string {
  const under = conditions ? [`under ${conditions.map(name).join(" and ")}`] : [];
  const named = exports.slice(0, 3).map(name).join(", ");
  const rest = reach > 3 ? ` and ${digits(reach - 3)} more` : "";
  const reaches =
    reach === 0 || (reach === 1 && exports[0] === subject)
      ? []
      : [`reaches ${count(reach, "export")}: ${named}${rest}`];
  return [...reaches, ...under].join("; ");
}

function describeBump({ bump: { needed, least, made }, from, to }: PackageRelease): string {
  if (to === null) return "The package is gone.";
  if (needed === "none") return "Its types need no new version.";
  const needs = `Needs a ${needed} version${least === null ? "" : `, ${least} or later`}`;
  if (made === null) return `${needs}; ${from} and ${to} cannot be compared as semver.`;
  return made ? `${needs}, and ${to} is one.` : `${needs}, but the version is ${from === to ? "still " : ""}${to}.`;
}

/** Whole sentences. `name` makes a user's text safe. */
export function summaryOf(releases: readonly PackageRelease[], all: boolean, name: (text: string) => string): string[] {
  const most = all ? Infinity : 5;
  const judged = releases.filter(({ entryPoints, changes }) => entryPoints > 0 || changes.length > 0);
  const sum = (of: (release: PackageRelease) => number): number =>
    judged.reduce((total, release) => total + of(release), 0);
  const changes = judged.flatMap((release) => release.changes);
  const tally = (test: (change: ReleaseChange) => boolean): number => changes.filter(test).length;
  const [breaks, accepted] = [
    tally((change) => isBreak(change) && !change.accepted),
    tally((change) => change.accepted === true),
  ];
  const [exports, internal] = [sum((release) => release.exports), sum((release) => release.internal)];
  const notJudged = judged.flatMap((release) => release.notJudged.map((item) => name(item.export)));
  const assumed = [...new Set(judged.flatMap((release) => release.assumedUnchanged))];
  const withoutEntry = releases.filter(
    (release) => !judged.includes(release) && (!release.private || judged.length === 0),
  );
  const counts = [
    breaks === 0
      ? "No breaking change"
      : `${count(breaks, "breaking change")} (${digits(tally((change) => change.verdict === "proven" && !change.accepted))} proven)`,
    accepted > 0 && `${digits(accepted)} accepted`,
    tally((change) => change.verdict === "not-judged") > 0 &&
      `${digits(tally((change) => change.verdict === "not-judged"))} not judged`,
    `${digits(tally((change) => change.verdict === "compatible"))} compatible`,
  ];
  const lines = [
    judged.length > 0 &&
      `Judged ${digits(exports - notJudged.length)} of ${count(exports, "export")} in ${count(
        sum((release) => release.entryPoints),
        "entry point",
      )}${internal > 0 ? `, leaving out ${digits(internal)} marked ${name("@internal")}` : ""}.`,
    notJudged.length > 0 && `Not judged: ${someOf(notJudged, most)}.`,
    assumed.length > 0 && `Not found, and taken to be unchanged: the types of ${someOf(assumed.map(name), most)}.`,
    withoutEntry.length > 0 &&
      `No entry point was found, so nothing was judged, in ${someOf(
        withoutEntry.map((release) => name(release.package)),
        most,
      )}.`,
    judged.length > 0 && `${counts.filter(Boolean).join(", ")}.`,
    ...judged.flatMap((release) =>
      judged.length === 1
        ? describeBump(release)
        : release.bump.needed === "none"
          ? []
          : `${name(release.package)}: ${describeBump(release)}`,
    ),
  ];
  return lines.filter((line) => line !== false);
}
