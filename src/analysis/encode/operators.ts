/** The types that stay unevaluated while they depend on a type parameter. */
import { ts } from "ts-morph";
import type { TypeNode } from "../../model/types/types.js";
import { forceParts, objectFlagsOf, symbolOfType, type MappedType } from "../internals.js";
import type { Encoder } from "./encoder.js";

export function isGenericMapped(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (!(objectFlagsOf(type) & ts.ObjectFlags.Mapped)) return false;
  // Resolving the members computes the constraint.
  checker.getPropertiesOfType(type);
  const isGeneric = (keys: ts.Type): boolean =>
    keys.isUnionOrIntersection()
      ? keys.types.some(isGeneric)
      : (keys.flags & (ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index)) !== 0;
  const { constraintType } = type as MappedType;
  return constraintType !== undefined && isGeneric(constraintType);
}

export function encodeOperator(encoder: Encoder, type: ts.Type): TypeNode {
  const operator = (text: readonly string[], operands: readonly (ts.Type | undefined)[]): TypeNode =>
    operands.every((operand) => operand !== undefined)
      ? { kind: "operator", text, operands: operands.map((operand) => encoder.part(operand)) }
      : { kind: "cut", text: text.join("…") };
  const { flags } = type;

  if (flags & ts.TypeFlags.Index) return operator(["keyof ", ""], [(type as ts.IndexType).type]);
  if (flags & ts.TypeFlags.IndexedAccess) {
    const { objectType, indexType } = type as ts.IndexedAccessType;
    return operator(["", "[", "]"], [objectType, indexType]);
  }
  if (flags & ts.TypeFlags.StringMapping) {
    return operator([`${symbolOfType(type)?.name ?? ""}<`, ">"], [(type as ts.StringMappingType).type]);
  }
  if (flags & ts.TypeFlags.TemplateLiteral) {
    const { texts, types } = type as ts.TemplateLiteralType;
    const escaped = (text: string): string => text.replace(/[\\`$]/g, "\\$&");
    return operator(
      texts.map((text, i) => `${i === 0 ? "`" : "}"}${escaped(text)}${i === types.length ? "`" : "${"}`),
      types,
    );
  }
  if (flags & ts.TypeFlags.Conditional) {
    const conditional = type as ts.ConditionalType;
    if (!conditional.resolvedTrueType || !conditional.resolvedFalseType) forceParts(encoder.checker, type);
    const { checkType, extendsType, resolvedTrueType, resolvedFalseType } = conditional;
    return operator(["", " extends ", " ? ", " : ", ""], [checkType, extendsType, resolvedTrueType, resolvedFalseType]);
  }
  if (objectFlagsOf(type) & ts.ObjectFlags.Mapped) {
    const mapped = type as MappedType;
    const { readonlyToken, questionToken, nameType } = mapped.declaration;
    if (!mapped.templateType || (nameType && !mapped.nameType)) forceParts(encoder.checker, type);
    const modifier = (token: ts.Node | undefined, text: string): string =>
      !token ? "" : token.kind === ts.SyntaxKind.MinusToken ? `-${text}` : text;
    return operator(
      [
        `{ ${modifier(readonlyToken, "readonly ")}[`,
        " in ",
        ...(nameType ? [" as "] : []),
        `]${modifier(questionToken, "?")}: `,
        " }",
      ],
      [mapped.typeParameter, mapped.constraintType, ...(nameType ? [mapped.nameType] : []), mapped.templateType],
    );
  }
  return { kind: "cut", text: "…" };
}
