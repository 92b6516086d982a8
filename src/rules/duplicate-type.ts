import { Fixes } from "../compare/collisions/fixes.js";
import { packagesOf } from "../compare/collisions/noise.js";
import { surveyOf } from "../compare/collisions/survey.js";
import { canShare, type CopiedFolder } from "../compare/declared/copied-folders.js";
import { placeOfCopy, type Copy } from "../compare/declared/copy.js";
import { mergeablePart, type Repeat } from "../compare/declared/repeats.js";
import { describeCopiedFolder, describeRepeat } from "../compare/declared/sentences.js";
import { dependsOn, homeFor, shareAPackage } from "../compare/evidence/dependencies.js";
import { areOnOppositeSides } from "../compare/evidence/sides.js";
import { groupBy } from "../model/order.js";
import { locate, type Table } from "../model/table/table.js";
import { someOf } from "../model/text.js";
import { because, keepInStep, nameIt } from "./gate/advice.js";
import { baselineIdOf, relatedCopies, violationAt } from "./gate/copy-violation.js";
import type { Rule, Violation } from "./rule.js";

export const duplicateType: Rule = {
  name: "duplicate-type",
  summary: "A named type, a schema or a union of literals is declared in several places.",
  help: "Nothing keeps the copies in step. Keep one declaration and import it, with 'anoninspect extract --use'.",
  severity: "warn",
  introduced: 2,
  defaults: {},
  needs: () => ({ written: true }),
  run({ table, keptInStep }) {
    const { repeats, folders, drifts } = surveyOf(table);
    const fixes = new Fixes(table);
    const drifting = new Set(
      drifts.flatMap(({ left, right, worth }) => (worth === "finding" ? [...left, ...right] : [])),
    );
    const isWatched = ({ package: pkg, name }: Copy): boolean => name !== undefined && keptInStep(pkg, name);
    const findings = repeats.filter(
      ({ worth, copies }) => worth === "finding" && !copies.every((copy) => drifting.has(copy) || isWatched(copy)),
    );
    const mergeable = findings.flatMap((repeat) => mergeablePart(table, repeat) ?? []);
    const copied = folders.filter(({ vendored, pairs }) => !vendored && !pairs.flat().every(isWatched));
    // Copies that cannot share a type have one cause for each set of packages: nothing that they all depend on.
    const apart = [
      ...findings.filter((repeat) => !mergeablePart(table, repeat)).map(({ copies }) => copies),
      ...copied.filter((folder) => !canShare(table, folder)).flatMap(({ pairs }) => pairs),
    ]
      .map((copies) => copies.filter(({ name }) => name !== undefined))
      .filter((copies) => packagesOf(copies) > 1 && !copies.every(isWatched));
    return [
      ...mergeable.flatMap((repeat) => ofRepeat(table, repeat, fixes)),
      ...[
        ...groupBy(apart, (copies) => [...new Set(copies.map((copy) => copy.package.name))].sort().join(", ")),
      ].flatMap(([packages, groups]) => ofUnrelatedPackages(table, packages, groups)),
      ...copied.filter((folder) => canShare(table, folder)).flatMap(ofFolder),
    ];
  },
};

function ofRepeat(table: Table, repeat: Repeat, fixes: Fixes): Violation[] {
  const { copies, original, tie } = repeat;
  const mustMove = original && !copies.every((copy) => dependsOn(copy.package, original.package));
  const isOneSided = original && copies.some((copy) => areOnOppositeSides(placeOfCopy(copy), placeOfCopy(original)));
  const extract = mustMove || isOneSided ? undefined : fixes.merge(repeat);
  const advice = isOneSided
    ? "Declare it once in a folder that both the client and the server import."
    : mustMove
      ? `Declare it once in ${homeFor(table, copies)?.name ?? "a package that they all depend on"}, and import it.`
      : original
        ? "Keep one declaration, and import it."
        : nameIt(copies[0].id, extract !== undefined);
  // That two declarations have one name is said already.
  const reason = tie?.kind === "name" && original ? "" : because(tie);
  return copies
    .filter((copy) => copy !== original)
    .map((copy) => ({
      ...violationAt(copy),
      message: `${describeRepeat(table, repeat)}${reason}. ${advice}`,
      id: baselineIdOf(copy),
      group: locate(copies[0].at),
      related: relatedCopies(copies, copy, "Another copy"),
      extract,
    }));
}

function ofUnrelatedPackages(table: Table, packages: string, groups: readonly (readonly Copy[])[]): Violation[] {
  const [first = []] = groups;
  const names = groups.flatMap((copies) => [...new Set(copies.map(({ name = "" }) => name))].join("/"));
  const message = `${someOf(names, 12)} ${names.length > 1 ? "are each" : "is"} declared in ${packages}, which share no ${shareAPackage(table, first) ? "package for types" : "dependency"}. ${keepInStep(first)}`;
  return groups.flatMap((copies) =>
    copies.slice(1).map((copy) => ({
      ...violationAt(copy),
      message,
      id: baselineIdOf(copy),
      group: packages,
      related: relatedCopies(copies, copy, "Another copy"),
      mild: true,
    })),
  );
}

function ofFolder(folder: CopiedFolder): Violation | [] {
  const { paths, pairs } = folder;
  const [first] = pairs;
  if (!first) return [];
  return {
    ...violationAt(first[1]),
    subject: "many copied types",
    message: `${describeCopiedFolder(folder)}. Keep one copy, and import from it.`,
    id: "copied",
    group: paths.join(" "),
    related: relatedCopies([first[0]], undefined, "The original"),
  };
}
