/** What the file declares, in ILAsm. */
import type { Directive } from "../../model/clr/assembly.js";
import { genericList, ilBytes, ilName, ilString } from "../../model/clr/ilasm-syntax.js";
import { hex } from "../format/bytes.js";
import { bodyOf } from "../format/code.js";
import { attributesOf, nameOfType, ownerOf, propertiesOf, typeDef, typeParameterNames } from "../format/definitions.js";
import { friendAttributes, identityOf, isNetmodule, type Identity } from "../format/identity.js";
import type { Metadata, Token } from "../format/metadata.js";
import { fieldType, readMethodSignature } from "../format/signatures.js";
import { byNumber, ilType, ilTypeAt, type VariableNamer } from "./spelling.js";

/** A word for each value of the bits under a mask (ECMA-335 II.23.1). */
type Flags = readonly (readonly [mask: number, words: Readonly<Record<number, string>>])[];

const bit = (mask: number, word: string): Flags[number] => [mask, { [mask]: word }];
const ACCESS = ["privatescope", "private", "famandassem", "assembly", "family", "famorassem", "public"];
const NESTED = ["public", "private", "family", "assembly", "famandassem", "famorassem"].map((word) => `nested ${word}`);

const TYPE_FLAGS: Flags = [
  [0x7, ["private", "public", ...NESTED]],
  bit(0x80, "abstract"),
  [0x18, { 0: "auto", 0x8: "sequential", 0x10: "explicit" }],
  [0x30000, { 0: "ansi", 0x10000: "unicode", 0x20000: "autochar" }],
  bit(0x2000, "serializable"),
  bit(0x100, "sealed"),
  bit(0x400, "specialname"),
  bit(0x100000, "beforefieldinit"),
];
const FIELD_FLAGS: Flags = [
  [0x7, ACCESS],
  bit(0x20, "initonly"),
  bit(0x80, "notserialized"),
  bit(0x200, "specialname"),
];
const METHOD_FLAGS: Flags = [
  [0x7, ACCESS],
  bit(0x80, "hidebysig"),
  bit(0x100, "newslot"),
  bit(0x800, "specialname"),
  bit(0x1000, "rtspecialname"),
  bit(0x400, "abstract"),
  bit(0x200, "strict"),
  bit(0x40, "virtual"),
  bit(0x20, "final"),
  bit(0x10, "static"),
];
const IMPLEMENTATION_FLAGS: Flags = [
  [0x3, ["cil", "native", "optil", "runtime"]],
  [0x4, { 0: "managed", 0x4: "unmanaged" }],
  bit(0x8, "noinlining"),
  bit(0x20, "synchronized"),
  bit(0x40, "nooptimization"),
  bit(0x100, "aggressiveinlining"),
];
const ACCESSORS: Readonly<Record<number, string>> = { 1: ".set", 2: ".get" };

function words(value: number, flags: Flags): string {
  return flags.flatMap(([mask, names]) => names[value & mask] ?? []).join(" ");
}

export function declareClass(metadata: Metadata, row: number): Directive {
  const type = typeDef(row);
  const parameters = typeParameterNames(metadata, type).map(ilName);
  const variable: VariableNamer = (item) => {
    const name = item.ofMethod ? undefined : parameters[item.index];
    metadata.spend(name?.length ?? 0);
    return name === undefined ? byNumber(item) : `!${name}`;
  };
  const interfaces = metadata
    .referring("InterfaceImpl", "class", type)
    .map((item) => ilTypeAt(metadata, metadata.token("InterfaceImpl", item, "interface"), variable));
  const header = [
    `.class ${words(metadata.number("TypeDef", row, "flags"), TYPE_FLAGS)}`,
    ilName(nameOfType(metadata, type).path.at(-1) ?? "") + genericList(parameters),
    `extends ${ilTypeAt(metadata, metadata.token("TypeDef", row, "extends"), variable)}`,
    ...(interfaces.length > 0 ? [`implements ${interfaces.join(", ")}`] : []),
  ];
  const fields = metadata.list("TypeDef", row, "fields").flatMap((field) => {
    const flags = words(metadata.number("Field", field, "flags"), FIELD_FLAGS);
    const name = ilName(metadata.string("Field", field, "name"));
    const text = `.field ${flags} ${ilType(metadata, fieldType(metadata, field), variable)} ${name}`;
    return [{ text }, ...attributes(metadata, { table: "Field", row: field })];
  });
  const body = [
    ...attributes(metadata, type),
    ...fields,
    { text: "" },
    ...metadata.list("TypeDef", row, "methods").map((method) => declareMethod(metadata, method, variable)),
    ...propertiesOf(metadata, row).map((property) => declareProperty(metadata, property, variable)),
  ];
  return { text: header.join(" "), body };
}

