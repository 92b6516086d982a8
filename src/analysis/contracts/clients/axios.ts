import { ts } from "ts-morph";
import { distinct, JSON_BODY, type Carried, type Tracer } from "../claims/trace.js";
import { methodNamed } from "../paths.js";
import { calleeNameOf, callsIn } from "../values/syntax-index.js";
import { argumentsOf, enter, functionsAmong, type Call, type Evaluator, type Opaque } from "../values/value.js";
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
    return {
      methods: verb === "ANY" ? methodsIn(evaluator, config) : [verb],
      urls: withBase(evaluator, urls, [...callee.calls.map((made) => argumentsOf(made)[0]), config], ["baseURL"]),
      sent: hasBody && second ? [second] : optionIn(evaluator, config, "data"),
      result: (tracer) => resultOf(evaluator, tracer, callee, call),
    };
  },
};

function resultOf(evaluator: Evaluator, tracer: Tracer, callee: Opaque, call: Call): Carried[] {
  const results = interceptorsOf(evaluator, callee).reduce(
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
function interceptorsOf(evaluator: Evaluator, { calls, root }: Opaque): ReturnType<typeof functionsAmong> {
  const made = calls[0]?.node;
  const source = (made ?? root).getSourceFile();
  if (!source.text.includes("interceptors")) return [];
  return callsIn(source).flatMap((node) => {
    if (calleeNameOf(node) !== "use" || !/\.interceptors\.response\b/.test(node.expression.getText())) return [];
    const isOther = evaluator
      .valuesOf({ node: node.expression })
      .every((value) => value.kind === "opaque" && value.calls[0] !== undefined && value.calls[0].node !== made);
    const [handler] = node.arguments;
    return isOther || !handler || ts.isSpreadElement(handler)
      ? []
      : functionsAmong(evaluator.valuesOf({ node: handler }));
  });
}
