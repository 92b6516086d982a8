/** The digest of a diff of two packages, or of two versions of one. */
import { worst } from "../../compare/diff/breaking.js";
import { splitExportPath } from "../../compare/diff/pair-exports.js";
import { VERDICTS, type Verdict } from "../../compare/diff/verdict.js";
import { isDifference, textOfStep } from "../../compare/types/change.js";
import { compareText, groupBy } from "../../model/order.js";
import { locate } from "../../model/table/table.js";
import { count, digits } from "../../model/text.js";
import type { Assignable } from "../../model/types/assignability.js";
import type { DiffChange, DiffPair, DiffResult, DiffSide, TypeView } from "../../results/diff.js";
import type { ShapeView } from "../../results/views.js";
import type { Digest, Section } from "./sections.js";

export interface Entry {
  readonly pair: DiffPair<ShapeView | TypeView>;
  readonly changes: readonly DiffChange[];
}

const TITLES: Record<Verdict, string> = {
  conflict: "Conflict: the same names, other types or modifiers",
  similar: "Similar: a member added, dropped or spelled differently",
  reordered: "Reordered: the same members in another order",
  unknown: "Unknown: a side is incomplete",
  equivalent: "Equivalent: equal members, yet different types to the CLR",
  "same-type": "Same type",
};

export const USAGE_WORDS = {
  read: "consumers read it",
  supply: "consumers supply it",
  both: "consumers read and supply it",
} as const;

export function digestOf(result: DiffResult, all: boolean): Digest<Entry> {
  // Versions that export no shape, as assemblies never do, are told by verdict like any two packages.
  const versions =
    !result.releases &&
    ((result.versions && [...result.pairs, ...result.namedPairs].some(({ path }) => path !== undefined)) ||
      result.removedExports.length + result.addedExports.length > 0);
  const { pairs, namedPairs, onlyLeft, onlyRight, nameClashes, removedExports, addedExports } = result;
  const byVerdict = (chosen: readonly Entry["pair"][], prefix = ""): Section<Entry>[] =>
    VERDICTS.map((verdict) => ({
      title: prefix + TITLES[verdict],
      entries: chosen
        .filter((pair) => pair.verdict === verdict)
        .sort((a, b) => agreement(b) - agreement(a))
        .map((pair) => ({ pair, changes: pair.changes })),
    }));
  const exposed = [...namedPairs, ...pairs].filter(({ path }) => path !== undefined);
  const declared = namedPairs.filter(({ path }) => path === undefined);
  const fromSubpath = ({ pair }: Entry): number => Number(pair.path?.startsWith("./"));
  const changed = withoutEchoes(exposed, all).sort((a, b) => fromSubpath(a) - fromSubpath(b));
  const judged = (title: string, breaking: boolean | null): Section<Entry> => ({
    title,
    entries: changed.filter((entry) => breakingOf(entry) === breaking),
  });
  const sections = versions
    ? [
        judged("Breaking changes", true),
        judged("Changes that the compiler could not judge", null),
        judged("Compatible changes", false),
        ...(all
          ? byVerdict(
              pairs.filter(({ path }) => path === undefined),
              "Not paired by path. ",
            )
          : []),
      ]
    : byVerdict([...declared, ...pairs].filter(({ verdict }) => !result.releases || verdict !== "equivalent"));

  const [breaking, undecided, compatible] = sections.map(({ entries }) => digits(entries.length));
  const echoes = exposed.filter(({ changes }) => changes.some(isDifference)).length - changed.length;
  const tallyOf = (chosen: readonly Entry["pair"][]): string[] =>
    VERDICTS.flatMap((verdict) => {
      const n = chosen.filter((pair) => pair.verdict === verdict).length;
      return n > 0 ? `${digits(n)} ${verdict}` : [];
    });
  const tally = tallyOf(pairs);
  const summary = [
    versions &&
      `Exported types that changed: ${breaking ?? ""} breaking, ${undecided ?? ""} not judged, ${compatible ?? ""} compatible${echoes > 0 ? `, and ${digits(echoes)} only through those` : ""}.`,
    versions && `Exports: ${digits(removedExports.length)} removed, ${digits(addedExports.length)} added.`,
    (!result.releases || pairs.length + onlyLeft.length + onlyRight.length > 0) &&
      `${count(pairs.length, "pair")} of shapes${tally.length > 0 ? ` (${tally.join(", ")})` : ""}; ${digits(onlyLeft.length)} only left, ${digits(onlyRight.length)} only right.`,
    declared.length > 0 &&
      `${count(declared.length, "pair")} of named types, schemas or unions (${tallyOf(declared).join(", ")}).`,
    !versions &&
      !result.releases &&
      nameClashes.length > 0 &&
      `${count(nameClashes.length, "synthesized name is", "synthesized names are")} on both sides, each naming two types.`,
    ...result.notes,
  ];
  return {
    sections: sections.filter(({ entries }) => entries.length > 0),
    summary: summary.filter((line) => line !== false),
  };
}

