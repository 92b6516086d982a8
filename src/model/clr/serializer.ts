/** CLR types as JSON types, which model/table/contracts.ts defines: what System.Text.Json writes, and what it reads. */
import { groupBy } from "../order.js";
import { JSON_DEPTH } from "../table/contracts.js";
import { printType } from "../types/print.js";
import { addType, type MutableTypes } from "../types/type-builder.js";
import { declarationKey, resolve, type Member, type Primitive, type TypeNode, type TypeRef } from "../types/types.js";
import { ANY_JSON, BUFFERS, DICTIONARIES, LISTS, OPTIONS, RECORDS, SCALARS, VALUE_TYPES } from "./framework-types.js";
import { instanceOf } from "./generics.js";
import { definitionOf, flatten } from "./inheritance.js";
import type { EnumFormat, JsonEnum, JsonFacts, JsonProperty } from "./json-facts.js";
import { NAMING } from "./json-names.js";

export interface Serializer {
  /** What the server writes for a member of this type. */
  readonly write: (type: TypeRef) => TypeRef;
  /** The same for a whole reply, which is written as the class that it has at run time. */
  readonly reply: (type: TypeRef) => TypeRef;
  /** What the server accepts for it in a request's body. */
  readonly read: (type: TypeRef) => TypeRef;
}

/** Where a value stands. `depth` counts the classes around it, and the rest comes from its property. */
interface Context extends Pick<JsonProperty, "converter" | "numberAsString"> {
  readonly reading: boolean;
  readonly depth: number;
}

/** Generic classes can expand without end. Past these, a type is not known. */
const MOST_NESTING = 160;
const MOST_STEPS = 500_000;

