import { ts } from "ts-morph";
import { compareText } from "../../model/order.js";
import { printType } from "../../model/types/print.js";
import { isComplete, keyOf, type Member, type TypeRef } from "../../model/types/types.js";
import { isReadonly, isSymbolKey, nameTypeOf, symbolKeyName, symbolOfType } from "../internals.js";
import type { Encode, Encoder } from "./encoder.js";
import { isGuessedAny } from "./guessed-any.js";
import { inlineTypeOf } from "./key-order.js";

/** Properties, then signatures; for an inline type, all in source order. */
export function membersOfType(
  encoder: Encoder,
  type: ts.Type,
  encode: Encode,
  properties = encoder.keyOrder.propertiesOf(type),
): Member[] {
  const { checker } = encoder;
  const placed = properties.map((property) => ({
    at: property.declarations?.[0]?.pos,
    member: propertyMember(encoder, property, encode),
  }));
  const count = placed.length;

  for (const kind of ["call", "construct"] as const) {
    const construct = kind === "construct";
    const all = checker.getSignaturesOfType(type, construct ? ts.SignatureKind.Construct : ts.SignatureKind.Call);
    if (all.length === 0) continue;
    const signatures = all.map((signature) => encoder.signature(signature, encode));
    const isComputed = (): boolean =>
      all.some(({ declaration }) => declaration && encoder.unresolvedInputs.ofSignature(declaration));
    const member = {
      name: construct ? "new()" : "()",
      type: unlessComputed(encoder, encoder.add({ kind: "function", construct, signatures }), isComputed),
      optional: false,
      readonly: false,
      kind,
    };
    placed.push({ at: all[0]?.declaration?.pos, member });
  }
  const indexes = checker
    .getIndexInfosOfType(type)
    .map((info) => ({ at: info.declaration?.pos, member: indexMember(encoder, info, encode) }));
  placed.push(...indexes.sort((a, b) => compareText(a.member.name, b.member.name)));

  if (placed.length > count && inlineTypeOf(type)) placed.sort((a, b) => (a.at ?? 0) - (b.at ?? 0));
  return withDistinctNames(placed.map(({ member }) => member));
}

export function propertyMember(encoder: Encoder, property: ts.Symbol, encode: Encode): Member {
  const optional = (property.flags & ts.SymbolFlags.Optional) !== 0;
  const type = encoder.checker.getTypeOfSymbol(property);
  const guessed = type.flags & ts.TypeFlags.Any && isGuessedAny(encoder, property);
  const member = {
    name: property.name,
    type: guessed
      ? encoder.add({ kind: "unresolved", text: "" })
      : unlessComputed(encoder, encode(type, optional), () => encoder.unresolvedInputs.ofSymbol(property)),
    optional,
    readonly: isReadonly(property),
  };
  if (!isSymbolKey(property.escapedName)) return member;
  // The checker's name for it holds a counter.
  const key = nameTypeOf(property);
  const symbol = key && symbolOfType(key);
  const name = symbol ? encoder.declarations.of(symbol).name : symbolKeyName(property);
  return {
    ...member,
    name: `[${name.replace(/^SymbolConstructor\./, "Symbol.")}]`,
    kind: "symbol",
    ...(key && { key: encode(key) }),
  };
}

export function indexMember(encoder: Encoder, info: ts.IndexInfo, encode: Encode): Member {
  const key = encode(info.keyType);
  const written = info.declaration?.type;
  const type = unlessComputed(
    encoder,
    encode(info.type),
    () => !!written && encoder.unresolvedInputs.ofTypeNode(written),
  );
  const name = `[${key.includes(":") ? keyOf(key) : printType(encoder.types, key, 80)}]`;
  return { name, type, optional: false, readonly: info.isReadonly, kind: "index", key };
}

/** A type that looks complete, and was computed from something unresolved, is unresolved too. */
function unlessComputed(encoder: Encoder, ref: TypeRef, isComputed: () => boolean): TypeRef {
  return isComplete(encoder.types, ref) && isComputed() ? encoder.add({ kind: "unresolved", text: "" }) : ref;
}

/** Two symbols may be called `id`, and a property may be called `()`. The property keeps its name. */
export function withDistinctNames(members: Member[]): Member[] {
  if (members.every((member) => member.kind === undefined)) return members;
  const taken = new Set(members.filter((member) => member.kind === undefined).map((member) => member.name));
  return members.map((member) => {
    if (member.kind === undefined) return member;
    let { name } = member;
    for (let n = 2; taken.has(name); n++) name = `${member.name}~${n}`;
    taken.add(name);
    return { ...member, name };
  });
}
