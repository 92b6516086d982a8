/** Values that cannot be seen being built, and whose declared type is believed all the same: nothing lets it understate them. */
import { ts } from "ts-morph";
import type { Opaque, Value } from "../values/value.js";

/** What the project's own collections give back, and what its own signatures promise. A row or an assertion is neither. */
export function isAsDeclared(checker: ts.TypeChecker, value: Value): boolean {
  if (value.kind === "instance")
    return value.made !== undefined && !/Object\.assign|this\[|this as/.test(value.node.getText());
  if (value.kind === "array") return value.node.elements.length === 0 && isKeptAtTop(value.node);
  if (value.kind !== "opaque") return false;
  const [first] = value.calls;
  if (/^Map\(\)\.(?:get|values)\(\)$/.test(value.name))
    return first?.node.typeArguments !== undefined && isKeptAtTop(first.node);
  return (
    /^\?(?:.*\(\))?$/.test(value.name) &&
    (isKeptAtTop(value.root) || isDeclaredOnly(value.root)) &&
    isTyped(checker, value)
  );
}

/** The start of a collection that lasts, in a constant of the module or a property of a class. */
function isKeptAtTop(node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isNewExpression(node) && !ts.isArrayLiteralExpression(node)) return false;
  return (
    ts.isPropertyDeclaration(parent) ||
    (ts.isVariableDeclaration(parent) && ts.isSourceFile(parent.parent.parent.parent))
  );
}

/** A `declare`d function or constant, or a dependency that a class is given under a type of the project's. */
function isDeclaredOnly(node: ts.Node): boolean {
  if (ts.isFunctionDeclaration(node)) return true;
  if (ts.isVariableDeclaration(node)) return (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) !== 0;
  return ts.isParameterPropertyDeclaration(node, node.parent);
}

/** Its type needs no assertion or type argument to say what it is. */
function isTyped(checker: ts.TypeChecker, { root, calls }: Opaque): boolean {
  const call = calls.at(-1)?.node;
  const type = checker.getTypeAtLocation(call ?? root);
  const awaited = checker.getAwaitedType(type) ?? type;
  const element = awaited.getNumberIndexType() ?? awaited;
  const isLoose =
    (element.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0 || element.getStringIndexType() !== undefined;
  return !isLoose && call?.typeArguments === undefined;
}
