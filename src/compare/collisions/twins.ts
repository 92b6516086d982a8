import { comparePositions, groupBy } from "../../model/order.js";
import { areOnOppositeSides } from "../evidence/sides.js";
import { importabilityOf, type Twin, type TwinFinder } from "../query/equal-named-types.js";
import { isWorthNaming, parentFinder, separateCopies, type Candidate, type PackagedSite } from "./noise.js";

export interface TwinCollision {
  readonly candidates: readonly [Candidate, ...Candidate[]];
  readonly copies: readonly PackagedSite[];
  /** Those that a site can import first. */
  readonly twins: readonly [Twin, ...Twin[]];
}

/** The shapes that equal a named type. `sitesOf` chooses the sites that count. */
export function findTwinCollisions(
  twinsOf: TwinFinder,
  candidates: readonly Candidate[],
  sitesOf = ({ typed, sites }: Candidate) => (typed.length > 0 ? typed : sites),
): TwinCollision[] {
  const withTwin = candidates.filter(
    (candidate) => sitesOf(candidate).length > 0 && isWorthNaming(candidate) && twinsOf(candidate).length > 0,
  );
  const parentOf = parentFinder(withTwin);
  return [...groupBy(withTwin, ({ shape }) => shape.structuralId).values()].flatMap((group) => {
    // Using the outer twin does away with what is nested in it.
    const copies = separateCopies(group.flatMap(sitesOf)).filter(
      (copy) => parentOf(copy) === undefined && !twinsOf(copy).some((twin) => definesTwin(copy, twin)),
    );
    const reach = (twin: Twin): number => copies.slice(0, 50).filter((copy) => canUse(twin, copy)).length;
    const [first, ...rest] = twinsOf(group[0])
      .slice(0, 50)
      .sort((a, b) => reach(b) - reach(a) || comparePositions(a.named, b.named));
    return first && copies.length > 0 ? { candidates: group, copies, twins: [first, ...rest] } : [];
  });
}

/** `class Edge extends Data<{ … }>`: the name is made from the site, so the site cannot use the name. */
function definesTwin({ site }: PackagedSite, { named }: Twin): boolean {
  return site.file === named.file && site.owner === named.declaration.name;
}

/** Whether a copy could use a twin, with an import that a reviewer would accept. */
export function canUse(twin: Twin, { package: pkg, site }: PackagedSite): boolean {
  return (
    importabilityOf(twin, pkg, site).importable &&
    !areOnOppositeSides({ package: pkg, file: site.file }, { package: twin.package, file: twin.named.file })
  );
}

/** A class that a framework validates or stores has that job, and does not stand for any value with its members. */
export function isOffered({ named }: Twin): boolean {
  // Prisma's generator declares a type for every set of columns.
  if (named.declaration.name.startsWith("Prisma.")) return false;
  return named.kind !== "class" || !/(?:Dto|DTO|Entity)$/.test(named.declaration.name);
}
