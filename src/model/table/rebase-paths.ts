import { moveContracts } from "./contracts.js";
import type { PackageTable } from "./table.js";

/** The same table with every path passed through `move`. */
export function rebase(pkg: PackageTable, move: (path: string) => string): PackageTable {
  const moved = new Map<string, string>();
  const place = <T extends { readonly file: string }>(item: T): T => {
    let file = moved.get(item.file);
    if (file === undefined) moved.set(item.file, (file = move(item.file)));
    return file === item.file ? item : { ...item, file };
  };
  return {
    ...pkg,
    path: move(pkg.path),
    shapes: pkg.shapes.map((shape) => ({ ...shape, sites: shape.sites.map(place) })),
    ...(pkg.written && {
      written: {
        ...pkg.written,
        types: pkg.written.types.map(place),
        flows: pkg.written.flows.map((flow) => ({ ...flow, from: place(flow.from), to: place(flow.to) })),
      },
    }),
    initializers: pkg.initializers.map(place),
    namedTypes: pkg.namedTypes.map(place),
    exposures: pkg.exposures.map(place),
    foreignTypes: pkg.foreignTypes.map(place),
    casts: pkg.casts.map((cast) => ({ ...place(cast), producers: cast.producers.map(place) })),
    ...moveContracts(pkg, place),
    suppressions: pkg.suppressions.map(place),
    diagnostics: pkg.diagnostics.map(place),
  };
}
