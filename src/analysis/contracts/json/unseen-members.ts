/** Tells the objects that may have members which their types do not show. */
import { ts } from "ts-morph";
import { symbolOfType } from "../../internals.js";
import { assignmentTo, calleeNameOf, descendants, usesOf } from "../values/syntax-index.js";

/** `value.name = …`, `(value as any)[key] = …` or `Object.assign(value, …)`. */
export function isChanged(use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isParenthesizedExpression(parent) || ts.isAssertionExpression(parent)) return isChanged(parent);
  if (ts.isCallExpression(parent)) return parent.arguments[0] === use && calleeNameOf(parent) === "assign";
  const isAccess =
    (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) && parent.expression === use;
  return isAccess && (assignmentTo(parent) !== undefined || isChanged(parent));
}

/** Whether the variable that holds a literal is added to. */
export function isChangedLater(checker: ts.TypeChecker, literal: ts.ObjectLiteralExpression): boolean {
  const holder = ts.findAncestor(
    literal.parent,
    (above) =>
      !ts.isPropertyAssignment(above) && !ts.isObjectLiteralExpression(above) && !ts.isAssertionExpression(above),
  );
  return (
    holder !== undefined &&
    ts.isVariableDeclaration(holder) &&
    ts.isIdentifier(holder.name) &&
    usesOf(checker, holder.name, isChanged).length > 0
  );
}

const added = new WeakMap<ts.Node, readonly string[]>();

/** The members that the function around a node gives to the elements of some list: `for (const row of rows) row.n = 1`. */
export function membersAddedAround(node: ts.Node): readonly string[] {
  const isCallback = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) && /^(?:forEach|map)$/.test(calleeNameOf(parent));
  const owner = ts.findAncestor(node, (above) => ts.isFunctionLike(above) && !isCallback(above));
  if (!owner) return [];
  let names = added.get(owner);
  if (names) return names;
  const isInLoop = (access: ts.Node): boolean =>
    ts.findAncestor(access, (above) =>
      above === owner
        ? "quit"
        : ts.isIterationStatement(above, false) || (ts.isFunctionLike(above) && isCallback(above)),
    ) !== undefined;
  names = descendants(owner, ts.isPropertyAccessExpression)
    .filter((access) => assignmentTo(access) && isInLoop(access))
    // In TypeScript, only an assertion lets code add a member that the type lacks.
    .filter(({ expression, flags }) => flags & ts.NodeFlags.JavaScriptFile || ts.isParenthesizedExpression(expression))
    .map(({ name }) => name.text);
  added.set(owner, names);
  return names;
}

/** Of the type of a literal: its variable is added to, or it spreads a dictionary, whose index signature is lost. */
export function hasUnseenMembers(checker: ts.TypeChecker, type: ts.Type): boolean {
  const node = symbolOfType(type)?.valueDeclaration;
  if (!node || !ts.isObjectLiteralExpression(node)) return false;
  if (isChangedLater(checker, node)) return true;
  return node.properties.filter(ts.isSpreadAssignment).some(({ expression }) => {
    const spread = checker.getTypeAtLocation(expression);
    return (spread.isUnion() ? spread.types : [spread]).some(
      (arm) => arm.getStringIndexType() !== undefined || arm.flags & ts.TypeFlags.NonPrimitive,
    );
  });
}
