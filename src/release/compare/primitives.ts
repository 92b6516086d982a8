/** Primitives are carried into the other version's checker, which then says whether they fit. */
import { ts } from "ts-morph";
import { checkerOf, intrinsicNameOf, symbolOfType } from "../../analysis/internals.js";
import { declaredName, has, isFromLibrary, printed, referenceOf } from "../type-facts.js";

const { TypeFlags } = ts;

export function enumMemberOf(type: ts.Type): ts.EnumMember | undefined {
  return symbolOfType(type)?.declarations?.find(ts.isEnumMember);
}

/** The standard library's `Function`. */
export function isAnyFunction(type: ts.Type): boolean {
  const symbol = symbolOfType(type);
  return symbol?.name === "Function" && isFromLibrary(symbol);
}

/** Equal for two primitives that are the same, whichever version each is from. An enum's member goes by its name. */
export function primitiveKey(type: ts.Type): string {
  const symbol = symbolOfType(type);
  if (has(type, TypeFlags.UniqueESSymbol)) return `unique ${symbol ? declaredName(symbol) : ""}`;
  if (type.isLiteral() && !has(type, TypeFlags.EnumLike)) return JSON.stringify(type.value);
  const member = enumMemberOf(type);
  if (member) return `${member.parent.name.text}.${symbol?.name ?? ""}`;
  return intrinsicNameOf(type) ?? printed(type);
}

/** A string that a template literal type takes. */
export function sampleText({ texts, types }: ts.TemplateLiteralType): string {
  const fill = (type: ts.Type | undefined): string =>
    type === undefined ? "" : has(type, TypeFlags.NumberLike | TypeFlags.BigIntLike) ? "1" : "x";
  return texts.map((text, i) => text + fill(types[i])).join("");
}

/** The same type in another checker, for primitives and for the standard library's types that have no parameters. */
function carried(type: ts.Type, checker: ts.TypeChecker): ts.Type | undefined {
  if (checkerOf(type) === checker) return type;
  if (type.isStringLiteral()) return checker.getStringLiteralType(type.value);
  if (type.isNumberLiteral()) return checker.getNumberLiteralType(type.value);
  if (has(type, TypeFlags.TemplateLiteral))
    return checker.getStringLiteralType(sampleText(type as ts.TemplateLiteralType));
  if (has(type, TypeFlags.BigIntLiteral)) return checker.getBigIntLiteralType((type as ts.BigIntLiteralType).value);
  if (has(type, TypeFlags.BooleanLiteral))
    return intrinsicNameOf(type) === "true" ? checker.getTrueType() : checker.getFalseType();
  if (has(type, TypeFlags.StringLike)) return checker.getStringType();
  if (has(type, TypeFlags.NumberLike)) return checker.getNumberType();
  if (has(type, TypeFlags.BigInt)) return checker.getBigIntType();
  if (has(type, TypeFlags.ESSymbolLike)) return checker.getESSymbolType();
  if (has(type, TypeFlags.Null)) return checker.getNullType();
  if (has(type, TypeFlags.Undefined)) return checker.getUndefinedType();
  if (has(type, TypeFlags.Void)) return checker.getVoidType();
  if (has(type, TypeFlags.NonPrimitive)) return checker.getNonPrimitiveType();
  const reference = referenceOf(type);
  if (!reference || reference.arguments.length > 0 || !isFromLibrary(reference.symbol)) return undefined;
  const twin = checker.resolveName(reference.name, undefined, ts.SymbolFlags.Type, false);
  return twin && checker.getDeclaredTypeOfSymbol(twin);
}

/** Undefined where the source cannot be carried over. */
export function compilerSaysFits(source: ts.Type, target: ts.Type): boolean | undefined {
  const checker = checkerOf(target);
  const twin = carried(source, checker);
  return twin && checker.isTypeAssignableTo(twin, target);
}
