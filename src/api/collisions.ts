import { COLLISION_KINDS, type CollisionKind, type Thresholds } from "../compare/collisions/collision.js";
import { findCollisions } from "../compare/collisions/find-collisions.js";
import { findNameClashes, findVersionClashes } from "../compare/collisions/name-clashes.js";
import { isUnjudged } from "../compare/query/comparable-shapes.js";
import { inspectTargets, openTargets } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { LEAST_COLLIDING_MEMBERS } from "../model/table/name-index.js";
import { allShapes, COLLISION_FACETS, NOTABLE_FACETS, type Table } from "../model/table/table.js";
import { viewCollisions } from "../results/collision-summaries.js";
import type { CollisionsResult, CollisionView } from "../results/collisions.js";
import { resultOf } from "../results/views.js";
import type { Targets } from "./inspect.js";

export interface CollisionFilter extends Partial<Thresholds> {
  /** Defaults to all. */
  readonly kinds?: readonly CollisionKind[];
  /** Only collisions with sites in this many packages or more. */
  readonly minPackages?: number;
}

export interface CollisionsOptions extends InspectOptions, CollisionFilter {
  /** Past this many source files, minor collisions and name clashes are left out, so that most literals need no type. */
  readonly minorUpTo?: number;
}

export function collisions(targets: Targets = [], options: CollisionsOptions = {}): Promise<CollisionsResult> {
  const { minorUpTo = Infinity, minMembers = LEAST_COLLIDING_MEMBERS } = options;
  return openTargets([targets].flat(), options, async (opened) => {
    const isIndexed = minMembers >= LEAST_COLLIDING_MEMBERS && opened.every(({ kind }) => kind === "source");
    let facets = COLLISION_FACETS;
    const table = await inspectTargets(opened, options, {
      facets: (_, { sourceFiles }) => (facets = isIndexed && sourceFiles > minorUpTo ? NOTABLE_FACETS : facets),
    });
    const result = collisionsOf(table, options);
    if (facets.literals) return result;
    return {
      ...result,
      collisions: result.collisions.filter(({ minor }) => !minor),
      nameClashes: [],
      minorLeftOut: true,
    };
  });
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
