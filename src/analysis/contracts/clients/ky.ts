import { MESSAGE } from "../claims/carried.js";
import { methodNamed } from "../paths.js";
import { argumentsOf } from "../values/value.js";
import { lastName, methodsIn, optionIn, urlsOf, withBase, type Client } from "./client.js";

export const ky: Client = {
  callee: /^ky(?:-universal)?(?:\.(?:create|extend|KyInstance)\(\))*(?:\.(?:get|post|put|patch|delete|head))?$/,
  requestOf(evaluator, callee, call) {
    const [url, options] = argumentsOf(call);
    const verb = methodNamed(lastName(callee));
    const settings = [...callee.calls.map((made) => argumentsOf(made)[0]), options];
    return {
      methods: verb === "ANY" ? methodsIn(evaluator, options) : [verb],
      urls: withBase(evaluator, urlsOf(evaluator, url), settings, ["prefixUrl", "baseUrl", "prefix"]),
      sent: optionIn(evaluator, options, "json"),
      result(tracer) {
        tracer.claimBody(call);
        return [MESSAGE];
      },
    };
  },
};
