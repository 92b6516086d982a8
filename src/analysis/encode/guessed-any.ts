import { ts } from "ts-morph";
import { unwrap } from "../syntax.js";
import type { Encoder } from "./encoder.js";

/**
 * The compiler marks most of what follows from a missing import as an error type, but not the parameters of a callback
 * passed to a missing function: those are plain `any`. This traces a literal's `any` member back to such a parameter.
 */
export function isGuessedAny(encoder: Encoder, property: ts.Symbol): boolean {
  const { checker } = encoder;
  const node = property.valueDeclaration;
  if (!node || !encoder.isUnsure(node.getSourceFile())) return false;

  const fromSymbol = (symbol: ts.Symbol | undefined, steps: number): boolean => {
    const found = symbol?.valueDeclaration;
    const declaration = found && ts.isBindingElement(found) ? ts.walkUpBindingElementsAndPatterns(found) : found;
    if (!declaration || steps > 8) return false;
    if (ts.isParameter(declaration)) return !declaration.type && !ts.isFunctionDeclaration(declaration.parent);
    if (!ts.isVariableDeclaration(declaration) || declaration.type) return false;
    const loop = declaration.parent.parent;
    const value = ts.isForOfStatement(loop) ? loop.expression : declaration.initializer;
    return value !== undefined && fromValue(value, steps + 1);
  };
  const fromValue = (value: ts.Expression, steps: number): boolean => {
    if (ts.isAssertionExpression(value)) return false;
    const inner = unwrap(value);
    if (ts.isIdentifier(inner)) return fromSymbol(checker.getSymbolAtLocation(inner), steps);
    if (ts.isBinaryExpression(inner)) return fromValue(inner.left, steps) || fromValue(inner.right, steps);
    if (ts.isConditionalExpression(inner)) return fromValue(inner.whenTrue, steps) || fromValue(inner.whenFalse, steps);
    const chained =
      ts.isPropertyAccessExpression(inner) ||
      ts.isElementAccessExpression(inner) ||
      ts.isCallExpression(inner) ||
      ts.isAwaitExpression(inner);
    return chained && fromValue(inner.expression, steps);
  };

  if (ts.isShorthandPropertyAssignment(node)) return fromSymbol(checker.getShorthandAssignmentValueSymbol(node), 0);
  return ts.isPropertyAssignment(node) && fromValue(node.initializer, 0);
}
