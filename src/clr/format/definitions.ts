/** Questions about types and members that take more than one row to answer. */
import { damaged } from "./bytes.js";
import type { Metadata, Token } from "./metadata.js";
import { MOST_NESTING } from "./signatures.js";

export interface TypeName {
  /** With its namespace, then the types nested in it down to this one. */
  readonly path: readonly string[];
  /** The same without the namespace. */
  readonly simple: readonly string[];
  /** The AssemblyRef that holds it, unless this assembly does. */
  readonly assembly?: number;
}

export function typeDef(row: number): Token {
  return { table: "TypeDef", row };
}

/** Of a TypeDef or a TypeRef. */
export function nameOfType(metadata: Metadata, token: Token, depth = 0): TypeName {
  if (depth > MOST_NESTING) throw damaged(`${token.table} ${token.row} is nested in itself`);
  const table = token.table === "TypeDef" ? "TypeDef" : "TypeRef";
  const name = metadata.string(table, token.row, "name");
  const namespace = metadata.string(table, token.row, "namespace");
  const qualified = namespace === "" ? name : `${namespace}.${name}`;
  const scope = table === "TypeRef" ? metadata.token(table, token.row, "scope") : enclosingType(metadata, token);
  if (scope?.table !== table)
    return { path: [qualified], simple: [name], ...(scope?.table === "AssemblyRef" && { assembly: scope.row }) };
  const outer = nameOfType(metadata, scope, depth + 1);
  return { ...outer, path: [...outer.path, qualified], simple: [...outer.simple, name] };
}

export function enclosingType(metadata: Metadata, type: Token): Token | undefined {
  const [row] = metadata.referring("NestedClass", "nested", type);
  return row === undefined ? undefined : metadata.token("NestedClass", row, "enclosing");
}

/** `Namespace.Outer+Inner`, or nothing for a token that is no TypeDef or TypeRef. */
export function fullName(metadata: Metadata, token: Token): string {
  const named = token.row !== 0 && (token.table === "TypeDef" || token.table === "TypeRef");
  return named ? nameOfType(metadata, token).path.join("+") : "";
}

const owners = new WeakMap<Metadata, ReadonlyMap<number, number>>();

/** The type that declares a MethodDef, or through which a MemberRef is reached. */
export function ownerOf(metadata: Metadata, method: Token): Token {
  if (method.table === "MemberRef") return metadata.token("MemberRef", method.row, "parent");
  let types = owners.get(metadata);
  if (!types) {
    const pairs = metadata
      .rows("TypeDef")
      .flatMap((type) => metadata.list("TypeDef", type, "methods").map((row) => [row, type] as const));
    owners.set(metadata, (types = new Map(pairs)));
  }
  const row = types.get(method.row);
  if (row === undefined) throw damaged(`no type declares method ${method.row}`);
  return typeDef(row);
}

export function propertiesOf(metadata: Metadata, type: number): number[] {
  return metadata
    .referring("PropertyMap", "parent", typeDef(type))
    .flatMap((map) => metadata.list("PropertyMap", map, "properties"));
}

/** Of a TypeDef or a MethodDef. */
export function typeParameterNames(metadata: Metadata, owner: Token): string[] {
  return metadata
    .referring("GenericParam", "owner", owner)
    .toSorted((a, b) => metadata.number("GenericParam", a, "number") - metadata.number("GenericParam", b, "number"))
    .map((row) => metadata.string("GenericParam", row, "name"));
}

/** The rows of the custom attributes on `parent`: all, or those of one type. */
export function attributesOf(metadata: Metadata, parent: Token, type?: string): readonly number[] {
  const typeOf = (row: number): Token => ownerOf(metadata, metadata.token("CustomAttribute", row, "method"));
  return metadata
    .referring("CustomAttribute", "parent", parent)
    .filter((row) => type === undefined || fullName(metadata, typeOf(row)) === type);
}

/** Tables are keyed by these names, and an obfuscator may give every member the same one. */
export function withDistinctNames<T extends { readonly name: string }>(items: readonly T[]): T[] {
  const taken = new Set<string>();
  return items.map((item, i) => {
    let { name } = item;
    while (taken.has(name)) name += `~${i + 1}`;
    taken.add(name);
    return { ...item, name };
  });
}
