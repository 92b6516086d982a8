import type { Result } from "./views.js";

export interface ReportResult extends Result {
  /** One page that needs no other file and no network. */
  readonly html: string;
  readonly packages: number;
  readonly shapes: number;
}
