/** An assembly's shapes as their values travel in JSON, under the defaults of ASP.NET Core. */
import { identifyShape } from "../../model/clr/shape-ids.js";
import type { PackageTable } from "../../model/table/table.js";
import { printType } from "../../model/types/print.js";
import { addType, type MutableTypes } from "../../model/types/type-builder.js";
import {
  LIB,
  resolve,
  type Member,
  type Primitive,
  type TypeNode,
  type TypeRef,
  type Types,
} from "../../model/types/types.js";

export interface WireOptions {
  readonly camelCase: boolean;
}

const inNamespace = (namespace: string, names: string): string[] =>
  names.split(" ").map((name) => `${namespace}.${name}`);

const NUMBERS = inNamespace(
  "System",
  "Byte SByte Int16 UInt16 Int32 UInt32 Int64 UInt64 Int128 UInt128 Half Single Double Decimal",
);
const STRINGS = inNamespace("System", "Char Guid DateTime DateTimeOffset DateOnly TimeOnly TimeSpan Uri Version");
const SCALARS = new Map<string, Primitive>([
  ["System.Boolean", "boolean"],
  ...NUMBERS.map((name) => [name, "number"] as const),
  ...STRINGS.map((name) => [name, "string"] as const),
]);
const LISTS = new Set(
  [
    ...inNamespace(
      "System.Collections.Generic",
      "List IList IReadOnlyList ICollection IReadOnlyCollection IEnumerable",
    ),
    ...inNamespace(
      "System.Collections.Generic",
      "IAsyncEnumerable HashSet SortedSet ISet IReadOnlySet LinkedList Queue Stack",
    ),
    ...inNamespace("System.Collections.ObjectModel", "Collection ReadOnlyCollection ObservableCollection"),
    ...inNamespace("System.Collections.Immutable", "ImmutableArray ImmutableList IImmutableList ImmutableHashSet"),
    ...inNamespace("System.Linq", "IQueryable IOrderedQueryable IOrderedEnumerable"),
  ].map((name) => `${name}\`1`),
);

/** Names, sites and metadata stay the assembly's own. A type that cannot be mapped makes its shape incomplete. */
export function onTheWire(pkg: PackageTable, { camelCase }: WireOptions): PackageTable {
  const rename = camelCase ? camelCased : (name: string) => name;
  const types: MutableTypes = {};
  const serialize = serializer(pkg.types, types, rename);
  return {
    ...pkg,
    templates: pkg.templates.map((template) => ({
      ...template,
      members: jsonNames(template.members, rename) ?? template.members,
    })),
    shapes: pkg.shapes.map((shape) => ({
      ...shape,
      ...identifyShape(types, serialize(shape.type), shape.metadata?.signature ?? shape.id),
    })),
    namedTypes: [],
    foreignTypes: [],
    types,
  };
}

/**
 * `JsonNamingPolicy.CamelCase`: the leading capitals are lowered, but for the last of several when it starts a word.
 * `URLValue` is `urlValue`, `ID` is `id`, and `IDs` is `iDs`.
 */
export function camelCased(name: string): string {
  const units = name.split("");
  const run = units.findIndex((unit) => !/\p{Lu}/u.test(unit));
  const end = run < 0 ? units.length : run > 1 && units[run] !== " " ? run - 1 : run;
  // .NET lowers one UTF-16 unit to one, and so leaves `İ` alone.
  return units.map((unit, i) => (i < end && unit.toLowerCase().length === 1 ? unit.toLowerCase() : unit)).join("");
}

/** Nothing if two names become one, which the serializer refuses. */
function jsonNames(names: readonly string[], rename: (name: string) => string): string[] | undefined {
  const renamed = names.map(rename);
  return new Set(renamed).size === names.length ? renamed : undefined;
}

function serializer(from: Types, to: MutableTypes, rename: (name: string) => string): (ref: TypeRef) => TypeRef {
  const done = new Map<TypeRef, TypeRef>();
  const primitive = (name: Primitive): TypeRef => addType(to, { kind: "primitive", name });
  const unknown = (ref: TypeRef): TypeRef => addType(to, { kind: "unresolved", text: printType(from, ref, 80) });
  const arrayOf = (element: TypeRef): TypeRef =>
    addType(to, { kind: "array", element: serialize(element), readonly: false });
  const frameworkName = (node: TypeNode): string =>
    node.kind === "named" && node.declaration.package === LIB ? node.declaration.module : "";

  function serialize(ref: TypeRef): TypeRef {
    const result = done.get(ref) ?? map(resolve(from, ref)) ?? unknown(ref);
    done.set(ref, result);
    return result;
  }

  function map(node: TypeNode): TypeRef | undefined {
    if (node.kind === "primitive") return primitive(node.name);
    if (node.kind === "object") return objectOf(node.members);
    // A byte array travels as Base64.
    if (node.kind === "array")
      return frameworkName(resolve(from, node.element)) === "System.Byte" ? primitive("string") : arrayOf(node.element);
    const name = frameworkName(node);
    const scalar = SCALARS.get(name);
    if (scalar) return primitive(scalar);
    const [argument] = node.kind === "named" ? node.arguments : [];
    if (argument === undefined) return undefined;
    if (name === "System.Nullable`1")
      return addType(to, { kind: "union", types: [serialize(argument), primitive("null")] });
    return LISTS.has(name) ? arrayOf(argument) : undefined;
  }

  function objectOf(members: readonly Member[]): TypeRef {
    const names = jsonNames(
      members.map(({ name }) => name),
      rename,
    );
    return addType(to, {
      kind: "object",
      members: members.map(({ name, type }, i) => ({
        name: names?.[i] ?? name,
        type: names ? serialize(type) : unknown(type),
        optional: false,
        readonly: false,
      })),
    });
  }

  return serialize;
}
