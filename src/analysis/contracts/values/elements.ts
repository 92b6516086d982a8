/** What a list holds, where the code that fills it is in sight. */
import { ts } from "ts-morph";
import { calleeNameOf, receiverOf, usesOf } from "./syntax-index.js";
import { argumentsOf, enter, opaque, type Evaluator, type Term, type Value } from "./value.js";

const KEEPING = /^(?:filter|sort|toSorted|reverse|toReversed)$/;
/** Of one question. A list that is filtered back into itself in many places has no end of them. */
const MOST_LISTS = 60;

/** An element that cannot be seen is opaque. */
export function elementsOf(evaluator: Evaluator, lists: readonly Value[], budget = { lists: MOST_LISTS }): Value[] {
  const inside = (term: Term): Value[] => elementsOf(evaluator, evaluator.valuesOf(term), budget);
  const listed = ({ node, scope }: Term): Value[] =>
    ts.isSpreadElement(node) ? inside({ node: node.expression, scope }) : evaluator.valuesOf({ node, scope });

  return lists.flatMap((list): Value[] => {
    if (list.kind === "constant" || list.kind === "text") return [];
    const unseen = [list.kind === "opaque" ? list : opaque(list.node)];
    if (budget.lists-- <= 0) return unseen;
    if (list.kind === "array") {
      const elements = [...list.node.elements, ...pushedOnto(evaluator, list.node)];
      return elements.flatMap((node) => listed({ node, scope: list.scope }));
    }
    const call = list.kind === "opaque" && list.name.endsWith("()") ? list.calls.at(-1) : undefined;
    const receiver = call && receiverOf(call.node);
    if (!receiver) return unseen;
    const method = calleeNameOf(call.node);
    if (KEEPING.test(method)) return inside({ node: receiver, scope: call.scope });
    const [mapper, other] = method === "map" ? evaluator.valuesOf(argumentsOf(call)[0]) : [];
    return mapper?.kind === "function" && !other ? evaluator.resultsOf(mapper, enter(mapper)) : unseen;
  });
}

function pushedOnto({ checker }: Evaluator, list: ts.ArrayLiteralExpression): ts.Expression[] {
  const holder = ts.isAssertionExpression(list.parent) ? list.parent.parent : list.parent;
  if (!ts.isVariableDeclaration(holder) || !ts.isIdentifier(holder.name)) return [];
  const pushAt = ({ parent: { parent: call } }: ts.Node): ts.CallExpression | undefined =>
    ts.isCallExpression(call) && /^(?:push|unshift)$/.test(calleeNameOf(call)) ? call : undefined;
  return usesOf(checker, holder.name, pushAt).flatMap((use) => {
    const call = pushAt(use);
    return call && receiverOf(call) === use ? [...call.arguments] : [];
  });
}
