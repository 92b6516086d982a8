/**
 * Which classes are anonymous types. Every compiler builds them alike, one type parameter and one field per property,
 * but other classes are built so too. So the structure must be there, and either a compiler's name or, since mergers
 * and obfuscators rename, everything else that a compiler adds.
 */
import { count } from "../../model/text.js";
import {
  attributesOf,
  fullName,
  propertiesOf,
  typeDef,
  typeParameterNames,
  withDistinctNames,
} from "../format/definitions.js";
import type { Metadata } from "../format/metadata.js";
import { fieldType, readMethodSignature, type Type } from "../format/signatures.js";

export interface AnonymousType {
  readonly row: number;
  readonly name: string;
  /** The i-th has the type of the i-th type argument. */
  readonly members: readonly { readonly name: string; readonly readonly: boolean }[];
  readonly evidence: readonly string[];
}

/** Mergers add to either end of a name, and older compilers count in hexadecimal. */
const NAMES = [
  { pattern: /<[^<>]*>f__AnonymousType[0-9a-f]/, compiler: "csc and Roslyn give" },
  { pattern: /<>__AnonType[0-9a-f]/i, compiler: "mcs gives" },
  { pattern: /VB\$AnonymousType_[0-9a-f]/, compiler: "Visual Basic gives" },
];
const FIELD_NAME = /^<(.*)>(?:i__Field)?$|^\$(.+)$|^(.+)@$/s;
/** F# borrows C#'s name, and marks the type with this attribute. */
const FSHARP = "Microsoft.FSharp.Core.CompilationMappingAttribute";
const VALUE_METHODS = ["Equals", "GetHashCode", "ToString"];

const SEALED = 0x100;
const FIELD = { static: 0x10, initOnly: 0x20 } as const;
const VIRTUAL = 0x40;

export function findAnonymousTypes(metadata: Metadata): AnonymousType[] {
  const found = metadata.rows("TypeDef").flatMap((row) => recognize(metadata, row) ?? []);
  return withDistinctNames(found);
}

function recognize(metadata: Metadata, row: number): AnonymousType | undefined {
  if (!(metadata.number("TypeDef", row, "flags") & SEALED)) return undefined;
  const fields = metadata.list("TypeDef", row, "fields");
  const arity = typeParameterNames(metadata, typeDef(row)).length;
  const isOwnField = (field: number, i: number): boolean =>
    !(metadata.number("Field", field, "flags") & FIELD.static) && variableOf(fieldType(metadata, field)) === i;
  if (fields.length !== arity || !fields.every(isOwnField)) return undefined;

  const simpleName = metadata.string("TypeDef", row, "name");
  const fieldNames = fields.map((field) => metadata.string("Field", field, "name"));
  const isFSharp =
    attributesOf(metadata, typeDef(row), FSHARP).length > 0 ||
    (arity > 0 && fieldNames.every((name) => name.endsWith("@")));
  const named = NAMES.find(({ pattern }) => pattern.test(simpleName))?.compiler;
  const compiler = named !== undefined && isFSharp ? "F# gives" : named;
  // Only F# has anonymous structs.
  const base = fullName(metadata, metadata.token("TypeDef", row, "extends"));
  if (base !== "System.Object" && !(base === "System.ValueType" && isFSharp)) return undefined;
  const generated =
    attributesOf(metadata, typeDef(row), "System.Runtime.CompilerServices.CompilerGeneratedAttribute").length > 0;
  if (compiler === undefined && !(generated && arity > 0)) return undefined;

  const properties = new Map(
    propertiesOf(metadata, row).map((property) => [
      variableOf(readMethodSignature(metadata.blob("Property", property, "signature")).returns),
      metadata.string("Property", property, "name"),
    ]),
  );
  const hasProperties = properties.size === arity && fields.every((_, i) => properties.has(i));
  const methods = metadata.list("TypeDef", row, "methods").map((method) => ({
    name: metadata.string("MethodDef", method, "name"),
    virtual: (metadata.number("MethodDef", method, "flags") & VIRTUAL) !== 0,
    takes: readMethodSignature(metadata.blob("MethodDef", method, "signature")).parameters.map(variableOf),
  }));
  const constructs = methods.some(
    ({ name, takes }) => name === ".ctor" && takes.length === arity && takes.every((variable, i) => variable === i),
  );
  const overrides = VALUE_METHODS.filter((wanted) => methods.some(({ name, virtual }) => virtual && name === wanted));
  // Visual Basic compares by value only where there is a Key.
  if (compiler === undefined && !(constructs && overrides.includes("ToString"))) return undefined;

  const members = fields.map((field, i) => {
    // Trimmers and obfuscators drop properties.
    const spelled = fieldNames[i] ?? "";
    const [, csharp, basic, fsharp] = FIELD_NAME.exec(spelled) ?? [];
    const name = properties.get(i) ?? csharp ?? basic ?? fsharp ?? spelled;
    // F# gives no field a setter, though it does not mark them initonly.
    return { name, readonly: isFSharp || (metadata.number("Field", field, "flags") & FIELD.initOnly) !== 0 };
  });
  const evidence = [
    compiler === undefined
      ? "Its name is no compiler's: it was recognized by structure alone."
      : `It has the name that ${compiler} an anonymous ${isFSharp ? `${base === "System.Object" ? "" : "struct "}record` : "type"}.`,
    `It is sealed, extends ${base}, and has ${arity === 0 ? "no fields" : `one field for each of its ${count(arity, "type parameter")}`}.`,
    arity > 0 && hasProperties && "Each field has a property of its type.",
    arity > 0 && constructs && "Its constructor takes the fields in order.",
    overrides.length > 0 && `It overrides ${overrides.join(", ")}.`,
    generated && "It is marked CompilerGenerated.",
  ].filter((item) => item !== false);
  return { row, name: fullName(metadata, typeDef(row)), members: withDistinctNames(members), evidence };
}

/** Which of its class's type parameters a type is. */
function variableOf(type: Type): number | undefined {
  return type.kind === "variable" && !type.ofMethod ? type.index : undefined;
}
