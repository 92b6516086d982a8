/** A class with all that it inherits, as the serializer sees it. */
import type { MutableTypes } from "../types/type-builder.js";
import { declarationKey, resolve, type TypeRef } from "../types/types.js";
import { DICTIONARIES, isCollection, LISTS } from "./framework-types.js";
import { instanceOf, instantiate } from "./generics.js";
import type { JsonClass, JsonDefinition, JsonProperty } from "./json-facts.js";

export type Definitions = ReadonlyMap<string, JsonDefinition>;

export interface Flattened {
  /** The collection that it derives from or implements. It then travels as that, without its properties. */
  readonly collection?: TypeRef;
  /** Its own come before those that it inherits. */
  readonly properties: readonly JsonProperty[];
  /** There may be more members: it says so, or a base class was not found. */
  readonly open: boolean;
  readonly newtonsoft: boolean;
}

/** Ends a damaged hierarchy that loops. */
const MOST_BASES = 64;

export function definitionOf(types: MutableTypes, definitions: Definitions, ref: TypeRef): JsonDefinition | undefined {
  const node = resolve(types, ref);
  return node.kind === "named" ? definitions.get(declarationKey(node.declaration)) : undefined;
}

export function flatten(types: MutableTypes, definitions: Definitions, ref: TypeRef): Flattened {
  const hierarchy = new Set([ref]);
  const classes: JsonClass[] = [];
  const properties: JsonProperty[] = [];
  // The set grows as each class names its bases.
  for (const type of hierarchy) {
    const definition = definitionOf(types, definitions, type);
    if (definition?.kind !== "class" || classes.length === MOST_BASES) continue;
    const bind = (inner: TypeRef): TypeRef => instantiate(types, inner, instanceOf(types, type).arguments);
    classes.push(definition);
    for (const property of definition.properties) properties.push({ ...property, type: bind(property.type) });
    for (const base of definition.bases) hierarchy.add(bind(base));
  }
  const first = (is: (name: string) => boolean): TypeRef | undefined =>
    [...hierarchy].find((type) => is(instanceOf(types, type).name));
  return {
    collection: first((name) => DICTIONARIES.has(name)) ?? first((name) => LISTS.has(name)) ?? first(isCollection),
    properties,
    open: classes.length < hierarchy.size || classes.some(({ open }) => open),
    newtonsoft: classes.some(({ newtonsoft }) => newtonsoft),
  };
}
