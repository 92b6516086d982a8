import type { BaselineEntry, Finding } from "../model/gate/finding.js";
import type { Result } from "./views.js";

export interface CheckResult extends Result {
  readonly passed: boolean;
  /** Those that the baseline does not accept, in order of position. */
  readonly findings: readonly Finding[];
  readonly errors: number;
  readonly warnings: number;
  readonly maxWarnings?: number;
  /** How many of the warnings fail nothing, and the version 1 files that are the reason. */
  readonly advisory?: { readonly warnings: number; readonly files: readonly string[] };
  /** After an upgrade, the files that it moved to the newest version. */
  readonly upgraded?: readonly string[];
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
