import { ts } from "ts-morph";
import { comparePositions, groupBy, type Span } from "../../model/order.js";
import { standalone } from "../../model/table/shapes.js";
import type { WrittenFacts, WrittenType } from "../../model/table/written-types.js";
import { addUnion } from "../../model/types/type-builder.js";
import { armsOf, type TypeRef } from "../../model/types/types.js";
import { mainDeclarationOf } from "../encode/declaration-names.js";
import type { Encoder } from "../encode/encoder.js";
import type { Inspector } from "../inspector.js";
import { symbolOfNode } from "../internals.js";
import { visibilityOf } from "../named-types/describe.js";
import { isPlain, missingBaseOf, ownMembersOf, withAncestors } from "../named-types/inheritance.js";
import { holderOf } from "../sites/holder.js";
import { isRestated } from "../sites/restated.js";
import { scanSyntax } from "../sites/scan-syntax.js";
import { ownerOf, roleOf } from "../sites/site-context.js";
import { groupsOf } from "../sites/site-groups.js";
import {
  aliasOfBody,
  bodyOfAlias,
  declaredNameOf,
  isConstant,
  positionOf,
  referencedName,
  resolvedSymbolAt,
  spanOf,
  unwrap,
} from "../syntax.js";
import { objectAsWritten, typeAsText, typeAsWritten } from "./as-written.js";
import { flowsIn } from "./flows.js";
import { isNullish, scanWritten, type WrittenNodes } from "./scan-written.js";
import { builderOf, isOpaqueMethod } from "./schemas/libraries.js";
import { SchemaReader } from "./schemas/read-schema.js";

type Described = Omit<WrittenType, keyof Span | "owner" | "generated"> & {
  readonly start: ts.Node;
  readonly whole: ts.Node;
};

/** Larger types are generated or describe whole APIs, and nobody copies them by hand. */
const MOST_MEMBERS = 200;
const MOST_INHERITED_METHODS = 4;

export function writtenFactsOf(
  inspector: Inspector,
  source: ts.SourceFile,
  file: string,
  generated: boolean,
): WrittenFacts {
  const { encoder } = inspector;
  const { braces, declarations } = scanSyntax(source);
  const nodes = scanWritten(source);
  const described = [
    ...declarations.flatMap((node) => describeDeclaration(encoder, node) ?? []),
    ...nodes.unions.flatMap((node) => describeUnion(inspector, node) ?? []),
    ...describeSchemas(encoder, nodes),
  ];
  const types = described.map(({ start, whole, type, ...rest }): WrittenType => ({
    ...spanOf(whole, file),
    ...positionOf(start, file),
    ...rest,
    owner: ownerOf(start),
    ...(!rest.declaration && holderOf(start)),
    type: standalone(type),
    ...(generated && { generated }),
  }));
  const members = [...braces.filter(ts.isTypeLiteralNode), ...declarations.filter(ts.isInterfaceDeclaration)].flatMap(
    (node) => node.members.flatMap((member) => declaredNameOf(member) ?? []),
  );
  return {
    types: types.sort(comparePositions),
    flows: generated ? [] : flowsIn(inspector, source),
    memberNames: generated ? [] : [...groupBy(members, (name) => name)].map(([name, { length }]) => [name, length]),
    takenNames: nodes.takenNames,
  };
}

function describeDeclaration(encoder: Encoder, node: ts.Node): Described | undefined {
  const { checker } = encoder;
  const bound = symbolOfNode(node);
  const symbol = bound && checker.getMergedSymbol(bound);
  const name = ts.getNameOfDeclaration(node as ts.Declaration);
  const body = symbol && name && mainDeclarationOf(symbol) === node ? bodyOf(encoder, node, symbol) : undefined;
  if (!symbol || !name || !body) return undefined;
  const declaration = encoder.declarations.of(symbol);
  const isAmbient = ts.findAncestor(
    node,
    (above) => ts.isModuleDeclaration(above) && (!ts.isIdentifier(above.name) || above.name.text === "global"),
  );
  return {
    ...body,
    start: name,
    whole: node,
    declaration,
    scope: visibilityOf(encoder, symbol, node as ts.Declaration),
    ...(isAmbient && { ambient: true }),
  };
}

