/** The noise rules: which sites count as separate pieces of work, and which are alike by design. */
import { comparePositions, groupBy } from "../../model/order.js";
import { locate, type PackagedShape, type PackageTable, type Site } from "../../model/table/table.js";
import { membersOf, parametersOf, type Member } from "../../model/types/types.js";

export interface PackagedSite extends PackagedShape {
  readonly site: Site;
}

/** A shape that can collide, with those of its sites that someone could act on. */
export interface Candidate extends PackagedShape {
  readonly members: readonly Member[];
  readonly sites: readonly PackagedSite[];
  /** Its inline types. */
  readonly typed: readonly PackagedSite[];
}

export function candidatesOf(shapes: readonly PackagedShape[]): Candidate[] {
  return shapes.flatMap(({ package: pkg, shape }) => {
    if (!shape.complete) return [];
    // A pattern describes no value, and generated code is not edited.
    const sites = shape.sites
      .filter((site) => site.role !== "pattern" && !site.generated)
      .map((site) => ({ package: pkg, shape, site }));
    const members = sites.length > 0 ? membersOf(pkg.types, shape.type) : [];
    return members.length === 0
      ? []
      : { package: pkg, shape, members, sites, typed: sites.filter(({ site }) => site.kind === "type") };
  });
}

/** The overloads of one function repeat its types because they must. This keeps the signature that has most of the sites. */
export function separateCopies(sites: readonly PackagedSite[]): PackagedSite[] {
  if (sites.length < 2) return [...sites];
  const functions = groupBy(
    sites.toSorted((a, b) => comparePositions(a.site, b.site)),
    (item) => (item.site.overloads === undefined ? item : `${item.package.path} ${item.site.overloads}`),
  );
  const kept = [...functions.values()].flatMap((group) =>
    [...groupBy(group, ({ site }) => `${site.file} ${site.signature ?? ""}`).values()].reduce((most, next) =>
      next.length > most.length ? next : most,
    ),
  );
  // Of the arms of one union, and the elements of one array, the first. What is nested in an arm still counts.
  const arms = groupBy(kept, (item) =>
    item.site.parent === undefined && item.site.unions ? `${item.site.file} ${item.site.unions[0] ?? ""}` : item,
  );
  return [...arms.values()].map(([first]) => first).sort((a, b) => comparePositions(a.site, b.site));
}

/** What ties a site to others by design: its function, its unions, and the site that it is nested in. */
function tiesOf({ package: pkg, site }: PackagedSite): string[] {
  const places = [
    ...(site.unions ?? []),
    `${site.line}:${site.column}`,
    ...(site.parent === undefined ? [] : [site.parent]),
  ];
  return [
    ...places.map((place) => `${site.file} ${place}`),
    ...(site.overloads === undefined ? [] : [`${pkg.path} ${site.overloads}`]),
  ];
}

const ties = new WeakMap<Candidate, ReadonlySet<string>>();

/** Somewhere the two stand side by side, as overloads of one function or arms of one union: their difference is meant. */
export function areAlikeByDesign(a: Candidate, b: Candidate): boolean {
  if (a.package !== b.package) return false;
  const [small, large] = [a, b]
    .map(
      (candidate) =>
        ties.get(candidate) ??
        ties.set(candidate, new Set(candidate.sites.flatMap(tiesOf))).get(candidate) ??
        new Set<string>(),
    )
    .sort((x, y) => x.size - y.size);
  return [...(small ?? [])].some((tie) => large?.has(tie));
}

/** With a type argument for each member, a name is no shorter than the shape. Index signatures alone are a `Record`. */
export function isWorthNaming({ shape, members }: Candidate): boolean {
  return parametersOf(shape.type).length < members.length && members.some(({ kind }) => kind !== "index");
}

/** Values can pass between two packages of which one depends on the other. */
export function areConnected(items: readonly PackagedShape[]): boolean {
  const packages = [...new Set(items.map((item) => item.package))];
  const names = new Set(packages.map(({ name }) => name));
  return packages.some((pkg) => pkg.dependencies.some((name) => name !== pkg.name && names.has(name)));
}

/** Gives the structural id of the shape whose site a site is nested in, if that is one of these. */
export function parentFinder(outer: readonly PackagedShape[]): (item: PackagedSite) => string | undefined {
  const index = new Map(outer.flatMap(({ shape }) => shape.sites.map((site) => [locate(site), shape.structuralId])));
  return ({ site }) => (site.parent === undefined ? undefined : index.get(`${site.file}:${site.parent}`));
}

export function packagesOf(items: readonly { readonly package: PackageTable }[]): number {
  return new Set(items.map((item) => item.package)).size;
}

/** Equal for shapes with the same member names in any order. */
export function nameKey(names: readonly string[]): string {
  return JSON.stringify(names.toSorted());
}

export function namesOf({ members }: Pick<Candidate, "members">): string[] {
  return members.map(({ name }) => name);
}
