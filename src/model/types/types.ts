/**
 * Member types as plain data: a content-addressed graph, so equal types are equal strings in every package.
 *
 * Each stored node numbers its own type parameters by first use. A reference says which of the referrer's parameters
 * those are: `"3fa1…:2,0"` is node `3fa1…` with its T0 as our T2 and its T1 as our T0. A nested shape therefore has
 * the id it would have on its own. `resolve` does this bookkeeping, so readers only ever see references and nodes.
 */
export type TypeRef = string;

/** What identifies a named type. The standard library has the package name `LIB`; a global has the module `""`. */
export interface Declaration {
  readonly package: string;
  readonly module: string;
  /** Qualified by its namespaces and functions, as in `Schema.Options`. */
  readonly name: string;
}

export const LIB = "(lib)";

export interface Member {
  /** Unique in its shape. Members without a name are `()`, `new()`, `[string]`, `[Symbol.iterator]` and `...`. */
  readonly name: string;
  readonly type: TypeRef;
  readonly optional: boolean;
  readonly readonly: boolean;
  /** Absent for properties, methods and accessors. A `spread` is a generic value whose members are not known. */
  readonly kind?: "call" | "construct" | "index" | "symbol" | "spread";
  /** The key type of an index signature or of a symbol-keyed member. */
  readonly key?: TypeRef;
}

/** A parameter or a tuple element. */
export interface Element {
  readonly type: TypeRef;
  readonly optional: boolean;
  readonly rest: boolean;
}

export interface TypeParameter {
  readonly type: TypeRef;
  readonly constraint?: TypeRef;
}

export interface Signature {
  readonly typeParameters: readonly TypeParameter[];
  readonly thisType?: TypeRef;
  readonly parameters: readonly Element[];
  readonly returns: TypeRef;
}

export type Primitive =
  | "string"
  | "number"
  | "boolean"
  | "bigint"
  | "symbol"
  | "object"
  | "null"
  | "undefined"
  | "void"
  | "never"
  | "any"
  | "unknown";

export type TypeNode =
  | { readonly kind: "primitive"; readonly name: Primitive }
  /** As TypeScript writes it: `"a"`, `1`, `1n`, `true`. */
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "array"; readonly element: TypeRef; readonly readonly: boolean }
  | { readonly kind: "tuple"; readonly elements: readonly Element[]; readonly readonly: boolean }
  | { readonly kind: "union" | "intersection"; readonly types: readonly TypeRef[] }
  | { readonly kind: "object"; readonly members: readonly Member[] }
  | { readonly kind: "function"; readonly construct: boolean; readonly signatures: readonly Signature[] }
  /** With `value`, the type of the declared value: `typeof Name`. */
  | {
      readonly kind: "named";
      readonly declaration: Declaration;
      readonly arguments: readonly TypeRef[];
      readonly value?: true;
      readonly enumMember?: true;
    }
  /** Any other type, as the text around its operands: `keyof T` is `["keyof ", ""]` around `T`. */
  | { readonly kind: "operator"; readonly text: readonly string[]; readonly operands: readonly TypeRef[] }
  /** Not known: `text` is only a hint for people. */
  | { readonly kind: "unresolved" | "cut"; readonly text: string };

export interface TypeEntry {
  readonly node: TypeNode;
  /** Its reference with member order ignored at every depth, where that is another one. It has no entry itself. */
  readonly structural?: TypeRef;
  /** An unresolved or cut type is somewhere inside. */
  readonly incomplete?: true;
}

/** Keyed by `keyOf(ref)`. */
export type Types = Readonly<Record<string, TypeEntry>>;

const ZERO = "0".charCodeAt(0);

export function keyOf(ref: TypeRef): string {
  const colon = ref.indexOf(":");
  return colon < 0 ? ref : ref.slice(0, colon);
}

/** The type parameters that are free in a type, in order of first use. */
export function parametersOf(ref: TypeRef): number[] {
  const parameters: number[] = [];
  // Digit by digit, since this runs for every edge of every type. A comma sorts before the digits.
  for (let at = ref.indexOf(":") + 1, value = 0; at > 0 && at <= ref.length; at++) {
    const digit = at < ref.length ? ref.charCodeAt(at) - ZERO : -1;
    if (digit < 0) parameters.push(value);
    value = digit < 0 ? 0 : value * 10 + digit;
  }
  return parameters;
}

