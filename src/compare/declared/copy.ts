/** One form for all that can be a copy of a declaration: declarations, schemas, inline unions, and shapes. */
import { hash } from "../../model/hash.js";
import { comparePositions, groupBy, type Position, type Span } from "../../model/order.js";
import type { PackageTable, Site, Table } from "../../model/table/table.js";
import type { WrittenType } from "../../model/table/written-types.js";
import { printBriefly } from "../../model/types/print.js";
import {
  armsOf,
  declarationKey,
  keyOf,
  membersOf,
  resolve,
  type TypeRef,
  type Types,
} from "../../model/types/types.js";
import type { PackagedSite } from "../collisions/noise.js";
import type { Placed } from "../evidence/sides.js";
import { nodeOf, type Typed } from "../types/type-lookup.js";

export interface Copy extends Typed {
  readonly at: Span & Pick<Site, "owner">;
  readonly form: WrittenType["form"] | "inline" | "literal";
  /** Absent for the site of a shape. */
  readonly written?: WrittenType;
  /** What `show` and `extract` find it by. */
  readonly id: string;
  /** The name it is declared under. */
  readonly name?: string;
  /** Its name, or else that of what has it as its type. */
  readonly label?: string;
  /** Of an inline type. */
  readonly role?: Site["role"];
  /** What it lists: members, literal values, or the arms of a union of other types. */
  readonly family: "members" | "values" | "arms";
  /** The names of the members, the values, or the arms' tags. Sorted. */
  readonly parts: readonly string[];
}

export type Copies = readonly [Copy, ...Copy[]];

/** The body of a named type, for an arm of a union that is only a name. Any other type stands for itself. */
type Open = (typed: Typed) => Typed;

function copyOf(pkg: PackageTable, written: WrittenType, open: Open): Copy {
  const { type, form, declaration, holder } = written;
  const name = declaration?.name.split(".").at(-1)?.replace(/~\d+$/, "");
  const { family, parts } = form === "enum" ? valuesOfEnum(pkg.types, type) : partsOf(pkg, type, open);
  const id = hash(`${declaration ? declarationKey(declaration) : form} ${keyOf(type)}`);
  return {
    package: pkg,
    type,
    at: written,
    form,
    written,
    id,
    name,
    label: name ?? holder,
    family,
    parts: parts.toSorted(),
  };
}

export function copyOfSite({ package: pkg, shape, site }: PackagedSite): Copy {
  const parts = membersOf(pkg.types, shape.type)
    .map(({ name }) => name)
    .sort();
  const form = site.kind === "type" ? "inline" : "literal";
  return {
    package: pkg,
    type: shape.type,
    at: site,
    form,
    id: shape.id,
    label: site.holder,
    role: site.role,
    family: "members",
    parts,
  };
}

export function writtenCopiesOf({ packages }: Table): Copy[] {
  const all = packages.flatMap((pkg) => (pkg.written?.types ?? []).map((written) => ({ package: pkg, written })));
  const bodies = new Map(
    all.flatMap(({ package: pkg, written: { declaration, type, form } }) =>
      declaration && form !== "schema" ? [[declarationKey(declaration), { package: pkg, type }] as const] : [],
    ),
  );
  const open: Open = (typed) => {
    const node = nodeOf(typed);
    return (node.kind === "named" ? bodies.get(declarationKey(node.declaration)) : undefined) ?? typed;
  };
  return all.map(({ package: pkg, written }) => copyOf(pkg, written, open));
}

type Parts = Pick<Copy, "family" | "parts">;

/** The numbers of a numeric enum mean nothing without their names. */
function valuesOfEnum(types: Types, ref: TypeRef): Parts {
  const parts = membersOf(types, ref).map(({ name, type }) => {
    const text = literalOf(types, type);
    return text?.startsWith('"') ? text : name;
  });
  return { family: "values", parts };
}

function partsOf(pkg: PackageTable, ref: TypeRef, open: Open): Parts {
  const { types } = pkg;
  const node = resolve(types, ref);
  if (node.kind === "object") return { family: "members", parts: node.members.map(({ name }) => name) };
  const arms = armsOf(types, ref).filter((arm) => arm !== "null" && arm !== "undefined");
  const values = arms.flatMap((arm) => literalOf(types, arm) ?? []);
  if (values.length === arms.length) return { family: "values", parts: values };
  // The discriminant is the member that most arms give a literal of their own.
  const tags = arms.flatMap((arm) => {
    const body = open({ package: pkg, type: arm });
    return membersOf(body.package.types, body.type).flatMap(({ name, type }) => {
      const value = literalOf(body.package.types, type);
      return value === undefined ? [] : { arm, name, value };
    });
  });
  const distinct = (group: typeof tags): number => new Set(group.map(({ value }) => value)).size;
  const [best = []] = [...groupBy(tags, ({ name }) => name).values()].sort((a, b) => distinct(b) - distinct(a));
  const tagOf = new Map(best.map(({ arm, value }) => [arm, value]));
  return {
    family: "arms",
    parts: arms.map((arm) => tagOf.get(arm) ?? literalOf(types, arm) ?? printBriefly(types, arm, 60)),
  };
}

function literalOf(types: Types, ref: TypeRef): string | undefined {
  const node = resolve(types, ref);
  return node.kind === "literal" ? node.text : undefined;
}

/** `interface User`, or for one without a name what it is. */
export function describeCopy({ form, name, label, package: pkg, type }: Copy): string {
  if (name !== undefined) return `${form === "alias" ? "type" : form} ${name}`;
  const what = { schema: "the schema", union: "the union", inline: "the inline type", literal: "the literal" }[
    form as "schema"
  ];
  return label === undefined
    ? `${what} ${printBriefly(pkg.types, type, 60)}`
    : `${what} of ${label.replace(/\[\]$/, "")}`;
}

/** Tells whether a place lies inside one of these, and is not that one itself. */
export function insideFinder(outer: readonly Span[]): (place: Position) => boolean {
  const byFile = groupBy(outer, ({ file }) => file);
  return (place) =>
    (byFile.get(place.file) ?? []).some(
      (span) =>
        comparePositions(span, place) < 0 &&
        comparePositions(place, { file: span.file, line: span.endLine, column: span.endColumn }) < 0,
    );
}

export function placeOfCopy({ package: pkg, at }: Copy): Placed {
  return { package: pkg, file: at.file };
}
