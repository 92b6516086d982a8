/** Judges the new version of a package against the old: compares the exports, finds the causes, and proves the breaks. */
import { withinStack } from "../analysis/program/stack-limit.js";
import type { ApiJudgement, Proof } from "../model/release.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import type { Observation } from "../workspace/disk/observer.js";
import { changeOf, changeOfEntry, goneWithoutTypes, inOrder } from "./api-changes.js";
import { causesOf, type Cause } from "./causes/causes.js";
import type { Both } from "./compare/comparison.js";
import { coverageOf, problemsOf } from "./coverage.js";
import { entryChangesOf, isComparable, type EntryChange } from "./entry-changes.js";
import { attemptsFor, interleaved, type Attempt, type Writing } from "./proof/attempts.js";
import { attemptsByInstance } from "./proof/instances.js";
import { exportsBySymbol } from "./proof/names.js";
import { prove } from "./proof/prove.js";
import { entriesOf, entriesToRead, type Entry } from "./surface/entries.js";
import { ambientExportsOf, exportsOf, type Compiled, type Export } from "./surface/exports.js";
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

const MOST_OCCURRENCES_TRIED = 3;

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

const NOTHING = {
  entryPoints: 0,
  exports: 0,
  internal: 0,
  files: 0,
  removed: [],
  added: [],
  notJudged: [],
  assumedUnchanged: [],
};

function judgeVersions(old: Version, next: Version | undefined, strict: boolean): Judged {
  const entries = entriesOf(old, next);
  if (entries.length === 0)
    return {
      judgement: { ...NOTHING, changes: next ? [] : [goneWithoutTypes(old)] },
      diagnostics: { before: [], after: [] },
    };
  const read = entriesToRead(entries, old, next ?? old);
  const compared = read.filter(isComparable);
  const sides = { before: compile(old, "before", read), after: compile(next ?? old, "after", read) };
  const all = [...compared.flatMap((entry) => exportsOf(sides, entry)), ...ambientExportsOf(sides, compared)];
  const exports = all.filter(({ internal }) => !internal);
  const causes = causesOf(sides, walk(sides, exports, strict));
  const entryChanges = entryChangesOf(entries, !next);
  const proofs = proofsOf(sides, exports, causes, entryChanges, strict);
  const changes = inOrder([
    ...causes.map((cause) => changeOf(sides, compared, cause, proofs.get(cause))),
    ...entryChanges.map((change) => changeOfEntry(sides, change, proofs.get(change))),
  ]);
  const settled = causes.map((cause): Cause => (proofs.get(cause) ? { ...cause, effect: "breaks" } : cause));
  return {
    judgement: { ...coverageOf({ sides, entries, compared, exports: all, causes: settled }), changes },
    diagnostics: { before: problemsOf(sides.before), after: problemsOf(sides.after) },
  };
}

/** First by the way that led to each difference, and where that fails by instances of the generic types on that way. */
function proofsOf(
  sides: Both<Compiled>,
  exports: readonly Export[],
  causes: readonly Cause[],
  entryChanges: readonly EntryChange[],
  strict: boolean,
): Map<Cause | EntryChange, Proof | undefined> {
  const writing: Writing = { checker: sides.before.checker, bySymbol: exportsBySymbol(exports) };
  const proofs = new Map<Cause | EntryChange, Proof | undefined>();
  const attempt = (claims: readonly (readonly [Cause | EntryChange, readonly Attempt[]])[]): void => {
    const found = prove(
      { before: sides.before.version, after: sides.after.version },
      claims.map(([{ kind }, attempts]) => ({ kind, attempts })),
    );
    claims.forEach(([about], i) => proofs.set(about, found[i]));
  };
  const open = causes.filter(({ effect, kind }) => effect === "breaks" || (effect === "unsure" && kind === "type"));
  attempt([
    ...open.map(
      (cause) =>
        [
          cause,
          interleaved(cause.occurrences.slice(0, MOST_OCCURRENCES_TRIED).map((found) => attemptsFor(writing, found))),
        ] as const,
    ),
    ...entryChanges.filter(({ effect }) => effect === "breaks").map((change) => [change, [change.attempt]] as const),
  ]);
  attempt([
    ...attemptsByInstance(
      sides,
      writing,
      open.filter((cause) => !proofs.get(cause)),
      strict,
    ),
  ]);
  return proofs;
}
