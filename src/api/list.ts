import { shapeOrder, type SortKey } from "../compare/query/sort-shapes.js";
import type { InspectOptions } from "../inspect/options.js";
import { InspectError } from "../model/error.js";
import type { PackageTable, Shape, Site, Table } from "../model/table/table.js";
import { someOf } from "../model/text.js";
import { membersOf } from "../model/types/types.js";
import type { ListResult } from "../results/list.js";
import { resultOf, viewPackage, viewShape } from "../results/views.js";
import { nameMatcher } from "../workspace/files/globs.js";
import { inspect, type Targets } from "./inspect.js";

export interface ShapeFilter {
  /** Names, folders or globs of either. */
  readonly package?: readonly string[];
  /** A shape must have all of these. */
  readonly member?: readonly string[];
  /** A shape must have a site of this kind. */
  readonly kind?: Site["kind"] | "erased";
  readonly minMembers?: number;
  readonly maxMembers?: number;
  readonly minSites?: number;
  readonly exported?: boolean;
  readonly incomplete?: boolean;
}

export interface ListOptions extends InspectOptions, ShapeFilter {
  /** Within each package. Defaults to `position`, the order that templates are numbered in. */
  readonly sort?: SortKey;
}

export async function list(targets: Targets = [], options: ListOptions = {}): Promise<ListResult> {
  return viewList(await selectShapes(targets, options));
}

/** The tables with only the packages and shapes that pass the filters, sorted. */
export async function selectShapes(targets: Targets, options: ListOptions): Promise<Table> {
  const table = await inspect(targets, { ...options, facets: { written: false, contracts: false } });
  const packages = selectPackages(table, options.package).map((pkg) => {
    const shapes = pkg.shapes.filter((shape) => passes(pkg, shape, options)).map((shape) => ({ package: pkg, shape }));
    return { ...pkg, shapes: shapes.sort(shapeOrder(options.sort ?? "position")).map(({ shape }) => shape) };
  });
  return { ...table, packages };
}

export function viewList(table: Table): ListResult {
  const packages = table.packages.map((pkg) => ({
    ...viewPackage(pkg),
    ...(pkg.assembly && { assembly: pkg.assembly }),
    templates: pkg.templates.map(({ name, members }) => ({ name, members })),
    shapes: pkg.shapes.map((shape) => viewShape({ package: pkg, shape })),
  }));
  return { ...resultOf(table), packages };
}

/** The packages that any of the patterns names. A pattern that names none is an error. */
export function selectPackages({ packages }: Table, patterns: readonly string[] = []): readonly PackageTable[] {
  const chosen = patterns.flatMap((pattern) => {
    const matches = nameMatcher([pattern]);
    const found = packages.filter(({ name, path }) => matches(name) || matches(path));
    if (found.length > 0) return found;
    throw new InspectError(
      `${pattern}: no such package. There are: ${someOf(
        packages.map(({ name }) => name),
        50,
      )}.`,
    );
  });
  return patterns.length === 0 ? packages : packages.filter((pkg) => chosen.includes(pkg));
}

function passes(pkg: PackageTable, shape: Shape, filter: ShapeFilter): boolean {
  const names = membersOf(pkg.types, shape.type).map(({ name }) => name);
  const { kind, member = [], minMembers = 0, maxMembers = Infinity, minSites = 0 } = filter;
  return (
    names.length >= minMembers &&
    names.length <= maxMembers &&
    shape.sites.length >= minSites &&
    member.every((name) => names.includes(name)) &&
    (kind === undefined || shape.sites.some((site) => (kind === "erased" ? site.erased : site.kind === kind))) &&
    (filter.exported === undefined || filter.exported === shape.exported) &&
    (filter.incomplete === undefined || filter.incomplete !== shape.complete)
  );
}
