import { COLLISION_KINDS, type CollisionKind, type Thresholds } from "../compare/collisions/collision.js";
import { findCollisions } from "../compare/collisions/find-collisions.js";
import { findNameClashes, findVersionClashes } from "../compare/collisions/name-clashes.js";
import { isUnjudged } from "../compare/query/comparable-shapes.js";
import type { InspectOptions } from "../inspect/options.js";
import { allShapes, type Table } from "../model/table/table.js";
import { viewCollisions } from "../results/collision-summaries.js";
import type { CollisionsResult, CollisionView } from "../results/collisions.js";
import { resultOf } from "../results/views.js";
import { inspect, type Targets } from "./inspect.js";

export interface CollisionFilter extends Partial<Thresholds> {
  /** Defaults to all. */
  readonly kinds?: readonly CollisionKind[];
  /** Only collisions with sites in this many packages or more. */
  readonly minPackages?: number;
}

export interface CollisionsOptions extends InspectOptions, CollisionFilter {}

export async function collisions(targets: Targets = [], options: CollisionsOptions = {}): Promise<CollisionsResult> {
  return collisionsOf(await inspect(targets, options), options);
}

/** The collisions of tables that are at hand already. */
export function collisionsOf(table: Table, filter: CollisionFilter = {}): CollisionsResult {
  const { kinds = COLLISION_KINDS, minMembers = 2, minSites = 2, minPackages = 1 } = filter;
  const crosses = ({ shapes }: CollisionView): boolean =>
    new Set(shapes.flatMap(({ sites }) => sites.map((site) => site.package))).size >= minPackages;
  const clashes = kinds.includes("name-clash");
  return {
    ...resultOf(table),
    collisions: viewCollisions(table, findCollisions(table, kinds, { minMembers, minSites })).filter(crosses),
    nameClashes: clashes ? findNameClashes(table.packages) : [],
    versionClashes: clashes ? findVersionClashes(table) : [],
    incomplete: allShapes(table).filter(isUnjudged).length,
  };
}
