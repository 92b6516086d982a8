import { addType, type MutableTypes } from "../types/type-builder.js";
import { mapChildren, parametersOf, resolve, type TypeRef } from "../types/types.js";

/** The number of a method's first type parameter: past every parameter that a class can have. */
export const FIRST_OF_METHOD = 0x10000;

/** A type with arguments in the place of its class's type parameters, and of its method's. */
export function instantiate(
  types: MutableTypes,
  ref: TypeRef,
  ofClass: readonly TypeRef[],
  ofMethod: readonly TypeRef[] = [],
): TypeRef {
  const done = new Map<TypeRef, TypeRef>();
  const replace = (part: TypeRef): TypeRef => {
    if (parametersOf(part).length === 0) return part;
    const node = resolve(types, part);
    if (node.kind === "parameter") return ofClass[node.index] ?? ofMethod[node.index - FIRST_OF_METHOD] ?? part;
    const result = done.get(part) ?? addType(types, mapChildren(node, replace));
    done.set(part, result);
    return result;
  };
  return replace(ref);
}

/** A class's full name in metadata, as in ``System.Collections.Generic.List`1``, with its type arguments. */
export function instanceOf(types: MutableTypes, ref: TypeRef): { name: string; arguments: readonly TypeRef[] } {
  const node = resolve(types, ref);
  return node.kind === "named"
    ? { name: node.declaration.module, arguments: node.arguments }
    : { name: "", arguments: [] };
}
