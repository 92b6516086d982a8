/** The times that a statement runs, as when routes are registered from a table. */
import { ts } from "ts-morph";
import { calleeNameOf, descendants, namesIn, receiverOf, usesOf } from "./syntax-index.js";
import { argumentsOf, enter, type Evaluator, type Scope, type Term } from "./value.js";

const MOST_DEPTH = 3;

/**
 * One scope for each turn of the loop that a call is in, if that loop goes over a list which is written out. In a function
 * that is given the call's first argument, one for each time that its own file calls it. Otherwise the call runs once,
 * with no scope.
 */
export function turnsOf(evaluator: Evaluator, node: ts.CallExpression): (Scope | undefined)[] {
  return turnsAround(evaluator, node, node.arguments.slice(0, 1), 0);
}

function turnsAround(
  evaluator: Evaluator,
  node: ts.Node,
  needed: readonly ts.Node[],
  depth: number,
): (Scope | undefined)[] {
  const owner = ts.findAncestor(node.parent, (above) => ts.isForOfStatement(above) || ts.isFunctionLike(above));
  if (!owner || depth > MOST_DEPTH) return [undefined];
  const { parent } = owner;
  const isEach = ts.isCallExpression(parent) && /^(?:forEach|map)$/.test(calleeNameOf(parent));
  const list = ts.isForOfStatement(owner) ? owner.expression : isEach ? receiverOf(parent) : undefined;
  const turns = list
    ? turnsAround(evaluator, owner, [list], depth + 1).flatMap((outer) =>
        rowsOf(evaluator, { node: list, scope: outer }, 0).map((row): Scope => ({ owner, args: [row], outer })),
      )
    : callsOf(evaluator, owner as ts.FunctionLikeDeclaration, needed).flatMap((call) =>
        turnsAround(evaluator, call, call.arguments, depth + 1).map((scope) => {
          const made = { node: call, scope };
          return enter({ kind: "function", node: owner as ts.FunctionLikeDeclaration }, argumentsOf(made), made);
        }),
      );
  return turns.length > 0 ? turns : [undefined];
}

function rowsOf(evaluator: Evaluator, list: Term, depth: number): Term[] {
  const [value, other] = evaluator.valuesOf(list).filter((item) => item.kind === "array");
  if (!value || other || depth > MOST_DEPTH) return [];
  const { scope } = value;
  return value.node.elements.flatMap((node) =>
    ts.isSpreadElement(node) ? rowsOf(evaluator, { node: node.expression, scope }, depth + 1) : { node, scope },
  );
}

/** None unless one of `needed` comes from a parameter that has no default. */
function callsOf(
  { checker }: Evaluator,
  owner: ts.FunctionLikeDeclaration,
  needed: readonly ts.Node[],
): ts.CallExpression[] {
  const name = ts.isVariableDeclaration(owner.parent)
    ? owner.parent.name
    : ts.isFunctionDeclaration(owner) && owner.name;
  if (!name || !ts.isIdentifier(name)) return [];
  const given = owner.parameters.flatMap((item) => (item.initializer ? [] : descendants(item.name, ts.isIdentifier)));
  const isWritten = (node: ts.Node): boolean => ts.isStringLiteralLike(node) || ts.isFunctionLike(node);
  if (!needed.some((node) => !isWritten(node) && given.some(({ text }) => namesIn(node, text).length > 0))) return [];
  return usesOf(checker, name).flatMap((use) =>
    ts.isCallExpression(use.parent) && use.parent.expression === use ? use.parent : [],
  );
}
