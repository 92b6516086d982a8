/** Settles the conditions by which a wrapper chooses a method, or decides how to join a path to its base. */
import { ts } from "ts-morph";
import { unwrap } from "../../syntax.js";
import { calleeNameOf, guardOf, receiverOf, returnsOf, variableAt } from "./syntax-index.js";
import { argumentsOf, stringOf, type Evaluator, type Term } from "./value.js";

/** Of `path.startsWith("/")` and `method === "GET"`, where the strings are known. */
export function truthOf(evaluator: Evaluator, { node, scope }: Term): boolean | undefined {
  const test = unwrap(node);
  if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken) {
    const truth = truthOf(evaluator, { node: test.operand, scope });
    return truth === undefined ? undefined : !truth;
  }
  if (ts.isBinaryExpression(test) && test.operatorToken.kind === ts.SyntaxKind.EqualsEqualsEqualsToken)
    return isEqual(evaluator, { node: test.left, scope }, test.right);
  const receiver = ts.isCallExpression(test) && calleeNameOf(test) === "startsWith" && receiverOf(test);
  if (!receiver) return undefined;
  const prefix = stringOf(evaluator.valuesOf(argumentsOf({ node: test, scope })[0]));
  const [subject, other] = evaluator.valuesOf({ node: receiver, scope });
  const start = subject?.kind === "text" && !other ? subject.text.find((part) => part !== "") : undefined;
  return typeof start === "string" && prefix !== undefined ? start.startsWith(prefix) : undefined;
}

/** Only a parameter or a row of a table is known well enough: a variable may be changed out of sight. */
function isEqual(evaluator: Evaluator, term: Term, literal: ts.Expression): boolean | undefined {
  const name = ts.isPropertyAccessExpression(term.node) ? term.node.expression : term.node;
  if (!term.scope?.args || !ts.isIdentifier(name) || !ts.isStringLiteralLike(literal)) return undefined;
  const declaration = variableAt(evaluator.checker, name)?.valueDeclaration;
  const isGiven =
    declaration && (!ts.isVariableDeclaration(declaration) || ts.isForOfStatement(declaration.parent.parent));
  const text = isGiven ? stringOf(evaluator.valuesOf(term)) : undefined;
  return text === undefined ? undefined : text === literal.text;
}

/** Whether the innermost `if` around a node leads to it. */
function isChosen(evaluator: Evaluator, { node, scope }: Term): boolean | undefined {
  const guard = guardOf(node);
  const truth =
    guard && node.pos >= guard.thenStatement.pos ? truthOf(evaluator, { node: guard.expression, scope }) : undefined;
  const isInThen = node.end <= (guard?.thenStatement.end ?? 0);
  return truth === undefined ? undefined : truth === isInThen;
}

/** In a branch, or a case, that is not taken. A case that the one before it falls into may always be. */
export function isRuledOut(evaluator: Evaluator, term: Term): boolean {
  const clause = ts.findAncestor(term.node, (above) => ts.isCaseClause(above) || ts.isFunctionLike(above));
  if (!clause || !ts.isCaseClause(clause)) return isChosen(evaluator, term) === false;
  const { clauses, parent } = clause.parent;
  const isFallenInto = clauses[clauses.indexOf(clause) - 1]?.statements.length === 0;
  return (
    !isFallenInto && isEqual(evaluator, { node: parent.expression, scope: term.scope }, clause.expression) === false
  );
}

/** The returns of a function, less those that a settled condition rules out. */
export function possibleReturns(
  evaluator: Evaluator,
  { node: owner, scope }: Term<ts.FunctionLikeDeclaration>,
): ts.Expression[] {
  const possible: ts.Expression[] = [];
  for (const node of returnsOf(owner)) {
    if (!isRuledOut(evaluator, { node, scope })) possible.push(node);
    if (guardOf(node)?.parent === owner.body && isChosen(evaluator, { node, scope })) break;
  }
  return possible;
}
