import { groupBy } from "../../model/order.js";
import type { NamedType, PackagedShape, PackageTable, Site, Table } from "../../model/table/table.js";
import { declarationKey, isComplete, keyOf, membersOf, structuralRef } from "../../model/types/types.js";

export interface Twin {
  readonly package: PackageTable;
  readonly named: NamedType;
}

/** Finds the named types that have a shape's members, in any order. */
export function twinFinder(table: Table): (shape: PackagedShape) => readonly Twin[] {
  const records = table.packages.flatMap((pkg) =>
    pkg.namedTypes.flatMap((named) => {
      const { body, record } = named;
      const usable =
        record && body !== undefined && isComplete(pkg.types, body) && membersOf(pkg.types, body).length > 0;
      return usable ? { key: keyOf(structuralRef(pkg.types, body)), twin: { package: pkg, named } } : [];
    }),
  );
  const index = groupBy(records, ({ key }) => key);
  return ({ shape }) => (shape.complete ? (index.get(shape.structuralId) ?? []).map(({ twin }) => twin) : []);
}

export type Importability =
  /** `from` is the specifier to import from another package. */
  { readonly importable: true; readonly from?: string } | { readonly importable: false; readonly reason: string };

/** Whether a site can name a type with no more than an import. */
export function importabilityOf({ package: owner, named }: Twin, pkg: PackageTable, site: Site): Importability {
  const no = (reason: string): Importability => ({ importable: false, reason });
  if (named.scope === "local") return no("it is local to a function");
  if (owner === pkg)
    return named.scope !== "file" || named.file === site.file
      ? { importable: true }
      : no("its file does not export it");
  const key = declarationKey(named.declaration);
  const entry = owner.exportedTypes.find(({ declaration }) => declarationKey(declaration) === key)?.entry;
  if (entry === undefined) return no(`${owner.name} does not export it`);
  if (!pkg.dependencies.includes(owner.name)) return no(`${pkg.name} does not depend on ${owner.name}`);
  return { importable: true, from: owner.name + entry.slice(1) };
}
