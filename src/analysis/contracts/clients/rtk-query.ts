/** RTK Query: `builder.query<Reply, Argument>({ query })`, among the endpoints of `createApi` or `injectEndpoints`. */
import { ts } from "ts-morph";
import { CHANGED } from "../claims/carried.js";
import { methodsOf } from "../paths.js";
import { termsOfMember } from "../values/members.js";
import { calleeNameOf, receiverOf, returnsOf } from "../values/syntax-index.js";
import { argumentsOf, enter, functionsAmong, isNullish, type Evaluator, type Term } from "../values/value.js";
import { optionIn, urlsOf, withBase, type Request } from "./client.js";

export function endpointRequest(evaluator: Evaluator, node: ts.CallExpression): Request | undefined {
  if (!node.typeArguments || !/^(?:query|mutation)$/.test(calleeNameOf(node))) return undefined;
  const settings = apiSettingsOf(evaluator, node);
  const [definition] = argumentsOf({ node });
  const [query] = settings ? functionsAmong(evaluator.membersOf(evaluator.valuesOf(definition), "query")) : [];
  const [result, other] = query ? returnsOf(query.node) : [];
  if (!query || !result || other) return undefined;

  const request = { node: result, scope: enter(query) };
  const objects = evaluator.valuesOf(request).filter(({ kind }) => kind === "object");
  const methods = evaluator.membersOf(objects, "method").filter((value) => !isNullish(value));
  const [base] = evaluator.valuesOf(optionIn(evaluator, settings, "baseQuery")[0]);
  const plain = base?.kind === "opaque" && base.name.endsWith(".fetchBaseQuery()") ? base.calls.at(-1) : undefined;
  const urls = urlsOf(evaluator, objects.length > 0 ? optionIn(evaluator, request, "url")[0] : request);
  return {
    methods: methods.length > 0 ? methodsOf(methods) : ["GET"],
    urls: withBase(evaluator, urls, plain ? argumentsOf(plain) : [], ["baseUrl"]),
    sent: plain ? optionIn(evaluator, request, "body") : [],
    result(tracer) {
      // A base query of the project's own may do anything to a reply.
      if (!plain || termsOfMember(evaluator, definition, "transformResponse").length > 0) return [CHANGED];
      tracer.claimBody({ node });
      return [];
    },
  };
}

/** The argument of the `createApi` that an endpoint belongs to. */
function apiSettingsOf(evaluator: Evaluator, endpoint: ts.CallExpression): Term | undefined {
  const call = ts.findAncestor(endpoint.parent, ts.isCallExpression);
  if (!call) return undefined;
  if (calleeNameOf(call) === "createApi") return argumentsOf({ node: call })[0];
  const receiver = calleeNameOf(call) === "injectEndpoints" ? receiverOf(call) : undefined;
  const [api] = receiver ? evaluator.valuesOf({ node: receiver }) : [];
  const made = api?.kind === "opaque" ? api.calls[0] : undefined;
  return made?.callee.endsWith(".createApi") ? argumentsOf(made)[0] : undefined;
}
