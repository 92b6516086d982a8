/** How much of the API was judged, and what was not. */
import { ts } from "ts-morph";
import { diagnosticsOf } from "../analysis/program/diagnostics.js";
import { compareText, groupBy } from "../model/order.js";
import type { ApiJudgement, UnjudgedExport } from "../model/release.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import { relative } from "../workspace/disk/paths.js";
import { splitSpecifier } from "../workspace/packages/manifest.js";
import type { Cause } from "./causes/causes.js";
import type { Both, Effect } from "./compare/comparison.js";
import { isComparable } from "./entry-changes.js";
import { subpathsWithoutFile, type Entry } from "./surface/entries.js";
import { exportsOnOneSide, modulesOf, unresolvedStarsOf, type Compiled, type Export } from "./surface/exports.js";
import { isInDoubt, missingIn } from "./surface/missing-imports.js";

export interface Compared {
  readonly sides: Both<Compiled>;
  readonly entries: readonly Entry[];
  /** Those of the entries whose exports were paired. */
  readonly compared: readonly Entry[];
  readonly exports: readonly Export[];
  /** With the effect that proving left them. */
  readonly causes: readonly Cause[];
}

function oldLabels(exports: readonly Export[]): string[] {
  return exports.flatMap(({ before, label }) => (before ? label : []));
}

export function coverageOf({
  sides,
  entries,
  compared,
  exports: all,
  causes,
}: Compared): Omit<ApiJudgement, "changes"> {
  const exports = all.filter(({ internal }) => !internal);
  const alone = entries.filter(
    (entry) => !isComparable(entry) && !compared.some(({ subpath }) => subpath === entry.subpath),
  );
  const lone = alone.flatMap((entry) =>
    exportsOnOneSide(sides, entry).map((item) => ({ ...item, mayBePassedOn: entry.unbuilt })),
  );
  const onlyIn = (side: "before" | "after", other: "before" | "after"): string[] =>
    [
      ...new Set(
        [...exports, ...lone]
          .filter((item) => item[side] && !item[other] && !item.mayBePassedOn)
          .map(({ label }) => label),
      ),
    ].sort();

  const unfound = [
    ...unjudgedStars(sides, compared),
    ...subpathsWithoutFile(sides.before.version, entries).map((subpath) => ({
      export: `${subpath}:*`,
      reason: "no source was found for the subpath",
    })),
    ...lone
      .filter(({ mayBePassedOn }) => mayBePassedOn)
      .map(({ label }) => ({ export: label, reason: "no source was found for its entry point" })),
  ];
  const reachedBy = (effect: Effect): UnjudgedExport[] =>
    causes
      .filter((cause) => cause.effect === effect)
      .flatMap((cause) =>
        oldLabels(cause.exports).map((label) => ({ export: label, reason: `${cause.subject} ${cause.message}` })),
      );
  // An export that is broken is judged, whatever else is in doubt about it.
  const broken = new Set(reachedBy("breaks").map((item) => item.export));
  const doubtful = groupBy(
    [...reachedBy("unsure"), ...unfound].filter((item) => !broken.has(item.export)),
    (item) => item.export,
  );
  const missing = [sides.before, sides.after].flatMap((side) =>
    ownFilesOf(side).flatMap((source) => missingIn(side, source)),
  );
  return {
    entryPoints: new Set(entries.filter(({ before }) => before).map(({ subpath }) => subpath)).size,
    exports: new Set([...oldLabels([...exports, ...lone]), ...unfound.map((item) => item.export)]).size,
    internal: new Set(oldLabels(all.filter(({ internal }) => internal))).size,
    files: ownFilesOf(sides.before).length + ownFilesOf(sides.after).length,
    removed: onlyIn("before", "after"),
    added: onlyIn("after", "before"),
    notJudged: [...doubtful.values()].map(([first]) => first).sort((a, b) => compareText(a.export, b.export)),
    assumedUnchanged: [
      ...new Set(
        missing.filter((specifier) => !isInDoubt(sides, specifier)).map((specifier) => splitSpecifier(specifier)[0]),
      ),
    ].sort(),
  };
}

/** Nothing is known of what an `export *` passes on from a package that was not found. */
function unjudgedStars(sides: Both<Compiled>, entries: readonly Entry[]): UnjudgedExport[] {
  return entries.flatMap((entry) => {
    const modules = modulesOf(sides, entry);
    const kept = unresolvedStarsOf(sides.after.checker, modules.after);
    return unresolvedStarsOf(sides.before.checker, modules.before)
      .filter((specifier) => !kept.includes(specifier) || isInDoubt(sides, specifier))
      .map((specifier) => ({
        export: `${entry.subpath === "." ? "" : `${entry.subpath}:`}* from '${specifier}'`,
        reason: `'${specifier}' was not found`,
      }));
  });
}

function ownFilesOf({ loaded, version }: Compiled): ts.SourceFile[] {
  return loaded.program.getSourceFiles().filter(({ fileName }) => version.isOwn(fileName));
}

export function problemsOf(side: Compiled): Diagnostic[] {
  const { loaded, version } = side;
  const inPackage = (file: string): string => relative(version.owner.folder, file);
  return [
    ...[...loaded.unreadable].map(([file, message]): Diagnostic => ({
      code: "unreadable",
      file: inPackage(file),
      message,
    })),
    ...ownFilesOf(side).flatMap((source) => diagnosticsOf(version.index, loaded, source, inPackage(source.fileName))),
  ];
}
