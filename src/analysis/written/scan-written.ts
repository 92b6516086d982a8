/** Finds, by syntax alone, the nodes of a file that written types, flows and names are made from. */
import { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import { bySource, scanSyntax } from "../sites/scan-syntax.js";
import { canonicalName } from "./schemas/libraries.js";

export interface WrittenNodes {
  /** Inline unions with two or more string or number literals. */
  readonly unions: readonly ts.UnionTypeNode[];
  /** Calls named like a builder of an object, enum or union schema. */
  readonly builders: readonly ts.CallExpression[];
  /** Calls named like a method that derives one object schema from another. */
  readonly derivations: readonly ts.CallExpression[];
  readonly takenNames: readonly string[];
}

const BUILDERS = new Set(["object", "enum", "union"]);
const DERIVATIONS = new Set(["extend", "pick", "omit", "partial"]);

export function scanWritten(source: ts.SourceFile): WrittenNodes {
  const { unions, calls, capitalised } = scanSyntax(source);
  const named = groupBy(calls, (call) => {
    const name = canonicalName(nameOfValue(call) ?? "");
    return BUILDERS.has(name) ? "builder" : DERIVATIONS.has(name) ? "derivation" : "other";
  });
  const takenNames = new Set(capitalised.filter((node) => !isMemberName(node)).map(({ text }) => text));
  return {
    unions: unions.filter((node) => !(node.flags & ts.NodeFlags.JSDoc) && isUnionOfLiterals(node)),
    builders: named.get("builder") ?? [],
    derivations: named.get("derivation") ?? [],
    takenNames: [...takenNames].filter((name) => /[a-z]/.test(name)).sort(),
  };
}

/** Names, and calls of names, that stand where a value is handed on. */
export function valuesHandedOn(source: ts.SourceFile): ts.Expression[] {
  const values: ts.Expression[] = [];
  const pending: ts.Node[] = [source];
  const push = (child: ts.Node): void => {
    if (!ts.isTypeNode(child)) pending.push(child);
  };
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isHandedOn(node)) values.push(node);
    ts.forEachChild(node, push);
  }
  return values.sort(bySource);
}

export function isUnionOfLiterals({ types }: ts.UnionTypeNode): boolean {
  const isValue = (arm: ts.TypeNode): boolean =>
    ts.isLiteralTypeNode(arm) && (ts.isLiteralExpression(arm.literal) || ts.isPrefixUnaryExpression(arm.literal));
  return types.filter(isValue).length >= 2 && types.every((arm) => isValue(arm) || isNullish(arm));
}

export function isNullish(arm: ts.TypeNode): boolean {
  return (
    arm.kind === ts.SyntaxKind.UndefinedKeyword ||
    (ts.isLiteralTypeNode(arm) && arm.literal.kind === ts.SyntaxKind.NullKeyword)
  );
}

/** The `b` of `b`, `a.b`, `a.b()` and `await b()`. */
export function nameOfValue(value: ts.Node): string | undefined {
  if (ts.isIdentifier(value)) return value.text;
  if (ts.isPropertyAccessExpression(value)) return value.name.text;
  const inner = ts.isAwaitExpression(value) || ts.isCallExpression(value) ? value.expression : undefined;
  return inner && !(ts.isCallExpression(value) && ts.isCallExpression(inner)) ? nameOfValue(inner) : undefined;
}

function isMemberName(node: ts.Identifier): boolean {
  const { parent } = node;
  const isMember = ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isEnumMember(parent);
  return isMember && parent.name === node;
}

function isHandedOn(node: ts.Node): node is ts.Expression {
  if (nameOfValue(node) === undefined) return false;
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent))
    return parent.right === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (ts.isVariableDeclaration(parent)) return parent.initializer === node && parent.type !== undefined;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node;
  if (ts.isArrowFunction(parent)) return parent.body === node;
  return ts.isReturnStatement(parent) || ts.isJsxExpression(parent) || ts.isShorthandPropertyAssignment(parent);
}
