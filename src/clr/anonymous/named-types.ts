/** The assembly's own types that its shapes mention: what `diff` looks inside when it compares two versions. */
import type { NamedType } from "../../model/table/table.js";
import { addType, type MutableTypes } from "../../model/types/type-builder.js";
import type { Member, TypeNode, TypeRef } from "../../model/types/types.js";
import { damaged } from "../format/bytes.js";
import { accessorFlags, baseOf, isPublicInstance, TYPE } from "../format/classes.js";
import { fullName, propertiesOf, typeDef, typeParameterNames, withDistinctNames } from "../format/definitions.js";
import type { Metadata } from "../format/metadata.js";
import { fieldType, readMethodSignature } from "../format/signatures.js";
import { declarationOf, type TypeEncoder } from "./member-types.js";

const INIT_ONLY = 0x20;
const SIGNED_CONSTANTS = [0x04, 0x06, 0x08, 0x0a];

export function namedTypesOf(metadata: Metadata, encoder: TypeEncoder, types: MutableTypes, file: string): NamedType[] {
  const found: NamedType[] = [];
  // The set grows as each body mentions more.
  for (const row of encoder.mentioned) {
    const isEnum = fullName(metadata, metadata.token("TypeDef", row, "extends")) === "System.Enum";
    found.push({
      declaration: declarationOf(metadata, typeDef(row)),
      kind: isEnum ? "enum" : metadata.number("TypeDef", row, "flags") & TYPE.interface ? "interface" : "class",
      file,
      line: 0,
      column: 0,
      typeParameters: typeParameterNames(metadata, typeDef(row)),
      body: addType(types, isEnum ? enumBody(metadata, row, types) : classBody(metadata, row, encoder)),
      nominal: true,
      scope: "module",
    });
  }
  return found;
}

/** Its public data. What it inherits is a spread of its base class. */
function classBody(metadata: Metadata, row: number, { encode }: TypeEncoder): TypeNode {
  const member = (name: string, type: TypeRef, readonly: boolean): Member => ({
    name,
    type,
    optional: false,
    readonly,
  });
  const fields = metadata.list("TypeDef", row, "fields").flatMap((field) => {
    const flags = metadata.number("Field", field, "flags");
    if (!isPublicInstance(flags)) return [];
    return member(
      metadata.string("Field", field, "name"),
      encode(fieldType(metadata, field)),
      (flags & INIT_ONLY) !== 0,
    );
  });
  const properties = propertiesOf(metadata, row).flatMap((property) => {
    const { get, set } = accessorFlags(metadata, property);
    const { returns, parameters } = readMethodSignature(metadata.blob("Property", property, "signature"));
    if (!isPublicInstance(get) || parameters.length > 0) return [];
    return member(metadata.string("Property", property, "name"), encode(returns), !isPublicInstance(set));
  });
  const base = baseOf(metadata, row);
  const inherited: Member[] = base ? [{ ...member("...", encode(base), false), kind: "spread" }] : [];
  return { kind: "object", members: withDistinctNames([...inherited, ...fields, ...properties]) };
}

/** `Open = 0 | Closed = 1` */
function enumBody(metadata: Metadata, row: number, types: MutableTypes): TypeNode {
  const values = metadata.list("TypeDef", row, "fields").flatMap((field) =>
    metadata.referring("Constant", "parent", { table: "Field", row: field }).map((constant) => {
      const text = `${metadata.string("Field", field, "name")} = ${String(integerOf(metadata, constant))}`;
      return addType(types, { kind: "literal", text });
    }),
  );
  return values.length === 0 ? { kind: "primitive", name: "never" } : { kind: "union", types: values };
}

function integerOf(metadata: Metadata, constant: number): bigint {
  const { bytes } = metadata.blob("Constant", constant, "value");
  if (bytes.length > 8) throw damaged(`a member of an enum has a value of ${bytes.length} bytes`);
  const value = Buffer.concat([bytes], 8).readBigUInt64LE();
  const signed = SIGNED_CONSTANTS.includes(metadata.number("Constant", constant, "type"));
  return signed ? BigInt.asIntN(bytes.length * 8, value) : value;
}