/** The more members two shapes agree on, the less likely they met by chance. */
function agreement({ left, changes }: Entry["pair"]): number {
  const differing = new Set(
    changes.filter(isDifference).map(({ steps: [first] }) => first?.kind === "member" && first.name),
  );
  return ("members" in left ? left.members.length : 0) - differing.size;
}

function breakingOf({ changes }: Entry): boolean | null {
  return worst(changes.filter(isDifference).map(({ breaking }) => (breaking === undefined ? false : breaking)));
}

/** A change shows in every type that holds the changed one. It is told once: at the innermost path, or the type's name. */
function withoutEchoes(pairs: readonly Entry["pair"][], all: boolean): Entry[] {
  const changed = pairs.filter(({ changes }) => changes.some(isDifference));
  const names = new Set(changed.flatMap(({ left }) => ("id" in left ? [] : (left.name ?? []))));
  const paths = new Set(changed.map(({ path }) => path));
  const rank = ({ breaking }: DiffChange): number => (breaking ? 0 : breaking === null ? 1 : 2);
  // Several arms at one path may have changed alike.
  const distinct = new Map(changed.map((pair) => [JSON.stringify([pair.path, pair.changes]), pair]));
  return [...distinct.values()].flatMap((pair) => {
    const isToldDeeper = ({ steps }: DiffChange): boolean => {
      let path = pair.path ?? "";
      return steps.some((step, i) => {
        if (step.kind === "member" && i > 0 && paths.has(path)) return true;
        path += step.kind === "member" ? ` > ${step.name}` : textOfStep(step);
        return false;
      });
    };
    const own = pair.changes.filter(
      (change) => isDifference(change) && (all || !(names.has(change.within ?? "") || isToldDeeper(change))),
    );
    return own.length > 0 ? { pair, changes: own.sort((a, b) => rank(a) - rank(b)) } : [];
  });
}

/** The names that each entry point no longer exports, the main entry point first. */
export function removedByEntry({
  removedExports,
  releases,
}: DiffResult): (readonly [specifier: string, names: string[]])[] {
  if (releases) return [];
  const split = removedExports.map(({ package: pkg, path }) => {
    const { subpath, name } = splitExportPath(path);
    return { specifier: pkg + subpath.slice(1), name };
  });
  return [...groupBy(split, ({ specifier }) => specifier)]
    .map(([specifier, group]) => [specifier, group.map(({ name }) => name)] as const)
    .sort(([a], [b]) => compareText(a, b));
}

export function describeSide({ target, packages }: DiffSide): string {
  const [only, second] = packages;
  return only && !second
    ? `${only.name} ${only.version}${target === only.name ? "" : ` (${target})`}`
    : `${target} (${count(packages.length, "package")})`;
}

export function describeAssignable({ leftToRight, rightToLeft }: Assignable): string {
  const word = (value: boolean | null): string => (value === null ? "not known" : value ? "yes" : "no");
  if (leftToRight === null && rightToLeft === null) return "assignable: not known";
  return `assignable left to right: ${word(leftToRight)}; right to left: ${word(rightToLeft)}`;
}

export function describeBreaking(breaking: DiffChange["breaking"]): string {
  return breaking === undefined ? "" : breaking === null ? "not judged" : breaking ? "breaking" : "compatible";
}

/** Of a shape's sites, the one that the path reaches. */
export function placeOfSide(side: ShapeView | TypeView, path: string | undefined): string {
  if (!("id" in side)) return locate(side);
  const site = side.sites.find(({ exportPath }) => path !== undefined && exportPath === path) ?? side.sites[0];
  return site ? locate(site) : "";
}
