/** What an assembly says of how System.Text.Json treats its types. Every type here is a CLR type in the package's `types`. */
import type { Declaration, TypeRef } from "../types/types.js";

/** The options that the application gives its controllers, as far as its code shows them. */
export interface JsonSettings {
  readonly naming: "camel" | "snake" | "declared" | "unknown";
  readonly enums: EnumFormat;
  readonly omitted: Omission;
  readonly includesFields: boolean;
  /** `ReferenceHandler.Preserve` wraps every list in an object, and may put a reference in the place of any object. */
  readonly preservesReferences: boolean;
  /** Json.NET takes the place of System.Text.Json. */
  readonly newtonsoft: boolean;
  /** The full names of the types that a converter of the application's own writes. */
  readonly converted: readonly string[];
}

/** A `name` is spelled as declared, and a `string` has been through a naming policy. */
export type EnumFormat = "number" | "name" | "string" | "unknown";

/** When a member is left out: when it has the default value of its type, or when it is null. */
export type Omission = "never" | "default" | "null";

export const WEB_DEFAULTS: JsonSettings = {
  naming: "camel",
  enums: "number",
  omitted: "never",
  includesFields: false,
  preservesReferences: false,
  newtonsoft: false,
  converted: [],
};

/** What a `JsonConverter` attribute does: write an enum's names, or something that is not known. */
export type Converter = "name" | "unknown";

export interface JsonProperty {
  readonly name: string;
  /** A reference that is annotated as nullable is a union with `null`. */
  readonly type: TypeRef;
  /** From `JsonPropertyName`. No naming policy applies to it. */
  readonly jsonName?: string;
  /** A property that is neither written nor read is an ignored override, which hides the one it overrides. */
  readonly written: boolean;
  readonly read: boolean;
  /** Absent where the application's setting holds. */
  readonly omitted?: Omission;
  /** A body must have it: `always`, or by validation, which a value type passes with its default. */
  readonly required?: "always" | "validated";
  readonly converter?: Converter;
  readonly numberAsString?: true;
  /** A public field, which counts only under `includesFields`. */
  readonly field?: true;
}

export interface JsonClass {
  readonly kind: "class";
  readonly declaration: Declaration;
  readonly valueType: boolean;
  /** Its base class, or an interface's own bases, and the collection interfaces that it implements. */
  readonly bases: readonly TypeRef[];
  readonly properties: readonly JsonProperty[];
  /** It has extension data or declares derived types, so there may be more members. */
  readonly open?: true;
  /** It is abstract, or its assembly derives from it. */
  readonly hasSubtypes?: true;
  /** It has attributes or fields that Json.NET treats differently. */
  readonly newtonsoft?: true;
}

export interface JsonEnum {
  readonly kind: "enum";
  readonly declaration: Declaration;
  /** None for flags, whose names are joined. */
  readonly names?: readonly string[];
  readonly converter?: Converter;
  /** It has attributes that Json.NET treats differently. */
  readonly newtonsoft?: true;
}

export type JsonDefinition = JsonClass | JsonEnum;

export interface JsonFacts {
  readonly settings: JsonSettings;
  /** The assembly's data classes, and every type that they, its shapes and its routes lead to. */
  readonly definitions: readonly JsonDefinition[];
}

export function rootsOfDefinition(definition: JsonDefinition): TypeRef[] {
  return definition.kind === "enum" ? [] : [...definition.bases, ...definition.properties.map(({ type }) => type)];
}
