import { ts } from "ts-morph";
import type { NamedType } from "../model/table.js";
import { parametersOf, renumber, type TypeRef } from "../model/types.js";
import { isLocal, mainDeclarationOf } from "./declarations.js";
import { isGenericMapped } from "./encode-operators.js";
import type { Encoder } from "./encoder.js";
import { internalsOf, isErrorType, modifiersOf, objectFlagsOf, symbolOfNode } from "./internals.js";
import { isSymbolKey } from "./key-order.js";
import { membersOfType } from "./members.js";
import { bodyOfAlias, positionOf } from "./syntax.js";

/** Nobody writes out a copy of a type that is larger than this. */
const MOST_RECORD_MEMBERS = 100;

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
  // Evaluating these is costly, and they are no object types.
  if (!withBody && body && (ts.isConditionalTypeNode(body) || ts.isUnionTypeNode(body) || ts.isFunctionTypeNode(body)))
    return undefined;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (kind === "alias" && encoder.aliases.nameOf(type) !== symbol) return undefined;
  const isObject = kind !== "enum" && hasMembers(checker, type);
  if (kind === "alias" && !isObject && !withBody) return undefined;

  const parameters = internalsOf(checker).getLocalTypeParametersOfClassOrInterfaceOrTypeAlias(symbol) ?? [];
  const record = isObject && isRecord(encoder, symbol, type);
  const nominal = kind === "class" && type.getProperties().some(isHidden);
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
    scope: scopeOf(encoder, symbol, node),
  };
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
  return (
    (modifiersOf(property) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 ||
    (property.escapedName as string).startsWith("__#")
  );
}

/** Branded types and classes with behaviour have no anonymous twins, and their members are the costly ones. */
function isRecord(encoder: Encoder, symbol: ts.Symbol, type: ts.Type): boolean {
  const isClass = (symbol.flags & ts.SymbolFlags.Class) !== 0;
  const disqualifies = (property: ts.Symbol): boolean =>
    isSymbolKey(property.escapedName) ||
    (isClass && (isHidden(property) || !(property.flags & ts.SymbolFlags.Property)));
  if ([...(symbol.members?.values() ?? [])].some((own) => own.flags & ts.SymbolFlags.ClassMember && disqualifies(own)))
    return false;
  const properties = encoder.checker.getPropertiesOfType(type);
  return properties.length <= MOST_RECORD_MEMBERS && !properties.some(disqualifies);
}

function objectBody(encoder: Encoder, symbol: ts.Symbol, type: ts.Type): TypeRef {
  const properties = encoder.keyOrder.propertiesOf(type).filter((property) => !isHidden(property));
  const members = membersOfType(encoder, type, encoder.whole, properties);
  const missing =
    objectFlagsOf(type) & ts.ObjectFlags.ClassOrInterface
      ? missingBaseOf(encoder.checker, symbol, new Set())
      : undefined;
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

/** The compiler drops a base type that it cannot resolve, which would make the rest look like the whole. */
function missingBaseOf(checker: ts.TypeChecker, symbol: ts.Symbol, seen: Set<ts.Symbol>): string | undefined {
  if (seen.has(symbol)) return undefined;
  seen.add(symbol);
  const clauses = (symbol.declarations ?? []).flatMap((node) =>
    ts.isInterfaceDeclaration(node) || ts.isClassLike(node) ? (node.heritageClauses ?? []) : [],
  );
  for (const base of clauses
    .filter((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword)
    .flatMap((clause) => clause.types)) {
    const type = checker.getTypeAtLocation(ts.isClassLike(base.parent.parent) ? base.expression : base);
    const inherited = type.getSymbol();
    const missing = isErrorType(type)
      ? base.expression.getText().slice(0, 80)
      : inherited && missingBaseOf(checker, inherited, seen);
    if (missing !== undefined) return missing;
  }
  return undefined;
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

function scopeOf(encoder: Encoder, symbol: ts.Symbol, node: ts.Declaration): NamedType["scope"] {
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
  return exported && !(inNamespace && scope && scopeOf(encoder, scope, container) === "file") ? "module" : "file";
}

function isLocalExport(alias: ts.Symbol): boolean {
  const node = alias.declarations?.[0];
  return (
    node !== undefined &&
    (ts.isExportAssignment(node) || (ts.isExportSpecifier(node) && !node.parent.parent.moduleSpecifier))
  );
}
