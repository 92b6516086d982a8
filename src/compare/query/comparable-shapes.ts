import { groupBy } from "../../model/order.js";
import type { PackagedShape, PackageTable, Shape, Table } from "../../model/table/table.js";
import { keyOf, structuralRef } from "../../model/types/types.js";

/**
 * Every shape, with those that are incomplete only for a missing import made whole. In the table each site of such a
 * shape is a shape of its own; here those that name the same imports are one, under the id of the first.
 */
export function comparableShapes(table: Table): PackagedShape[] {
  return table.packages.flatMap((pkg) =>
    [...groupBy(pkg.shapes, (shape) => shape.asWritten ?? shape).values()].map((group) => ({
      package: pkg,
      shape:
        group.length === 1
          ? comparable(pkg, group[0])
          : {
              ...comparable(pkg, group[0]),
              sites: group.flatMap(({ sites }) => sites),
              exported: group.some(({ exported }) => exported),
            },
    })),
  );
}

export function comparable({ types }: PackageTable, shape: Shape): Shape {
  const { asWritten: type } = shape;
  return type === undefined
    ? shape
    : { ...shape, type, structuralId: keyOf(structuralRef(types, type)), complete: true };
}

/** Whether it can be compared neither as it resolves nor as it is written. */
export function isUnjudged({ shape }: PackagedShape): boolean {
  return !shape.complete && shape.asWritten === undefined;
}
