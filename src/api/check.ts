import { judgeAssignability } from "../inspect/assignability.js";
import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import { withPool } from "../inspect/pool/pool.js";
import { typeLookupOf } from "../inspect/type-lookup.js";
import { InspectError } from "../model/error.js";
import { describeDiagnostic } from "../model/table/diagnostics.js";
import { allShapes } from "../model/table/table.js";
import { count } from "../model/text.js";
import type { CheckResult } from "../results/check.js";
import { resultOf } from "../results/views.js";
import { findingsOf } from "../rules/gate/findings.js";
import { facetsFor, runRules } from "../rules/gate/run-rules.js";
import type { RuleContext } from "../rules/rule.js";
import { upgradeConfig } from "../store/config.js";
import { relative } from "../workspace/disk/paths.js";
import { repositoryOf } from "../workspace/packages/workspace.js";
import { isPermanent } from "../workspace/targets/target.js";
import { applyBaseline, openBaseline } from "./check/baseline.js";
import type { CheckOptions } from "./check/options.js";
import { setUp } from "./check/setup.js";
import { outdatedFiles, versionsOf } from "./check/versions.js";
import type { Targets } from "./inspect.js";

/** The gate. Throws an `InspectError` where it cannot vouch for the code. */
export function check(targets: Targets = [], options: CheckOptions = {}): Promise<CheckResult> {
  return openTargets([targets].flat(), options, async (opened) => {
    const setup = await setUp(opened, options);
    // Before the analysis, so that a damaged one fails at once.
    const baseline = openBaseline(setup, options);
    const inspection = await inspectTargets(
      opened,
      { ...options, ...setup.selection },
      { facets: (packages) => facetsFor(setup.layerings, packages) },
    );
    refuseUnread(inspection);

    // Snapshots and unpacked targets have no place on disk, and stand for the folder of the configuration.
    const root = opened.every(isPermanent) ? inspection.root : setup.targetFolder;
    const versions = versionsOf(setup, baseline);
    const gated = await runRules(inspection, (pkg) => setup.layersOf(pkg, root), versions, {
      lookup: typeLookupOf(inspection),
      assignability: assignabilityIn(inspection, options),
    });
    const { fresh, outcome } = await applyBaseline(gated, baseline, { setup, root, inspection, options });
    const isUpgrade = options.writeBaseline === "upgrade";
    if (isUpgrade && versions.config === 1 && setup.configFile !== undefined) await upgradeConfig(setup.configFile);
    const outdated = outdatedFiles(setup, baseline).map((file) => relative(root, file));

    const findings = findingsOf(
      gated,
      fresh,
      opened.every(isPermanent) ? [...[targets].flat(), ...setup.selectionFlags] : setup.selectionFlags,
    );
    const errors = findings.filter(({ severity }) => severity === "error").length;
    const warnings = findings.length - errors;
    const advisory = findings.filter((finding) => finding.advisory).length;
    const maxWarnings = options.maxWarnings ?? setup.config.maxWarnings;
    // A snapshot holds literals whether or not a rule looks at them.
    const { literals } = facetsFor(setup.layerings, inspection.packages.length);
    const unjudged = allShapes(inspection).filter(
      ({ shape }) => !shape.complete && (literals || shape.sites[0]?.kind === "type"),
    );
    return {
      ...resultOf(inspection),
      passed: errors === 0 && warnings - advisory <= (maxWarnings ?? Infinity),
      findings,
      errors,
      warnings,
      ...(maxWarnings !== undefined && { maxWarnings }),
      ...(advisory > 0 && { advisory: { warnings: advisory, files: outdated } }),
      ...(isUpgrade && { upgraded: outdated }),
      incomplete: unjudged.length,
      ...(outcome && { baseline: outcome }),
      repositoryPath: relative(repositoryOf(root) ?? root, root),
    };
  });
}

function refuseUnread({ diagnostics, packages }: Inspection): void {
  const assembly = packages.find((pkg) => pkg.assembly);
  if (assembly)
    throw new InspectError(
      `${assembly.path}: the rules are about TypeScript source. Gate an assembly with 'diff --fail-on'.`,
    );
  const [first, ...rest] = diagnostics.filter(({ code }) => code === "syntax" || code === "unreadable");
  if (!first) return;
  const others = rest.length > 0 ? ` (and ${count(rest.length, "other file")})` : "";
  throw new InspectError(
    `${describeDiagnostic(first)}${others} Nothing was checked: fix it, or leave it out with --exclude.`,
  );
}

function assignabilityIn(inspection: Inspection, options: CheckOptions): RuleContext<object>["assignability"] {
  return (questions) => {
    const stored = questions
      .flatMap(({ left, right }) => [left.package, right.package])
      .find((path) => inspection.origins.get(path)?.kind !== "source");
    if (stored === undefined)
      return withPool(options, (pool) => judgeAssignability(pool, inspection, inspection, questions));
    throw new InspectError(
      `${stored}: must-match needs the compiler to judge assignability, and only a snapshot of this package is there. Name its folder instead.`,
    );
  };
}
