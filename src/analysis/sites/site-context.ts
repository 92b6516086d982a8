/** Where a site stands. For people to find it by, and for rules to match. */
import { ts } from "ts-morph";
import type { Call, Role } from "../../model/table/table.js";
import { declaredNameOf } from "../syntax.js";

const MOST_OWNERS = 6;

/** `UserService.find() > options` */
export function ownerOf(site: ts.Node): string {
  const steps: string[] = [];
  for (let node = site, { parent } = node; !ts.isSourceFile(parent); node = parent, parent = node.parent) {
    if (ts.isFunctionLike(parent) && parent.type === node) steps.unshift("return");
    if (ts.isPropertyAccessExpression(parent) || ts.isTypeParameterDeclaration(parent) || ts.isMetaProperty(parent))
      continue;
    const name = ts.isConstructorDeclaration(parent) ? "constructor" : declaredNameOf(parent);
    if (name === undefined) continue;
    const [inner] = steps;
    const isScope = ts.isClassLike(parent) || ts.isModuleDeclaration(parent);
    if (isScope && inner !== undefined) steps[0] = `${name}.${inner}`;
    else
      steps.unshift(
        ts.isFunctionLike(parent) ||
          (ts.isFunctionLike(node) && !ts.isMethodSignature(node) && !ts.isInterfaceDeclaration(parent))
          ? `${name}()`
          : name,
      );
  }
  return (steps.length > MOST_OWNERS ? [...steps.slice(0, 2), "…", ...steps.slice(3 - MOST_OWNERS)] : steps).join(
    " > ",
  );
}

export function roleOf(site: ts.TypeNode): Role {
  let role: Role | undefined;
  for (let node: ts.Node = site; !ts.isSourceFile(node) && !ts.isStatement(node); node = node.parent) {
    const { parent } = node;
    if (ts.isTypeParameterDeclaration(parent)) return "constraint";
    if (ts.isConditionalTypeNode(parent) && (parent.extendsType === node || parent.checkType === node))
      return "pattern";
    if (ts.isTypeReferenceNode(parent) && isFilter(parent, node)) return "pattern";
    role ??= roleUnder(parent, node);
  }
  return role ?? "argument";
}

/** The second argument of `Extract` and `Exclude`. */
function isFilter({ typeName, typeArguments }: ts.TypeReferenceNode, argument: ts.Node): boolean {
  return ts.isIdentifier(typeName) && /^(?:Extract|Exclude)$/.test(typeName.text) && typeArguments?.[1] === argument;
}

function roleUnder(parent: ts.Node, node: ts.Node): Role | undefined {
  if (ts.isParameter(parent) || ts.isJSDocParameterTag(parent)) return "parameter";
  if ((ts.isFunctionLike(parent) && parent.type === node) || ts.isJSDocReturnTag(parent)) return "return";
  if (ts.isPropertySignature(parent) || ts.isPropertyDeclaration(parent) || ts.isJSDocPropertyTag(parent))
    return "member";
  if (ts.isVariableDeclaration(parent) || ts.isJSDocTypeTag(parent)) return "variable";
  if (ts.isTypeAliasDeclaration(parent) || ts.isJSDocTypedefTag(parent)) return "alias";
  if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent)) return "assertion";
  return ts.isCallLikeExpression(parent) || ts.isExpressionWithTypeArguments(parent) ? "argument" : undefined;
}

export function callOf(checker: ts.TypeChecker, literal: ts.Expression): Call | undefined {
  let argument: ts.Node = literal;
  const passesOn = (node: ts.Node): boolean =>
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isConditionalExpression(node);
  while (passesOn(argument.parent)) argument = argument.parent;
  const call = argument.parent;
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return undefined;
  const index = call.arguments?.findIndex((candidate) => candidate === argument) ?? -1;
  if (index < 0) return undefined;

  const callee = calleeText(call.expression);
  const symbol = ts.isIdentifier(call.expression) ? checker.getSymbolAtLocation(call.expression) : undefined;
  const imported =
    symbol && symbol.flags & ts.SymbolFlags.Alias
      ? (checker.getAliasedSymbol(symbol).declarations?.[0] ?? symbol.declarations?.[0])
      : undefined;
  const declaredName =
    imported && (ts.isImportSpecifier(imported) ? imported.propertyName?.text : declaredNameOf(imported));
  return { callee, ...(declaredName !== undefined && declaredName !== callee && { declaredName }), argument: index };
}

/** The last few names of a chain: `res.status().json`. */
function calleeText(callee: ts.Expression, names = 4): string {
  if (ts.isIdentifier(callee)) return callee.text;
  if (callee.kind === ts.SyntaxKind.ThisKeyword || callee.kind === ts.SyntaxKind.SuperKeyword) return callee.getText();
  if (names === 0) return "…";
  if (ts.isPropertyAccessExpression(callee)) return `${calleeText(callee.expression, names - 1)}.${callee.name.text}`;
  if (ts.isCallExpression(callee)) return `${calleeText(callee.expression, names)}()`;
  return ts.isNonNullExpression(callee) || ts.isParenthesizedExpression(callee)
    ? calleeText(callee.expression, names)
    : "…";
}
