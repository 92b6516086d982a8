/** Judges the new version of a package against the old: compares the exports, finds the causes, and proves the breaks. */
import { ts } from "ts-morph";
import { diagnosticsOf } from "../analysis/program/diagnostics.js";
import { withinStack } from "../analysis/program/stack-limit.js";
import { positionOf } from "../analysis/syntax.js";
import { compareText } from "../model/order.js";
import type { ApiChange, ApiJudgement, ApiVerdict, Proof, UnjudgedExport } from "../model/release.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import type { Observation } from "../workspace/disk/observer.js";
import { relative } from "../workspace/disk/paths.js";
import { splitSpecifier } from "../workspace/packages/manifest.js";
import { causesOf, idOf, type Cause } from "./causes/causes.js";
import type { Both, Effect } from "./compare/comparison.js";
import { entryChangesOf, isComparable } from "./entry-changes.js";
import { attemptsFor, interleaved, type Writing } from "./proof/attempts.js";
import { attemptsByInstance } from "./proof/instances.js";
import { exportsBySymbol } from "./proof/names.js";
import { prove } from "./proof/prove.js";
import { conditionsOf, entriesOf, entriesToRead, type Entry } from "./surface/entries.js";
import {
  ambientExportsOf,
  exportsOf,
  modulesOf,
  unresolvedStarsOf,
  type Compiled,
  type Export,
} from "./surface/exports.js";
import { isInDoubt, missingIn } from "./surface/missing-imports.js";
import { Version, type VersionRequest } from "./surface/version.js";
import { walk } from "./walk.js";

export interface JudgeRequest {
  readonly before: VersionRequest;
  /** Undefined for a package that is gone. */
  readonly after: VersionRequest | undefined;
  readonly strict: boolean;
}

/** Paths are relative to the folder of the package. */
export interface Judged {
  readonly judgement: ApiJudgement;
  readonly diagnostics: Both<readonly Diagnostic[]>;
}

const MOST_EXPORTS_NAMED = 5;
const MOST_OCCURRENCES_TRIED = 3;
const VERDICT_ORDER: readonly ApiVerdict[] = ["proven", "unproven", "not-judged", "compatible"];

export function judge(request: JudgeRequest): { answer: Judged; observations: Observation[][] } {
  const before = new Version(request.before);
  const after = request.after && new Version(request.after);
  const judged = withinStack(`${before.owner.folder}/package.json`, () => judgeVersions(before, after, request.strict));
  return {
    answer: judged,
    observations: [before, ...(after ? [after] : [])].map(({ observer }) => observer.observations()),
  };
}

function compile(version: Version, side: "before" | "after", entries: readonly Entry[]): Compiled {
  const loaded = version.load([...new Set(entries.flatMap((entry) => entry[side]?.file ?? []))]);
  return { version, loaded, checker: loaded.program.getTypeChecker() };
}

function verdictOf(effect: Effect, proof: Proof | undefined): ApiVerdict {
  return proof ? "proven" : effect === "breaks" ? "unproven" : effect === "unsure" ? "not-judged" : "compatible";
}

