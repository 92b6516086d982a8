import type { PackageView, Result } from "./views.js";

export interface Listing extends PackageView {
  /** `<assembly name>.il`, made unique among the listings even where file names ignore case. */
  readonly file: string;
  readonly il: string;
}

export interface DumpResult extends Result {
  readonly listings: readonly Listing[];
}
