import path from "node:path";
import type { Inspection } from "../../inspect/inspect.js";
import { InspectError } from "../../model/error.js";
import type { BaselineEntry } from "../../model/gate/finding.js";
import { NEWEST_FORMAT } from "../../model/gate/format-version.js";
import type { CheckResult } from "../../results/check.js";
import { entriesFor, matchBaseline, sumEntries } from "../../rules/gate/match-baseline.js";
import { isMovedFrom } from "../../rules/gate/moved-ids.js";
import type { Gated } from "../../rules/gate/run-rules.js";
import { BASELINE_FILE, readBaseline, writeBaseline, type StoredBaseline } from "../../store/baseline.js";
import { tryStat } from "../../workspace/disk/disk.js";
import { absolute, ancestors, isWithin, relative, shown } from "../../workspace/disk/paths.js";
import { isPermanent } from "../../workspace/targets/target.js";
import type { CheckOptions } from "./options.js";
import type { Setup } from "./setup.js";

export interface Baseline extends StoredBaseline {
  readonly file: string;
  /** False for one that this run may create. */
  readonly exists: boolean;
}

/** The baseline that is named, or else the target's, or else the nearest above it in the workspace. */
export function openBaseline(
  { cwd, targetFolder, workspaceRoot, config, configFolder }: Setup,
  options: CheckOptions,
): Baseline | undefined {
  if (options.baseline === false) return undefined;
  const configured = config.baseline === undefined ? undefined : absolute(configFolder, config.baseline);
  const named = options.baseline === undefined ? configured : absolute(cwd, options.baseline);
  const above = [...ancestors(targetFolder, workspaceRoot)].map((folder) => `${folder}/${BASELINE_FILE}`);
  const file = named ?? above.find((candidate) => tryStat(candidate)) ?? `${targetFolder}/${BASELINE_FILE}`;
  const stored = readBaseline(file);
  if (stored) return { ...stored, file, exists: true };
  if (options.writeBaseline === "update" || options.writeBaseline === "upgrade")
    return { file, version: NEWEST_FORMAT, entries: [], exists: false };
  if (options.baseline === undefined && !options.writeBaseline) return undefined;
  throw new InspectError(`${shown(file)}: there is no such baseline. Write it with 'check --update-baseline'.`);
}

interface Run {
  readonly setup: Setup;
  /** The folder that the findings' paths are relative to. */
  readonly root: string;
  readonly inspection: Inspection;
  readonly options: CheckOptions;
}

interface Applied {
  readonly fresh: ReadonlySet<Gated>;
  readonly outcome: CheckResult["baseline"];
}

export async function applyBaseline(
  gated: readonly Gated[],
  baseline: Baseline | undefined,
  { setup, root, inspection, options }: Run,
): Promise<Applied> {
  if (!baseline) return { fresh: new Set(gated), outcome: undefined };
  const folder = path.dirname(baseline.file);
  const keyed = gated.map((found) => ({
    found,
    rule: found.rule,
    id: found.id,
    subject: found.subject,
    formerIds: found.formerIds,
    formerRules: found.formerRules,
    file: relative(folder, absolute(root, found.at.file)),
  }));

  // What lies outside the targets, or has its rule turned off for this run, was not looked for: it stays as it is.
  const covered = setup.targets.every(isPermanent)
    ? setup.targets.map(({ scope }) => scope.file ?? scope.folder)
    : inspection.packages.map((pkg) => absolute(root, pkg.path));
  const wasChecked = ({ file, rule }: BaselineEntry): boolean =>
    options.rules?.[rule] !== "off" && covered.some((place) => isWithin(place, absolute(folder, file)));
  const inScope = new Set(keyed.map(({ file }) => file));
  const checked = new Set(
    baseline.entries.filter(
      (entry) => wasChecked(entry) || (inScope.has(entry.file) && options.rules?.[entry.rule] !== "off"),
    ),
  );

  const matched = matchBaseline(
    keyed,
    [...checked],
    ({ found }, entry) => baseline.version === 1 && isMovedFrom(found, entry),
  );
  const mode = options.writeBaseline;
  const fresh = new Set(
    matched.fresh.filter(({ found }) => mode !== "update" && !(mode === "upgrade" && found.advisory)),
  );
  const accepted = keyed.filter((item) => !fresh.has(item));
  const needless = mode === "upgrade" && !baseline.exists && accepted.length === 0;
  if (needless) return { fresh: new Set(gated), outcome: undefined };
  if (mode)
    await writeBaseline(baseline.file, {
      version: mode === "upgrade" ? NEWEST_FORMAT : baseline.version,
      entries: sumEntries([...baseline.entries.filter((entry) => !checked.has(entry)), ...entriesFor(accepted)]),
    });
  return {
    fresh: new Set([...fresh].map(({ found }) => found)),
    outcome: {
      file: relative(root, baseline.file),
      accepted: accepted.length,
      stale: mode ? [] : matched.unused,
      written: mode !== undefined,
    },
  };
}
