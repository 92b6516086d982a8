import { JSON_BODY } from "../claims/carried.js";
import { joinedBy, textsOf } from "../values/text.js";
import { argumentsOf, isNullish } from "../values/value.js";
import type { Client } from "./client.js";

/**
 * A query with no function of its own, whose key starts with a path, leaves the request to the application's default
 * function. That takes the path alone, or joins the whole key with slashes.
 */
export const tanstackQuery: Client = {
  callee: /^(?:@tanstack\/\w+-query|react-query)\.use(?:Suspense)?Query$/,
  requestOf(evaluator, _callee, call) {
    const options = evaluator.valuesOf(argumentsOf(call)[0]);
    const [key, other] = evaluator.membersOf(options, "queryKey");
    if (key?.kind !== "array" || other || !evaluator.membersOf(options, "queryFn").every(isNullish)) return undefined;
    const pieces = key.node.elements.map((node) => textsOf(evaluator, { node, scope: key.scope }));
    const [paths = []] = pieces;
    const start = paths[0]?.[0];
    if (typeof start !== "string" || !start.startsWith("/")) return undefined;
    return {
      methods: ["GET"],
      urls: [...joinedBy("/", pieces), ...paths],
      sent: [],
      result(tracer) {
        tracer.claimBody(call);
        return [{ ...JSON_BODY, holder: ["data"] }];
      },
    };
  },
};
