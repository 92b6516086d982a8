import { ts } from "ts-morph";
import type { NamedType } from "../../model/table/table.js";
import { parametersOf, renumber, type TypeRef } from "../../model/types/types.js";
import { isLocal, mainDeclarationOf } from "../encode/declaration-names.js";
import type { Encoder } from "../encode/encoder.js";
import { inlineTypeOf, literalOf } from "../encode/key-order.js";
import { membersOfType } from "../encode/members.js";
import { isGenericMapped } from "../encode/operators.js";
import type { Inspector } from "../inspector.js";
import {
  hasPrivateName,
  internalsOf,
  isSymbolKey,
  modifiersOf,
  objectFlagsOf,
  symbolOfNode,
  symbolOfType,
} from "../internals.js";
import { aliasOfBody, bodyOfAlias, positionOf } from "../syntax.js";
import { basesOf, isPlain, missingBaseOf, ownMembersOf, withAncestors } from "./inheritance.js";

/** Nobody writes out a copy of a type that is larger than this. */
const MOST_RECORD_MEMBERS = 100;
const MOST_RECORD_METHODS = 12;

/** Whether a named type with these members, or unless `exactly` with these and more, is of any use. */
export type Wanted = (names: readonly string[], exactly: boolean) => boolean;

/** The named types that are declared at these nodes. */
export function namedTypesAt(
  { encoder, facets }: Inspector,
  nodes: readonly ts.Node[],
  file: string,
  wanted?: Wanted,
): NamedType[] {
  const { checker } = encoder;
  return nodes.flatMap((node) => {
    const bound = symbolOfNode(node);
    const symbol = bound && checker.getMergedSymbol(bound);
    // Declarations that merge are one type.
    if (!symbol || mainDeclarationOf(symbol) !== node || (wanted && !isWanted(checker, symbol, wanted))) return [];
    return describeNamedType(encoder, symbol, file, facets.surface) ?? [];
  });
}

/** From symbols alone where they tell, since resolving a type can mean checking much code. */
function isWanted(checker: ts.TypeChecker, symbol: ts.Symbol, wanted: Wanted): boolean {
  const body = symbol.declarations?.map(bodyOfAlias).find(Boolean);
  if (body && !mayBeRecord(body)) return false;
  const ancestry = withAncestors(
    checker,
    (body && ts.isTypeLiteralNode(body) ? symbolOfNode(body) : undefined) ?? symbol,
  );
  const namesOf = (members: readonly ts.Symbol[]): string[] => [...new Set(members.map(({ name }) => name))];
  const declared = namesOf(ancestry.flatMap(ownMembersOf));
  if (isPlain(ancestry)) return wanted(declared, true);
  if (symbol.flags & ts.SymbolFlags.Class || ancestry.some(inheritsFromAValue) || !wanted(declared, false))
    return false;
  return wanted(namesOf(checker.getDeclaredTypeOfSymbol(symbol).getProperties()), true);
}

/** The table's entry for an interface, class, enum or alias. Undefined for an alias that is seen through. */
export function describeNamedType(
  encoder: Encoder,
  symbol: ts.Symbol,
  file: string,
  withBody: boolean,
): NamedType | undefined {
  const { checker } = encoder;
  const node = mainDeclarationOf(symbol);
  const kind = kindOf(symbol);
  if (!node || !kind) return undefined;
  const body = bodyOfAlias(node);
  if (!withBody && body && !mayBeRecord(body)) return undefined;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const isObject = kind !== "enum" && hasMembers(checker, type);
  if (kind === "alias" && !(isObject ? !isRenaming(symbol, type) : withBody && encoder.aliases.nameOf(type) === symbol))
    return undefined;

  const parameters = internalsOf(checker).getLocalTypeParametersOfClassOrInterfaceOrTypeAlias(symbol) ?? [];
  const record = isObject && !(body && namesAValue(body)) && isRecord(encoder, symbol, type);
  const nominal =
    kind === "class" && withAncestors(checker, symbol).some((ancestor) => ownMembersOf(ancestor).some(isHidden));
  const inside = (): TypeRef => {
    if (kind === "enum") return enumBody(encoder, type);
    return isObject ? objectBody(encoder, symbol, type) : encoder.aliased(type);
  };
  return {
    declaration: encoder.declarations.of(symbol),
    kind,
    ...positionOf(ts.getNameOfDeclaration(node) ?? node, file),
    typeParameters: parameters.map((parameter) => parameter.symbol.name),
    ...((record || withBody) && {
      body: numberedAsDeclared(
        inside(),
        parameters.map((parameter) => encoder.numberOf(parameter)),
      ),
    }),
    ...(record && { record }),
    ...(nominal && { nominal }),
    scope: visibilityOf(encoder, symbol, node),
  };
}

