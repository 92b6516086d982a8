/** The type that is declared for the place where a value stands. */
import { ts } from "ts-morph";
import { hasRestParameter } from "../internals.js";
import { declaredNameOf, resolvedSymbolAt } from "../syntax.js";

/**
 * The contextual type, except among the arguments of a call or the attributes of an element. The checker would resolve
 * the call, which is most of the cost of a compile, and what it infers from a value says nothing of where the value goes.
 * So there it gives the types that the parameter is declared with, one for each overload.
 */
export function declaredTypesFor(checker: ts.TypeChecker, value: ts.Expression): ts.Type[] {
  const argument = outermostOf(value);
  const declared = parameterTypesFor(checker, argument);
  return declared ? typesWithin(checker, declared, argument, value) : [checker.getContextualType(value) ?? []].flat();
}

/** Undefined unless it is an argument or an attribute, of something that is given no type arguments. */
function parameterTypesFor(checker: ts.TypeChecker, argument: ts.Node): ts.Type[] | undefined {
  const { parent } = argument;
  const typesAt = (signatures: readonly ts.Signature[] | undefined, index: number): ts.Type[] =>
    (signatures ?? [])
      .flatMap(
        (signature) =>
          signature.parameters[index] ?? (hasRestParameter(signature) ? signature.parameters.slice(-1) : []),
      )
      .map((parameter) => checker.getTypeOfSymbol(parameter));
  if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
    const { name, parent: attributes } = parent.parent;
    return typesAt(typeOfName(checker, attributes.parent.tagName)?.getCallSignatures(), 0)
      .flatMap((props) => props.getProperty(name.getText()) ?? [])
      .map((prop) => checker.getTypeOfSymbol(prop));
  }
  if (ts.isJsxExpression(parent)) return [];
  if (!ts.isCallOrNewExpression(parent) || parent.typeArguments) return undefined;
  const index = parent.arguments?.findIndex((other) => other === argument) ?? -1;
  const callee = typeOfName(checker, parent.expression);
  const constructs = ts.isNewExpression(parent) || parent.expression.kind === ts.SyntaxKind.SuperKeyword;
  return typesAt(constructs ? callee?.getConstructSignatures() : callee?.getCallSignatures(), index);
}

/** Of `f` and `a.b.f`. The type of what a call returns may itself be costly, and its methods are seldom ours. */
function typeOfName(checker: ts.TypeChecker, name: ts.Node): ts.Type | undefined {
  let root = name;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  const isIntrinsic = ts.isIdentifier(name) && ts.isJsxOpeningLikeElement(name.parent) && /^[a-z]/.test(name.text);
  if (ts.isCallExpression(root) || isIntrinsic) return undefined;
  // The symbol of a method is that of the generic class, and not of this instance.
  if (root !== name) return checker.getNonNullableType(checker.getTypeAtLocation(name));
  const symbol = resolvedSymbolAt(checker, name);
  return symbol?.valueDeclaration && checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
}

/** The largest expression that hands its expected type down to `value`. */
function outermostOf(value: ts.Node): ts.Node {
  let node = value;
  for (let outer = outerOf(node); outer; outer = outerOf(node)) node = outer;
  return node;
}

function outerOf({ parent }: ts.Node): ts.Node | undefined {
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent) || ts.isSpreadAssignment(parent))
    return parent.parent;
  if (ts.isParenthesizedExpression(parent) || ts.isConditionalExpression(parent) || ts.isArrayLiteralExpression(parent))
    return parent;
  const callback = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  const isUntyped = callback && (ts.isArrowFunction(callback) || ts.isFunctionExpression(callback)) && !callback.type;
  return isUntyped ? callback : undefined;
}

/** Follows the types of `outer` down to `value`, through members, elements and results. */
function typesWithin(checker: ts.TypeChecker, types: ts.Type[], outer: ts.Node, value: ts.Node): ts.Type[] {
  const holder = value === outer ? undefined : outerOf(value);
  if (!holder) return types;
  const { parent } = value;
  return typesWithin(checker, types, outer, holder).flatMap((whole) => {
    const type = checker.getNonNullableType(whole);
    if (ts.isFunctionLike(holder)) return type.getCallSignatures().map((signature) => signature.getReturnType());
    if (ts.isArrayLiteralExpression(holder)) return type.getNumberIndexType() ?? [];
    if (!ts.isObjectLiteralExpression(holder) || ts.isSpreadAssignment(parent)) return type;
    const member = type.getProperty(declaredNameOf(parent) ?? "");
    return member ? checker.getTypeOfSymbol(member) : [];
  });
}
