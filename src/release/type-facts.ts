/** Small questions about one type or symbol. Each version has a checker of its own, which its types know. */
import { ts } from "ts-morph";
import { isGenericMapped } from "../analysis/encode/operators.js";
import {
  checkerOf,
  hasPrivateName,
  hasRestParameter,
  internalsOf,
  isErrorType,
  isSymbolKey,
  minimumArgumentsOf,
  modifiersOf,
  objectFlagsOf,
  symbolKeyName,
  symbolOfNode,
  symbolOfType,
} from "../analysis/internals.js";
import { isLibFile } from "../analysis/program/standard-library.js";
import { hasTag } from "./declarations.js";

const { TypeFlags, SymbolFlags, ObjectFlags } = ts;

export const NOMINAL = SymbolFlags.Class | SymbolFlags.Interface;

export function has(type: ts.Type, flags: ts.TypeFlags): boolean {
  return (type.flags & flags) !== 0;
}

export function armsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : has(type, TypeFlags.Never) ? [] : [type];
}

export function withoutUndefined(type: ts.Type): ts.Type {
  if (!type.isUnion() || !type.types.some((arm) => has(arm, TypeFlags.Undefined))) return type;
  return internalsOf(checkerOf(type)).getUnionType(type.types.filter((arm) => !has(arm, TypeFlags.Undefined)));
}

export function isPrimitive(type: ts.Type): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, ESSymbolLike, VoidLike, Null } = TypeFlags;
  return has(type, StringLike | NumberLike | BigIntLike | BooleanLike | ESSymbolLike | VoidLike | Null);
}

/** A type that the compiler cannot work out until its type parameters are known. */
export function isDeferred(type: ts.Type): boolean {
  const { Conditional, IndexedAccess, Index, StringMapping } = TypeFlags;
  return has(type, Conditional | IndexedAccess | Index | StringMapping) || isGenericMapped(checkerOf(type), type);
}

/** Its members are known. */
export function isObjectLike(type: ts.Type): boolean {
  return type.isIntersection() ? type.types.every(isObjectLike) : has(type, TypeFlags.Object) && !isDeferred(type);
}

export function isList(type: ts.Type): type is ts.TypeReference {
  const checker = checkerOf(type);
  return checker.isArrayType(type) || checker.isTupleType(type);
}

export function isFromLibrary(symbol: ts.Symbol | undefined): boolean {
  const [first] = symbol?.declarations ?? [];
  return first !== undefined && isLibFile(first.getSourceFile().fileName);
}

export function typeParametersOf(symbol: ts.Symbol, checker: ts.TypeChecker): readonly ts.TypeParameter[] {
  return internalsOf(checker).getLocalTypeParametersOfClassOrInterfaceOrTypeAlias(symbol) ?? [];
}

/** A use of a class, an interface, an enum or an alias. */
export interface Reference {
  readonly symbol: ts.Symbol;
  readonly name: string;
  readonly arguments: readonly ts.Type[];
}

export function referenceOf(type: ts.Type): Reference | undefined {
  const own = symbolOfType(type);
  const to = (symbol: ts.Symbol, given: readonly ts.Type[] = []): Reference => ({
    symbol,
    name: declaredName(symbol),
    arguments: given,
  });
  if (own && own.flags & NOMINAL && objectFlagsOf(type) & (ObjectFlags.ClassOrInterface | ObjectFlags.Reference)) {
    const { target } = type as Partial<ts.TypeReference>;
    if (!target) return to(own);
    const first = target.outerTypeParameters?.length ?? 0;
    const all = checkerOf(type).getTypeArguments(type as ts.TypeReference);
    return to(own, all.slice(first, first + (target.localTypeParameters?.length ?? 0)));
  }
  if (own && own.flags & SymbolFlags.Enum && has(type, TypeFlags.EnumLike)) return to(own);
  // An enum of one member has that member's type.
  const member = own?.valueDeclaration;
  const holder = member && ts.isEnumMember(member) && member.parent.members.length === 1 && symbolOfNode(member.parent);
  if (holder) return to(checkerOf(type).getMergedSymbol(holder));
  return type.aliasSymbol && to(type.aliasSymbol, type.aliasTypeArguments);
}

