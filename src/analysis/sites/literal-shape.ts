import { ts } from "ts-morph";
import type { Spread } from "../../model/table/table.js";
import type { Member, TypeRef } from "../../model/types/types.js";
import type { Encoder } from "../encode/encoder.js";
import { literalOf, UNKNOWN_KEYS } from "../encode/key-order.js";
import { indexMember, membersOfType, propertyMember, withDistinctNames } from "../encode/members.js";
import { isGenericMapped } from "../encode/operators.js";
import { internalsOf, isErrorType, symbolOfNode } from "../internals.js";
import { aliasOfBody, declaredNameOf } from "../syntax.js";
import { ownerOf } from "./site-context.js";

export interface LiteralShape {
  readonly type: TypeRef;
  readonly spreads: readonly Spread[];
}

/** The shape that a literal creates. */
export function shapeOfLiteral(encoder: Encoder, literal: ts.ObjectLiteralExpression): LiteralShape {
  const { checker } = encoder;
  const type = checker.getWidenedType(checker.getTypeAtLocation(literal));
  const members =
    literalOf(type) === literal ? membersOfType(encoder, type, encoder.whole) : mergedMembers(encoder, literal, type);
  const spreads = literal.properties.some(ts.isSpreadAssignment) ? spreadsOf(literal, type, members) : [];
  return { type: encoder.add({ kind: "object", members }), spreads };
}

/**
 * Spreading a union gives a union, a generic value an intersection, and `any` gives `any`. Each is still one literal,
 * so its members are merged: one that some arms lack is optional, and what cannot be listed is the member `...`.
 */
function mergedMembers(encoder: Encoder, literal: ts.ObjectLiteralExpression, type: ts.Type): Member[] {
  const { checker } = encoder;
  const keys = encoder.keyOrder.ofLiteral(literal);
  const isListable = (part: ts.Type): boolean =>
    (part.flags & ts.TypeFlags.Object) !== 0 && !isGenericMapped(checker, part);
  const arms = (type.isUnion() ? type.types : [type]).map((arm) => (arm.isIntersection() ? arm.types : [arm]));
  const unlisted = [...new Set(arms.flat().filter((part) => !isListable(part)))];

  const written =
    type.flags & ts.TypeFlags.Any ? literal.properties.flatMap((property) => symbolOfNode(property) ?? []) : [];
  const tables = arms.map((parts) => {
    const properties = parts.filter(isListable).flatMap((part) => encoder.keyOrder.propertiesOf(part));
    return new Map([...properties, ...written].map((property) => [property.escapedName, property]));
  });

  const rest = (): Member[] => {
    const parts = unlisted.map((part) =>
      part.flags & ts.TypeFlags.Any && !isErrorType(part)
        ? encoder.add({ kind: "cut", text: "any" })
        : encoder.whole(part),
    );
    const [only, second] = parts;
    if (only === undefined) return [];
    const spread =
      second === undefined ? only : encoder.add({ kind: arms.length > 1 ? "union" : "intersection", types: parts });
    return [{ name: "...", type: spread, optional: false, readonly: false, kind: "spread" }];
  };
  const members = (keys.includes(UNKNOWN_KEYS) ? keys : [UNKNOWN_KEYS, ...keys]).flatMap((key): Member[] => {
    if (key === UNKNOWN_KEYS) return rest();
    const found = tables.flatMap((table) => table.get(key) ?? []);
    const [first] = found;
    if (!first) return [];
    const optional = found.length < tables.length || found.some((property) => property.flags & ts.SymbolFlags.Optional);
    const union = internalsOf(checker).getUnionType(found.map((property) => checker.getTypeOfSymbol(property)));
    // A literal's own symbols are typed alone, and not yet widened.
    const merged = written.length > 0 ? checker.getWidenedType(checker.getBaseTypeOfLiteralType(union)) : union;
    return [{ ...propertyMember(encoder, first, encoder.whole), type: encoder.whole(merged, optional), optional }];
  });
  const indexes = unlisted.length === 0 ? checker.getIndexInfosOfType(type) : [];
  return withDistinctNames([...members, ...indexes.map((info) => indexMember(encoder, info, encoder.whole))]);
}

function spreadsOf(literal: ts.ObjectLiteralExpression, type: ts.Type, members: readonly Member[]): Spread[] {
  const arms = type.isUnion() ? type.types : [type];
  return members.flatMap(({ name }) => {
    const origins = arms
      .flatMap((arm) => arm.getProperty(name)?.declarations ?? [])
      .filter((node) => node.parent !== literal);
    const [declaredBy] = origins.map(nameOfDeclarer).sort();
    return declaredBy === undefined ? [] : { member: name, declaredBy };
  });
}

function nameOfDeclarer(member: ts.Declaration): string {
  const holder = ts.isParameter(member) ? member.parent.parent : member.parent;
  if (ts.isObjectLiteralExpression(holder) && ts.isVariableDeclaration(holder.parent))
    return `typeof ${declaredNameOf(holder.parent) ?? "…"}`;
  const name = ts.isSourceFile(holder) ? undefined : declaredNameOf(aliasOfBody(holder) ?? holder);
  return name ?? `the anonymous type at ${(ts.isSourceFile(holder) ? "" : ownerOf(holder)) || "the top of its file"}`;
}
