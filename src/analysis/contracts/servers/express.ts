import type { ts } from "ts-morph";
import type { Payload } from "../../../model/table/contracts.js";
import { JSON_BODY } from "../claims/carried.js";
import type { Reader } from "../reader.js";
import type { FunctionValue } from "../values/value.js";
import { bodyOfType, bodyReadBy, followHandler, requestTypeArguments } from "./handlers.js";
import { repliesOf, sentReplies, type Reply } from "./replies.js";
import type { RouterFramework } from "./router-framework.js";

export const express: RouterFramework = {
  name: "Express",
  router: /^express(?:-promise-router|-serve-static-core)?(?:\.(?:I?Router|Express|Application))?\(\)/,
  root: /^express\(\)/,
  imported: /["']express["']/,
  parameters: /^\w+,_?res(?:ponse)?\b/,
  narrowing: "route",
  mountOf(evaluator, method, args) {
    if (method !== "use") return undefined;
    const [first = [], ...rest] = args.map((term) => evaluator.valuesOf(term));
    const isPath = first.some(
      (value) =>
        value.kind === "text" ||
        value.kind === "array" ||
        (value.kind === "opaque" && value.calls.length === 0 && /^\?|\benv\./.test(value.name)),
    );
    return isPath && rest.length > 0
      ? { prefix: args[0], children: rest.flat() }
      : { children: [first, ...rest].flat() };
  },
  read(reader, callee, _route, call) {
    const { replies, ...body } = readNodeHandler(reader, callee, call.typeArguments);
    return { ...repliesOf(reader, replies), ...body };
  },
};

/** A handler of the form `(req, res)`. The third type argument, of the route or of its `Request`, is the body's. */
export function readNodeHandler(
  reader: Reader,
  callee: FunctionValue,
  typeArguments: readonly ts.TypeNode[] = [],
): { replies: Reply[]; body?: Payload } {
  const handler = followHandler(reader, callee, ["$request", "$response"]);
  const written = requestTypeArguments(handler, /^(?:express\.)?Request$/)[2] ?? typeArguments[2];
  const body = bodyReadBy(reader, handler, { ...JSON_BODY, holder: ["body"] }, bodyOfType(reader, written));
  return { replies: sentReplies(reader, handler), ...(body && { body }) };
}
