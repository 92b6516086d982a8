/** Finds where a value passes from one written type to another, as it is or through a converter. */
import { ts } from "ts-morph";
import { groupBy, type Position } from "../../model/order.js";
import type { Flow } from "../../model/table/written-types.js";
import { relative } from "../../workspace/disk/paths.js";
import type { Inspector } from "../inspector.js";
import { symbolOfType } from "../internals.js";
import { isLibFile } from "../program/standard-library.js";
import { scanSyntax } from "../sites/scan-syntax.js";
import { aliasOfBody, declaredNameOf, hasSeveralMembers, positionOf, resolvedSymbolAt, unwrap } from "../syntax.js";
import { declaredTypesFor } from "./declared-context.js";
import { nameOfValue, valuesHandedOn } from "./scan-written.js";

export function flowsIn(inspector: Inspector, source: ts.SourceFile): Flow[] {
  const { checker } = inspector.encoder;
  const at = (node: ts.Node): Position => positionOf(node, relative(inspector.folder, node.getSourceFile().fileName));
  const flows = [
    ...passed(checker, source).map((ends) => ({ how: "passed" as const, ends })),
    ...converted(checker, source).map((ends) => ({ how: "converted" as const, ends })),
  ].flatMap(({ how, ends: [from, to] }): Flow | [] =>
    from && to && from !== to ? { how, from: at(from), to: at(to) } : [],
  );
  return [...new Map(flows.map((flow) => [JSON.stringify(flow), flow])).values()];
}

type Ends = readonly [from: ts.Node | undefined, to: ts.Node | undefined];

/** From one inline type to another. The checker is asked only about values that this file declares with an inline type, or hands to something that it does. */
function passed(checker: ts.TypeChecker, source: ts.SourceFile): Ends[] {
  const inline = scanSyntax(source).braces.filter(
    (node) => ts.isTypeLiteralNode(node) && hasSeveralMembers(node) && !aliasOfBody(node),
  );
  const holders = inline.flatMap((node) => ts.findAncestor(node, (above) => !ts.isTypeNode(above)) ?? []);
  const names = new Set<string | undefined>(holders.map(nameOfHolder));
  const callees = new Set<string | undefined>(holders.filter(ts.isParameter).map(({ parent }) => nameOfHolder(parent)));
  const annotated = new Set<ts.Node | undefined>(holders);
  const mayFlow = (value: ts.Expression): boolean => {
    const { parent } = value;
    if (names.has(nameOfValue(value))) return true;
    if (ts.isCallExpression(parent)) return callees.has(nameOfValue(parent));
    return annotated.has(ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent);
  };
  return (holders.length === 0 ? [] : valuesHandedOn(source).filter(mayFlow)).flatMap((value): Ends[] => {
    const targets = targetsOf(checker, value).filter(ts.isTypeLiteralNode);
    const from = targets.length > 0 ? writtenIn(checker, checker.getTypeAtLocation(value)) : undefined;
    return from && ts.isTypeLiteralNode(from) ? targets.map((to) => [from, to]) : [];
  });
}

function targetsOf(checker: ts.TypeChecker, value: ts.Expression): ts.Node[] {
  return declaredTypesFor(checker, value).flatMap((type) => writtenIn(checker, type) ?? []);
}

/** A function from the one to the other, or a literal for the one that is filled from the other. */
function converted(checker: ts.TypeChecker, source: ts.SourceFile): Ends[] {
  const ofNode = (node: ts.TypeNode | undefined): ts.Node | undefined =>
    node && !ts.isToken(node) ? writtenAt(checker, node) : undefined;
  const bySignature = scanSyntax(source).functions.flatMap(({ parameters, typeParameters, type }) => {
    // A generic function converts whatever it is given, and so says nothing of two particular types.
    const result = parameters.length > 0 && !typeParameters ? ofNode(type) : undefined;
    return result ? parameters.map((parameter): Ends => [ofNode(parameter.type), result]) : [];
  });
  const byLiteral = scanSyntax(source)
    .braces.filter(ts.isObjectLiteralExpression)
    .flatMap((literal) =>
      inputsOf(literal).flatMap((input): Ends[] => {
        const declared = checker.getSymbolAtLocation(input)?.valueDeclaration;
        const node =
          declared && ts.isBindingElement(declared) ? ts.walkUpBindingElementsAndPatterns(declared) : declared;
        const from = node && (ts.isParameter(node) || ts.isVariableDeclaration(node)) ? ofNode(node.type) : undefined;
        return from ? [literal, ...targetsOf(checker, literal)].map((to) => [from, to]) : [];
      }),
    );
  return [...bySignature, ...byLiteral];
}

