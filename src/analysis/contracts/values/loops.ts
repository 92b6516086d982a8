import { ts } from "ts-morph";
import { calleeNameOf, receiverOf } from "./syntax-index.js";
import type { Evaluator, Scope } from "./value.js";

/**
 * One scope for each turn of the loop that a node is directly in, if that loop goes over a list which is written out,
 * as tables of routers are. Otherwise the node runs once, with no scope.
 */
export function turnsOf(evaluator: Evaluator, node: ts.Node): (Scope | undefined)[] {
  const owner = ts.findAncestor(node, (above) => ts.isForOfStatement(above) || ts.isFunctionLike(above));
  if (!owner) return [undefined];
  const { parent } = owner;
  const isEach = ts.isCallExpression(parent) && /^(?:forEach|map)$/.test(calleeNameOf(parent));
  const list = ts.isForOfStatement(owner) ? owner.expression : isEach ? receiverOf(parent) : undefined;
  const [value, other] = list ? evaluator.valuesOf({ node: list }) : [];
  if (value?.kind !== "array" || other) return [undefined];
  return value.node.elements.map((element) => ({ owner, args: [{ node: element, scope: value.scope }] }));
}