/** Adds the JSON types to `types`, which holds the CLR types too. */
export function serializerOf(types: MutableTypes, facts: JsonFacts): Serializer {
  const { settings } = facts;
  const definitions = new Map(facts.definitions.map((item) => [declarationKey(item.declaration), item]));
  const done = new Map<string, TypeRef>();
  let [nesting, steps] = [0, 0];

  const add = (node: TypeNode): TypeRef => addType(types, node);
  const primitive = (name: Primitive): TypeRef => add({ kind: "primitive", name });
  const notKnown = (ref: TypeRef): TypeRef => add({ kind: "unresolved", text: printType(types, ref, 80) });
  const member = (name: string, type: TypeRef): Member => ({ name, type, optional: false, readonly: false });
  const others = (): Member => ({ ...member("...", primitive("unknown")), kind: "spread" });
  const armsOf = (ref: TypeRef): readonly TypeRef[] => {
    const node = resolve(types, ref);
    return node.kind === "union" ? node.types : [ref];
  };
  const union = (refs: readonly TypeRef[]): TypeRef => {
    const [only = primitive("never"), ...rest] = new Set(refs.flatMap(armsOf));
    return rest.length === 0 ? only : add({ kind: "union", types: [only, ...rest] });
  };
  const isValueType = (ref: TypeRef): boolean => {
    const definition = definitionOf(types, definitions, ref);
    return definition
      ? definition.kind === "enum" || definition.valueType
      : VALUE_TYPES.has(instanceOf(types, ref).name);
  };

  function serialize(ref: TypeRef, context: Context): TypeRef {
    if (nesting >= MOST_NESTING || ++steps > MOST_STEPS) return add({ kind: "cut", text: "…" });
    const key = [ref, context.reading, context.depth, context.converter, context.numberAsString].join(" ");
    nesting++;
    const result = done.get(key) ?? convert(ref, context) ?? notKnown(ref);
    nesting--;
    done.set(key, result);
    return result;
  }

  function convert(ref: TypeRef, context: Context): TypeRef | undefined {
    const node = resolve(types, ref);
    if (context.converter === "unknown") return undefined;
    switch (node.kind) {
      case "primitive":
        return ref;
      case "union": {
        // `T?` on an unconstrained parameter adds no null to a value type.
        const values = node.types.filter((arm) => arm !== "null");
        return union((values.every(isValueType) ? values : node.types).map((arm) => serialize(arm, context)));
      }
      case "array":
        return bufferOf(node.element, context);
      case "object":
        return objectOf(node.members, context, false);
      case "named":
        if (settings.converted.includes(node.declaration.module)) return undefined;
        return frameworkType(node.declaration.module, node.arguments, context) ?? ownType(ref, context);
      default:
        return undefined;
    }
  }

  function frameworkType(name: string, list: readonly TypeRef[], context: Context): TypeRef | undefined {
    const scalar = SCALARS.get(name);
    // The web defaults read a number from a string too.
    if (scalar === "number" && context.reading) return union([primitive("number"), primitive("string")]);
    if (scalar) return primitive(scalar === "number" && context.numberAsString ? "string" : scalar);
    if (ANY_JSON.has(name) && context.reading) return primitive("unknown");
    const last = list.at(-1);
    if (last === undefined) return undefined;
    if (OPTIONS.has(name)) return union([serialize(last, context), primitive("null")]);
    if (BUFFERS.has(name)) return bufferOf(last, context);
    if (LISTS.has(name)) return arrayOf(last, context);
    if (DICTIONARIES.has(name)) {
      const values = member("[string]", serialize(last, context));
      return add({ kind: "object", members: [{ ...values, kind: "index", key: primitive("string") }] });
    }
    const members = RECORDS.get(name)?.map((property, i) => ({ name: property, type: list[i] ?? last }));
    return members && objectOf(members, context, false);
  }

  function arrayOf(element: TypeRef, context: Context): TypeRef | undefined {
    if (settings.preservesReferences) return undefined;
    return add({ kind: "array", element: serialize(element, context), readonly: false });
  }

  /** Bytes travel as Base64. */
  function bufferOf(element: TypeRef, context: Context): TypeRef | undefined {
    return instanceOf(types, element).name === "System.Byte" ? primitive("string") : arrayOf(element, context);
  }

  function ownType(ref: TypeRef, context: Context): TypeRef | undefined {
    const definition = definitionOf(types, definitions, ref);
    if (!definition) return undefined;
    if (definition.kind === "enum") return enumOf(definition, context);
    const { collection, properties, open, newtonsoft } = flatten(types, definitions, ref);
    steps += properties.length;
    if (collection !== undefined) return serialize(collection, context);
    if (newtonsoft && settings.newtonsoft) return undefined;
    if (context.depth >= JSON_DEPTH) return add({ kind: "cut", text: definition.declaration.name });
    const hidden = new Set<string>();
    const present = properties.filter(({ name, written, read, field }) => {
      if (!written && !read) hidden.add(name);
      return !hidden.has(name) && (context.reading ? read : written) && (!field || settings.includesFields);
    });
    return objectOf(present, { ...context, depth: context.depth + 1 }, open);
  }

  /** The converter of a property comes first, then the application's, then that of the type. */
  function enumOf({ names, converter, newtonsoft }: JsonEnum, context: Context): TypeRef | undefined {
    if (newtonsoft && settings.newtonsoft) return undefined;
    const global = settings.enums === "number" || settings.enums === "unknown" ? undefined : settings.enums;
    const format: EnumFormat = context.converter ?? global ?? converter ?? settings.enums;
    if (format === "unknown") return undefined;
    if (format === "number") return primitive("number");
    // Names are read whatever their case, and so are numbers.
    if (context.reading) return union([primitive("string"), primitive("number")]);
    if (format === "string" || !names?.length) return primitive("string");
    return union(names.map((name) => add({ kind: "literal", text: JSON.stringify(name) })));
  }

  type Property = Omit<JsonProperty, "written" | "read">;

  function objectOf(properties: readonly Property[], context: Context, open: boolean): TypeRef | undefined {
    if (settings.naming === "unknown") return undefined;
    const rename = NAMING[settings.naming];
    const members = [...groupBy(properties, ({ name, jsonName }) => jsonName ?? rename(name))].map(([name, group]) => {
      const [property] = group;
      // A property may hide an inherited one. The serializer refuses any other two of one name.
      if (group.some((other) => other.name !== property.name)) return member(name, notKnown(property.type));
      return memberOf(name, property, context);
    });
    return add({ kind: "object", members: open && !context.reading ? [...members, others()] : members });
  }

  function memberOf(name: string, property: Property, { reading, depth }: Context): Member {
    const { type, converter, numberAsString, omitted = settings.omitted, required } = property;
    const json = serialize(type, { reading, depth, converter, numberAsString });
    if (reading) {
      const isRequired = required === "always" || (required === "validated" && !isValueType(type));
      return { ...member(name, json), optional: !isRequired };
    }
    // A reference without a `?` is taken to be there, unless its own attribute says that it may not be.
    const mayBeLeftOut = isValueType(type)
      ? omitted === "default"
      : omitted !== "never" && (property.omitted !== undefined || armsOf(json).includes("null"));
    if (!mayBeLeftOut) return member(name, json);
    return { ...member(name, union(armsOf(json).filter((arm) => arm !== "null"))), optional: true };
  }

  const write = (type: TypeRef): TypeRef => serialize(type, { reading: false, depth: 0 });
  return {
    write,
    read: (type) => serialize(type, { reading: true, depth: 0 }),
    reply: (type) => {
      const json = write(type);
      const [definition, node] = [definitionOf(types, definitions, type), resolve(types, json)];
      const mayHaveMore = definition?.kind === "class" && definition.hasSubtypes;
      if (!mayHaveMore || node.kind !== "object" || node.members.some(({ kind }) => kind)) return json;
      return add({ kind: "object", members: [...node.members, others()] });
    },
  };
}
