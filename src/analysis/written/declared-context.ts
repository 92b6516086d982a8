/** The type that is declared for the place where a value stands. */
import { ts } from "ts-morph";
import { declaredNameOf, resolvedSymbolAt } from "../syntax.js";

/**
 * The contextual type, except among the arguments of a generic function. The checker would infer its type arguments,
 * which is most of the cost of a compile, and what is inferred from a value says nothing of where the value goes.
 * So there it gives the types that the parameter is declared with, one for each overload.
 */
export function declaredTypesFor(checker: ts.TypeChecker, value: ts.Expression): ts.Type[] {
  const argument = outermostOf(value);
  const call = argument.parent;
  const signatures =
    ts.isCallExpression(call) && !call.typeArguments && call.expression !== argument ? signaturesOf(checker, call) : [];
  if (!ts.isCallExpression(call) || !signatures.some(({ typeParameters }) => typeParameters))
    return [checker.getContextualType(value) ?? []].flat();

  const index = call.arguments.findIndex((other) => other === argument);
  const declared = signatures
    .flatMap(({ parameters }) => parameters[index] ?? [])
    .map((p) => checker.getTypeOfSymbol(p));
  return typesWithin(checker, declared, argument, value);
}

/** Those of a function that is called by its name. The type of a method's receiver may itself be costly. */
function signaturesOf(checker: ts.TypeChecker, call: ts.CallExpression): readonly ts.Signature[] {
  const symbol = resolvedSymbolAt(checker, call.expression);
  return symbol?.valueDeclaration ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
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
