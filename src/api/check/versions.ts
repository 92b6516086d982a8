/** The format versions of the configuration and the baseline that a run uses. */
import { NEWEST_FORMAT, type FormatVersions } from "../../model/gate/format-version.js";
import { isWithin, relative } from "../../workspace/disk/paths.js";
import type { Baseline } from "./baseline.js";
import type { Coverage } from "./coverage.js";
import type { CheckOptions } from "./options.js";
import type { Setup } from "./setup.js";

/** A gate that counts warnings and has neither file may date from version 1. One that uses `--since` cannot. */
export function versionsOf(
  { config, configFile }: Setup,
  baseline: Baseline | undefined,
  { maxWarnings, since, writeBaseline }: CheckOptions = {},
): FormatVersions {
  if (configFile !== undefined) return { config: config.version ?? 1, baseline: baseline?.version };
  const mayBeOld =
    (maxWarnings !== undefined || writeBaseline === "upgrade") && since === undefined && !baseline?.exists;
  return { config: mayBeOld ? 1 : undefined, baseline: baseline?.version };
}

/** Those of the two that are older than the newest version. */
export function outdatedFiles(setup: Setup, baseline: Baseline | undefined): string[] {
  const versions = versionsOf(setup, baseline);
  return [
    { file: setup.configFile, version: versions.config },
    { file: baseline?.file, version: versions.baseline },
  ].flatMap(({ file, version = NEWEST_FORMAT }) => (file !== undefined && version < NEWEST_FORMAT ? file : []));
}

/** Where the outdated files govern packages that this run leaves out: the target that an upgrade needs instead. */
export function upgradeTargets(outdated: readonly string[], setup: Setup, coverage: Coverage): string[] | undefined {
  const { cwd, targetFolder, workspace } = setup;
  const areAbove = outdated.some((file) => !isWithin(targetFolder, file));
  return areAbove && coverage.missesPackages() ? [relative(cwd, workspace.root)] : undefined;
}
