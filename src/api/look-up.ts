/** Inspects no more than it takes to be sure what the `what` of `show` or `extract` names. */
import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import { withPool } from "../inspect/pool/pool.js";
import { ranked } from "../model/order.js";
import type { PackageFacts } from "../model/table/facts.js";
import { COLLISION_FACETS, NOTABLE_FACETS, type Facets } from "../model/table/table.js";
import { facetsFor } from "../rules/gate/run-rules.js";
import { orUndefined } from "../workspace/disk/read.js";
import { isPermanent, type Target } from "../workspace/targets/target.js";
import { findAnyIn, type FoundAny, type ShowOptions } from "./find.js";
import type { Targets } from "./inspect.js";
import { isCertain, type Search } from "./look-up/certainty.js";
import { packagesConcerned, type Index } from "./look-up/concerned.js";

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
  /** Where it is not enough, it is if the packages that use the member names are read whole. */
  readonly mayDeepen?: boolean;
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
        const index = new Map<string, PackageFacts>();
        const inspection = await inspectTargets(
          opened,
          { ...options, pool },
          {
            facets: (packages, { cachedAt }) => (facets = facetsOf(attempt, packages, cachedAt)),
            onFacts: (plan, facts) => index.set(plan.package.folder, facts),
          },
        );
        if (!attempt || facets.literals) return { inspection, facets, found: findAnyIn(inspection, what, options) };
        const found = orUndefined(() => findAnyIn(inspection, what, options));
        const search = { inspection, facets, what, options: { ...options, pool } };
        const lookedUp = found && { inspection, facets, found };
        if (lookedUp && attempt.suffices(lookedUp) && isCertain(search, found)) return lookedUp;
        const mayDeepen = attempt.mayDeepen && facets.matchingLiterals && opened.every(isPermanent);
        const deeper = mayDeepen && (await deepen(opened, search, index, found));
        if (deeper) return deeper;
      }
    }),
  );
}

/** Reads whole the packages that the answer depends on, and takes the others from the index. */
async function deepen(
  targets: readonly Target[],
  search: Search,
  index: Index,
  first: FoundAny | undefined,
): Promise<LookedUp | undefined> {
  const { what, options } = search;
  const facets = DEPTHS.everything();
  const whole = new Set<string>();
  const facts = new Map(index);
  for (let latest: LookedUp | undefined; ;) {
    const more = packagesConcerned(search, index, latest?.found ?? first)?.filter((folder) => !whole.has(folder));
    if (!more) return undefined;
    if (latest && more.length === 0) return latest;
    for (const folder of more) {
      whole.add(folder);
      facts.delete(folder);
    }
    const inspection = await inspectTargets(targets, options, {
      facets,
      known: (_, plan) => facts.get(plan.package.folder),
      onFacts: (plan, read) => facts.set(plan.package.folder, read),
    });
    latest = { inspection, facets, found: findAnyIn(inspection, what, options) };
  }
}

/** Of the facets that are enough, those that were cached last. So a run after `check` or `collisions` uses their work. */
function facetsOf(attempt: Attempt | undefined, packages: number, cachedAt: (facets: Facets) => number): Facets {
  const least = DEPTHS[attempt?.depth ?? "everything"](packages);
  const isEnough = (facets: Facets): boolean =>
    (["literals", "exports", "written"] as const).every((facet) => facets[facet] === true || least[facet] !== true);
  const usual = [
    ...Object.values(DEPTHS).map((of) => of(packages)),
    facetsFor([[]], packages),
    NOTABLE_FACETS,
    COLLISION_FACETS,
  ];
  const [latest] = ranked(
    usual.filter(isEnough).map((facets) => ({ facets, time: cachedAt(facets) })),
    ({ time }) => [time],
  );
  if (latest && latest.time > 0) return latest.facets;
  return attempt?.onlyIfCached ? DEPTHS.everything() : least;
}
