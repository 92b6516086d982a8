/** Collisions as the page is given them: tied to shapes and sites, with their member diffs. */
import { surveyOf } from "../compare/collisions/survey.js";
import { definitionOf } from "../compare/declared/equal-copies.js";
import { comparable } from "../compare/query/comparable-shapes.js";
import { describeChange } from "../compare/types/change.js";
import { hash } from "../model/hash.js";
import { groupBy, type Position } from "../model/order.js";
import { extractCommand } from "../model/printed-commands.js";
import { allShapes, locate, type PackageTable, type Table } from "../model/table/table.js";
import { shortId, visible } from "../model/text.js";
import { printMember, printName, printType } from "../model/types/print.js";
import { membersOf, type TypeRef } from "../model/types/types.js";
import type { CollidingShape, CollisionView } from "../results/collisions.js";
import type { CollisionData, DiffCell, ShapeData, SideData } from "./data.js";
import { rowsByName, rowsByPosition, type DiffMember } from "./member-diff.js";
import type { SiteList } from "./sites.js";

interface Side extends SideData {
  readonly members: readonly DiffMember[];
}

/** `scope` is what `extract` must be given to read the same files. Without it there is nothing to fix. */
export function collisionData(
  table: Table,
  views: readonly CollisionView[],
  shapes: readonly ShapeData[],
  sites: SiteList,
  scope?: readonly string[],
): CollisionData[] {
  const sideOfShape = shapeSides(table, shapes);
  const sideOfInitializers = initializerSides(table, sites);
  const sideOfTwin = twinSides(table, sites);
  const sideOfWritten = writtenSides(table, sites);
  const taken = new Map<string, number>();
  return views.map((view) => {
    const { kind, minor, summary, changes, extract } = view;
    const sides = [
      ...view.shapes.map((side) =>
        side.form ? sideOfWritten(side) : side.id === undefined ? sideOfInitializers(side) : sideOfShape(side, side.id),
      ),
      ...view.twins.slice(0, 1).flatMap(sideOfTwin),
    ];
    const key = hash(JSON.stringify([kind, view.shapes.map(({ id, text }) => id ?? text).sort()]));
    const earlier = taken.get(key) ?? 0;
    taken.set(key, earlier + 1);
    return {
      key: earlier === 0 ? key : `${key}-${earlier}`,
      kind,
      minor,
      summary: visible(summary),
      tie: view.tie && visible(view.tie.text),
      sides: sides.map(({ shape, title, text, note, sites }) => ({ shape, title, text, note, sites })),
      rows: rowsOf(view, sides),
      changes: changes.map((change) => visible(describeChange(change))),
      fix: extract && scope && extractCommand(extract, scope),
    };
  });
}

function rowsOf({ kind, changes }: CollisionView, sides: readonly Side[]): DiffCell[][] {
  const [left, right] = sides;
  if (kind === "order" || !left || !right) return rowsByPosition(sides.map(({ members }) => members));
  const rows = rowsByName(left.members, right.members, changes);
  // A twin is equal, even where it numbers its type parameters otherwise.
  return kind === "twin" ? rows.map((row) => row.map((cell) => cell && [cell[0]])) : rows;
}

function diffMembers({ types }: PackageTable, type: TypeRef): DiffMember[] {
  return membersOf(types, type).map((member) => ({ name: printName(member), text: printMember(types, member) }));
}

