import type { BaselineEntry, Finding, Skipped } from "../model/gate/finding.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import type { CallCounts } from "./contracts.js";
import type { Result } from "./views.js";

export interface CheckResult extends Result {
  readonly passed: boolean;
  /** Those that the baseline does not accept, in order of position. */
  readonly findings: readonly Finding[];
  readonly errors: number;
  readonly warnings: number;
  readonly maxWarnings?: number;
  /** How many of the warnings fail nothing, the version 1 files that are the reason, and the command that moves them up. */
  readonly advisory?: { readonly warnings: number; readonly files: readonly string[]; readonly command: string };
  /** After an upgrade, the files that it moved to the newest version. */
  readonly upgraded?: readonly string[];
  /** Shapes that could not be judged. */
  readonly incomplete: number;
  /** What `contract-mismatch` made of the calls of clients, where there are routes. */
  readonly calls?: CallCounts;
  readonly baseline?: {
    readonly file: string;
    readonly accepted: number;
    /** Entries that match nothing any more. */
    readonly stale: readonly BaselineEntry[];
    /** How many accepted findings this run could neither confirm nor rule out. They stay in the baseline. */
    readonly unjudged?: number;
    readonly written: boolean;
  };
  /** What is configured, and lies partly outside what was read. */
  readonly skipped?: readonly Skipped[];
  /** The files that could not be read or parsed. A result that has any is only found on an `IncompleteCheckError`. */
  readonly unread?: readonly Diagnostic[];
  /** The merge base, and how many of today's findings it had already. */
  readonly since?: { readonly ref: string; readonly commit: string; readonly existing: number };
  /** The command that checks the same files with the same settings. */
  readonly command: string;
  /** The target, from the root of its repository: CI formats want paths from there. */
  readonly repositoryPath: string;
}
