import { compareText, groupBy } from "../../model/order.js";
import type { PackageTable, Table } from "../../model/table/table.js";

/** One synthesized name in several assemblies. Harmless: the assembly is part of a type's identity. */
export interface NameClash {
  readonly name: string;
  readonly packages: readonly { readonly name: string; readonly path: string; readonly members: readonly string[] }[];
}

export function findNameClashes(
  packages: readonly PackageTable[],
  counts = (holders: readonly PackageTable[]): boolean => new Set(holders).size > 1,
): NameClash[] {
  const all = packages.flatMap((pkg) =>
    pkg.templates.filter(({ members }) => members.length > 0).map((template) => ({ pkg, template })),
  );
  return [...groupBy(all, ({ template }) => template.name)]
    .filter(([, group]) => counts(group.map(({ pkg }) => pkg)))
    .map(([name, group]) => ({
      name,
      packages: group.map(({ pkg, template }) => ({ name: pkg.name, path: pkg.path, members: template.members })),
    }));
}

/** One package in several versions: their types have equal ids, and may still differ inside. */
export interface VersionClash {
  readonly name: string;
  /** `paths` are the packages that are this version, or that import an installed copy of it. */
  readonly versions: readonly { readonly version: string; readonly paths: readonly string[] }[];
}

export function findVersionClashes(table: Table): VersionClash[] {
  const present = table.packages.flatMap((pkg) =>
    [pkg, ...(pkg.installed ?? [])].map(({ name, version }) => ({ name, version, path: pkg.path })),
  );
  return [...groupBy(present, ({ name }) => name)]
    .map(([name, copies]) => ({
      name,
      versions: [...groupBy(copies, ({ version }) => version)].map(([version, users]) => ({
        version,
        paths: users.map(({ path }) => path),
      })),
    }))
    .filter(({ versions }) => versions.length > 1)
    .sort((a, b) => compareText(a.name, b.name));
}