function judgeVersions(old: Version, next: Version | undefined, strict: boolean): Judged {
  const entries = entriesOf(old, next);
  const entryPoints = new Set(entries.filter(({ before }) => before).map(({ subpath }) => subpath)).size;
  if (entries.length === 0) {
    const judgement = {
      entryPoints,
      exports: 0,
      internal: 0,
      files: 0,
      removed: [],
      added: [],
      notJudged: [],
      assumedUnchanged: [],
      changes: next ? [] : [goneWithoutTypes(old)],
    };
    return { judgement, diagnostics: { before: [], after: [] } };
  }
  const read = entriesToRead(entries, old, next ?? old);
  const compared = read.filter(isComparable);
  const sides = { before: compile(old, "before", read), after: compile(next ?? old, "after", read) };
  const all = [...compared.flatMap((entry) => exportsOf(sides, entry)), ...ambientExportsOf(sides, compared)];
  const exports = all.filter(({ internal }) => !internal);
  const causes = causesOf(sides, walk(sides, exports, strict));
  const entryChanges = entryChangesOf(entries, !next);

  const writing: Writing = { checker: sides.before.checker, bySymbol: exportsBySymbol(exports) };
  const versions = { before: old, after: next ?? old };
  const open = causes.filter(
    ({ effect, kind }) => effect !== "harmless" && kind !== "unresolved" && (effect === "breaks" || kind === "type"),
  );
  const claims = [
    ...open.map(({ kind, occurrences }) => ({
      kind,
      attempts: interleaved(
        occurrences.slice(0, MOST_OCCURRENCES_TRIED).map((occurrence) => attemptsFor(writing, occurrence)),
      ),
    })),
    ...entryChanges.map(({ effect, claim }) => (effect === "breaks" ? claim : { ...claim, attempts: [] })),
  ];
  const direct = prove(versions, claims);
  const proofs = new Map(open.map((cause, i) => [cause, direct[i]]));
  const instances = attemptsByInstance(
    sides,
    writing,
    open.filter((cause) => !proofs.get(cause)),
    strict,
  );
  const byInstance = prove(
    versions,
    [...instances.values()].map((attempts) => ({ kind: "type", attempts })),
  );
  [...instances.keys()].forEach((cause, i) => proofs.set(cause, byInstance[i]));

  const oneSided = (entry: Entry): Export[] =>
    exportsOf(sides, entry.before ? { ...entry, after: undefined } : entry).filter(({ internal }) => !internal);
  const labelsIn = (entry: Entry): string[] => oneSided(entry).map(({ label }) => label);
  const namesOnlyIn = (side: "before" | "after", other: "before" | "after"): string[] => {
    const whole = entries
      .filter((entry) => entry[side] && !compared.some(({ subpath }) => subpath === entry.subpath))
      .flatMap(oneSided);
    const only = [...exports, ...whole].filter((item) => item[side] && !item[other] && !item.mayBePassedOn);
    return [...new Set(only.map(({ label }) => label))].sort();
  };
  const changes = [
    ...causes.map((cause) => changeOf(sides, compared, cause, proofs.get(cause))),
    ...entryChanges.map(({ kind, effect, message, entry, conditions }, i): ApiChange => {
      const proof = direct[open.length + i];
      const labels = labelsIn(entry);
      return {
        id: idOf(kind, entry.specifier),
        kind,
        verdict: verdictOf(effect, proof),
        subject: entry.specifier,
        message,
        at: { side: next ? "right" : "left", file: "package.json", line: 1, column: 1 },
        reach: labels.length,
        exports: labels.slice(0, MOST_EXPORTS_NAMED),
        ...(conditions && { conditions }),
        ...(proof && { proof }),
      };
    }),
  ].sort(
    (a, b) =>
      VERDICT_ORDER.indexOf(a.verdict) - VERDICT_ORDER.indexOf(b.verdict) ||
      b.reach - a.reach ||
      compareText(a.subject, b.subject) ||
      compareText(a.id, b.id),
  );

  const had = (items: readonly Export[]): string[] => items.flatMap(({ before, label }) => (before ? label : []));
  const lost = entries.filter((entry) => entry.before && !isComparable(entry)).flatMap(labelsIn);
  const stars = unjudgedStars(sides, compared);
  const broken = new Set(
    causes.flatMap((cause) => (cause.effect === "breaks" || proofs.get(cause) ? had(cause.exports) : [])),
  );
  const unjudged = causes
    .filter((cause) => cause.effect === "unsure" && !proofs.get(cause))
    .flatMap(({ exports: reached, subject, message }) =>
      had(reached).map((label) => ({ export: label, reason: `${subject} ${message}` })),
    );
  const notJudged = [...new Map([...unjudged, ...stars].reverse().map((item) => [item.export, item])).values()]
    .filter((item) => !broken.has(item.export))
    .sort((a, b) => compareText(a.export, b.export));
  const missing = [sides.before, sides.after].flatMap((side) =>
    ownFilesOf(side).flatMap((source) => missingIn(side, source)),
  );
  return {
    judgement: {
      entryPoints,
      exports: new Set([...had(exports), ...lost, ...stars.map((star) => star.export)]).size,
      internal: new Set(had(all.filter(({ internal }) => internal))).size,
      files: ownFilesOf(sides.before).length + ownFilesOf(sides.after).length,
      removed: namesOnlyIn("before", "after"),
      added: namesOnlyIn("after", "before"),
      notJudged,
      assumedUnchanged: [
        ...new Set(
          missing.filter((specifier) => !isInDoubt(sides, specifier)).map((specifier) => splitSpecifier(specifier)[0]),
        ),
      ].sort(),
      changes,
    },
    diagnostics: { before: problemsOf(sides.before), after: problemsOf(sides.after) },
  };
}

/** Those who only run its commands lose it too, though no compiler can show it. */
function goneWithoutTypes({ owner: { name } }: Version): ApiChange {
  const at = { side: "left", file: "package.json", line: 1, column: 1 } as const;
  return {
    id: idOf("package-removed", name),
    kind: "package-removed",
    verdict: "unproven",
    subject: name,
    message: "is gone",
    at,
    reach: 0,
    exports: [],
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

function problemsOf(side: Compiled): Diagnostic[] {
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

function changeOf(sides: Both<Compiled>, entries: readonly Entry[], cause: Cause, proof: Proof | undefined): ApiChange {
  const { id, kind, effect, subject, message, exports } = cause;
  const source = cause.after?.getSourceFile();
  const side = source && sides.after.loaded.program.getSourceFile(source.fileName) === source ? "after" : "before";
  const node = cause[side];
  const { folder } = sides[side].version.owner;
  const position = node
    ? positionOf(
        ts.getNameOfDeclaration(node as ts.Declaration) ?? node,
        relative(folder, node.getSourceFile().fileName),
      )
    : { file: "package.json", line: 1, column: 1 };
  const labels = [
    ...new Set(
      exports
        .toSorted((a, b) => Number(a.entry.subpath !== ".") - Number(b.entry.subpath !== "."))
        .map(({ label }) => label),
    ),
  ];
  const reached = [...new Set(exports.map(({ entry }) => entry))];
  const isUsual = (entry: Entry): boolean => entries.find(({ subpath }) => subpath === entry.subpath) === entry;
  const [first] = reached;
  return {
    id,
    kind,
    verdict: verdictOf(effect, proof),
    subject,
    message,
    at: { side: side === "after" ? "right" : "left", ...position },
    reach: labels.length,
    exports: labels.slice(0, MOST_EXPORTS_NAMED),
    ...(first && !reached.some(isUsual) && { conditions: conditionsOf(first.audiences[0]) }),
    ...(proof && { proof }),
  };
}
