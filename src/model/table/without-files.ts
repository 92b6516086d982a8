import type { PackageTable } from "./table.js";

/** A stored table without what it holds of some files. Its templates keep their numbers, and its counts stay. */
export function withoutFiles(pkg: PackageTable, isLeftOut: (file: string) => boolean): PackageTable {
  const kept = <T extends { readonly file: string }>(items: readonly T[]): T[] =>
    items.filter(({ file }) => !isLeftOut(file));
  return {
    ...pkg,
    shapes: pkg.shapes.flatMap((shape) => {
      const sites = kept(shape.sites);
      return sites.length === 0 && shape.sites.length > 0 ? [] : { ...shape, sites };
    }),
    ...(pkg.written && { written: { ...pkg.written, types: kept(pkg.written.types) } }),
    initializers: kept(pkg.initializers),
    namedTypes: kept(pkg.namedTypes),
    casts: kept(pkg.casts),
    ...(pkg.routes && { routes: kept(pkg.routes) }),
    ...(pkg.calls && { calls: kept(pkg.calls) }),
    suppressions: kept(pkg.suppressions),
    diagnostics: kept(pkg.diagnostics),
  };
}