/** Evaluating an alias can mean checking much code. Nobody can import a local one, so that is not worth it. */
function mayBeRecord(body: ts.Node): boolean {
  if (ts.isTypeLiteralNode(body) || ts.isJSDocTypeLiteral(body)) return true;
  return (
    !isLocal(body) &&
    !namesAValue(body) &&
    !ts.isConditionalTypeNode(body) &&
    !ts.isUnionTypeNode(body) &&
    !ts.isFunctionTypeNode(body)
  );
}

/** They give the type of what a value returns or takes, or of an element that a component makes. */
const OF_A_VALUE =
  /^(?:Awaited|ReturnType|NonNullable|(?:React\.)?(?:ComponentProps(?:With(?:out)?Ref)?|ReactElement))$/;

/**
 * `typeof router`, `ReturnType<typeof load>` and tRPC's `inferRouterInputs<Router>`: the type belongs to that value, and
 * it takes checking its code to know it.
 */
function namesAValue(body: ts.Node): boolean {
  if (ts.isTypeQueryNode(body)) return ts.isIdentifier(body.exprName);
  if (!ts.isTypeReferenceNode(body) && !ts.isExpressionWithTypeArguments(body)) return false;
  const [inner] = body.typeArguments ?? [];
  const wrapper = inner ? (ts.isTypeReferenceNode(body) ? body.typeName : body.expression).getText() : "";
  return /^inferRouter(?:In|Out)puts$/.test(wrapper) || (!!inner && OF_A_VALUE.test(wrapper) && namesAValue(inner));
}

function inheritsFromAValue(symbol: ts.Symbol): boolean {
  return basesOf(symbol).some(namesAValue);
}

/**
 * `type Person = User` declares nothing new, where `type User = Infer<typeof schema>` does. Nor does an alias that only
 * points at a site, as `typeof defaults` and `Extract<Union, …>` do: that site could never use the name.
 */
