import { findNameClashes } from "../compare/collisions/name-clashes.js";
import { isBreaking, needsCompiler, worst } from "../compare/diff/breaking.js";
import { diffTables, type DiffContext, type Pair, type Side } from "../compare/diff/diff-tables.js";
import { describeChange, isDifference, viewChange, type Change } from "../compare/types/change.js";
import { Comparer } from "../compare/types/comparer.js";
import { judgeAssignability } from "../inspect/assignability.js";
import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { Pool, withPool } from "../inspect/pool/pool.js";
import { sourcePathOf } from "../inspect/source-files.js";
import { typeLookupOf } from "../inspect/type-lookup.js";
import { sumFiles } from "../model/table/file-counts.js";
import { LIST_FACETS, type PackageTable } from "../model/table/table.js";
import { NOT_KNOWN, type AssignabilityQuestion, type Assignable } from "../model/types/assignability.js";
import { printType } from "../model/types/print.js";
import type { DiffChange, DiffPair, DiffResult, DiffSide, ExportChange, TypeView } from "../results/diff.js";
import { resultOf, viewPackage, viewShape } from "../results/views.js";
import { UNNAMED } from "../workspace/packages/manifest.js";
import { diffOnTheWire } from "./diff-wire.js";

export interface DiffOptions extends InspectOptions {
  /** Against TypeScript, an assembly's member names are camel-cased as ASP.NET Core does, unless this is false. */
  readonly camelCase?: boolean;
}

/** Compares the shapes of two targets. The paths of each side are relative to its own target. */
export function diff(left: string, right: string, options: DiffOptions = {}): Promise<DiffResult> {
  return openTargets([left, right], options, (targets) =>
    withPool(options, async (pool) => {
      const sides: Inspection[] = [];
      // Only a stored side can be a .NET server, whose routes the other side may call.
      const contracts = targets.some(({ kind }) => kind !== "source");
      for (const target of targets)
        sides.push(
          await inspectTargets(
            [target],
            { ...options, pool },
            { facets: { ...LIST_FACETS, surface: true, contracts } },
          ),
        );
      const [a, b] = sides as [Inspection, Inspection];
      return diffOnTheWire([left, right], sides, options) ?? compare(pool, [left, right], a, b);
    }),
  );
}

function contextOf(left: Inspection, right: Inspection): DiffContext {
  const sameFolder = (a: PackageTable, b: PackageTable): boolean => {
    const folder = sourcePathOf(left, a, a.path);
    return folder !== undefined && folder === sourcePathOf(right, b, b.path);
  };
  const siblings = (a: PackageTable, b: PackageTable): boolean => {
    const [ours, theirs] = [left.origins.get(a.path), right.origins.get(b.path)];
    return (
      ours?.kind === "source" &&
      theirs?.kind === "source" &&
      ours.workspace.root === theirs.workspace.root &&
      !sameFolder(a, b)
    );
  };
  const areVersions = (a: PackageTable, b: PackageTable): boolean =>
    a.name === b.name &&
    !a.assembly === !b.assembly &&
    (sameFolder(a, b) || (a.name !== UNNAMED && !(siblings(a, b) && a.version === b.version)));
  return {
    comparer: new Comparer({ left: typeLookupOf(left), right: typeLookupOf(right), deep: true }),
    areVersions,
    sameAssembly: (a, b) =>
      areVersions(a, b) && a.version === b.version && a.assembly?.fullName === b.assembly?.fullName,
  };
}

async function compare(
  pool: Pool,
  labels: readonly [string, string],
  left: Inspection,
  right: Inspection,
): Promise<DiffResult> {
  const { pairs, onlyLeft, onlyRight, versions } = diffTables(left, right, contextOf(left, right));

  const questions: AssignabilityQuestion[] = [];
  const ask = (pair: Pair, access: AssignabilityQuestion["access"]): number =>
    questions.push({ left: pair.left.handle, right: pair.right.handle, access }) - 1;
  const asked = pairs.map((pair) => ({
    pair,
    whole: pair.verdict === "unknown" ? undefined : ask(pair, []),
    parts: pair.changes.map((change) => (pair.exposed && needsCompiler(change) ? ask(pair, change.access) : undefined)),
  }));
  const answers = await judgeAssignability(pool, left, right, questions);
  const answerTo = (index: number | undefined): Assignable => answers[index ?? -1] ?? NOT_KNOWN;

  const views = asked.map(({ pair: { verdict, changes, exposed, ...sides }, whole, parts }): DiffPair<Side> => {
    const judged = changes.map((change: Change, i): DiffChange => ({
      ...viewChange(change),
      message: describeChange(change),
      ...(exposed && { breaking: isBreaking(change, exposed.usage, answerTo(parts[i])) }),
    }));
    // What could not be compared is no change, but beside one it may hide another.
    const breaking = judged.some(isDifference) ? worst(judged.map((change) => change.breaking ?? null)) : false;
    return {
      verdict,
      ...sides,
      changes: judged,
      assignable: answerTo(whole),
      ...(exposed && { ...exposed, breaking }),
    };
  });

  const side = (inspection: Inspection, target: string): DiffSide => ({
    target,
    packages: inspection.packages.map(viewPackage),
  });
  const typeView = ({ package: pkg, type, at: { file, line, column } }: Side): TypeView => ({
    text: printType(pkg.types, type),
    file,
    line,
    column,
  });
  const exportChanges = (kind: "removed" | "added"): ExportChange[] =>
    versions.flatMap((item) => item[kind].map((path) => ({ package: item.packages[0].name, path })));
  const isLeft = new Set(left.packages);
  return {
    ...resultOf({
      files: sumFiles([left.files, right.files]),
      diagnostics: [...left.diagnostics, ...right.diagnostics],
    }),
    left: side(left, labels[0]),
    right: side(right, labels[1]),
    versions: versions.length > 0,
    pairs: views.flatMap(({ left: a, right: b, ...pair }) =>
      a.shape && b.shape
        ? {
            ...pair,
            left: viewShape({ package: a.package, shape: a.shape }),
            right: viewShape({ package: b.package, shape: b.shape }),
          }
        : [],
    ),
    namedPairs: views.flatMap(({ left: a, right: b, ...pair }) =>
      a.shape && b.shape ? [] : { ...pair, left: typeView(a), right: typeView(b) },
    ),
    onlyLeft: onlyLeft.map(viewShape),
    onlyRight: onlyRight.map(viewShape),
    removedExports: exportChanges("removed"),
    addedExports: exportChanges("added"),
    nameClashes: findNameClashes(
      [...left.packages, ...right.packages],
      (packages) => new Set(packages.map((pkg) => isLeft.has(pkg))).size === 2,
    ),
    notes: notesOn([left, right]),
  };
}

function notesOn(sides: readonly Inspection[]): string[] {
  const origins = new Set(sides.flatMap(({ origins: all }) => [...all.values()].map(({ kind }) => kind)));
  return [
    origins.has("snapshot") && "Assignability needs the compiler, and a snapshot holds no source: it is not known.",
    origins.has("assembly") && "TypeScript's assignability does not apply to an assembly's types.",
  ].filter((note) => note !== false);
}
