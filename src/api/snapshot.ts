import { inspectLabels } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { ALL_FACETS } from "../model/table/table.js";
import { snapshotOf, type Snapshot } from "../store/snapshot.js";
import type { Targets } from "./inspect.js";

/** The whole table, for storing as JSON. Its paths are relative to the workspace, so that snapshots of packages merge. */
export async function snapshot(targets: Targets = [], options: InspectOptions = {}): Promise<Snapshot> {
  return snapshotOf(await inspectLabels([targets].flat(), options, { facets: ALL_FACETS, fromWorkspace: true }));
}