function bodyOf(
  encoder: Encoder,
  node: ts.Node,
  symbol: ts.Symbol,
): Pick<WrittenType, "form" | "type" | "derived"> | undefined {
  const { checker } = encoder;
  if (ts.isEnumDeclaration(node)) return { form: "enum", type: enumAsObject(encoder, node) };
  if (ts.isInterfaceDeclaration(node)) {
    const ancestry = withAncestors(checker, symbol);
    const isOurs = (ancestor: ts.Symbol): boolean =>
      !!ancestor.declarations?.every(
        (part) => !part.getSourceFile().isDeclarationFile || part.getSourceFile() === node.getSourceFile(),
      );
    // One that only inherits spells nothing out, and one that extends a library's type is mostly that type.
    const isWritten =
      node.members.length > 0 &&
      isPlain(ancestry) &&
      ancestry.every(isOurs) &&
      !isLikeAClass(ancestry) &&
      missingBaseOf(checker, symbol) === undefined;
    if (!isWritten || symbol.flags & ts.SymbolFlags.Class || ancestry.flatMap(ownMembersOf).length > MOST_MEMBERS)
      return undefined;
    return {
      form: "interface",
      type: objectAsWritten(encoder, checker.getDeclaredTypeOfSymbol(symbol)),
      ...(ancestry.length > 1 && { derived: true }),
    };
  }
  const body = bodyOfAlias(node as ts.Declaration);
  if (body && (ts.isJSDocTypeLiteral(body) || (ts.isTypeLiteralNode(body) && body.members.length <= MOST_MEMBERS)))
    return { form: "alias", type: objectAsWritten(encoder, checker.getDeclaredTypeOfSymbol(symbol)) };
  if (!body || !ts.isTypeNode(body) || ts.isTypeLiteralNode(body)) return undefined;
  const listed = valuesListedFor(encoder, body);
  if (listed) return { form: "alias", type: listed };
  // It collides with nothing, and is here so that the types which mention it can be compared.
  if (!ts.isUnionTypeNode(body)) return { form: "alias", type: typeAsText(encoder, body), derived: true };
  const derived = body.types.some((arm) => referencedName(arm) !== undefined);
  const type = addUnion(
    encoder.types,
    body.types.map((arm) => typeAsWritten(encoder, arm)),
  );
  return { form: "alias", type, ...(derived && { derived }) };
}

/** It has a brand, or inherits much behaviour. Such types are the costly ones to read, and nobody writes them twice. */
function isLikeAClass(ancestry: readonly ts.Symbol[]): boolean {
  const inherited = ancestry.slice(1).flatMap(ownMembersOf);
  return (
    ancestry.some(isBranded) ||
    inherited.filter(({ flags }) => flags & ts.SymbolFlags.Method).length > MOST_INHERITED_METHODS
  );
}

/** As in `[TypeId]: …` and `[Symbol.iterator]()`. A key such as `[Kind.Draft]` is as a rule a string. */
function isBranded({ declarations = [] }: ts.Symbol): boolean {
  const isBrand = ({ name }: ts.TypeElement): boolean =>
    name !== undefined &&
    ts.isComputedPropertyName(name) &&
    /^Symbol\.|(?:Id|[Bb]rand|[Ss]ymbol)$/.test(name.expression.getText());
  return declarations.filter(ts.isInterfaceDeclaration).some(({ members }) => members.some(isBrand));
}