function shapeSides(table: Table, shapes: readonly ShapeData[]): (side: CollidingShape, id: string) => Side {
  const all = allShapes(table).map(({ package: pkg, shape }, index) => ({
    package: pkg,
    shape: comparable(pkg, shape),
    index,
  }));
  const byId = groupBy(all, ({ shape }) => shape.id);
  // One method of an assembly may create several shapes, so a position alone names no site.
  const byPlace = groupBy(
    all.flatMap((item) => item.shape.sites.map((site, i) => ({ item, site, index: shapes[item.index]?.sites[i] }))),
    ({ item, site }) => `${item.shape.structuralId} ${locate(site)}`,
  );
  return ({ text, sites }, id) => {
    const [some] = byId.get(id) ?? [];
    if (!some) throw new Error(`Shape ${id} is not in the table`);
    const found = sites.flatMap((site) => {
      const here = byPlace.get(`${some.shape.structuralId} ${locate(site)}`);
      return here?.find(({ item }) => item.shape.id === id) ?? here?.[0] ?? [];
    });
    const { package: pkg, shape, index } = found.find(({ item }) => item.shape.id === id)?.item ?? some;
    return {
      shape: index,
      title: shortId(id),
      text: text.length > 200 ? printType(pkg.types, shape.type, 200) : text,
      sites: [...new Set(found.flatMap((site) => site.index ?? []))],
      members: diffMembers(pkg, shape.type),
    };
  };
}

function byPosition<T extends Position>(
  { packages }: Table,
  itemsOf: (pkg: PackageTable) => readonly T[],
): ReadonlyMap<string, readonly [PackageTable, T]> {
  return new Map(packages.flatMap((pkg) => itemsOf(pkg).map((item) => [locate(item), [pkg, item]] as const)));
}

function initializerSides(table: Table, list: SiteList): (side: CollidingShape) => Side {
  const initializers = byPosition(table, (pkg) => pkg.initializers);
  return ({ text, sites }) => {
    const found = sites.map((site) => initializers.get(locate(site))).filter((item) => item !== undefined);
    const names = (found[0]?.[1].keys ?? []).map((name) => printName({ name }));
    return {
      title: "Initializers",
      text,
      sites: found.map(([pkg, initializer], i) => list.add(pkg, { ...initializer, kind: "initializer" }, i)),
      members: names.map((name) => ({ name, text: name })),
    };
  };
}

/** A declaration, schema or union with its copies, or any other side that is no shape. */
function writtenSides(table: Table, list: SiteList): (side: CollidingShape) => Side {
  const copies = new Map(
    surveyOf(table)
      .variants.flat()
      .map((copy) => [locate(copy.at), copy]),
  );
  const packages = new Map(table.packages.map((pkg) => [pkg.name, pkg]));
  return ({ form = "", name, text, sites }) => {
    const found = sites.map((site) => ({ site, copy: copies.get(locate(site)) }));
    const first = form === "folder" ? undefined : found[0]?.copy;
    const rows =
      first?.family === "members"
        ? diffMembers(first.package, first.type)
        : (first?.parts ?? [text]).map((part) => ({ name: part, text: visible(part) }));
    return {
      title: visible(name ?? form),
      text: visible(name ?? text),
      sites: found.flatMap(({ site, copy }, i) => {
        const pkg = copy?.package ?? packages.get(site.package);
        const span = copy?.at ?? { ...site, endLine: site.line, endColumn: site.column };
        return pkg ? list.add(pkg, { ...span, kind: copy?.name === undefined ? "type" : "named" }, i) : [];
      }),
      members: rows,
    };
  };
}

function twinSides(table: Table, list: SiteList): (twin: CollisionView["twins"][number]) => Side | [] {
  const declared = groupBy(
    surveyOf(table)
      .variants.flat()
      .flatMap((copy) => definitionOf(copy) ?? []),
    (twin) => twin.package,
  );
  const namedTypes = byPosition(table, (pkg) => [
    ...pkg.namedTypes,
    ...(declared.get(pkg) ?? []).map(({ named }) => named),
  ]);
  return (twin) => {
    const [pkg, named] = namedTypes.get(locate(twin)) ?? [];
    if (!pkg || named?.body === undefined) return [];
    const { file, line, column, name, kind } = twin;
    const endColumn = column + name.length - name.lastIndexOf(".") - 1;
    const title = visible(`${kind} ${name}`);
    const note = twin.importable
      ? `Importable${twin.from === undefined ? "" : ` from ${twin.from}`}`
      : `Not importable: ${twin.reason}`;
    return {
      title,
      text: title,
      note: visible(note),
      sites: [list.add(pkg, { kind: "named", file, line, column, endLine: line, endColumn, owner: "" }, 0)],
      members: diffMembers(pkg, named.body),
    };
  };
}
