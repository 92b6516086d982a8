import { lstatSync } from "node:fs";
import { openTargets } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { InspectError } from "../model/error.js";
import { NEWEST_FORMAT } from "../model/gate/format-version.js";
import type { InitResult } from "../results/init.js";
import { CONFIG_FILE, writeNewConfig } from "../store/config.js";
import { tryStat } from "../workspace/disk/kinds.js";
import { relative, shown } from "../workspace/disk/paths.js";
import { isPermanent } from "../workspace/targets/target.js";
import { check } from "./check.js";
import { baselineFileOf } from "./check/baseline.js";
import { setUp } from "./check/setup.js";
import { ciStepFor } from "./init/ci-step.js";
import { toolingAround } from "./init/tooling.js";

const SCHEMA = "node_modules/anoninspect/schemas/config.schema.json";

/**
 * Starts gating a folder: writes a configuration, and a baseline of today's findings, unless `check` finds one already.
 * `includeTests` and `exclude` go into the configuration. If the code cannot be checked, nothing is written.
 */
export async function init(folder = ".", options: InspectOptions = {}): Promise<InitResult> {
  const setup = await openTargets([folder], options, ([target]) => {
    if (target && isPermanent(target) && !(target.scope.file ?? target.scope.tsconfig)) return setUp([target], options);
    throw new InspectError(`${folder}: init needs a folder of the work tree.`);
  });
  const { cwd, targetFolder, configFile } = setup;
  const { includeTests, exclude: ignore = [] } = options;
  if (configFile !== undefined && (includeTests !== undefined || ignore.length > 0))
    throw new InspectError(
      `${shown(configFile)}: init does not change a configuration. Set "includeTests" and "ignore" there, and run it without the flags.`,
    );
  const config = configFile ?? `${targetFolder}/${CONFIG_FILE}`;
  const baseline = baselineFileOf(setup, {});
  const brokenLink = [config, baseline].find((file) => lstatSync(file, { throwIfNoEntry: false }) && !tryStat(file));
  if (brokenLink !== undefined)
    throw new InspectError(`${shown(brokenLink)}: it is a link that leads nowhere. Remove it.`);

  const hasBaseline = tryStat(baseline) !== undefined;
  const tooling = await toolingAround(setup);
  const result = await check(folder === "." ? [] : folder, {
    ...options,
    writeBaseline: hasBaseline ? undefined : "update",
  });
  if (configFile === undefined)
    await writeNewConfig(config, {
      ...(tooling.hasManifest && { $schema: `${relative(targetFolder, tooling.folder)}/${SCHEMA}` }),
      version: NEWEST_FORMAT,
      ...(includeTests && { includeTests }),
      ignore,
      rules: {},
    });
  return {
    schemaVersion: 1,
    config: { file: relative(cwd, config), written: configFile === undefined },
    baseline: { file: relative(cwd, baseline), written: !hasBaseline },
    ci: await ciStepFor(tooling, targetFolder, cwd),
    check: result,
  };
}
