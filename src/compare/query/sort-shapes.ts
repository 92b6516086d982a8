import { compareText } from "../../model/order.js";
import type { PackagedShape } from "../../model/table/table.js";
import { membersOf } from "../../model/types/types.js";

export type SortKey = "rank" | "sites" | "size" | "position" | "id";

export function sizeOf({ package: pkg, shape }: PackagedShape): number {
  return membersOf(pkg.types, shape.type).length;
}

/** How much a shape matters: much of it, written often, by hand, and visible to consumers. */
export function rankOf(item: PackagedShape): number {
  const { sites, exported, complete } = item.shape;
  // The overloads of a function cannot help repeating its options.
  const typed = new Set(sites.filter(({ kind }) => kind === "type").map((site) => site.overloads ?? site)).size;
  const inferred = sites.filter(({ kind }) => kind !== "type").length;
  const size = Math.min(sizeOf(item), 8) - 0.9;
  return Math.max(size, 0) * (3 * typed ** 1.5 + Math.sqrt(inferred)) * (exported ? 1.5 : 1) * (complete ? 1 : 0.1);
}

/** For a stable sort of shapes that are in order of position. */
export function shapeOrder(key: SortKey): (a: PackagedShape, b: PackagedShape) => number {
  const ranks = new Map<PackagedShape, number>();
  const rank = (item: PackagedShape): number => ranks.get(item) ?? ranks.set(item, rankOf(item)).get(item) ?? 0;
  switch (key) {
    case "rank":
      return (a, b) => rank(b) - rank(a);
    case "sites":
      return (a, b) => b.shape.sites.length - a.shape.sites.length;
    case "size":
      return (a, b) => sizeOf(b) - sizeOf(a);
    case "id":
      return (a, b) => compareText(a.shape.id, b.shape.id);
    case "position":
      return () => 0;
  }
}
