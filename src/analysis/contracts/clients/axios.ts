import { ts } from "ts-morph";
import { CHANGED, distinct, JSON_BODY, type Carried } from "../claims/carried.js";
import type { Tracer } from "../claims/trace.js";
import { methodNamed } from "../paths.js";
import { calleeNameOf, callsIn } from "../values/syntax-index.js";
import {
  argumentsOf,
  enter,
  functionsAmong,
  type Call,
  type Evaluator,
  type FunctionValue,
  type Opaque,
} from "../values/value.js";
import { lastName, methodsIn, optionIn, urlsOf, withBase, type Client } from "./client.js";

const REPLY: Carried = { ...JSON_BODY, holder: ["data"] };

export const axios: Client = {
  callee: /^axios(?:\.(?:create|Axios\w*)\(\))*(?:\.(?:get|post|put|patch|delete|head|options|request|\?))?$/,
  requestOf(evaluator, callee, call) {
    const [first, second, third] = argumentsOf(call);
    const verb = methodNamed(lastName(callee));
    const hasBody = ["POST", "PUT", "PATCH"].includes(verb);
    const isConfig = verb === "ANY" && !second && evaluator.valuesOf(first).some(({ kind }) => kind !== "text");
    const config = isConfig ? first : hasBody ? third : second;
    const urls = urlsOf(evaluator, first, isConfig ? evaluator.membersOf(evaluator.valuesOf(first), "url") : undefined);
    const settings = [...callee.calls.map((made) => argumentsOf(made)[0]), config];
    const sets = (name: string): boolean => settings.some((term) => optionIn(evaluator, term, name).length > 0);
    const body = hasBody && second ? [second] : optionIn(evaluator, config, "data");
    const isRewritten = (): boolean =>
      sets("transformRequest") ||
      interceptorsOf(evaluator, callee, "request").some(({ node }) => /\.data\s*=[^=]|\bdata:/.test(node.getText()));
    return {
      methods: verb === "ANY" ? methodsIn(evaluator, config) : [verb],
      urls: withBase(evaluator, urls, settings, ["baseURL"]),
      sent: body.length > 0 && isRewritten() ? [] : body,
      result: (tracer) => (sets("transformResponse") ? [CHANGED] : resultOf(evaluator, tracer, callee, call)),
    };
  },
};

function resultOf(evaluator: Evaluator, tracer: Tracer, callee: Opaque, call: Call): Carried[] {
  const results = interceptorsOf(evaluator, callee, "response").reduce(
    (before, interceptor) =>
      distinct(before.flatMap((carried) => tracer.through(interceptor, enter(interceptor), 0, carried))),
    [REPLY],
  );
  // The first type argument is the body's, and the second that of what the interceptors make of it.
  const [body, result] = call.node.typeArguments ?? [];
  const [only, other] = results;
  if (only && !other && result) tracer.claim(result, call.scope, only);
  else if (only?.content === "json" && !other && only.path.length === 0) tracer.claim(body, call.scope, JSON_BODY);
  return results;
}

/** Those that are added in the file which makes the instance. */
function interceptorsOf(evaluator: Evaluator, { calls, root }: Opaque, side: "request" | "response"): FunctionValue[] {
  const made = calls[0]?.node;
  const source = (made ?? root).getSourceFile();
  if (!source.text.includes("interceptors")) return [];
  return callsIn(source).flatMap((node) => {
    if (calleeNameOf(node) !== "use" || !node.expression.getText().includes(`.interceptors.${side}`)) return [];
    const isOther = evaluator
      .valuesOf({ node: node.expression })
      .every((value) => value.kind === "opaque" && value.calls[0] !== undefined && value.calls[0].node !== made);
    const [handler] = node.arguments;
    return isOther || !handler || ts.isSpreadElement(handler)
      ? []
      : functionsAmong(evaluator.valuesOf({ node: handler }));
  });
}
