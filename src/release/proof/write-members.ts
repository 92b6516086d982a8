/** Consumers that read, assign, override or give a member. */
import { ts } from "ts-morph";
import { checkerOf, modifiersOf } from "../../analysis/internals.js";
import type { MemberStep } from "../compare/comparison.js";
import { has, isOptional, isProtected } from "../type-facts.js";
import { access, ANYTHING, braces, keyText } from "./spelling.js";
import { holding, MOST_LISTED, subclass, type Steps, type Writer } from "./writer.js";

const { TypeFlags } = ts;

function abstractMembersOf(type: ts.Type): ts.Symbol[] {
  return type.getProperties().filter((member) => modifiersOf(member) & ts.ModifierFlags.Abstract);
}

/** A member or an index that may be assigned as well as read. */
export function useSlot(writer: Writer, slot: string, rest: Steps): string[] {
  const { kind, types } = writer.difference;
  return kind === "readonly" && rest.length === 0 && types
    ? [`${slot} = ${writer.spelling.value(types.before)};`]
    : writer.use(slot, rest);
}

export function useMember(writer: Writer, expression: string, step: MemberStep, rest: Steps): string[] {
  const { kind } = writer.difference;
  const { before, of } = step;
  const isLast = rest.length === 0;
  const member = before ?? step.after;
  if (!member) return [];
  if (member.flags & ts.SymbolFlags.EnumMember && has(of, TypeFlags.EnumLike))
    return useEnum(writer, expression, step, member);
  if (isLast && kind === "abstract")
    return subclass(
      writer,
      of,
      "class",
      abstractMembersOf(of).map((other) => stub(other)),
    );
  if (isLast && kind === "method") return subclass(writer, of, "abstract class", [stub(member)]);
  if (isLast && kind === "member-removed" && !isProtected(member)) return [`${access(expression, member)};`];
  const through = (holder: string): string[] =>
    step.written
      ? writer.make(rest).map((value) => `${access(holder, member)} = ${value};`)
      : useSlot(writer, access(holder, member), rest);
  const isStatic = (modifiersOf(member) & ts.ModifierFlags.Static) !== 0;
  const used = isProtected(member)
    ? through("this").flatMap((body) =>
        subclass(writer, of, "abstract class", [`${isStatic ? "static " : ""}use() { ${body} }`]),
      )
    : through(expression);
  const implemented =
    modifiersOf(member) & ts.ModifierFlags.Abstract
      ? writer
          .make(rest)
          .flatMap((value) =>
            subclass(writer, of, "abstract class", [
              `${keyText(member)}: ${writer.spelling.type(of)}[${JSON.stringify(member.name)}] = ${value};`,
            ]),
          )
      : [];
  return [...implemented, ...used];
}

function useEnum(writer: Writer, expression: string, { of, before }: MemberStep, member: ts.Symbol): string[] {
  const name = writer.spelling.named(of);
  if (!before) return [holding(writer, expression, of)];
  if (name === undefined) return [];
  const value = checkerOf(of).getConstantValue(member.valueDeclaration as ts.EnumMember);
  const text = access(name, member);
  return writer.difference.kind === "enum-value"
    ? [
        typeof value === "number"
          ? `const result: ${value} = ${text};`
          : `const result: \`\${${text}}\` = ${JSON.stringify(value)};`,
      ]
    : [`${text};`];
}

function stub(member: ts.Symbol): string {
  return member.flags & ts.SymbolFlags.Method
    ? `${keyText(member)}(): never { throw new Error(); }`
    : `${keyText(member)} = ${ANYTHING};`;
}

export function makeObject(writer: Writer, { of, before, after }: MemberStep, rest: Steps): string[] {
  const { spelling, difference } = writer;
  if (has(of, TypeFlags.EnumLike)) return before ? [access(spelling.named(of) ?? "", before)] : [];
  const isLeftOut = rest.length === 0 && (!before || difference.kind === "optional") && difference.kind !== "type";
  const member = before ?? after;
  if (!member) return [];
  const values = isLeftOut
    ? [undefined]
    : rest.length === 0 && !difference.types
      ? [spelling.value(checkerOf(of).getTypeOfSymbol(member))]
      : writer.make(rest);
  const fillers = spelling.fillers(of, before);
  const name = spelling.named(of);
  const others = name === undefined ? undefined : `{} as Omit<${name}, ${JSON.stringify(member.name)}>`;
  const required = of.getProperties().filter((other) => !isOptional(other) && other !== before);
  return values.flatMap((value) => {
    const own = value === undefined ? [] : [`${keyText(member)}: ${value}`];
    const listed = [
      braces([...fillers, ...own]),
      braces([...required.map((other) => `${keyText(other)}: ${ANYTHING}`), ...own]),
    ];
    const brief = others === undefined ? [] : [value === undefined ? others : braces([`...(${others})`, ...own])];
    return fillers.length > MOST_LISTED ? [...brief, ...listed] : [...listed, ...brief];
  });
}
