import type { FileStatus } from "../model/table/file-counts.js";
import type { Result } from "./views.js";

export interface SourceFileView {
  readonly file: string;
  readonly read: boolean;
  /** `read`, `generated`, or the count of `files` under which it was left out. */
  readonly status: FileStatus;
  readonly explanation: string;
}

/** The counts cover the files that were asked about, whether or not `leftOut` hides some. */
export interface FilesResult extends Result {
  /** In order of their paths. */
  readonly sources: readonly SourceFileView[];
}