export function refOf(key: string, parameters: readonly number[]): TypeRef {
  return parameters.length === 0 ? key : `${key}:${parameters.join(",")}`;
}

export function renumber(ref: TypeRef, number: (parameter: number) => number): TypeRef {
  return ref.includes(":") ? refOf(keyOf(ref), parametersOf(ref).map(number)) : ref;
}

export function entryOf(types: Types, ref: TypeRef): TypeEntry {
  const entry = types[keyOf(ref)];
  if (!entry) throw new Error(`Type ${ref} is not in its table`);
  return entry;
}

/** The node behind a reference, with its type parameters numbered as the referrer numbers them. */
export function resolve(types: Types, ref: TypeRef): TypeNode {
  const { node } = entryOf(types, ref);
  const free = parametersOf(ref);
  if (free.length === 0) return node;
  // A signature's own parameters come after the free ones.
  const firstBound = Math.max(...free) + 1 - free.length;
  const number = (slot: number): number => free[slot] ?? firstBound + slot;
  if (node.kind === "parameter") return { kind: "parameter", index: number(node.index) };
  return mapChildren(node, (child) => renumber(child, number));
}

export function isComplete(types: Types, ref: TypeRef): boolean {
  return !entryOf(types, ref).incomplete;
}

/** Equal for two types that differ at most in member order, at any depth. For comparing only: it does not resolve. */
export function structuralRef(types: Types, ref: TypeRef): TypeRef {
  const { structural } = entryOf(types, ref);
  if (structural === undefined) return ref;
  const free = parametersOf(ref);
  return renumber(structural, (slot) => free[slot] ?? slot);
}

/** A copy of the node with each child replaced, left to right. */
export function mapChildren(node: TypeNode, map: (child: TypeRef) => TypeRef): TypeNode {
  const element = (item: Element): Element => ({ ...item, type: map(item.type) });
  switch (node.kind) {
    case "primitive":
    case "literal":
    case "parameter":
    case "unresolved":
    case "cut":
      return node;
    case "array":
      return { ...node, element: map(node.element) };
    case "tuple":
      return { ...node, elements: node.elements.map(element) };
    case "union":
    case "intersection":
      return { ...node, types: node.types.map((type) => map(type)) };
    case "object":
      return {
        ...node,
        members: node.members.map((member) =>
          member.key === undefined
            ? { ...member, type: map(member.type) }
            : { ...member, key: map(member.key), type: map(member.type) },
        ),
      };
    case "function":
      return {
        ...node,
        signatures: node.signatures.map(({ typeParameters, thisType, parameters, returns }) => ({
          typeParameters: typeParameters.map(({ type, constraint }) =>
            constraint === undefined ? { type: map(type) } : { type: map(type), constraint: map(constraint) },
          ),
          ...(thisType !== undefined && { thisType: map(thisType) }),
          parameters: parameters.map(element),
          returns: map(returns),
        })),
      };
    case "named":
      return { ...node, arguments: node.arguments.map((type) => map(type)) };
    case "operator":
      return { ...node, operands: node.operands.map((type) => map(type)) };
  }
}

export function childrenOf(node: TypeNode): TypeRef[] {
  const children: TypeRef[] = [];
  mapChildren(node, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** The members of an object type; none for any other type. */
export function membersOf(types: Types, ref: TypeRef): readonly Member[] {
  const node = resolve(types, ref);
  return node.kind === "object" ? node.members : [];
}

/** The entries reachable from `roots`, in an order that depends only on the roots. */
export function reachableTypes(types: Types, roots: Iterable<TypeRef>): Types {
  const kept: Record<string, TypeEntry> = {};
  const keep = (ref: TypeRef): void => {
    const key = keyOf(ref);
    if (key in kept) return;
    const entry = entryOf(types, ref);
    kept[key] = entry;
    childrenOf(entry.node).forEach(keep);
  };
  for (const root of roots) keep(root);
  return kept;
}

/** One string per declaration, for maps and sets. */
export function declarationKey(declaration: Declaration): string {
  return `${declaration.package}\0${declaration.module}\0${declaration.name}`;
}

/** The arms of a union; of any other type, that type. */
export function armsOf(types: Types, ref: TypeRef): readonly TypeRef[] {
  const node = resolve(types, ref);
  return node.kind === "union" ? node.types : [ref];
}
