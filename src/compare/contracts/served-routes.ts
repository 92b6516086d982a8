/** Gives each route its whole path, by the mounts of every package. */
import { groupBy } from "../../model/order.js";
import { printPath, type Mount, type Route, type Segment } from "../../model/table/contracts.js";
import type { PackageTable, Table } from "../../model/table/table.js";

export interface ServedRoute {
  readonly package: PackageTable;
  readonly route: Route;
  /** It starts with an unknown segment if no mount leads to its router. */
  readonly path: readonly Segment[];
  /** Something changes its replies on their way out. */
  readonly reshaped: boolean;
}

type Prefix = Pick<ServedRoute, "path" | "reshaped">;

/** A router that is mounted in more ways than this keeps the first ones. */
const MOST_PREFIXES = 16;

/** A route whose router is mounted twice is served twice. */
export function servedRoutesOf({ packages }: Table): ServedRoute[] {
  const mounts = groupBy(
    packages.flatMap((pkg) => pkg.mounts ?? []),
    ({ router }) => router,
  );
  const known = new Map<string, readonly Prefix[]>();

  function prefixesOf(router: string | undefined): readonly Prefix[] {
    if (router === undefined) return [{ path: [], reshaped: false }];
    const earlier = known.get(router);
    if (earlier) return earlier;
    // Ends a cycle of mounts.
    known.set(router, []);
    const all: readonly Mount[] = mounts.get(router) ?? [];
    const written = all.filter(({ implied, reshapes }) => !implied && !reshapes);
    const found = (written.length > 0 ? written : all.filter(({ implied }) => implied)).flatMap(({ parent, prefix }) =>
      prefixesOf(parent).map(({ path, reshaped }) => ({ path: [...path, ...prefix], reshaped })),
    );
    const distinct = [...new Map(found.map((prefix) => [printPath(prefix.path), prefix])).values()];
    const prefixes = (distinct.length > 0 ? distinct : [{ path: [{ kind: "unknown" as const }], reshaped: false }])
      .slice(0, MOST_PREFIXES)
      .map(({ path, reshaped }) => ({ path, reshaped: reshaped || all.some(({ reshapes }) => reshapes) }));
    known.set(router, prefixes);
    return prefixes;
  }

  return packages.flatMap((pkg) =>
    (pkg.routes ?? []).flatMap((route) =>
      prefixesOf(route.router).map(({ path, reshaped }) => ({
        package: pkg,
        route,
        path: [...path, ...route.path],
        reshaped,
      })),
    ),
  );
}
