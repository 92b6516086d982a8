import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import { withPool } from "../inspect/pool/pool.js";
import { InspectError } from "../model/error.js";
import { groupBy } from "../model/order.js";
import { describeDiagnostic, type Diagnostic } from "../model/table/diagnostics.js";
import { withoutFiles } from "../model/table/without-files.js";
import { count } from "../model/text.js";
import type { CheckResult } from "../results/check.js";
import { countCalls } from "../results/contracts.js";
import { resultOf } from "../results/views.js";
import { findingsOf } from "../rules/gate/findings.js";
import { isReported } from "../rules/rule.js";
import { upgradeConfig } from "../store/config.js";
import { relative } from "../workspace/disk/paths.js";
import { repositoryOf } from "../workspace/packages/workspace.js";
import { isPermanent, type Target } from "../workspace/targets/target.js";
import { withAssembliesAsServers } from "./check/assemblies.js";
import { applyBaseline, openBaseline } from "./check/baseline.js";
import { checkCommand } from "./check/command.js";
import { coverageOf, isFault } from "./check/coverage.js";
import { countIncomplete } from "./check/incomplete.js";
import { judge } from "./check/judge.js";
import type { CheckOptions } from "./check/options.js";
import { setUp, type Setup } from "./check/setup.js";
import { outdatedFiles, upgradeTargets, versionsOf } from "./check/versions.js";
import type { Targets } from "./inspect.js";

/** Some file could not be read or parsed. `result` holds what was found in the others. */
export class IncompleteCheckError extends InspectError {
  constructor(
    message: string,
    readonly result: CheckResult,
  ) {
    super(message);
  }
}

/** The gate. Throws an `InspectError` where it cannot vouch for the code. */
export function check(targets: Targets = [], options: CheckOptions = {}): Promise<CheckResult> {
  const labels = [targets].flat();
  return withPool(options, (pool) =>
    openTargets(labels, options, async (opened) => {
      if (options.since !== undefined && options.writeBaseline)
        throw new InspectError("--since looks at one branch, so it cannot write the baseline.");
      const result = await checkTargets(labels, opened, { ...options, pool });
      const [first, ...rest] = result.unread ?? [];
      if (!first) return result;
      const others = rest.length > 0 ? ` (and ${count(rest.length, "other file")})` : "";
      const unwritten = options.writeBaseline ? ", and no baseline was written" : "";
      throw new IncompleteCheckError(
        `${describeDiagnostic(first)}${others} The check is incomplete${unwritten}: fix it, or leave it out with --exclude.`,
        result,
      );
    }),
  );
}

async function checkTargets(labels: string[], targets: Target[], options: CheckOptions): Promise<CheckResult> {
  // What can fail at once comes before the analysis.
  const setup = await setUp(targets, options);
  const command = checkCommand(labels, options);
  const baseline = openBaseline(setup, options, command);
  const versions = versionsOf(setup, baseline, options);
  const ref = options.since;
  const branch = ref === undefined ? undefined : await (await import("./check/since/branch.js")).openBranch(ref, setup);

  const { inspection, unread } = await inspectSource(setup, options);
  const root = setup.rootOf(inspection);
  const coverage = coverageOf(inspection, setup, options);
  const outdated = outdatedFiles(setup, baseline);
  const wider = upgradeTargets(outdated, setup, coverage);
  const upgrade = `${checkCommand(wider ?? labels, options)} --upgrade`;
  const mode = unread.length > 0 ? undefined : options.writeBaseline;
  if (mode === "upgrade" && wider)
    throw new InspectError(`--upgrade would arm newer rules for packages that this run does not read. Run: ${upgrade}`);

  const { gated, skipped, added } = await judge({ inspection, setup, coverage, versions, branch, options });
  // The baseline accepts the first of equal findings, and those must be the ones that were there before.
  const oldFirst = gated.toSorted((a, b) => Number(added.has(a)) - Number(added.has(b)));
  const { fresh, outcome } = await applyBaseline(baseline, {
    gated: oldFirst,
    skipped,
    setup,
    inspection,
    coverage,
    mode,
  });
  if (mode === "upgrade" && versions.config === 1 && setup.configFile !== undefined)
    await upgradeConfig(setup.configFile);

  const places = targets.every(isPermanent) ? labels : (setup.places ?? []).map((place) => relative(setup.cwd, place));
  const reported = new Set(fresh.filter((found) => added.has(found)));
  const findings = findingsOf(gated, reported, [...places, ...setup.selectionFlags]);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const warnings = findings.length - errors;
  const advisory = findings.filter((finding) => finding.advisory).length;
  const maxWarnings = options.maxWarnings ?? setup.config.maxWarnings;
  const files = outdated.map((file) => relative(root, file));
  return {
    ...resultOf(inspection),
    passed: unread.length === 0 && errors === 0 && warnings - advisory <= (maxWarnings ?? Infinity),
    findings,
    errors,
    warnings,
    ...(maxWarnings !== undefined && { maxWarnings }),
    ...(advisory > 0 && { advisory: { warnings: advisory, files, command: upgrade } }),
    ...(mode === "upgrade" && { upgraded: files }),
    incomplete: countIncomplete(inspection, setup.facetsFor(inspection.packages.length)),
    ...(inspection.packages.some(({ routes }) => routes) && { calls: countCalls(inspection) }),
    ...(outcome && { baseline: branch ? { ...outcome, stale: [] } : outcome }),
    ...(skipped.length > 0 && { skipped }),
    ...(unread.length > 0 && { unread }),
    ...(ref !== undefined &&
      branch && { since: { ref, commit: branch.commit, existing: gated.filter(isReported).length - added.size } }),
    command,
    repositoryPath: relative(repositoryOf(root) ?? root, root),
  };
}

/** Less the files that did not parse: what the compiler made of them is a guess. `unread` has the first fault of each. */
async function inspectSource(
  setup: Setup,
  options: CheckOptions,
): Promise<{ inspection: Inspection; unread: Diagnostic[] }> {
  const whole = await inspectTargets(
    setup.targets,
    { ...options, ...setup.selection },
    { facets: (packages) => setup.facetsFor(packages) },
  );
  const inspection = withAssembliesAsServers(whole);
  const faults = groupBy(inspection.diagnostics.filter(isFault), ({ file }) => file);
  const packages = inspection.packages.map((pkg) =>
    faults.size === 0 ? pkg : withoutFiles(pkg, (file) => faults.has(file)),
  );
  return { inspection: { ...inspection, packages }, unread: [...faults.values()].map(([first]) => first) };
}
