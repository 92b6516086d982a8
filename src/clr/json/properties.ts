/** The members of a class that System.Text.Json writes or reads, with what their attributes say. */
import type { Converter, JsonProperty, Omission } from "../../model/clr/json-facts.js";
import type { Module } from "../assemblies.js";
import { attributesOn, findAttribute, firstArgument, typeNameIn, type Attribute } from "../format/attributes.js";
import { accessorFlags, isPublicInstance, MEMBER } from "../format/classes.js";
import { propertiesOf, typeDef } from "../format/definitions.js";
import type { Metadata } from "../format/metadata.js";
import { fieldType, readMethodSignature, type Type } from "../format/signatures.js";
import { nullableContext, nullableParts } from "./nullability.js";

/** The namespace of System.Text.Json's attributes and converters. */
export const SERIALIZATION = "System.Text.Json.Serialization";
export const STRING_ENUM_CONVERTER = /^System\.Text\.Json\.Serialization\.JsonStringEnumConverter(?:$|[,`])/;

/** `JsonIgnoreCondition`. */
const IGNORE = { always: 1, whenWriting: 4, whenReading: 5 } as const;
export const OMISSIONS: ReadonlyMap<unknown, Omission> = new Map([
  [0, "never"],
  [2, "default"],
  [3, "null"],
]);
/** Of `JsonNumberHandling`. */
const WRITE_AS_STRING = 2;

/** A property or a field of an instance, with the flags of its accessors. A field's are its own. */
export interface DataMember {
  readonly name: string;
  readonly type: Type;
  readonly attributes: readonly Attribute[];
  readonly get?: number;
  readonly set?: number;
  readonly isField: boolean;
}

export function dataMembersOf(metadata: Metadata, row: number): DataMember[] {
  const properties = propertiesOf(metadata, row).flatMap((property) => {
    const { instance, returns, parameters } = readMethodSignature(metadata.blob("Property", property, "signature"));
    if (!instance || parameters.length > 0) return [];
    return {
      name: metadata.string("Property", property, "name"),
      type: returns,
      attributes: attributesOn(metadata, { table: "Property", row: property }),
      ...accessorFlags(metadata, property),
      isField: false,
    };
  });
  const fields = metadata.list("TypeDef", row, "fields").flatMap((field) => {
    const flags = metadata.number("Field", field, "flags");
    if (flags & MEMBER.static) return [];
    return {
      name: metadata.string("Field", field, "name"),
      type: fieldType(metadata, field),
      attributes: attributesOn(metadata, { table: "Field", row: field }),
      get: flags,
      set: flags,
      isField: true,
    };
  });
  return [...properties, ...fields];
}

export function jsonProperties(
  { metadata, annotate }: Module,
  row: number,
  members: readonly DataMember[],
  ofClass: readonly Attribute[],
): JsonProperty[] {
  const context = nullableContext(metadata, typeDef(row));
  return members.flatMap(({ name, type, attributes, get, set, isField }): JsonProperty | [] => {
    const has = (attribute: string): boolean => findAttribute(attributes, attribute) !== undefined;
    const included = has(`${SERIALIZATION}.JsonIncludeAttribute`);
    const isUsable = (flags?: number): boolean => (included ? flags !== undefined : isPublicInstance(flags));
    if ((!isUsable(get) && !isUsable(set)) || has(`${SERIALIZATION}.JsonExtensionDataAttribute`)) return [];

    const ignore = findAttribute(attributes, `${SERIALIZATION}.JsonIgnoreAttribute`);
    const condition = ignore && (ignore.values().named.get("Condition") ?? IGNORE.always);
    const written = isUsable(get) && condition !== IGNORE.always && condition !== IGNORE.whenWriting;
    const read = isUsable(set) && condition !== IGNORE.always && condition !== IGNORE.whenReading;
    if (!written && !read && (isField || !((get ?? 0) & MEMBER.virtual))) return [];

    const jsonName = firstArgument(attributes, `${SERIALIZATION}.JsonPropertyNameAttribute`);
    const numbers = firstArgument([...attributes, ...ofClass], `${SERIALIZATION}.JsonNumberHandlingAttribute`);
    const converter = converterIn(attributes);
    const isRequired =
      has(`${SERIALIZATION}.JsonRequiredAttribute`) || has("System.Runtime.CompilerServices.RequiredMemberAttribute");
    return {
      name,
      type: annotate(type, nullableParts(metadata, type, attributes, context)),
      ...(typeof jsonName === "string" && { jsonName }),
      written,
      read,
      ...(OMISSIONS.has(condition) && { omitted: OMISSIONS.get(condition) }),
      ...(has("System.ComponentModel.DataAnnotations.RequiredAttribute") && { required: "validated" }),
      ...(isRequired && { required: "always" }),
      ...(converter && { converter }),
      ...(typeof numbers === "number" && numbers & WRITE_AS_STRING ? { numberAsString: true } : {}),
      ...(isField && !included && { field: true }),
    };
  });
}

/** An attribute of the application's own whose name ends in `ConverterAttribute` is taken to name a converter too. */
export function converterIn(attributes: readonly Attribute[]): Converter | undefined {
  const standard = findAttribute(attributes, `${SERIALIZATION}.JsonConverterAttribute`);
  if (standard) return STRING_ENUM_CONVERTER.test(typeNameIn(standard.values().fixed[0]) ?? "") ? "name" : "unknown";
  const isOwn = ({ name }: Attribute): boolean =>
    name.endsWith("ConverterAttribute") && !/^(?:System|Newtonsoft)\./.test(name);
  return attributes.some(isOwn) ? "unknown" : undefined;
}