function declareMethod(metadata: Metadata, row: number, variable: VariableNamer): Directive {
  const method: Token = { table: "MethodDef", row };
  const names = new Map(
    metadata
      .list("MethodDef", row, "params")
      .map((item) => [metadata.number("Param", item, "sequence"), ilName(metadata.string("Param", item, "name"))]),
  );
  const name = methodName(metadata, method) + genericList(typeParameterNames(metadata, method).map(ilName));
  const flags = words(metadata.number("MethodDef", row, "flags"), METHOD_FLAGS);
  const implementation = words(metadata.number("MethodDef", row, "implFlags"), IMPLEMENTATION_FLAGS);
  const overrides = metadata.referring("MethodImpl", "body", method).map((item) => ({
    text: `.override method ${methodReference(metadata, metadata.token("MethodImpl", item, "declaration"), variable)}`,
  }));
  const size = bodyOf(metadata, row)?.code.left;
  return {
    text: `.method ${flags} ${signature(metadata, method, name, variable, names)} ${implementation}`,
    body: [
      ...attributes(metadata, method),
      ...overrides,
      ...(size === undefined ? [] : [{ text: `// Code size       ${size} (${hex(size)}), not shown` }]),
    ],
  };
}

function declareProperty(metadata: Metadata, row: number, variable: VariableNamer): Directive {
  const property: Token = { table: "Property", row };
  const accessors = metadata.referring("MethodSemantics", "association", property).map((item) => {
    const directive = ACCESSORS[metadata.number("MethodSemantics", item, "semantics")] ?? ".other";
    const method = metadata.token("MethodSemantics", item, "method");
    return { text: `${directive} ${methodReference(metadata, method, variable)}` };
  });
  return {
    text: `.property ${signature(metadata, property, ilName(metadata.string("Property", row, "name")), variable)}`,
    body: [...attributes(metadata, property), ...accessors],
  };
}

function memberTable({ table }: Token): "MethodDef" | "MemberRef" | "Property" {
  return table === "MethodDef" || table === "Property" ? table : "MemberRef";
}

function methodName(metadata: Metadata, method: Token): string {
  const name = metadata.string(memberTable(method), method.row, "name");
  return name === ".ctor" || name === ".cctor" ? name : ilName(name);
}

/** `names` are those of the parameters, from 1. */
function signature(
  metadata: Metadata,
  member: Token,
  name: string,
  variable: VariableNamer,
  names?: ReadonlyMap<number, string>,
): string {
  const { instance, returns, parameters } = readMethodSignature(
    metadata.blob(memberTable(member), member.row, "signature"),
  );
  const list = parameters.map((type, i) => `${ilType(metadata, type, variable)} ${names?.get(i + 1) ?? ""}`.trimEnd());
  return `${instance ? "instance " : ""}${ilType(metadata, returns, variable)} ${name}(${list.join(", ")})`;
}

function methodReference(metadata: Metadata, method: Token, variable: VariableNamer): string {
  const name = `${ilTypeAt(metadata, ownerOf(metadata, method), variable)}::${methodName(metadata, method)}`;
  // The type parameters in a MemberRef's signature are those of the class that it leads to.
  return signature(metadata, method, name, method.table === "MethodDef" ? variable : byNumber);
}

function attributes(metadata: Metadata, parent: Token): Directive[] {
  return attributesOf(metadata, parent).map((row) => declareAttribute(metadata, row));
}

function declareAttribute(metadata: Metadata, row: number): Directive {
  const method = methodReference(metadata, metadata.token("CustomAttribute", row, "method"), byNumber);
  return { text: `.custom ${method} = ${ilBytes(metadata.blob("CustomAttribute", row, "value").bytes)}` };
}

/** Of the assembly's attributes it has only those that bear on who can use its anonymous types. */
export function declareManifest(metadata: Metadata): Directive[] {
  const block = (kind: string, { name, version, culture }: Identity, lines: readonly Directive[]): Directive => ({
    text: `${kind} ${ilName(name)}`,
    body: [
      ...lines,
      { text: `.ver ${version.replaceAll(".", ":")}` },
      ...(culture === "" ? [] : [{ text: `.locale ${ilString(culture)}` }]),
    ],
  });
  const bytes = (directive: string, value: Buffer): Directive[] =>
    value.length === 0 ? [] : [{ text: `${directive} = ${ilBytes(value)}` }];
  const references = metadata.rows("AssemblyRef").map((row) => {
    const identity = identityOf(metadata, row);
    return block(".assembly extern", identity, bytes(".publickeytoken", identity.publicKeyToken));
  });
  const module = { text: `.module ${ilName(metadata.string("Module", 1, "name"))}` };
  if (isNetmodule(metadata)) return [...references, module];
  const own = block(".assembly", identityOf(metadata), [
    ...friendAttributes(metadata).map((row) => declareAttribute(metadata, row)),
    ...bytes(".publickey", metadata.blob("Assembly", 1, "key").bytes),
  ]);
  return [...references, own, module];
}
