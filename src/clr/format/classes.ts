/** What the flags and the bases of a class and its members say (ECMA-335 II.23.1). */
import { fullName, typeDef } from "./definitions.js";
import type { Metadata } from "./metadata.js";
import { typeAt, type Type } from "./signatures.js";

export const TYPE = { visibility: 0x07, public: 0x01, nestedPublic: 0x02, interface: 0x20, abstract: 0x80 } as const;
/** Of a field or a method. */
export const MEMBER = { access: 0x07, public: 0x06, static: 0x10, virtual: 0x40, specialName: 0x800 } as const;

const ACCESSOR = { set: 1, get: 2 } as const;
const ROOTS = ["", "System.Object", "System.ValueType"];

export function isPublicInstance(flags: number | undefined): boolean {
  return flags !== undefined && (flags & (MEMBER.access | MEMBER.static)) === MEMBER.public;
}

/** The flags of the methods that get and set a property. */
export function accessorFlags(metadata: Metadata, property: number): { get?: number; set?: number } {
  const rows = metadata.referring("MethodSemantics", "association", { table: "Property", row: property });
  const flagsOf = (kind: number): number | undefined => {
    const row = rows.find((item) => metadata.number("MethodSemantics", item, "semantics") === kind);
    return row && metadata.number("MethodDef", metadata.number("MethodSemantics", row, "method"), "flags");
  };
  return { get: flagsOf(ACCESSOR.get), set: flagsOf(ACCESSOR.set) };
}

/** Its base class, unless that is one that every class or struct has. */
export function baseOf(metadata: Metadata, row: number): Type | undefined {
  const base = metadata.token("TypeDef", row, "extends");
  return base.table !== "TypeSpec" && ROOTS.includes(fullName(metadata, base)) ? undefined : typeAt(metadata, base);
}

/** The full name of a class or of a generic one's definition. Empty for any other type. */
export function className(metadata: Metadata, type: Type | undefined): string {
  return type?.kind === "class" ? fullName(metadata, type.token) : "";
}

export function interfacesOf(metadata: Metadata, row: number): Type[] {
  return metadata
    .referring("InterfaceImpl", "class", typeDef(row))
    .map((item) => typeAt(metadata, metadata.token("InterfaceImpl", item, "interface")));
}
