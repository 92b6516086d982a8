/** `const res = await api.sessions()`: a function of the project makes the request, and its caller reads the response. */
import { ts } from "ts-morph";
import { MESSAGE } from "../claims/carried.js";
import type { Reader } from "../reader.js";
import { calleeNameOf, receiverOf, returnsOf } from "../values/syntax-index.js";
import { argumentsOf, functionsAmong, type Call, type Evaluator } from "../values/value.js";
import type { Request } from "./client.js";
import { fetchClient } from "./fetch.js";

/** By the calls of this file. The body is left to the place where the path is written. */
export function returnedResponses({ calls, evaluator, source }: Reader): Map<ts.Node, Request> {
  const found = new Map<ts.Node, Request>();
  for (const read of calls) {
    const receiver = calleeNameOf(read) === "json" && read.arguments.length === 0 ? receiverOf(read) : undefined;
    const responses = receiver ? evaluator.valuesOf({ node: receiver }) : [];
    const [response] = responses;
    const made =
      response?.kind === "opaque" ? response.calls.findLast((call) => !isPassing(evaluator, call)) : undefined;
    if (response?.kind !== "opaque" || !made?.scope || !fetchClient.callee.test(made.callee)) continue;
    let outermost: Call = made;
    while (outermost.scope?.call) outermost = outermost.scope.call;
    const isOnly = responses.every(
      (other) => other.kind === "opaque" && other.calls.some(({ node }) => node === made.node),
    );
    const request = isOnly ? fetchClient.requestOf(evaluator, response, made) : undefined;
    if (request && ts.isCallExpression(outermost.node) && outermost.node.getSourceFile() === source)
      found.set(outermost.node, { ...request, sent: [], result: () => [MESSAGE] });
  }
  return found;
}

/** `.then((response) => { …; return response; })` or `.finally(…)`. */
function isPassing(evaluator: Evaluator, call: Call): boolean {
  if (calleeNameOf(call.node) !== "then") return calleeNameOf(call.node) === "finally";
  const [callback] = functionsAmong(evaluator.valuesOf(argumentsOf(call)[0]));
  const name = callback?.node.parameters[0]?.name.getText();
  return callback !== undefined && returnsOf(callback.node).every((result) => result.getText() === name);
}
