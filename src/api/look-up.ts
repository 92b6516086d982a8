/** Inspects no more than it takes to be sure what the `what` of `show` or `extract` names. */
import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import { withPool } from "../inspect/pool/pool.js";
import { ranked } from "../model/order.js";
import { COLLISION_FACETS, type Facets } from "../model/table/table.js";
import { facetsFor } from "../rules/gate/run-rules.js";
import { orUndefined } from "../workspace/disk/read.js";
import { findAnyIn, type FoundAny, type ShowOptions } from "./find.js";
import type { Targets } from "./inspect.js";
import { isCertain } from "./look-up/certainty.js";

const NONE: Facets = { literals: false, exports: false, surface: false, records: false, casts: false };

/** How much is read, by the number of packages. Literals cost the most, then the flows between written types. */
const DEPTHS = {
  inlineTypes: (): Facets => NONE,
  // Drift is between packages, and one side of it may be a literal.
  writtenTypes: (packages: number): Facets => ({
    ...NONE,
    written: true,
    records: true,
    matchingLiterals: packages > 1,
  }),
  exportPaths: (packages: number): Facets => ({ ...DEPTHS.writtenTypes(packages), exports: true }),
  everything: (): Facets => ({ ...COLLISION_FACETS, contracts: false }),
};

export interface Attempt {
  readonly depth: keyof typeof DEPTHS;
  /** It is unlikely to be enough, so it is made only where the cache makes it cheap. */
  readonly onlyIfCached?: boolean;
  /** Whether the caller needs no more than this to deal with what was found. */
  readonly suffices: (lookedUp: LookedUp) => boolean;
}

export interface LookedUp {
  readonly inspection: Inspection;
  readonly facets: Facets;
  readonly found: FoundAny;
}

/** Finds what the whole table would give, by the first attempt that is sure to. The last resort is the whole table. */
export function lookUp(
  what: string,
  targets: Targets,
  options: ShowOptions,
  attempts: readonly Attempt[],
): Promise<LookedUp> {
  return withPool(options, (pool) =>
    openTargets([targets].flat(), options, async (opened) => {
      for (let next = 0; ; next++) {
        const attempt = attempts[next];
        let facets = NONE;
        const inspection = await inspectTargets(
          opened,
          { ...options, pool },
          { facets: (packages, cachedAt) => (facets = facetsOf(attempt, packages, cachedAt)) },
        );
        if (!attempt || facets.literals) return { inspection, facets, found: findAnyIn(inspection, what, options) };
        const found = orUndefined(() => findAnyIn(inspection, what, options));
        const lookedUp = found && { inspection, facets, found };
        if (lookedUp && attempt.suffices(lookedUp) && isCertain({ ...lookedUp, what, options }, found)) return lookedUp;
      }
    }),
  );
}

/** Of the facets that are enough, those that were cached last. So a run after `check` or `collisions` uses their work. */
function facetsOf(attempt: Attempt | undefined, packages: number, cachedAt: (facets: Facets) => number): Facets {
  const least = DEPTHS[attempt?.depth ?? "everything"](packages);
  const isEnough = (facets: Facets): boolean =>
    (["literals", "exports", "written"] as const).every((facet) => facets[facet] === true || least[facet] !== true);
  const usual = [...Object.values(DEPTHS).map((of) => of(packages)), facetsFor([[]], packages), COLLISION_FACETS];
  const [latest] = ranked(
    usual.filter(isEnough).map((facets) => ({ facets, time: cachedAt(facets) })),
    ({ time }) => [time],
  );
  if (latest && latest.time > 0) return latest.facets;
  return attempt?.onlyIfCached ? DEPTHS.everything() : least;
}
