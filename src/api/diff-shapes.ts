/** The part of `diff` that pairs the shapes of two tables. */
import { findNameClashes } from "../compare/collisions/name-clashes.js";
import { describeCopy, type Copy } from "../compare/declared/copy.js";
import { isBreaking, needsCompiler, worst } from "../compare/diff/breaking.js";
import { diffTables, type DiffContext, type Pair, type Side } from "../compare/diff/diff-tables.js";
import { pairDeclared, type DeclaredPair } from "../compare/diff/pair-declared.js";
import { areVersions, type Namesake } from "../compare/diff/versions.js";
import { describeChange, isDifference, viewChange, type Change } from "../compare/types/change.js";
import { Comparer } from "../compare/types/comparer.js";
import { nodeOf } from "../compare/types/type-lookup.js";
import { judgeAssignability } from "../inspect/assignability.js";
import type { Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import type { Pool } from "../inspect/pool/pool.js";
import { typeLookupOf } from "../inspect/type-lookup.js";
import { sumFiles } from "../model/table/file-counts.js";
import type { PackageTable } from "../model/table/table.js";
import { NOT_KNOWN, type AssignabilityQuestion, type Assignable } from "../model/types/assignability.js";
import { printType } from "../model/types/print.js";
import type { DiffChange, DiffPair, DiffResult, DiffSide, ExportChange, TypeView } from "../results/diff.js";
import { resultOf, viewPackage, viewShape } from "../results/views.js";
import { UNNAMED } from "../workspace/packages/manifest.js";

function contextOf(left: Inspection, right: Inspection): DiffContext {
  const namesake = (side: Inspection, pkg: PackageTable): Namesake => {
    const origin = side.origins.get(pkg.path);
    const source = origin?.kind === "source" ? origin : undefined;
    return {
      version: pkg.version,
      unnamed: pkg.name === UNNAMED,
      folder: source?.plan.package.folder,
      workspaceRoot: source?.workspace.root,
    };
  };
  const isVersion = (a: PackageTable, b: PackageTable): boolean =>
    a.name === b.name && !a.assembly === !b.assembly && areVersions(namesake(left, a), namesake(right, b));
  return {
    comparer: new Comparer({ left: typeLookupOf(left), right: typeLookupOf(right), deep: true }),
    areVersions: isVersion,
    sameAssembly: (a, b) => isVersion(a, b) && a.version === b.version && a.assembly?.fullName === b.assembly?.fullName,
  };
}

export async function diffShapes(
  pool: Pool,
  labels: readonly [string, string],
  left: Inspection,
  right: Inspection,
  options: InspectOptions,
): Promise<DiffResult> {
  const context = contextOf(left, right);
  const { pairs, onlyLeft, onlyRight, versions, gone } = diffTables(left, right, context);
  const declared = versions.length > 0 ? [] : pairDeclared(left, right, context.comparer);

  const questions: AssignabilityQuestion[] = [];
  const ask = (pair: Pair, access: AssignabilityQuestion["access"]): number =>
    questions.push({ left: pair.left.handle, right: pair.right.handle, access }) - 1;
  const haveSource = [left, right].every(({ origins }) => [...origins.values()].every(({ kind }) => kind === "source"));
  const isEqual = ({ verdict, changes }: Pair): boolean =>
    haveSource && verdict !== "unknown" && changes.every(({ kind }) => kind === "order");
  const asked = pairs.map((pair) => ({
    pair,
    whole: pair.verdict === "unknown" || isEqual(pair) ? undefined : ask(pair, []),
    parts: pair.changes.map((change) => (pair.exposed && needsCompiler(change) ? ask(pair, change.access) : undefined)),
  }));
  const answers = await judgeAssignability(pool, left, right, questions, options);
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
      assignable: isEqual({ verdict, changes, ...sides }) ? { leftToRight: true, rightToLeft: true } : answerTo(whole),
      ...(exposed && { ...exposed, breaking }),
    };
  });

  const side = (inspection: Inspection, target: string): DiffSide => ({
    target,
    packages: inspection.packages.map(viewPackage),
  });
  const typeView = ({ package: pkg, type, at: { file, line, column } }: Side): TypeView => {
    const node = nodeOf({ package: pkg, type });
    return {
      text: printType(pkg.types, type),
      ...(node.kind === "named" && { name: node.declaration.name }),
      file,
      line,
      column,
    };
  };
  const exportChanges = (kind: "removed" | "added"): ExportChange[] =>
    [...versions, ...gone].flatMap((item) => item[kind].map((path) => ({ package: item.packages[0].name, path })));
  const isLeft = new Set(left.packages);
  return {
    ...resultOf({
      files: sumFiles([left.files, right.files]),
      diagnostics: [...left.diagnostics, ...right.diagnostics],
    }),
    left: side(left, labels[0]),
    right: side(right, labels[1]),
    versions: versions.length > 0,
    ...(versions.length > 0 && {
      exports: versions.reduce((sum, { packages: [old] }) => sum + (old.exportedNames?.length ?? 0), 0),
    }),
    pairs: views.flatMap(({ left: a, right: b, ...pair }) =>
      a.shape && b.shape
        ? {
            ...pair,
            left: viewShape({ package: a.package, shape: a.shape }),
            right: viewShape({ package: b.package, shape: b.shape }),
          }
        : [],
    ),
    namedPairs: [
      ...views.flatMap(({ left: a, right: b, ...pair }) =>
        a.shape && b.shape ? [] : { ...pair, left: typeView(a), right: typeView(b) },
      ),
      ...declared.map(viewDeclaredPair),
    ],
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

function viewDeclaredPair({ verdict, left, right, changes }: DeclaredPair): DiffPair<TypeView> {
  const view = (copy: Copy): TypeView => {
    const {
      name,
      at: { file, line, column },
    } = copy;
    const body = printType(copy.package.types, copy.type);
    return {
      text: name === undefined ? body : `${describeCopy(copy)} ${body}`,
      ...(name !== undefined && { name }),
      file,
      line,
      column,
    };
  };
  const described = changes.map((change) => ({ ...viewChange(change), message: describeChange(change) }));
  return { verdict, left: view(left), right: view(right), changes: described, assignable: NOT_KNOWN };
}

function notesOn(sides: readonly Inspection[]): string[] {
  const origins = new Set(sides.flatMap(({ origins: all }) => [...all.values()].map(({ kind }) => kind)));
  return [
    origins.has("snapshot") && "Assignability needs the compiler, and a snapshot holds no source: it is not known.",
    origins.has("assembly") && "TypeScript's assignability does not apply to an assembly's types.",
  ].filter((note) => note !== false);
}