/** Without the `$1` by which bundlers tell namesakes apart. A default export is known by its own name. */
export function declaredName(symbol: ts.Symbol): string {
  const name = ts.getNameOfDeclaration(symbol.declarations?.[0]);
  return (name && ts.isIdentifier(name) ? name.text : symbol.name).replace(/(?<=.)\$\d+$/, "");
}

/** The same in both versions, which the compiler's own name for a symbol key is not. */
export function memberName(member: ts.Symbol): string {
  if (!isSymbolKey(member.escapedName)) return member.name;
  return isFromLibrary(member) || symbolKeyName(member) in Symbol
    ? `[Symbol.${symbolKeyName(member)}]`
    : `[${symbolKeyName(member)}]`;
}

export function isPrivate(member: ts.Symbol): boolean {
  return hasPrivateName(member) || (modifiersOf(member) & ts.ModifierFlags.Private) !== 0;
}

export function isInternal(symbol: ts.Symbol): boolean {
  const { declarations = [] } = symbol;
  return declarations.length > 0 && declarations.every((node) => hasTag(node, "internal"));
}

export function isOptional(member: ts.Symbol): boolean {
  return (member.flags & SymbolFlags.Optional) !== 0;
}

/** How many arguments a signature takes. `listed` counts a rest parameter as one. */
export function arityOf(signature: ts.Signature): { least: number; listed: number; rest: boolean } {
  const { length } = signature.parameters;
  const last = signature.parameters.at(-1);
  const least = minimumArgumentsOf(signature);
  if (!last || !hasRestParameter(signature)) return { least, listed: length, rest: false };
  const checker = checkerOf(signature);
  const type = checker.getTypeOfSymbol(last);
  if (!checker.isTupleType(type)) return { least, listed: length, rest: true };
  const { minLength, fixedLength, combinedFlags } = (type as ts.TupleTypeReference).target;
  const rest = (combinedFlags & ts.ElementFlags.Variable) !== 0;
  return {
    least: minLength > 0 ? length - 1 + minLength : least,
    listed: length - 1 + fixedLength + Number(rest),
    rest,
  };
}

export function parameterAt(signature: ts.Signature, index: number): ts.Symbol | undefined {
  return signature.parameters[index] ?? (hasRestParameter(signature) ? signature.parameters.at(-1) : undefined);
}

/** The members that tell an arm of a union from the others: those whose type is one literal. */
export function tagsOf(type: ts.Type): (readonly [name: string, type: ts.Type])[] {
  if (!isObjectLike(type) || isList(type) || isFromLibrary(symbolOfType(type))) return [];
  const checker = checkerOf(type);
  return type.getProperties().flatMap((member) => {
    if (isOptional(member) || member.flags & SymbolFlags.Method) return [];
    const value = checker.getTypeOfSymbol(member);
    return has(value, TypeFlags.Literal) && !value.isUnion() ? [[member.name, value] as const] : [];
  });
}

export function printed(type: ts.Type, expanded = false): string {
  const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- The flags are made to be combined.
  return checkerOf(type).typeToString(type, undefined, expanded ? flags | ts.TypeFormatFlags.InTypeAlias : flags);
}

/** Some of its members come from a type that was not found. */
export function hasUnresolvedBase(type: ts.Type, seen = new Set<ts.Type>()): boolean {
  if (isErrorType(type)) return true;
  if (seen.has(type)) return false;
  seen.add(type);
  const clauses =
    symbolOfType(type)?.declarations?.flatMap(
      (node) => (node as Partial<ts.InterfaceDeclaration>).heritageClauses ?? [],
    ) ?? [];
  const bases = clauses.flatMap(({ token, types }) => (token === ts.SyntaxKind.ExtendsKeyword ? types : []));
  return bases.some((base) => hasUnresolvedBase(checkerOf(type).getTypeAtLocation(base), seen));
}

export function isProtected(member: ts.Symbol | undefined): boolean {
  return member !== undefined && (modifiersOf(member) & ts.ModifierFlags.Protected) !== 0;
}

/** The class that a type is an instance of, or the constructor of. */
export function classOf(type: ts.Type): ts.Symbol | undefined {
  const symbol = symbolOfType(type);
  return symbol && symbol.flags & SymbolFlags.Class ? symbol : undefined;
}
