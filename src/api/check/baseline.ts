import path from "node:path";
import type { Inspection } from "../../inspect/inspect.js";
import { InspectError } from "../../model/error.js";
import type { BaselineEntry } from "../../model/gate/finding.js";
import { NEWEST_FORMAT } from "../../model/gate/format-version.js";
import type { CheckResult } from "../../results/check.js";
import { baselineKey, entriesFor, matchBaseline, sumEntries } from "../../rules/gate/match-baseline.js";
import { isMovedFrom } from "../../rules/gate/moved-ids.js";
import { isOn, type RulesOutcome } from "../../rules/gate/run-rules.js";
import { doubtCounter } from "../../rules/gate/stale-entries.js";
import type { Gated } from "../../rules/rule.js";
import { BASELINE_FILE, readBaseline, writeBaseline, type StoredBaseline } from "../../store/baseline.js";
import { tryStat } from "../../workspace/disk/kinds.js";
import { absolute, ancestors, isWithin, relative, shown } from "../../workspace/disk/paths.js";
import type { Coverage } from "./coverage.js";
import type { CheckOptions } from "./options.js";
import type { Setup } from "./setup.js";

export interface Baseline extends StoredBaseline {
  readonly file: string;
  /** False for one that this run may create. */
  readonly exists: boolean;
}

/** The baseline that is named, or else the target's, or else the nearest above it in the workspace. */
export function baselineFileOf(
  { cwd, targetFolder, workspace, config, configFolder }: Setup,
  { baseline }: CheckOptions,
): string {
  if (typeof baseline === "string") return absolute(cwd, baseline);
  if (config.baseline !== undefined) return absolute(configFolder, config.baseline);
  const above = [...ancestors(targetFolder, workspace.root)].map((folder) => `${folder}/${BASELINE_FILE}`);
  return above.find((candidate) => tryStat(candidate)) ?? `${targetFolder}/${BASELINE_FILE}`;
}

export function openBaseline(setup: Setup, options: CheckOptions, command: string): Baseline | undefined {
  if (options.baseline === false) return undefined;
  const file = baselineFileOf(setup, options);
  const stored = readBaseline(file);
  if (stored) return { ...stored, file, exists: true };
  if (options.writeBaseline === "update" || options.writeBaseline === "upgrade")
    return { file, version: NEWEST_FORMAT, entries: [], exists: false };
  if (options.baseline === undefined && !options.writeBaseline) return undefined;
  throw new InspectError(`${shown(file)}: there is no such baseline. Write it with: ${command} --update-baseline`);
}

export interface Run extends RulesOutcome {
  readonly setup: Setup;
  readonly inspection: Inspection;
  readonly coverage: Coverage;
  readonly mode: CheckOptions["writeBaseline"];
}

interface Applied {
  readonly fresh: readonly Gated[];
  readonly outcome: CheckResult["baseline"];
}

export async function applyBaseline(baseline: Baseline | undefined, run: Run): Promise<Applied> {
  const { gated, setup, inspection, mode } = run;
  const isWanted = baseline?.exists === true || mode === "update" || (mode && gated.some(({ advisory }) => advisory));
  if (!baseline || !isWanted) return { fresh: gated, outcome: undefined };
  const [folder, root] = [path.dirname(baseline.file), setup.rootOf(inspection)];
  const isOld = baseline.version === 1;
  const keyed = gated.map((found) => ({
    ...found,
    found,
    file: relative(folder, absolute(root, found.at.file)),
    // Release 0.1.0 took the paths of a commit to start at the current folder.
    ...(isOld &&
      root !== inspection.root && { formerFile: relative(folder, absolute(setup.targetFolder, found.at.file)) }),
  }));

  const matched = matchBaseline(keyed, baseline.entries, (found, entry) => isOld && isMovedFrom(found, entry));
  const fresh = new Set(
    matched.fresh.filter(
      ({ advisory, dormant }) => dormant ?? (mode !== "update" && !(mode === "upgrade" && advisory)),
    ),
  );
  const accepted = keyed.filter((item) => !fresh.has(item));

  const inDoubt = doubtIn(baseline, run);
  const used = new Map(matched.used.map((entry) => [baselineKey(entry), entry.count]));
  const unused = matched.unused.map((entry) => ({ entry, doubt: inDoubt(entry, used.get(baselineKey(entry)) ?? 0) }));
  const kept = unused.flatMap(({ entry, doubt }) => (doubt > 0 ? { ...entry, count: doubt } : []));
  const stale = unused.flatMap(({ entry, doubt }) =>
    doubt < entry.count ? { ...entry, count: entry.count - doubt } : [],
  );
  if (mode)
    await writeBaseline(baseline.file, {
      version: mode === "upgrade" ? NEWEST_FORMAT : baseline.version,
      includeTests: baseline.includeTests === true || (mode !== "prune" && setup.selection.includeTests),
      entries: sumEntries([...kept, ...entriesFor(accepted)]),
    });
  return {
    fresh: [...fresh].map(({ found }) => found),
    outcome: {
      file: relative(root, baseline.file),
      accepted: accepted.length,
      stale: mode ? [] : stale,
      ...(kept.length > 0 && { unjudged: kept.reduce((sum, { count }) => sum + count, 0) }),
      written: mode !== undefined,
    },
  };
}

/** Gives how much of an entry that matched nothing this run cannot rule out. */
function doubtIn(
  baseline: Baseline,
  { setup, inspection, coverage, skipped }: Run,
): (entry: BaselineEntry, matched: number) => number {
  const [folder, root] = [path.dirname(baseline.file), setup.rootOf(inspection)];
  const fileOf = (entry: BaselineEntry): string => relative(root, absolute(folder, entry.file));
  const isGone = (file: string): boolean => coverage.inTargets(file) && coverage.isGone(file);
  // A baseline that is kept in the target is about the target alone.
  const isOwn = coverage.wholeTargets && coverage.inTargets(relative(root, folder));
  const whole =
    (coverage.whole || isOwn) &&
    (baseline.includeTests !== true || setup.selection.includeTests === true) &&
    baseline.entries.map(fileOf).every((file) => coverage.wasRead(file) || isGone(file));
  const count = doubtCounter(inspection, whole);

  return (entry, matched) => {
    const file = fileOf(entry);
    if (isGone(file)) return 0;
    const pkg = inspection.packages.findLast((candidate) =>
      isWithin(absolute(root, candidate.path), absolute(root, file)),
    );
    const wasJudged =
      coverage.wasRead(file) &&
      pkg !== undefined &&
      isOn(entry.rule, setup.layersOf(pkg, root)) &&
      !skipped.some(({ rule, subject }) => rule === entry.rule && subject === entry.subject);
    return wasJudged ? count({ ...entry, file }, matched) : entry.count;
  };
}
