/** Small questions about syntax that several parts of the analysis ask. */
import { ts } from "ts-morph";
import type { Position, Span } from "../model/order.js";

export type InlineType = ts.TypeLiteralNode;
export type NamedDeclaration =
  ts.InterfaceDeclaration | ts.ClassDeclaration | ts.EnumDeclaration | ts.TypeAliasDeclaration | ts.JSDocTypedefTag;

export function positionOf(node: ts.Node, file: string): Position {
  const source = node.getSourceFile();
  const { line, character } = source.getLineAndCharacterOfPosition(node.getStart(source));
  return { file, line: line + 1, column: character + 1 };
}

export function spanOf(node: ts.Node, file: string): Span {
  const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.end);
  return { ...positionOf(node, file), endLine: line + 1, endColumn: character + 1 };
}

/** `line:column`: names a node within its file. */
export function placeOf(node: ts.Node): string {
  const { line, column } = positionOf(node, "");
  return `${line}:${column}`;
}

/** The expression inside any parentheses, assertions and `satisfies`. */
export function unwrap(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (
    ts.isParenthesizedExpression(inner) ||
    ts.isAssertionExpression(inner) ||
    ts.isSatisfiesExpression(inner) ||
    ts.isNonNullExpression(inner)
  ) {
    inner = inner.expression;
  }
  return inner;
}

/** The alias or `@typedef` whose whole body is this type. */
export function aliasOfBody(node: ts.Node): ts.TypeAliasDeclaration | ts.JSDocTypedefTag | undefined {
  let parent = node.parent;
  while (ts.isParenthesizedTypeNode(parent) || ts.isJSDocTypeExpression(parent)) parent = parent.parent;
  return ts.isTypeAliasDeclaration(parent) || ts.isJSDocTypedefTag(parent) ? parent : undefined;
}

export function bodyOfAlias(declaration: ts.Declaration): ts.Node | undefined {
  let body: ts.Node | undefined = ts.isTypeAliasDeclaration(declaration)
    ? declaration.type
    : ts.isJSDocTypedefTag(declaration)
      ? declaration.typeExpression
      : undefined;
  while (body && (ts.isParenthesizedTypeNode(body) || ts.isJSDocTypeExpression(body))) body = body.type;
  return body;
}

/** The name that a declaration gives, where it is a plain one. */
export function declaredNameOf(node: ts.Node): string | undefined {
  const name = (node as { name?: ts.Node }).name;
  if (!name) return undefined;
  return ts.isMemberName(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name) ? name.text : undefined;
}

/** Left of `=`, or of `of` or `in`: a pattern that is written like a literal. */
export function isAssignmentPattern(literal: ts.Node): boolean {
  for (let node = literal; ;) {
    const { parent } = node;
    if (ts.isBinaryExpression(parent))
      return parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
    if (ts.isPropertyAssignment(parent) || ts.isSpreadAssignment(parent)) node = parent.parent;
    else if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) node = parent;
    else return false;
  }
}

/** In the second argument of `import()`. */
export function isImportAttributes(literal: ts.Node): boolean {
  let node = literal;
  while (ts.isPropertyAssignment(node.parent)) node = node.parent.parent;
  const call = node.parent;
  return (
    ts.isCallExpression(call) && call.expression.kind === ts.SyntaxKind.ImportKeyword && call.arguments[1] === node
  );
}

/** Any order that the order of checking cannot change. */
export function compareNodes(a: ts.Node | undefined, b: ts.Node | undefined): number {
  if (!a || !b) return Number(!a) - Number(!b);
  const [left, right] = [a.getSourceFile().fileName, b.getSourceFile().fileName];
  return left === right ? a.pos - b.pos : left < right ? -1 : 1;
}

/** What a name, or a member of a namespace, refers to through any imports. Undefined for the property of a value. */
export function resolvedSymbolAt(checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  // The compiler would type `namespace.member` in order to find it.
  const outer =
    ts.isPropertyAccessExpression(name) &&
    (ts.isIdentifier(name.expression) || ts.isPropertyAccessExpression(name.expression))
      ? resolvedSymbolAt(checker, name.expression)
      : undefined;
  const exported =
    outer && outer.flags & ts.SymbolFlags.Module
      ? checker.tryGetMemberInModuleExports((name as ts.PropertyAccessExpression).name.text, outer)
      : undefined;
  const symbol = ts.isPropertyAccessExpression(name) ? exported : checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The name in `Name<T>` or `import("m").Name`. */
export function referencedName(node: ts.Node): ts.EntityName | undefined {
  return ts.isTypeReferenceNode(node) ? node.typeName : ts.isImportTypeNode(node) ? node.qualifier : undefined;
}

export type Constant = ts.VariableDeclaration & { readonly initializer: ts.Expression };

export function isConstant(node: ts.Node): node is Constant {
  return (
    ts.isVariableDeclaration(node) &&
    node.initializer !== undefined &&
    (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0
  );
}

/** The values that a function body returns. */
export function returnsOf(body: ts.ConciseBody): ts.Expression[] {
  if (!ts.isBlock(body)) return [body];
  const results: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node) && node.expression) results.push(node.expression);
    else if (!ts.isFunctionLike(node) && !ts.isExpression(node)) ts.forEachChild(node, visit);
  };
  visit(body);
  return results;
}

/** The overloads of a function are one member. */
export function hasSeveralMembers({ members }: ts.TypeLiteralNode): boolean {
  const keyOf = (member: ts.TypeElement): unknown =>
    ts.isCallSignatureDeclaration(member) || ts.isConstructSignatureDeclaration(member)
      ? member.kind
      : (declaredNameOf(member) ?? member);
  return members.length > 1 && new Set(members.map(keyOf)).size > 1;
}

export function isJavaScript(source: ts.SourceFile): boolean {
  return (source.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}
