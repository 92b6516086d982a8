import type { CheckResult } from "./check.js";

export type PackageManager = "npm" | "pnpm" | "yarn" | "bun";

/** How to run the gate in this repository's CI. */
export interface CiStep {
  /** `shell` where the repository shows no sign of the other two. */
  readonly system: "github" | "gitlab" | "shell";
  readonly packageManager: PackageManager;
  /** Makes anoninspect a development dependency, from the current folder. Absent if it is one, or need not be. */
  readonly addDependency?: string;
  /** A step of a GitHub workflow, a GitLab job, or a line of shell. It starts at the root of the repository. */
  readonly text: string;
}

/** Paths are relative to the current folder. A file that is not `written` was there already, and is as it was. */
export interface InitResult {
  readonly schemaVersion: 1;
  readonly config: { readonly file: string; readonly written: boolean };
  readonly baseline: { readonly file: string; readonly written: boolean };
  readonly ci: CiStep;
  /** What `check` says with the two files in place. */
  readonly check: CheckResult;
}
