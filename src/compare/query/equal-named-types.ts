import { groupBy } from "../../model/order.js";
import { locate, type PackagedShape, type PackageTable, type Site, type Table } from "../../model/table/table.js";
import { declarationKey, isComplete, keyOf, membersOf, structuralRef } from "../../model/types/types.js";
import type { Definition } from "../types/type-lookup.js";

export type Twin = Definition;
export type TwinFinder = (shape: PackagedShape) => readonly Twin[];

/** Finds the named types that have a shape's members, in any order. `more` adds to the table's own records. */
export function twinFinder(table: Table, more: readonly Twin[] = []): TwinFinder {
  const records = table.packages.flatMap((pkg) =>
    pkg.namedTypes.filter(({ record }) => record).map((named) => ({ package: pkg, named })),
  );
  const keyed = [...records, ...more].flatMap((twin) => {
    const { types } = twin.package;
    const { body, kind } = twin.named;
    const usable =
      kind !== "enum" && body !== undefined && isComplete(types, body) && membersOf(types, body).length > 0;
    return usable ? { key: keyOf(structuralRef(types, body)), twin } : [];
  });
  const index = groupBy(
    [...groupBy(keyed, ({ twin }) => locate(twin.named)).values()].map(([first]) => first),
    ({ key }) => key,
  );
  return ({ shape }) => (shape.complete ? (index.get(shape.structuralId) ?? []).map(({ twin }) => twin) : []);
}

export type Importability =
  /** `from` is the specifier to import from another package. */
  { readonly importable: true; readonly from?: string } | { readonly importable: false; readonly reason: string };

/** Whether a site can name a type with no more than an import. */
export function importabilityOf(
  { package: owner, named }: Twin,
  pkg: PackageTable,
  site: Pick<Site, "file">,
): Importability {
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
