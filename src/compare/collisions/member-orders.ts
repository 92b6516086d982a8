import { groupBy, type Span } from "../../model/order.js";
import type { PackageTable, Site, Table } from "../../model/table/table.js";
import { isComplete, keyOf, resolve } from "../../model/types/types.js";
import type { Typed } from "../types/type-lookup.js";
import { areAlikeByDesign, nameKey, namesOf, type Candidate } from "./noise.js";

export interface Written {
  readonly package: PackageTable;
  readonly place: Span & Pick<Site, "owner" | "call" | "spreads">;
  readonly isLiteral: boolean;
}

export interface Ordering {
  readonly keys: readonly string[];
  /** Undefined for initializers. */
  readonly candidates?: readonly Candidate[];
  readonly written: readonly Written[];
}

/** One type, written in several orders. */
export interface Orders {
  /** The shape, or the declared type. */
  readonly subject: Typed;
  /** The most common first. */
  readonly orderings: readonly [Ordering, ...Ordering[]];
}

function commonestFirst(subject: Typed, orderings: Ordering[]): Orders | [] {
  const [first, ...rest] = orderings.sort((a, b) => b.written.length - a.written.length);
  return first && rest.length > 0 ? { subject, orderings: [first, ...rest] } : [];
}

/** Only the order at the top counts: a nested shape has a collision of its own. */
export function findShapeOrders(candidates: readonly Candidate[]): Orders[] {
  return [...groupBy(candidates, ({ shape }) => shape.structuralId).values()].flatMap((group) => {
    const [first] = group;
    const apart = group.filter(
      (other) => other === first || other.typed.length === 0 || !areAlikeByDesign(first, other),
    );
    const orderings = [...groupBy(apart, (candidate) => JSON.stringify(namesOf(candidate))).values()].map((same) => ({
      keys: namesOf(same[0]),
      candidates: same,
      written: same
        .flatMap(({ sites }) => sites)
        .map(({ package: pkg, site }) => ({ package: pkg, place: site, isLiteral: site.kind === "literal" })),
    }));
    return commonestFirst({ package: first.package, type: first.shape.type }, orderings);
  });
}

/** Initializers of one declared type with the same keys. With other keys they are other hidden classes anyway. */
export function findInitializerOrders(table: Table): Orders[] {
  const all = table.packages.flatMap((pkg) =>
    pkg.initializers
      .filter(
        ({ keys, dynamic, fragment, generated, type }) =>
          keys.length > 1 && !dynamic && !fragment && !generated && isComplete(pkg.types, type),
      )
      .map((place) => ({ package: pkg, place, isLiteral: true })),
  );
  // Every instantiation of a generic type is laid out alike.
  const typeKey = ({ package: pkg, place }: (typeof all)[number]): string => {
    const node = resolve(pkg.types, place.type);
    const isUtility = node.kind === "named" && node.declaration.module === "" && node.arguments.length > 0;
    return node.kind === "named" && !isUtility ? JSON.stringify(node.declaration) : keyOf(place.type);
  };
  return [...groupBy(all, (item) => typeKey(item) + nameKey(item.place.keys)).values()].flatMap((group) => {
    const orderings = [...groupBy(group, ({ place }) => JSON.stringify(place.keys)).values()].map((written) => ({
      keys: written[0].place.keys,
      written,
    }));
    return commonestFirst({ package: group[0].package, type: group[0].place.type }, orderings);
  });
}
