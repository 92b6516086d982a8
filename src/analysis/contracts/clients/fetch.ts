import { MESSAGE } from "../claims/carried.js";
import { argumentsOf } from "../values/value.js";
import { methodsIn, stringified, urlsOf, type Client } from "./client.js";

/** Whatever is called `fetch` is taken for it: SvelteKit passes its own, and clients let one be injected. */
export const fetchClient: Client = {
  callee: /(?:^|[./-])fetch(?:Impl|Fn)?$/,
  requestOf(evaluator, _callee, call) {
    const [url, options] = argumentsOf(call);
    return {
      methods: methodsIn(evaluator, options),
      urls: urlsOf(evaluator, url),
      sent: stringified(evaluator.membersOf(evaluator.valuesOf(options), "body")),
      result: () => [MESSAGE],
    };
  },
};
