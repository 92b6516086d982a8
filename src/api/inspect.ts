import { inspectLabels, type Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { COLLISION_FACETS, type Facets } from "../model/table/table.js";

/** One target, several, or none for the current folder. */
export type Targets = string | readonly string[];

export interface TableOptions extends InspectOptions {
  /** Which of the costly parts to compute. By default, those that `list` and `collisions` need. */
  readonly facets?: Partial<Facets>;
}

/** The tables themselves, one per package. */
export function inspect(targets: Targets = [], options: TableOptions = {}): Promise<Inspection> {
  return inspectLabels([targets].flat(), options, { facets: { ...COLLISION_FACETS, ...options.facets } });
}
