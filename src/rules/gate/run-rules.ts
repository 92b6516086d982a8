/** Runs the rules as configured. */
import { candidatesOf } from "../../compare/collisions/noise.js";
import type { RuleSetting, RuleSettings, Severity } from "../../model/gate/config.js";
import type { Skipped } from "../../model/gate/finding.js";
import type { FormatVersions } from "../../model/gate/format-version.js";
import { comparePositions, compareText, groupBy } from "../../model/order.js";
import { allShapes, type Facets, type PackageTable, type Table } from "../../model/table/table.js";
import { RULES } from "../index.js";
import { mustMatch } from "../must-match.js";
import type { Gated, Rule, RuleContext, Violation } from "../rule.js";
import { applyIgnores, type RuleViolation } from "./ignore-comments.js";
import { withOneSeverity, withYielding } from "./one-per-problem.js";

export interface RulesOutcome {
  /** In order of position. */
  readonly gated: readonly Gated[];
  readonly skipped: readonly Skipped[];
}

/** Layers of settings, the later over the earlier. */
export type Layers = readonly (RuleSettings | undefined)[];

interface Setting {
  readonly severity: Severity;
  readonly options: object;
  /** The user chose the severity. */
  readonly chosen: boolean;
}

function settingOf(rule: Rule, layers: Layers): Setting {
  const given = layers.flatMap((layer): RuleSetting[] => {
    const setting = layer?.[rule.name];
    return setting === undefined ? [] : [setting];
  });
  const { severity, options } = given.reduce<Omit<Setting, "chosen">>(
    (before, next) =>
      typeof next === "string"
        ? { ...before, severity: next }
        : { severity: next[0], options: { ...before.options, ...next[1] } },
    { severity: rule.severity, options: rule.defaults },
  );
  return { severity: rule.isConfigured?.(options) === false ? "off" : severity, options, chosen: given.length > 0 };
}

/** Naming a new rule is agreeing to it. Naming an old one says nothing of the kinds of finding that it gained later. */
function weigh(
  violation: Violation,
  rule: Rule,
  { severity: configured, chosen }: Setting,
  versions: FormatVersions,
): Pick<Gated, "severity" | "advisory"> | undefined {
  if (configured === "off") return undefined;
  const severity = violation.mild ? "warn" : configured;
  const introduced = rule.introduced === undefined ? violation.introduced : chosen ? undefined : rule.introduced;
  if (introduced === undefined) return { severity };
  if ([versions.config, versions.baseline].some((version) => version !== undefined && version < introduced))
    return { severity: "warn", advisory: true };
  return { severity: versions.config === undefined ? "warn" : severity };
}

export function isOn(name: string, layers: Layers): boolean {
  return RULES.some((rule) => rule.name === name && settingOf(rule, layers).severity !== "off");
}

/** Only what some rule will ask for, under any of the layerings that a package may have. */
export function facetsFor(layerings: readonly Layers[], packages: number): Facets {
  const needs = RULES.flatMap((rule) =>
    layerings
      .map((layers) => settingOf(rule, layers))
      .flatMap(({ severity, options }) => (severity === "off" ? [] : rule.needs(packages, options))),
  );
  const any = (facet: keyof Facets): boolean => needs.some((need) => need[facet]);
  return {
    literals: any("literals"),
    matchingLiterals: any("matchingLiterals") && !any("literals"),
    loneMembers: any("loneMembers") && !any("literals"),
    exports: any("exports"),
    surface: any("surface"),
    records: any("records"),
    casts: any("casts"),
    written: any("written"),
    contracts: any("contracts"),
  };
}

/** Each package is judged by its own settings; every rule still sees all the packages. */
export async function runRules(
  table: Table,
  layersOf: (pkg: PackageTable) => Layers,
  versions: FormatVersions,
  tools: Omit<RuleContext<object>, "table" | "candidates" | "options" | "skip" | "keptInStep">,
): Promise<RulesOutcome> {
  const candidates = candidatesOf(allShapes(table));
  const settings = new Map(
    table.packages.map((pkg) => [pkg.path, new Map(RULES.map((rule) => [rule.name, settingOf(rule, layersOf(pkg))]))]),
  );
  const settingFor = (rule: string, pkg: PackageTable): Setting | undefined => settings.get(pkg.path)?.get(rule);
  const severityOf = (rule: string, pkg: PackageTable): Severity => settingFor(rule, pkg)?.severity ?? "off";

  const keptInStep = (pkg: PackageTable, name: string): boolean =>
    severityOf(mustMatch.name, pkg) !== "off" && namesType(settingFor(mustMatch.name, pkg)?.options, pkg, name);

  const skipped = new Map<string, Skipped>();
  let violations: RuleViolation[] = [];
  for (const rule of RULES) {
    const active = table.packages.filter((pkg) => severityOf(rule.name, pkg) !== "off");
    for (const packages of groupBy(active, (pkg) => JSON.stringify(settingFor(rule.name, pkg)?.options)).values()) {
      const paths = new Set(packages.map(({ path }) => path));
      const found = await rule.run({
        ...tools,
        table,
        candidates,
        keptInStep,
        skip: (subject) => skipped.set(`${rule.name} ${subject}`, { rule: rule.name, subject }),
        options: settingFor(rule.name, packages[0])?.options ?? rule.defaults,
      });
      violations = violations.concat(
        found
          .filter((violation) => paths.has(violation.package.path))
          .map((violation) => ({ ...violation, rule: rule.name })),
      );
    }
  }
  const gated = applyIgnores(
    table.packages,
    violations,
    (rule, pkg) => severityOf(rule, pkg) !== "off",
    tools.reach.whole || tools.reach.wholeFromSnapshots,
  )
    .flatMap((violation) => {
      const rule = RULES.find(({ name }) => name === violation.rule);
      const setting = settingFor(violation.rule, violation.package);
      const weight = rule && setting && weigh(violation, rule, setting, versions);
      return weight ? { ...violation, ...weight } : [];
    })
    .sort((a, b) => comparePositions(a.at, b.at) || compareText(a.rule, b.rule));
  return { gated: withYielding(withOneSeverity(gated)), skipped: [...skipped.values()] };
}

function namesType(mustMatchOptions: object | undefined, pkg: PackageTable, name: string): boolean {
  const { pairs } = (mustMatchOptions ?? mustMatch.defaults) as typeof mustMatch.defaults;
  return pairs
    .flatMap(({ left, right }) => [left.split("#"), right.split("#")])
    .some((steps) => (steps[0] === pkg.name || steps[0] === pkg.path) && steps.at(-1) === name);
}
