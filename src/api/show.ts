import { surveyOf } from "../compare/collisions/survey.js";
import type { Copy } from "../compare/declared/copy.js";
import { comparable } from "../compare/query/comparable-shapes.js";
import { importabilityOf } from "../compare/query/equal-named-types.js";
import type { PackagedInitializer } from "../compare/query/find-shape.js";
import { relationsOf } from "../compare/query/find-written.js";
import { parsePlace } from "../compare/query/place.js";
import { viewChange } from "../compare/types/change.js";
import { groupBy, type Position } from "../model/order.js";
import { LEAST_MATCHED_MEMBERS } from "../model/table/name-index.js";
import { allShapes, type PackagedShape, type PackageTable, type Table } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import { declarationKey, keyOf, resolve } from "../model/types/types.js";
import { sideOf } from "../results/declared-summaries.js";
import type { RelatedShape, ShownInitializer, ShownShape, ShownType, ShowResult } from "../results/show.js";
import { resultOf, viewNamedType, viewPackage, viewShape } from "../results/views.js";
import { absolute } from "../workspace/disk/paths.js";
import type { ShowOptions } from "./find.js";
import type { Targets } from "./inspect.js";
import { lookUp, type Attempt, type LookedUp } from "./look-up.js";
import { isId, isTypeName, lineAt, mayStartShape } from "./look-up/certainty.js";

/** `what` is an id or its prefix, a name, an export path, or `file:line[:column]`. */
export async function show(what: string, targets: Targets = [], options: ShowOptions = {}): Promise<ShowResult> {
  const { inspection, found } = await lookUp(what, targets, options, attemptsFor(what, options));
  const base = { ...resultOf(inspection), shapes: [], templates: [] };
  if (found.kind === "written") return { ...base, types: found.copies.map((copy) => showWritten(inspection, copy)) };
  if (found.kind === "initializer") return { ...base, initializer: showInitializer(inspection, found) };
  const templates = found.templates.map(({ package: pkg, template: { name, members, metadata } }) => ({
    package: viewPackage(pkg),
    name,
    members,
    evidence: metadata?.evidence ?? [],
  }));
  return { ...base, shapes: found.shapes.map(shapeShower(inspection)), templates };
}

/**
 * A shape is numbered among all those of its package, so only a written type can be shown without typing any package's
 * literals. Nothing says beforehand that an id is one, or that a declaration can do without them.
 */
function attemptsFor(what: string, { cwd = "." }: ShowOptions): Attempt[] {
  const suffices: Attempt["suffices"] = (lookedUp) =>
    lookedUp.found.kind === "written" && lookedUp.found.copies.every((copy) => hasItsLiterals(lookedUp, copy));
  const place = parsePlace(what);
  if (!place && !isId(what))
    return isTypeName(what) ? [{ depth: "exportPaths", onlyIfCached: true, suffices, mayDeepen: true }] : [];
  const line = (place && lineAt(absolute(cwd), place)) ?? "";
  const isUnionOrEnum = /\benum\s|\s\|\s/.test(line) && !mayStartShape(line, line.includes("enum"));
  return [{ depth: "writtenTypes", onlyIfCached: !isUnionOrEnum, suffices, mayDeepen: true }];
}

/** An object type may have drifted from a literal with its member names. Those are typed if two packages use the names. */
function hasItsLiterals({ inspection, facets }: LookedUp, { family, parts, package: pkg }: Copy): boolean {
  if (family !== "members" || parts.length < LEAST_MATCHED_MEMBERS) return true;
  const sharesNames = (other: Copy): boolean =>
    other.package !== pkg && other.family === family && other.parts.join() === parts.join();
  return facets.matchingLiterals === true && surveyOf(inspection).variants.flat().some(sharesNames);
}

function showWritten(table: Table, copy: Copy): ShownType {
  const { equal, drifts } = relationsOf(table, copy);
  return {
    ...sideOf([copy]),
    package: viewPackage(copy.package),
    equals: equal.filter((other) => other !== copy).map((other) => sideOf([other])),
    drifted: drifts.map(({ left, right, changes, tie }) => ({
      left: sideOf(left),
      right: sideOf(right),
      tie,
      changes: changes.map(viewChange),
    })),
  };
}

function shapeShower(table: Table): (item: PackagedShape) => ShownShape {
  const twinsOf = surveyOf(table).twinsOf;
  const byStructure = groupBy(allShapes(table), (item) => comparable(item.package, item.shape).structuralId);
  const brief = ({ package: pkg, shape }: PackagedShape): RelatedShape => ({
    id: shape.id,
    package: pkg.name,
    template: shape.template,
    text: printType(pkg.types, shape.type, 200),
    sites: shape.sites.length,
  });
  return (item) => {
    const { package: pkg, shape } = item;
    const [site] = shape.sites;
    const siblings = pkg.shapes.filter((other) => other !== shape && other.template === shape.template);
    // The id of an incomplete shape can recur in another package, and says nothing of its type.
    const { complete, structuralId } = comparable(pkg, shape);
    const equals = complete ? (byStructure.get(structuralId) ?? []).filter((other) => other.shape !== shape) : [];
    const evidence = pkg.templates.find(({ name }) => name === shape.template)?.metadata?.evidence;
    return {
      package: viewPackage(pkg),
      ...viewShape(item),
      instantiations: siblings.map((other) => brief({ package: pkg, shape: other })),
      equals: equals.map(brief),
      twins: site
        ? twinsOf({ package: pkg, shape: comparable(pkg, shape) }).map((twin) => ({
            ...viewNamedType(twin.named),
            ...importabilityOf(twin, pkg, site),
          }))
        : [],
      ...(evidence && { evidence }),
      ...(pkg.assembly && { internalsVisibleTo: pkg.assembly.internalsVisibleTo }),
    };
  };
}

function showInitializer(table: Table, { package: pkg, initializer }: PackagedInitializer): ShownInitializer {
  const { file, line, column, keys, type } = initializer;
  const declaredAt = declarationOf(table, pkg, type);
  return {
    package: viewPackage(pkg),
    file,
    line,
    column,
    declaredType: printType(pkg.types, type),
    ...(declaredAt && { declaredAt: { file: declaredAt.file, line: declaredAt.line, column: declaredAt.column } }),
    keys,
  };
}

function declarationOf(table: Table, pkg: PackageTable, type: string): Position | undefined {
  const node = resolve(pkg.types, type);
  if (node.kind === "named") {
    const key = declarationKey(node.declaration);
    return [pkg, ...table.packages]
      .flatMap(({ namedTypes }) => namedTypes)
      .find((named) => declarationKey(named.declaration) === key);
  }
  // An inline type that is written more than once cannot be told from its copies.
  const [only, second] = allShapes(table)
    .filter(({ shape }) => shape.id === keyOf(type))
    .flatMap(({ shape }) => shape.sites)
    .filter(({ kind }) => kind === "type");
  return second ? undefined : only;
}
