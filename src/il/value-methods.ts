/** `Equals`, `GetHashCode` and `ToString`, as Roslyn writes them for an anonymous type. */
import { ilString } from "../model/clr/ilasm-syntax.js";
import { branch, constant, label, op, slot, type Code, type Instruction } from "./code.js";
import { fieldName, type Property } from "./properties.js";

/** A template as its own methods see it. */
export interface Self {
  /** The class, closed over its own type parameters. */
  readonly type: string;
  readonly properties: readonly Property[];
}

const HASH_FACTOR = -1521134295;

export function fieldOf({ type }: Self, { index, field }: Property): string {
  return `!${index} ${type}::${field}`;
}

function comparerOf(type: string): string {
  return `class [mscorlib]System.Collections.Generic.EqualityComparer\`1<${type}>`;
}

function defaultComparer({ index }: Property): Instruction {
  return op("call", `${comparerOf("!0")} ${comparerOf(`!${index}`)}::get_Default()`);
}

export function equalsCode(self: Self): Code {
  const fields = self.properties.flatMap((property) => [
    defaultComparer(property),
    op("ldarg.0"),
    op("ldfld", fieldOf(self, property)),
    op("ldloc.0"),
    op("ldfld", fieldOf(self, property)),
    op("callvirt", `instance bool ${comparerOf(`!${property.index}`)}::Equals(!0, !0)`),
    branch("brfalse", "unequal"),
  ]);
  const instructions = [
    ...[op("ldarg.1"), op("isinst", self.type), op("stloc.0")],
    ...[op("ldarg.0"), op("ldloc.0"), branch("beq", "equal")],
    ...[op("ldloc.0"), branch("brfalse", "unequal")],
    ...fields,
    ...[label("equal"), constant(1), op("ret")],
    ...[label("unequal"), constant(0), op("ret")],
  ];
  return { maxStack: 3, locals: [self.type], instructions };
}

export function hashCode(self: Self): Code {
  const seed = self.properties.reduce((sum, { name }) => (Math.imul(sum, HASH_FACTOR) + fnv1a(fieldName(name))) | 0, 0);
  const fields = self.properties.flatMap((property) => [
    constant(HASH_FACTOR),
    op("mul"),
    defaultComparer(property),
    op("ldarg.0"),
    op("ldfld", fieldOf(self, property)),
    op("callvirt", `instance int32 ${comparerOf(`!${property.index}`)}::GetHashCode(!0)`),
    op("add"),
  ]);
  return { maxStack: 3, instructions: [constant(seed), ...fields, op("ret")] };
}

/** Over UTF-16 code units. */
function fnv1a(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

export function toStringCode(self: Self): Code {
  const { properties } = self;
  if (properties.length === 0) return { maxStack: 1, instructions: [op("ldstr", ilString("{ }")), op("ret")] };
  const holes = properties.map(({ member, index }) => `${member.replace(/[{}]/g, "$&$&")} = {${index}}`);
  const values = properties.flatMap((property) => {
    const { index } = property;
    return [
      ...[op("dup"), constant(index), op("ldarg.0"), op("ldfld", fieldOf(self, property)), slot("stloc", index)],
      ...[slot("ldloc", index), op("box", `!${index}`), branch("brtrue", `value ${index}`)],
      ...[op("ldnull"), branch("br", `store ${index}`)],
      ...[label(`value ${index}`), slot("ldloca", index), op("constrained.", `!${index}`)],
      op("callvirt", "instance string [mscorlib]System.Object::ToString()"),
      ...[label(`store ${index}`), op("stelem.ref")],
    ];
  });
  const instructions = [
    op("ldnull"),
    op("ldstr", ilString(`{{ ${holes.join(", ")} }}`)),
    constant(properties.length),
    op("newarr", "[mscorlib]System.Object"),
    ...values,
    op("call", "string [mscorlib]System.String::Format(class [mscorlib]System.IFormatProvider, string, object[])"),
    op("ret"),
  ];
  return { maxStack: 6, locals: properties.map(({ index }) => `!${index}`), instructions };
}
