/** Which packages could share a type without gaining a dependency. */
import { groupBy, ranked } from "../../model/order.js";
import type { PackageTable, Table } from "../../model/table/table.js";

/** A package counts as its own dependency. */
export function dependsOn(user: PackageTable, owner: PackageTable): boolean {
  return user === owner || user.dependencies.includes(owner.name);
}

/** The largest part of the items whose packages all are, or depend on, one package. */
export function largestSharing<T extends { readonly package: PackageTable }>(table: Table, items: readonly T[]): T[] {
  const byPackage = [...groupBy(items, (item) => item.package)];
  if (byPackage.length < 2) return [...items];
  const served = table.packages.map((owner) =>
    byPackage.filter(([user]) => dependsOn(user, owner)).flatMap(([, own]) => own),
  );
  const largest = new Set(served.reduce((most, next) => (next.length > most.length ? next : most)));
  return items.filter((item) => largest.has(item));
}

export function shareAPackage(table: Table, items: readonly { readonly package: PackageTable }[]): boolean {
  return largestSharing(table, items).length === items.length;
}

/** What a package that is meant to hold what others share is called. */
const SHARED =
  /(?:^|[/_-])(?:shared?|commons?|types?|core|contracts?|api|models?|schemas?|protocol|domain|utils?|lib|sdk|db)$/;

/**
 * Where a type could go that these items all need: a package that they all depend on, and that holds one of them or is
 * meant for sharing. That two applications both use one editor or logger gives their types no home.
 */
export function homeFor(table: Table, items: readonly { readonly package: PackageTable }[]): PackageTable | undefined {
  const users = [...new Set(items.map((item) => item.package))];
  const serves = (owner: PackageTable): boolean => users.every((user) => dependsOn(user, owner));
  const [home] = ranked(
    table.packages.filter((pkg) => (users.includes(pkg) || SHARED.test(pkg.name)) && serves(pkg)),
    ({ name }) => [/types?$/.test(name), /shared?$|commons?$/.test(name)],
  );
  return home;
}
