import { ts } from "ts-morph";
import { namesIn } from "../contracts/values/syntax-index.js";
import { isErrorType } from "../internals.js";
import { isConstant, resolvedSymbolAt, returnsOf, type Constant } from "../syntax.js";

/**
 * The literals that an erased value can be, found by following constants and the returns of functions.
 * Undefined if the value is not erased on the way, or if any producer cannot be seen.
 */
export function producersOf(checker: ts.TypeChecker, value: ts.Expression): ts.ObjectLiteralExpression[] | undefined {
  const literals: ts.ObjectLiteralExpression[] = [];
  /** The written types that the value passes through. */
  const annotations: (readonly [type: ts.TypeNode, promised: boolean])[] = [];
  const seen = new Set<ts.Node>();

  const declarationOf = (name: ts.Expression): ts.Declaration | undefined => {
    let root = name;
    while (ts.isPropertyAccessExpression(root)) root = root.expression;
    // A method can be overridden or reassigned, so of properties only the exports of a namespace are followed.
    if (!ts.isIdentifier(root)) return undefined;

    const all = resolvedSymbolAt(checker, name)?.declarations ?? [];
    return all.find((node) => ts.isFunctionDeclaration(node) && node.body) ?? all.find(ts.isVariableDeclaration);
  };

  const follow = (node: ts.Expression, awaited: boolean): boolean => {
    if (seen.has(node)) return true;
    seen.add(node);
    if (ts.isObjectLiteralExpression(node)) return literals.push(node) > 0;
    if (ts.isAssertionExpression(node)) annotations.push([node.type, false]);
    if (
      ts.isParenthesizedExpression(node) ||
      ts.isAssertionExpression(node) ||
      ts.isSatisfiesExpression(node) ||
      ts.isNonNullExpression(node)
    ) {
      return follow(node.expression, awaited);
    }
    if (ts.isAwaitExpression(node)) return follow(node.expression, true);
    if (ts.isConditionalExpression(node)) return follow(node.whenTrue, awaited) && follow(node.whenFalse, awaited);
    if (node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined")) return true;
    if (ts.isCallExpression(node)) return followCall(node, awaited);

    const declaration = declarationOf(node);
    if (!declaration || !isConstant(declaration) || mayBeChanged(checker, declaration, value)) return false;
    if (declaration.type) annotations.push([declaration.type, awaited]);
    return follow(declaration.initializer, awaited);
  };

  const followCall = (call: ts.CallExpression, awaited: boolean): boolean => {
    const declaration = declarationOf(call.expression);
    const callee = declaration && isConstant(declaration) ? declaration.initializer : declaration;
    if (!callee || !(ts.isFunctionDeclaration(callee) || ts.isFunctionExpression(callee) || ts.isArrowFunction(callee)))
      return false;
    const isAsync = (ts.getCombinedModifierFlags(callee) & ts.ModifierFlags.Async) !== 0;
    if (!callee.body || callee.asteriskToken || (isAsync && !awaited)) return false;
    const outer =
      declaration && isConstant(declaration) && declaration.type && ts.isFunctionTypeNode(declaration.type)
        ? declaration.type.type
        : undefined;
    for (const type of [callee.type, outer]) if (type) annotations.push([type, awaited]);
    return returnsOf(callee.body).every((result) => follow(result, awaited));
  };

  // `{ a: 1 } as unknown as B` is a cast made on purpose, in one place.
  let direct = value;
  while (ts.isParenthesizedExpression(direct) || ts.isAssertionExpression(direct)) direct = direct.expression;
  if (ts.isObjectLiteralExpression(direct) || !follow(direct, false)) return undefined;

  const erases = ([node, promised]: (typeof annotations)[number]): boolean => {
    if (ts.isConstTypeReference(node)) return false;
    const written = checker.getTypeFromTypeNode(node);
    const type = (promised ? checker.getAwaitedType(written) : undefined) ?? written;
    const top = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive;
    return (type.isUnion() ? type.types : [type]).some((arm) => arm.flags & top && !isErrorType(arm));
  };
  return annotations.some(erases) ? literals : undefined;
}

/** Kept for each constant, since any number of assertions may ask about one. */
const escapingUses = new WeakMap<Constant, readonly ts.Node[]>();

/** A value that is written to, or handed to other code, may have gained the members that its literal lacks. */
function mayBeChanged(checker: ts.TypeChecker, declaration: Constant, asserted: ts.Node): boolean {
  const { name } = declaration;
  if (!ts.isIdentifier(name)) return true;
  let uses = escapingUses.get(declaration);
  if (!uses) {
    const symbol = checker.getSymbolAtLocation(name);
    uses = namesIn(declaration.parent.parent.parent, name.text).filter(
      (use) =>
        use !== name &&
        !isOnlyRead(use) &&
        (ts.isShorthandPropertyAssignment(use.parent) || checker.getSymbolAtLocation(use) === symbol),
    );
    escapingUses.set(declaration, uses);
  }
  return uses.some((use) => !isOnlyRead(use, asserted));
}

function isOnlyRead(use: ts.Node, asserted?: ts.Node): boolean {
  let node = use;
  let isMember = false;
  for (; ; node = node.parent) {
    const { parent } = node;
    const isAccess =
      (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) && parent.expression === node;
    if (
      !isAccess &&
      !ts.isParenthesizedExpression(parent) &&
      !ts.isAssertionExpression(parent) &&
      !ts.isNonNullExpression(parent)
    )
      break;
    isMember ||= isAccess;
  }
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    const assigns = kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
    return !assigns || (parent.right === node && isMember);
  }
  return (
    isMember ||
    use === asserted ||
    (node !== use && ts.isVariableDeclaration(parent)) ||
    ts.isReturnStatement(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isExportSpecifier(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isTypeQueryNode(parent)
  );
}
