import { JSON_BODY, MESSAGE } from "../claims/carried.js";
import { calleeNameOf, callsIn } from "../values/syntax-index.js";
import { argumentsOf, enter, functionsAmong } from "../values/value.js";
import { urlsOf, type Client } from "./client.js";

/** The key is the URL, and the type argument is that of what the fetcher makes of the reply. */
export const swr: Client = {
  callee: /^swr(?:\/immutable)?$/,
  requestOf(evaluator, _callee, call) {
    const [key, second] = argumentsOf(call);
    const keys = evaluator.valuesOf(key).filter(({ kind }) => kind === "text");
    const [fetcher] = functionsAmong(evaluator.valuesOf(second));
    // A fetcher that takes no key makes a request of its own.
    if (keys.length === 0 || fetcher?.node.parameters.length === 0) return undefined;
    const setsMethod = fetcher !== undefined && /\bmethod\b|\.post\b/.test(fetcher.node.getText());
    return {
      methods: [setsMethod ? "ANY" : "GET"],
      urls: urlsOf(evaluator, key, keys),
      sent: [],
      result(tracer) {
        const results = !fetcher
          ? [JSON_BODY]
          : callsIn(fetcher.node).flatMap((node) => {
              const start =
                calleeNameOf(node) === "fetch"
                  ? MESSAGE
                  : /^axios(?:\.get)?$/.test(node.expression.getText()) && { ...JSON_BODY, holder: ["data"] };
              return start ? tracer.follow({ node, scope: enter(fetcher) }, start) : [];
            });
        for (const carried of results) tracer.claim(call.node.typeArguments?.[0], call.scope, carried);
        return results.map((carried) => ({ ...carried, holder: ["data", ...carried.holder] }));
      },
    };
  },
};
