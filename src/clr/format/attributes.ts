/** The arguments of custom attributes (ECMA-335 II.23.3). */
import { damaged, hex, type Cursor } from "./bytes.js";
import { attributesOf, fullName, ownerOf } from "./definitions.js";
import type { Metadata, Token } from "./metadata.js";
import { readMethodSignature, typeAt, type Type } from "./signatures.js";

/** A `typeof` argument, under the name that reflection gives it. */
export interface TypeArgument {
  readonly typeName: string;
}

export type Argument = string | number | boolean | null | TypeArgument | readonly Argument[];

export interface Attribute {
  /** The full name of its class. */
  readonly name: string;
  /** Of a generic attribute. */
  readonly typeArguments: readonly Type[];
  /** Decodes its arguments. An enum is taken for 32 bits, so ask only of attributes that you know. */
  readonly values: () => AttributeValues;
}

export interface AttributeValues {
  readonly fixed: readonly Argument[];
  readonly named: ReadonlyMap<string, Argument>;
}

/** How a value is stored: an element type, or an array of one. */
type Encoding = number | { readonly element: Encoding };

const CODE = {
  boolean: 0x02,
  int32: 0x08,
  string: 0x0e,
  object: 0x1c,
  array: 0x1d,
  type: 0x50,
  boxed: 0x51,
  enum: 0x55,
};
/** The sizes of the element types from `char`, 0x03, to `float64`, 0x0d. */
const NUMBER_SIZES = [2, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8];
const NULL_STRING = 0xff;
const NULL_ARRAY = 0xffffffff;
const MOST_NESTING = 8;

export function attributesOn(metadata: Metadata, parent: Token): Attribute[] {
  return attributesOf(metadata, parent).flatMap((row) => {
    const constructor = metadata.token("CustomAttribute", row, "method");
    const type = typeAt(metadata, ownerOf(metadata, constructor));
    if (type.kind !== "class") return [];
    const values = (): AttributeValues => readValues(metadata, constructor, row);
    return { name: fullName(metadata, type.token), typeArguments: type.arguments, values };
  });
}

export function findAttribute(attributes: readonly Attribute[], name: string): Attribute | undefined {
  return attributes.find((attribute) => attribute.name === name);
}

export function firstArgument(attributes: readonly Attribute[], name: string): Argument | undefined {
  return findAttribute(attributes, name)?.values().fixed[0];
}

export function typeNameIn(argument: Argument | undefined): string | undefined {
  return typeof argument === "object" && argument !== null && "typeName" in argument ? argument.typeName : undefined;
}

function readValues(metadata: Metadata, constructor: Token, row: number): AttributeValues {
  const table = constructor.table === "MethodDef" ? "MethodDef" : "MemberRef";
  const { parameters } = readMethodSignature(metadata.blob(table, constructor.row, "signature"));
  const blob = metadata.blob("CustomAttribute", row, "value");
  if (blob.left === 0 && parameters.length === 0) return { fixed: [], named: new Map() };
  if (blob.u16() !== 1) throw damaged(`custom attribute ${row} has no prolog`);
  const fixed = parameters.map((type) => readValue(blob, encodingOf(metadata, type), 0));
  const named = blob.repeat(blob.u16(), () => {
    // Whether it sets a field or a property.
    blob.skip(1);
    const encoding = readEncoding(blob);
    return [readString(blob) ?? "", readValue(blob, encoding, 0)] as const;
  });
  return { fixed, named: new Map(named) };
}

function encodingOf(metadata: Metadata, type: Type): Encoding {
  if (type.kind === "builtin") return type.code === CODE.object ? CODE.boxed : type.code;
  if (type.kind === "derived") return { element: encodingOf(metadata, type.element) };
  return type.kind === "class" && fullName(metadata, type.token) === "System.Type" ? CODE.type : CODE.int32;
}

function readEncoding(blob: Cursor, isElement = false): Encoding {
  const code = blob.u8();
  if (code === CODE.array && !isElement) return { element: readEncoding(blob, true) };
  if (code !== CODE.enum) return code;
  readString(blob);
  return CODE.int32;
}

function readValue(blob: Cursor, encoding: Encoding, depth: number): Argument {
  if (depth > MOST_NESTING) throw damaged(`an attribute's argument is nested more than ${MOST_NESTING} deep`);
  if (typeof encoding !== "number") {
    const length = blob.u32();
    return length === NULL_ARRAY ? null : blob.repeat(length, () => readValue(blob, encoding.element, depth + 1));
  }
  if (encoding === CODE.boolean) return blob.u8() !== 0;
  if (encoding === CODE.string) return readString(blob);
  if (encoding === CODE.boxed) return readValue(blob, readEncoding(blob), depth + 1);
  if (encoding === CODE.type) {
    const typeName = readString(blob);
    return typeName === null ? null : { typeName };
  }
  const size = NUMBER_SIZES[encoding - CODE.boolean - 1];
  if (size === undefined) throw damaged(`an attribute's argument has the unknown type ${hex(encoding)}`);
  // Only small whole numbers are ever asked for.
  return blob.take(size).readUIntLE(0, Math.min(size, 4));
}

export function readString(blob: Cursor): string | null {
  if (blob.bytes[blob.offset] !== NULL_STRING) return blob.take(blob.compressed()).toString("utf8");
  blob.skip(1);
  return null;
}