/** The variables that a literal spreads and then overrides, or that it takes two or more members from. */
function inputsOf({ properties }: ts.ObjectLiteralExpression): ts.Identifier[] {
  if (properties.length < 2) return [];
  const spread = properties
    .filter(ts.isSpreadAssignment)
    .map(({ expression }) => expression)
    .filter(ts.isIdentifier);
  const read = properties.filter(ts.isPropertyAssignment).flatMap(({ initializer }) => objectReadBy(initializer) ?? []);
  return [
    ...spread,
    ...[...groupBy(read, ({ text }) => text).values()].flatMap(([first, second]) => (second ? first : [])),
  ];
}

/** The `a` of `a.b`, `a.b.c()` and `f(a.b)`. */
function objectReadBy(value: ts.Expression): ts.Identifier | undefined {
  const node = unwrap(value);
  if (ts.isPropertyAccessExpression(node))
    return ts.isIdentifier(node.expression) ? node.expression : objectReadBy(node.expression);
  if (ts.isBinaryExpression(node)) return objectReadBy(node.left);
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const [first] = node.arguments ?? [];
  return (first && objectReadBy(first)) ?? objectReadBy(node.expression);
}

function nameOfHolder(node: ts.Node): string {
  return declaredNameOf(node) ?? (ts.isFunctionLike(node) ? declaredNameOf(node.parent) : undefined) ?? "";
}

/** `writtenIn` for an annotation. The symbol of an interface says all, and spares resolving its type arguments. */
function writtenAt(checker: ts.TypeChecker, node: ts.TypeNode): ts.Node | undefined {
  if (ts.isFunctionTypeNode(node)) return undefined;
  const symbol = ts.isTypeReferenceNode(node) ? resolvedSymbolAt(checker, node.typeName) : undefined;
  const isPlain =
    symbol && symbol.flags & ts.SymbolFlags.Interface && !/^(?:(?:Readonly)?Array|Promise(?:Like)?)$/.test(symbol.name);
  return isPlain ? placeOfSymbol(symbol) : writtenIn(checker, checker.getTypeFromTypeNode(node));
}

/** The one inline type, or the name of the one declaration, that a type holds: through arrays, promises and `| null`. */
function writtenIn(checker: ts.TypeChecker, type: ts.Type | undefined, depth = 0): ts.Node | undefined {
  if (!type || depth > 3) return undefined;
  if (type.isUnion()) {
    const [only, second] = new Set(type.types.flatMap((arm) => writtenIn(checker, arm, depth + 1) ?? []));
    return second ? undefined : only;
  }
  if (checker.isArrayType(type) || /^Promise(?:Like)?$/.test(symbolOfType(type)?.name ?? ""))
    return writtenIn(checker, checker.getTypeArguments(type as ts.TypeReference)[0], depth + 1);
  return placeOfSymbol(symbolOfType(type));
}

function placeOfSymbol(symbol: ts.Symbol | undefined): ts.Node | undefined {
  const node = symbol?.declarations?.[0];
  if (!node || isLibFile(node.getSourceFile().fileName) || node.getSourceFile().fileName.includes("/node_modules/"))
    return undefined;
  if (ts.isInterfaceDeclaration(node)) return node.name;
  return ts.isTypeLiteralNode(node) ? (aliasOfBody(node)?.name ?? node) : undefined;
}
