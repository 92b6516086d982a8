/** What passes between the pool and its workers. */
import type { Job } from "../analysis/analyse.js";
import type { PackageFacts } from "../model/facts.js";
import type { CacheSlot } from "../store/cache.js";

export interface Request {
  /** What a worker has learned of the disk holds for one run. */
  readonly run: number;
  readonly job: Job;
  readonly slot: CacheSlot | undefined;
  readonly reportFiles: boolean;
}

export type Reply =
  | { readonly kind: "file" }
  | { readonly kind: "done"; readonly json: string; readonly analysed: number }
  | { readonly kind: "refused"; readonly message: string };

export interface Outcome {
  readonly facts: PackageFacts;
  /** How many files had to be looked at. */
  readonly analysed: number;
}
