import type { Position, Span } from "../order.js";

export interface Related extends Position {
  readonly message: string;
}

export interface Finding extends Span {
  readonly rule: string;
  readonly severity: "warn" | "error";
  /** A warning that fails nothing, since its kind is newer than the configuration or the baseline. */
  readonly advisory?: true;
  readonly package: string;
  readonly message: string;
  /** Unique in a run, and unchanged by edits elsewhere in the file. */
  readonly fingerprint: string;
  /** Equal for the findings of one problem, such as the copies of one shape. */
  readonly group: string;
  readonly related: readonly Related[];
  /** The command that fixes it. */
  readonly fix?: string;
}

/** Accepted findings: so many of one rule and content in one file. */
export interface BaselineEntry {
  readonly file: string;
  readonly rule: string;
  readonly id: string;
  readonly count: number;
  /** For people, and to recognise a version 1 entry whose id has moved. */
  readonly subject: string;
}

/** Something configured, such as a `must-match` pair, that lies partly outside what a run has read. */
export type Skipped = Pick<BaselineEntry, "rule" | "subject">;
