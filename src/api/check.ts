import { askCompiler, scopeOf } from "../inspect/ask.js";
import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import type { Severity } from "../model/config.js";
import { InspectError } from "../model/error.js";
import type { BaselineEntry, Finding } from "../model/finding.js";
import { allShapes } from "../model/table.js";
import { count } from "../model/text.js";
import { resultOf, type Result } from "../model/views.js";
import { describeDiagnostic } from "../render/warnings.js";
import { findingsOf } from "../rules/findings.js";
import { facetsFor, runRules } from "../rules/gate.js";
import type { RuleContext } from "../rules/rule.js";
import { relative } from "../workspace/paths.js";
import { applyBaseline, openBaseline } from "./check-baseline.js";
import { setUp } from "./check-setup.js";
import type { Targets } from "./inspect.js";
import { isPermanent } from "../workspace/target.js";
import { repositoryOf } from "../workspace/workspace.js";

export interface CheckOptions extends InspectOptions {
  /** A configuration file, in place of the nearest one. */
  readonly config?: string;
  /** Severities, over those of the configuration. */
  readonly rules?: Readonly<Record<string, Severity>>;
  readonly maxWarnings?: number;
  /** A baseline file in place of the usual one, or false for none. */
  readonly baseline?: string | false;
  /** `update` accepts every finding; `prune` drops only the stale entries. */
  readonly writeBaseline?: "update" | "prune";
}

export interface CheckResult extends Result {
  readonly passed: boolean;
  /** Those that the baseline does not accept, in order of position. */
  readonly findings: readonly Finding[];
  readonly errors: number;
  readonly warnings: number;
  readonly maxWarnings?: number;
  /** Shapes that could not be judged. */
  readonly incomplete: number;
  readonly baseline?: {
    readonly file: string;
    readonly accepted: number;
    /** Entries that match nothing any more. */
    readonly stale: readonly BaselineEntry[];
    readonly written: boolean;
  };
  /** The target, from the root of its repository: CI formats want paths from there. */
  readonly repositoryPath: string;
}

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
    const root = opened.every(isPermanent) ? inspection.root : setup.home;
    const gated = await runRules(inspection, (pkg) => setup.layersOf(pkg, root), {
      scope: scopeOf(inspection),
      ask: asker(inspection),
    });
    const { fresh, outcome } = await applyBaseline(gated, baseline, { setup, root, inspection, options });

    const findings = findingsOf(
      gated,
      fresh,
      opened.every(isPermanent) ? [...[targets].flat(), ...setup.selectionFlags] : setup.selectionFlags,
    );
    const errors = findings.filter(({ severity }) => severity === "error").length;
    const warnings = findings.length - errors;
    const maxWarnings = options.maxWarnings ?? setup.config.maxWarnings;
    // A snapshot holds literals whether or not a rule looks at them.
    const { literals } = facetsFor(setup.layerings, inspection.packages.length);
    const unjudged = allShapes(inspection).filter(
      ({ shape }) => !shape.complete && (literals || shape.sites[0]?.kind === "type"),
    );
    return {
      ...resultOf(inspection),
      passed: errors === 0 && warnings <= (maxWarnings ?? Infinity),
      findings,
      errors,
      warnings,
      ...(maxWarnings !== undefined && { maxWarnings }),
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

function asker(inspection: Inspection): RuleContext<object>["ask"] {
  return (questions) => {
    const stored = questions
      .flatMap(({ left, right }) => [left.package, right.package])
      .find((path) => inspection.origins.get(path)?.kind !== "source");
    if (stored === undefined) return askCompiler(inspection, inspection, questions);
    throw new InspectError(
      `${stored}: must-match needs the compiler to judge assignability, and only a snapshot of this package is there. Name its folder instead.`,
    );
  };
}
