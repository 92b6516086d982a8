/** Classes, records and enums as the serializer needs to know them. */
import { isCollection } from "../../model/clr/framework-types.js";
import { rootsOfDefinition, type JsonDefinition, type JsonEnum } from "../../model/clr/json-facts.js";
import { childrenOf, declarationKey, keyOf, resolve, type Declaration, type TypeRef } from "../../model/types/types.js";
import { declarationOf } from "../anonymous/member-types.js";
import type { Assemblies, Module } from "../assemblies.js";
import { attributesOn, findAttribute, firstArgument, type Attribute } from "../format/attributes.js";
import { accessorFlags, baseOf, className, interfacesOf, isPublicInstance, MEMBER, TYPE } from "../format/classes.js";
import { fullName, propertiesOf, typeDef } from "../format/definitions.js";
import type { Metadata } from "../format/metadata.js";
import { typeAt } from "../format/signatures.js";
import { converterIn, dataMembersOf, jsonProperties, SERIALIZATION } from "./properties.js";

/** F# says in the low bits of this attribute what a class was compiled from. */
const FSHARP = { attribute: "Microsoft.FSharp.Core.CompilationMappingAttribute", kind: 0x1f, union: 1 } as const;
const FOR_NEWTONSOFT = /^(?:Newtonsoft\.Json|System\.Runtime\.Serialization|System\.Text\.Json)\./;

/** The definitions that `roots` lead to, and the assembly's public classes with a public property. */
export function definitionsFrom(assemblies: Assemblies, roots: readonly TypeRef[]): JsonDefinition[] {
  const { metadata, encode } = assemblies.own;
  const own = metadata.rows("TypeDef").filter((row) => holdsData(metadata, row));
  const pending = [...roots, ...own.map((row) => encode(typeAt(metadata, typeDef(row))))];
  const seen = new Set<string>();
  const found = new Map<string, JsonDefinition | undefined>();
  // The list grows as each type names more.
  for (const ref of pending) {
    if (seen.has(keyOf(ref))) continue;
    seen.add(keyOf(ref));
    const node = resolve(assemblies.types, ref);
    for (const child of childrenOf(node)) pending.push(child);
    if (node.kind !== "named" || found.has(declarationKey(node.declaration))) continue;
    const { declaration } = node;
    const isBuiltIn = isCollection(declaration.module) || declaration.package === "FSharp.Core";
    const definition = isBuiltIn ? undefined : assemblies.readClass(declaration, define);
    found.set(declarationKey(declaration), definition);
    for (const root of definition ? rootsOfDefinition(definition) : []) pending.push(root);
  }
  return [...found.values()].filter((definition) => definition !== undefined);
}

function holdsData(metadata: Metadata, row: number): boolean {
  const flags = metadata.number("TypeDef", row, "flags");
  const visibility = flags & TYPE.visibility;
  if ((visibility !== TYPE.public && visibility !== TYPE.nestedPublic) || flags & TYPE.abstract) return false;
  // F#'s anonymous records are public, and are shapes.
  if (metadata.string("TypeDef", row, "name").startsWith("<")) return false;
  return propertiesOf(metadata, row).some((property) => isPublicInstance(accessorFlags(metadata, property).get));
}

/** Nothing for a class that has a converter of its own, or that the serializer does not support. */
function define(module: Module, row: number): JsonDefinition | undefined {
  const { metadata, encode } = module;
  const declaration = declarationOf(metadata, typeDef(row));
  const attributes = attributesOn(metadata, typeDef(row));
  const base = baseOf(metadata, row);
  if (className(metadata, base) === "System.Enum") return defineEnum(metadata, row, declaration, attributes);
  const construct = firstArgument(attributes, FSHARP.attribute);
  if (converterIn(attributes) || (typeof construct === "number" && (construct & FSHARP.kind) === FSHARP.union))
    return undefined;

  const flags = metadata.number("TypeDef", row, "flags");
  const interfaces = interfacesOf(metadata, row).filter(
    (type) => flags & TYPE.interface || isCollection(className(metadata, type)),
  );
  const members = dataMembersOf(metadata, row);
  const all = [...attributes, ...members.flatMap((member) => member.attributes)];
  const open = ["JsonDerivedType", "JsonExtensionData"].some((name) =>
    findAttribute(all, `${SERIALIZATION}.${name}Attribute`),
  );
  const newtonsoft =
    all.some(({ name }) => FOR_NEWTONSOFT.test(name)) || members.some((m) => m.isField && isPublicInstance(m.get));
  return {
    kind: "class",
    declaration,
    valueType: fullName(metadata, metadata.token("TypeDef", row, "extends")) === "System.ValueType",
    bases: [...(base ? [base] : []), ...interfaces].map(encode),
    properties: jsonProperties(module, row, members, attributes),
    ...(open && { open }),
    ...((flags & TYPE.abstract || module.extended.has(declaration.module)) && { hasSubtypes: true }),
    ...(newtonsoft && { newtonsoft }),
  };
}

function defineEnum(
  metadata: Metadata,
  row: number,
  declaration: Declaration,
  attributes: readonly Attribute[],
): JsonEnum {
  const names = metadata
    .list("TypeDef", row, "fields")
    .filter((field) => metadata.number("Field", field, "flags") & MEMBER.static)
    .map((field) => {
      const own = attributesOn(metadata, { table: "Field", row: field });
      const name = firstArgument(own, `${SERIALIZATION}.JsonStringEnumMemberNameAttribute`);
      return typeof name === "string" ? name : metadata.string("Field", field, "name");
    });
  const converter = converterIn(attributes);
  return {
    kind: "enum",
    declaration,
    ...(!findAttribute(attributes, "System.FlagsAttribute") && { names }),
    ...(converter && { converter }),
    ...(attributes.some(({ name }) => FOR_NEWTONSOFT.test(name)) && { newtonsoft: true }),
  };
}