function isRenaming(alias: ts.Symbol, type: ts.Type): boolean {
  const inline = inlineTypeOf(type);
  const isSite = literalOf(type) !== undefined || (inline !== undefined && !aliasOfBody(inline));
  const isOther = type.aliasSymbol !== undefined && type.aliasSymbol !== alias && !type.aliasTypeArguments;
  const isInstance = ((symbolOfType(type)?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
  return (
    (isSite && type.aliasSymbol !== alias) ||
    isOther ||
    (objectFlagsOf(type) & ts.ObjectFlags.ClassOrInterface) !== 0 ||
    // A function. Asking that of an instance would instantiate all its members.
    (!inline && !isInstance && type.getCallSignatures().length > 0)
  );
}

function kindOf({ flags }: ts.Symbol): NamedType["kind"] | undefined {
  if (flags & ts.SymbolFlags.Class) return "class";
  if (flags & ts.SymbolFlags.Interface) return "interface";
  if (flags & ts.SymbolFlags.Enum) return "enum";
  return flags & ts.SymbolFlags.TypeAlias ? "alias" : undefined;
}

function hasMembers(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.every((part) => hasMembers(checker, part));
  if (!(type.flags & ts.TypeFlags.Object) || checker.isArrayType(type) || checker.isTupleType(type)) return false;
  return !isGenericMapped(checker, type);
}

function isHidden(property: ts.Symbol): boolean {
  return (modifiersOf(property) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 || hasPrivateName(property);
}

/** Branded types and classes with behaviour have no anonymous twins, and their members are the costly ones. */
function isRecord(encoder: Encoder, name: ts.Symbol, type: ts.Type): boolean {
  // An alias such as `Database<Schema>` is judged as the class that it is an instance of.
  const symbol = (objectFlagsOf(type) & ts.ObjectFlags.Reference ? symbolOfType(type) : undefined) ?? name;
  const isClass = (symbol.flags & ts.SymbolFlags.Class) !== 0;
  const disqualifies = (property: ts.Symbol): boolean =>
    isSymbolKey(property.escapedName) ||
    (isClass && (isHidden(property) || !(property.flags & ts.SymbolFlags.Property)));
  // Symbols settle most cases, and spare instantiating every inherited member.
  const ancestry = withAncestors(encoder.checker, symbol);
  const declared = ancestry.flatMap(ownMembersOf);
  if ((isClass && !isPlain(ancestry)) || ancestry.some(inheritsFromAValue)) return false;
  if (
    declared.some(disqualifies) ||
    declared.filter(({ flags }) => flags & ts.SymbolFlags.Method).length > MOST_RECORD_METHODS
  )
    return false;
  const properties = encoder.checker.getPropertiesOfType(type);
  return properties.length <= MOST_RECORD_MEMBERS && !properties.some(disqualifies);
}

function objectBody(encoder: Encoder, symbol: ts.Symbol, type: ts.Type): TypeRef {
  const properties = encoder.keyOrder.propertiesOf(type).filter((property) => !isHidden(property));
  const members = membersOfType(encoder, type, encoder.whole, properties);
  const missing =
    objectFlagsOf(type) & ts.ObjectFlags.ClassOrInterface ? missingBaseOf(encoder.checker, symbol) : undefined;
  if (missing !== undefined) {
    members.push({
      name: "...",
      type: encoder.add({ kind: "unresolved", text: missing }),
      optional: false,
      readonly: false,
      kind: "spread",
    });
  }
  return encoder.add({ kind: "object", members });
}

function enumBody(encoder: Encoder, type: ts.Type): TypeRef {
  const members = (type.isUnion() ? type.types : [type]).map((member) => {
    const value = member.isLiteral() ? JSON.stringify(member.value) : "number";
    return encoder.add({ kind: "literal", text: `${member.symbol.name} = ${value}` });
  });
  return encoder.add({ kind: "union", types: members });
}

/** Declared parameters get their positions. Any other is captured from a function around the type, and comes after. */
function numberedAsDeclared(ref: TypeRef, declared: readonly number[]): TypeRef {
  const all = [...new Set([...declared, ...parametersOf(ref)])];
  return renumber(ref, (parameter) => all.indexOf(parameter));
}

export function visibilityOf(encoder: Encoder, symbol: ts.Symbol, node: ts.Declaration): NamedType["scope"] {
  if (isLocal(node)) return "local";
  if (encoder.declarations.of(symbol).module === "") return "global";
  const { checker } = encoder;
  const container = ts.findAncestor(node.parent, (above) => ts.isModuleDeclaration(above) || ts.isSourceFile(above));
  const scope = container && symbolOfNode(container);
  const exportsIt = (candidate: ts.Symbol): boolean =>
    candidate.flags & ts.SymbolFlags.Alias
      ? isLocalExport(candidate) && checker.getAliasedSymbol(candidate) === symbol
      : candidate.declarations?.includes(node) === true;
  const direct = scope?.exports?.get(symbol.escapedName);
  const exported = (direct && exportsIt(direct)) || [...(scope?.exports?.values() ?? [])].some(exportsIt);
  const inNamespace = container && ts.isModuleDeclaration(container) && ts.isIdentifier(container.name);
  return exported && !(inNamespace && scope && visibilityOf(encoder, scope, container) === "file") ? "module" : "file";
}

function isLocalExport(alias: ts.Symbol): boolean {
  const node = alias.declarations?.[0];
  return (
    node !== undefined &&
    (ts.isExportAssignment(node) || (ts.isExportSpecifier(node) && !node.parent.parent.moduleSpecifier))
  );
}
