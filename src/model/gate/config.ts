/** `anoninspect.json`, as its schema describes it. */
import type { FormatVersion } from "./format-version.js";

export type Severity = "off" | "warn" | "error";

export type RuleSetting = Severity | readonly [Severity] | readonly [Severity, object];
export type RuleSettings = Readonly<Record<string, RuleSetting | undefined>>;

export interface Override {
  /** Names, folders or globs of either. */
  readonly packages: readonly string[];
  readonly rules: RuleSettings;
}

export interface Config {
  readonly version?: FormatVersion;
  readonly ignore?: readonly string[];
  readonly includeTests?: boolean;
  readonly maxWarnings?: number;
  readonly baseline?: string;
  readonly rules?: RuleSettings;
  readonly overrides?: readonly Override[];
}
