/** Tells the code that runs only after a request has failed, where a body is read as an error. */
import { ts } from "ts-morph";
import { unwrap } from "../../syntax.js";
import { usesOf } from "../values/syntax-index.js";

/** Only the conditions between `use` and the block of its variable's `declaration` count. */
export function isOnErrorPath(use: ts.Node, declaration: ts.Node): boolean {
  for (let node = use; node.pos > declaration.pos; node = node.parent) {
    const { parent } = node;
    if (ts.isThrowStatement(parent) || ts.isCatchClause(parent)) return true;
    if (ts.isCaseClause(parent) && Number(parent.expression.getText()) >= 300) return true;
    if (ts.isIfStatement(parent) && node !== parent.expression) {
      if (succeeds(parent.expression) === (node === parent.elseStatement)) return true;
    } else if (ts.isConditionalExpression(parent) && node !== parent.condition) {
      if (succeeds(parent.condition) === (node === parent.whenFalse)) return true;
    } else if (ts.isBlock(parent)) {
      const earlier = parent.statements.filter(({ pos }) => pos > declaration.pos && pos < node.pos);
      if (earlier.some((item) => ts.isIfStatement(item) && succeeds(item.expression) && returns(item.thenStatement)))
        return true;
    }
  }
  return false;
}

/** Of a type in the declaration of a variable that is read only after a failure. */
export function isOnlyForErrors(checker: ts.TypeChecker, type: ts.Node): boolean {
  const holder = ts.findAncestor(type, (above) => ts.isVariableDeclaration(above) || ts.isFunctionLike(above));
  if (!holder || !ts.isVariableDeclaration(holder) || !ts.isIdentifier(holder.name)) return false;
  const uses = usesOf(checker, holder.name);
  return uses.length > 0 && uses.every((use) => isOnErrorPath(use, holder));
}

/** True for a condition that holds when the request succeeded, false when it failed, and undefined for any other. */
function succeeds(condition: ts.Expression): boolean | undefined {
  const test = unwrap(condition);
  if (ts.isPropertyAccessExpression(test)) return test.name.text === "ok" ? true : undefined;
  if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken) {
    const inner = succeeds(test.operand);
    return inner === undefined ? undefined : !inner;
  }
  if (!ts.isBinaryExpression(test)) return undefined;
  const operator = test.operatorToken.getText();
  if (operator === "&&" || operator === "||") {
    const sides = [succeeds(test.left), succeeds(test.right)];
    return sides.includes(false) ? false : sides.every(Boolean) || undefined;
  }
  const status = /\bstatus$/.test(test.left.getText()) ? Number(test.right.getText()) : NaN;
  if (operator.startsWith("==")) return status >= 300 ? false : status === 200 || undefined;
  if (operator.startsWith("!=")) return status === 200 || status === 201 ? false : undefined;
  return operator.startsWith(">") && status >= 299 ? false : undefined;
}

function returns(statement: ts.Statement): boolean {
  const last = ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  return last !== undefined && ts.isReturnStatement(last);
}
