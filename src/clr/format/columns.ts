/** The metadata tables (ECMA-335 II.22). All are listed, for each one's place depends on the width of those before. */

/** A number is a width in bytes. Otherwise a column indexes a heap, a table, or one of the tables of a coded index. */
export type ColumnType = 2 | 4 | "string" | "guid" | "blob" | TableName | CodedName;

/** In the order of their numbers, from 0. */
export const TABLES = {
  Module: { generation: 2, name: "string", mvid: "guid", encId: "guid", encBaseId: "guid" },
  TypeRef: { scope: "ResolutionScope", name: "string", namespace: "string" },
  TypeDef: {
    flags: 4,
    name: "string",
    namespace: "string",
    extends: "TypeDefOrRef",
    fields: "Field",
    methods: "MethodDef",
  },
  FieldPtr: { row: "Field" },
  Field: { flags: 2, name: "string", signature: "blob" },
  MethodPtr: { row: "MethodDef" },
  MethodDef: { address: 4, implFlags: 2, flags: 2, name: "string", signature: "blob", params: "Param" },
  ParamPtr: { row: "Param" },
  Param: { flags: 2, sequence: 2, name: "string" },
  InterfaceImpl: { class: "TypeDef", interface: "TypeDefOrRef" },
  MemberRef: { parent: "MemberRefParent", name: "string", signature: "blob" },
  Constant: { type: 2, parent: "HasConstant", value: "blob" },
  CustomAttribute: { parent: "HasCustomAttribute", method: "CustomAttributeType", value: "blob" },
  FieldMarshal: { parent: "HasFieldMarshal", type: "blob" },
  DeclSecurity: { action: 2, parent: "HasDeclSecurity", permissions: "blob" },
  ClassLayout: { packing: 2, size: 4, parent: "TypeDef" },
  FieldLayout: { offset: 4, field: "Field" },
  StandAloneSig: { signature: "blob" },
  EventMap: { parent: "TypeDef", events: "Event" },
  EventPtr: { row: "Event" },
  Event: { flags: 2, name: "string", type: "TypeDefOrRef" },
  PropertyMap: { parent: "TypeDef", properties: "Property" },
  PropertyPtr: { row: "Property" },
  Property: { flags: 2, name: "string", signature: "blob" },
  MethodSemantics: { semantics: 2, method: "MethodDef", association: "HasSemantics" },
  MethodImpl: { class: "TypeDef", body: "MethodDefOrRef", declaration: "MethodDefOrRef" },
  ModuleRef: { name: "string" },
  TypeSpec: { signature: "blob" },
  ImplMap: { flags: 2, member: "MemberForwarded", name: "string", scope: "ModuleRef" },
  FieldRva: { address: 4, field: "Field" },
  EncLog: { token: 4, code: 4 },
  EncMap: { token: 4 },
  Assembly: {
    algorithm: 4,
    major: 2,
    minor: 2,
    build: 2,
    revision: 2,
    flags: 4,
    key: "blob",
    name: "string",
    culture: "string",
  },
  AssemblyProcessor: { processor: 4 },
  AssemblyOs: { platform: 4, major: 4, minor: 4 },
  AssemblyRef: {
    major: 2,
    minor: 2,
    build: 2,
    revision: 2,
    flags: 4,
    key: "blob",
    name: "string",
    culture: "string",
    hash: "blob",
  },
  AssemblyRefProcessor: { processor: 4, assembly: "AssemblyRef" },
  AssemblyRefOs: { platform: 4, major: 4, minor: 4, assembly: "AssemblyRef" },
  File: { flags: 4, name: "string", hash: "blob" },
  ExportedType: { flags: 4, hint: 4, name: "string", namespace: "string", implementation: "Implementation" },
  ManifestResource: { offset: 4, flags: 4, name: "string", implementation: "Implementation" },
  NestedClass: { nested: "TypeDef", enclosing: "TypeDef" },
  GenericParam: { number: 2, flags: 2, owner: "TypeOrMethodDef", name: "string" },
  MethodSpec: { method: "MethodDefOrRef", instantiation: "blob" },
  GenericParamConstraint: { owner: "GenericParam", constraint: "TypeDefOrRef" },
} as const;

export type TableName = keyof typeof TABLES;
export type Column<T extends TableName> = keyof (typeof TABLES)[T] & string;

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

/** The tables that each coded index can lead to, in the order of their tags (II.24.2.6). */
export const CODED = {
  TypeDefOrRef: ["TypeDef", "TypeRef", "TypeSpec"],
  HasConstant: ["Field", "Param", "Property"],
  // prettier-ignore
  HasCustomAttribute: [
    "MethodDef", "Field", "TypeRef", "TypeDef", "Param", "InterfaceImpl", "MemberRef", "Module", "DeclSecurity",
    "Property", "Event", "StandAloneSig", "ModuleRef", "TypeSpec", "Assembly", "AssemblyRef", "File", "ExportedType",
    "ManifestResource", "GenericParam", "GenericParamConstraint", "MethodSpec",
  ],
  HasFieldMarshal: ["Field", "Param"],
  HasDeclSecurity: ["TypeDef", "MethodDef", "Assembly"],
  MemberRefParent: ["TypeDef", "TypeRef", "ModuleRef", "MethodDef", "TypeSpec"],
  HasSemantics: ["Event", "Property"],
  MethodDefOrRef: ["MethodDef", "MemberRef"],
  MemberForwarded: ["Field", "MethodDef"],
  Implementation: ["File", "AssemblyRef", "ExportedType"],
  CustomAttributeType: [undefined, undefined, "MethodDef", "MemberRef", undefined],
  ResolutionScope: ["Module", "ModuleRef", "AssemblyRef", "TypeRef"],
  TypeOrMethodDef: ["TypeDef", "MethodDef"],
} as const satisfies Record<string, readonly (TableName | undefined)[]>;

export type CodedName = keyof typeof CODED;

/** The tables that a column can lead to: one, unless it is a coded index. */
export function targetsOf(type: TableName | CodedName): readonly (TableName | undefined)[] {
  return type in CODED ? CODED[type as CodedName] : [type as TableName];
}

export function tagBits(targets: readonly unknown[]): number {
  return 32 - Math.clz32(targets.length - 1);
}

/** Metadata that is not optimized reaches the rows of these tables through another. */
export const POINTERS: Partial<Record<TableName, "FieldPtr" | "MethodPtr" | "ParamPtr" | "PropertyPtr">> = {
  Field: "FieldPtr",
  MethodDef: "MethodPtr",
  Param: "ParamPtr",
  Property: "PropertyPtr",
};
