import { isUnjudged } from "../../compare/query/comparable-shapes.js";
import {
  demandsOf,
  fingerprintsOfType,
  isDemanded,
  LEAST_MATCHED_MEMBERS,
  type NameIndex,
} from "../../model/table/name-index.js";
import { allShapes, type Facets, type PackagedShape, type PackageTable, type Table } from "../../model/table/table.js";
import { membersOf } from "../../model/types/types.js";

/** How many shapes the rules would have compared, had their types been known. A snapshot holds more literals than they ask for. */
export function countIncomplete(table: Table, facets: Facets): number {
  const { literals, matchingLiterals, loneMembers } = facets;
  const unjudged = allShapes(table)
    .filter(isUnjudged)
    .filter(
      ({ package: pkg, shape }) => literals || loneMembers === true || membersOf(pkg.types, shape.type).length > 1,
    );
  const isInline = ({ shape }: PackagedShape): boolean => shape.sites[0]?.kind === "type";
  if (literals || unjudged.every(isInline)) return unjudged.length;
  if (!matchingLiterals) return unjudged.filter(isInline).length;

  const demandOf = demandsOf(new Map(table.packages.map((pkg) => [pkg, namesOf(pkg)])), facets);
  const demands = new Map(table.packages.map((pkg) => [pkg, demandOf(pkg)]));
  const isMatching = ({ package: pkg, shape }: PackagedShape): boolean => {
    const demand = demands.get(pkg);
    return fingerprintsOfType(pkg.types, shape.type, LEAST_MATCHED_MEMBERS).some(
      (names) => demand && isDemanded(demand, names),
    );
  };
  return unjudged.filter((item) => isInline(item) || isMatching(item)).length;
}

function namesOf({ shapes, written, types }: PackageTable): NameIndex {
  const inline = shapes.filter(({ sites }) => sites.some(({ kind }) => kind === "type"));
  return {
    written: [...inline, ...(written?.types ?? [])].flatMap(({ type }) =>
      fingerprintsOfType(types, type, LEAST_MATCHED_MEMBERS),
    ),
    literals: shapes.flatMap(({ type }) => fingerprintsOfType(types, type, LEAST_MATCHED_MEMBERS)),
  };
}
