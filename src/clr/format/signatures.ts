/** Types as signatures encode them (ECMA-335 II.23.2). */
import { damaged, FormatError, hex, type Cursor } from "./bytes.js";
import { CODED } from "./columns.js";
import { decodeIndex, type Metadata, type Token } from "./metadata.js";

export interface Builtin {
  readonly kind: "builtin";
  /** Its element type. */
  readonly code: number;
  /** In the namespace `System`. */
  readonly name: string;
  readonly il: string;
  readonly csharp: string;
}

export interface ClassType {
  readonly kind: "class";
  /** A TypeDef or a TypeRef. */
  readonly token: Token;
  readonly valueType: boolean;
  readonly arguments: readonly Type[];
}

export type Type =
  | Builtin
  | ClassType
  | { readonly kind: "variable"; readonly ofMethod: boolean; readonly index: number }
  /** An array, a pointer or a reference: `[]`, `[,]`, `*` or `&`. */
  | { readonly kind: "derived"; readonly element: Type; readonly suffix: string }
  | { readonly kind: "function"; readonly signature: MethodSignature };

/** Of a method or a property. */
export interface MethodSignature {
  readonly instance: boolean;
  readonly returns: Type;
  readonly parameters: readonly Type[];
}

/** A query nests one type per `let`. Snapshots refuse types a third deeper than this. */
export const MOST_NESTING = 150;
const MOST_DIMENSIONS = 32;

const BUILTINS = new Map(
  (
    [
      [0x01, "Void", "void", "void"],
      [0x02, "Boolean", "bool", "bool"],
      [0x03, "Char", "char", "char"],
      [0x04, "SByte", "int8", "sbyte"],
      [0x05, "Byte", "uint8", "byte"],
      [0x06, "Int16", "int16", "short"],
      [0x07, "UInt16", "uint16", "ushort"],
      [0x08, "Int32", "int32", "int"],
      [0x09, "UInt32", "uint32", "uint"],
      [0x0a, "Int64", "int64", "long"],
      [0x0b, "UInt64", "uint64", "ulong"],
      [0x0c, "Single", "float32", "float"],
      [0x0d, "Double", "float64", "double"],
      [0x0e, "String", "string", "string"],
      [0x16, "TypedReference", "typedref", "TypedReference"],
      [0x18, "IntPtr", "native int", "nint"],
      [0x19, "UIntPtr", "native uint", "nuint"],
      [0x1c, "Object", "object", "object"],
    ] as const
  ).map(([code, name, il, csharp]): [number, Builtin] => [code, { kind: "builtin", code, name, il, csharp }]),
);

const ELEMENT = {
  pointer: 0x0f,
  reference: 0x10,
  valueType: 0x11,
  class: 0x12,
  classVariable: 0x13,
  array: 0x14,
  instantiation: 0x15,
  function: 0x1b,
  vector: 0x1d,
  methodVariable: 0x1e,
  requiredModifier: 0x1f,
  optionalModifier: 0x20,
  sentinel: 0x41,
  pinned: 0x45,
} as const;
const CONVENTION = { generic: 0x10, instance: 0x20 } as const;

export function readType(blob: Cursor, depth = 0): Type {
  if (depth > MOST_NESTING) throw new FormatError(`a type in the assembly is nested more than ${MOST_NESTING} deep`);
  const inner = (): Type => readType(blob, depth + 1);
  const code = blob.u8();
  switch (code) {
    case ELEMENT.class:
    case ELEMENT.valueType:
      return readClass(blob, code);
    case ELEMENT.instantiation:
      return { ...readClass(blob, blob.u8()), arguments: blob.repeat(blob.compressed(), inner) };
    case ELEMENT.classVariable:
    case ELEMENT.methodVariable:
      return { kind: "variable", ofMethod: code === ELEMENT.methodVariable, index: blob.compressed() };
    case ELEMENT.vector:
      return { kind: "derived", element: inner(), suffix: "[]" };
    case ELEMENT.array:
      return { kind: "derived", element: inner(), suffix: readDimensions(blob) };
    case ELEMENT.pointer:
      return { kind: "derived", element: inner(), suffix: "*" };
    case ELEMENT.reference:
      return { kind: "derived", element: inner(), suffix: "&" };
    case ELEMENT.function:
      return { kind: "function", signature: readMethodSignature(blob, depth + 1) };
    // At run time a type is the same with or without its modifiers.
    case ELEMENT.requiredModifier:
    case ELEMENT.optionalModifier:
      blob.compressed();
      return inner();
    case ELEMENT.sentinel:
    case ELEMENT.pinned:
      return inner();
    default: {
      const builtin = BUILTINS.get(code);
      if (!builtin) throw damaged(`a signature holds the unknown element type ${hex(code)}`);
      return builtin;
    }
  }
}

function readClass(blob: Cursor, code: number): ClassType {
  const token = decodeIndex(CODED.TypeDefOrRef, blob.compressed());
  if ((code !== ELEMENT.class && code !== ELEMENT.valueType) || token.table === "TypeSpec")
    throw damaged("a signature names no class where it must");
  return { kind: "class", token, valueType: code === ELEMENT.valueType, arguments: [] };
}

function readDimensions(blob: Cursor): string {
  const rank = blob.compressed();
  if (rank < 1 || rank > MOST_DIMENSIONS) throw damaged(`an array has ${rank} dimensions`);
  // Sizes, then lower bounds: neither is part of the type.
  blob.repeat(blob.compressed(), () => blob.compressed());
  blob.repeat(blob.compressed(), () => blob.compressed());
  return rank === 1 ? "[*]" : `[${",".repeat(rank - 1)}]`;
}

export function readMethodSignature(blob: Cursor, depth = 0): MethodSignature {
  const convention = blob.u8();
  if (convention & CONVENTION.generic) blob.compressed();
  const count = blob.compressed();
  return {
    instance: (convention & CONVENTION.instance) !== 0,
    returns: readType(blob, depth),
    parameters: blob.repeat(count, () => readType(blob, depth)),
  };
}

export function fieldType(metadata: Metadata, field: number, table: "Field" | "MemberRef" = "Field"): Type {
  const blob = metadata.blob(table, field, "signature");
  blob.skip(1);
  return readType(blob);
}

export function methodArguments(metadata: Metadata, methodSpec: number): Type[] {
  return readList(metadata.blob("MethodSpec", methodSpec, "instantiation"));
}

export function localTypes(metadata: Metadata, standAloneSig: number): Type[] {
  return readList(metadata.blob("StandAloneSig", standAloneSig, "signature"));
}

function readList(blob: Cursor): Type[] {
  blob.skip(1);
  return blob.repeat(blob.compressed(), () => readType(blob));
}

/** The type that a TypeDef, a TypeRef or a TypeSpec stands for. */
export function typeAt(metadata: Metadata, token: Token): Type {
  if (token.table === "TypeSpec") return readType(metadata.blob("TypeSpec", token.row, "signature"));
  return { kind: "class", token, valueType: false, arguments: [] };
}

/** The type and every type inside it, outer first. */
export function typesWithin(type: Type, found: Type[] = []): Type[] {
  found.push(type);
  if (type.kind === "derived") typesWithin(type.element, found);
  if (type.kind === "class") for (const item of type.arguments) typesWithin(item, found);
  return found;
}
