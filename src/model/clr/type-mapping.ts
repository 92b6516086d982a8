/**
 * TypeScript's types as the CLR would hold them. What the CLR has no type for becomes a marker in the namespace `ts`.
 * The mapping is one to one, and a type's image depends only on that type and on the package's templates.
 */
import { hash } from "../hash.js";
import type { PackageTable, Shape } from "../table/table.js";
import { printType } from "../types/print.js";
import {
  declarationKey,
  isComplete,
  keyOf,
  LIB,
  membersOf,
  resolve,
  type Member,
  type Primitive,
  type TypeNode,
  type TypeRef,
} from "../types/types.js";

export type ClrType =
  | { readonly kind: "system"; readonly name: string; readonly keyword: string }
  | { readonly kind: "array"; readonly element: ClrType }
  | DeclaredType;

/** A template or a marker: a class that the package's listing declares. */
export interface DeclaredType {
  readonly kind: "template" | "marker";
  readonly name: string;
  readonly arguments: readonly ClrType[];
  /** What a marker stands for, where its name does not say. */
  readonly meaning?: () => string;
}

/** A type made of more types than this is named by its hash, so that names stay short however types nest. */
const MOST_PARTS = 16;

const SYSTEM: Partial<Record<Primitive, ClrType>> = {
  string: { kind: "system", name: "System.String", keyword: "string" },
  number: { kind: "system", name: "System.Double", keyword: "float64" },
  boolean: { kind: "system", name: "System.Boolean", keyword: "bool" },
  object: { kind: "system", name: "System.Object", keyword: "object" },
};

// Keyed by the templates, which a filtered copy of a table shares with the whole.
const mappers = new WeakMap<PackageTable["templates"], Mapper>();

/** The shape's template, closed over its member types. */
export function instantiationOf(pkg: PackageTable, shape: Shape): DeclaredType {
  let mapper = mappers.get(pkg.templates);
  if (mapper?.pkg.types !== pkg.types) mappers.set(pkg.templates, (mapper = new Mapper(pkg)));
  const members = membersOf(pkg.types, shape.type);
  // Incomplete shapes may have equal members and still be two types, so one member carries the shape's own id.
  const unknown = members.findIndex(({ type, key = type }) => ![type, key].every((ref) => isComplete(pkg.types, ref)));
  const types = members.map((member, i) =>
    i === unknown ? marker(`Incomplete_${shape.id}`, [mapper.member(member)]) : mapper.member(member),
  );
  return { kind: "template", name: shape.template, arguments: types };
}

export function partsOf(type: ClrType): ClrType[] {
  const inner = type.kind === "system" ? [] : type.kind === "array" ? [type.element] : type.arguments;
  return [type, ...inner.flatMap(partsOf)];
}

function marker(name: string, types: readonly ClrType[] = [], meaning?: () => string): DeclaredType {
  const arity = types.length === 0 ? "" : `\`${types.length}`;
  return { kind: "marker", name: `ts.${name}${arity}`, arguments: types, ...(meaning && { meaning }) };
}

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

class Mapper {
  private readonly templates: ReadonlyMap<string, string>;
  private readonly mapped = new Map<TypeRef, ClrType>();

  constructor(readonly pkg: PackageTable) {
    this.templates = new Map(pkg.templates.map(({ name, members }) => [JSON.stringify(members), name]));
  }

  member({ type, optional, readonly, kind, key }: Member): ClrType {
    let result = this.type(type);
    // A property may be named `[string]` or `()` too, and then it shares the template.
    if (kind) result = marker(`${capitalized(kind)}Member`, key === undefined ? [result] : [this.type(key), result]);
    if (optional) result = marker("Optional", [result]);
    return readonly ? marker("Readonly", [result]) : result;
  }

  private type(ref: TypeRef): ClrType {
    let type = this.mapped.get(ref);
    if (!type) {
      const node = resolve(this.pkg.types, ref);
      type = this.spelledOut(node);
      if (!type || partsOf(type).length > MOST_PARTS) {
        const name = `${capitalized(node.kind)}_${ref === keyOf(ref) && /^\w+$/.test(ref) ? ref : hash(ref)}`;
        type = marker(name, [], () => printType(this.pkg.types, ref, 200));
      }
      this.mapped.set(ref, type);
    }
    return type;
  }

  private spelledOut(node: TypeNode): ClrType | undefined {
    const all = (refs: readonly TypeRef[]): ClrType[] => refs.map((ref) => this.type(ref));
    switch (node.kind) {
      case "primitive":
        return SYSTEM[node.name] ?? marker(capitalized(node.name));
      case "literal": {
        const [, word] = /^"([\w-]{1,32})"$/.exec(node.text) ?? [];
        if (word !== undefined) return marker(`String.${word}`);
        return /^(?:true|false|-?\d{1,16}n?)$/.test(node.text) ? marker(`Literal.${node.text}`) : undefined;
      }
      case "parameter":
        return marker(`T${node.index}`);
      case "array":
        return node.readonly
          ? marker("ReadonlyArray", all([node.element]))
          : { kind: "array", element: this.type(node.element) };
      case "tuple":
        return node.elements.some(({ optional, rest }) => optional || rest)
          ? undefined
          : marker(node.readonly ? "ReadonlyTuple" : "Tuple", all(node.elements.map(({ type }) => type)));
      case "union":
      case "intersection":
        return marker(capitalized(node.kind), all(node.types));
      case "object": {
        const name = this.templates.get(JSON.stringify(node.members.map((member) => member.name)));
        if (name === undefined) return undefined;
        return { kind: "template", name, arguments: node.members.map((member) => this.member(member)) };
      }
      case "named": {
        const { package: owner, module, name } = node.declaration;
        const word = name.replace(/\W/g, "_").slice(0, 48);
        const prefix = node.value ? "Typeof." : "";
        if (owner === LIB && module === "" && word === name) return marker(`${prefix}Lib.${name}`, all(node.arguments));
        // Two declarations may have one spelling.
        return marker(
          `${prefix}Named.${word}_${hash(declarationKey(node.declaration))}`,
          all(node.arguments),
          () => `${node.value ? "typeof " : ""}${name}, declared in ${owner}${module === "" ? "" : `, ${module}`}`,
        );
      }
      case "function":
      case "operator":
      case "unresolved":
      case "cut":
        return undefined;
    }
  }
}