/** The values of `(typeof ROLES)[number]`, where the constant spells them out. */
function valuesListedFor(encoder: Encoder, body: ts.TypeNode): TypeRef | undefined {
  if (!ts.isIndexedAccessTypeNode(body) || body.indexType.kind !== ts.SyntaxKind.NumberKeyword) return undefined;
  const list = ts.isParenthesizedTypeNode(body.objectType) ? body.objectType.type : body.objectType;
  const constant = ts.isTypeQueryNode(list)
    ? resolvedSymbolAt(encoder.checker, list.exprName)?.valueDeclaration
    : undefined;
  const value = constant && isConstant(constant) ? unwrap(constant.initializer) : undefined;
  if (!value || !ts.isArrayLiteralExpression(value) || !value.elements.every(ts.isLiteralExpression)) return undefined;
  const type = encoder.checker.getTypeFromTypeNode(body);
  return type.isUnion() && type.types.every((arm) => arm.isLiteral()) ? encoder.unionOf(type.types) : undefined;
}

function enumAsObject(encoder: Encoder, { members }: ts.EnumDeclaration): TypeRef {
  return encoder.add({
    kind: "object",
    members: members.map((member) => {
      const value = encoder.checker.getConstantValue(member);
      const type = encoder.add(
        value === undefined ? { kind: "unresolved", text: "" } : { kind: "literal", text: JSON.stringify(value) },
      );
      return { name: declaredNameOf(member) ?? member.name.getText(), type, optional: false, readonly: false };
    }),
  });
}

/** Less `null` and `undefined`, which stay where they are when the rest gets a name. */
function describeUnion(inspector: Inspector, node: ts.UnionTypeNode): Described | undefined {
  const { encoder } = inspector;
  const { parent } = node;
  // In `Pick<User, "id" | "name">` they are keys, which the compiler checks against `User`.
  const areKeys =
    ts.isIndexedAccessTypeNode(parent) ||
    (ts.isTypeReferenceNode(parent) &&
      parent.typeArguments?.[0] !== node &&
      !/Record$/.test(parent.typeName.getText()));
  if (aliasOfBody(node) || areKeys || roleOf(node) === "pattern" || isRestated(encoder.checker, node)) return undefined;
  const { overloads } = groupsOf(inspector, node, () => false);
  const type = addUnion(
    encoder.types,
    node.types.filter((arm) => !isNullish(arm)).map((arm) => typeAsWritten(encoder, arm)),
  );
  return { form: "union", start: node, whole: node, type, ...(overloads !== undefined && { overloads }) };
}

const readers = new WeakMap<Encoder, SchemaReader>();

function describeSchemas(encoder: Encoder, { builders, derivations }: WrittenNodes): Described[] {
  const reader = readers.get(encoder) ?? new SchemaReader(encoder);
  readers.set(encoder, reader);
  const built = builders.filter((call) => builderOf(encoder.checker, call.expression) !== undefined);
  const chains = new Set([...built, ...derivations].map(wholeChainOf));
  return [...chains].flatMap((chain): Described | [] => {
    const holder = ts.findAncestor(
      chain.parent,
      (above) => !ts.isSatisfiesExpression(above) && !ts.isAssertionExpression(above),
    );
    const constant = holder && isConstant(holder) && ts.isIdentifier(holder.name) ? holder : undefined;
    const symbol = constant && symbolOfNode(constant);
    const schema = reader.read(chain);
    if (!schema || (schema.derived && !constant)) return [];
    // `const user: ZodType<User>` and `satisfies ZodType<User>` make the compiler compare the two.
    const derived = schema.derived === true || constant?.type !== undefined || holder !== chain.parent;
    const type = addUnion(
      encoder.types,
      armsOf(encoder.types, schema.type).filter((arm) => arm !== "null"),
    );
    return {
      form: "schema",
      start: constant?.name ?? chain,
      whole: chain,
      type,
      ...(symbol && { declaration: encoder.declarations.of(symbol), scope: visibilityOf(encoder, symbol, constant) }),
      ...(derived && { derived }),
    };
  });
}

/** A call with the methods that are called on its result, up to one that makes it part of something else. */
function wholeChainOf(call: ts.CallExpression): ts.CallExpression {
  const { parent } = call;
  const continues =
    ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  return continues && parent.name.text !== "array" && !isOpaqueMethod(parent.name.text)
    ? wholeChainOf(parent.parent)
    : call;
}
