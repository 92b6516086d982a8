import { JSON_BODY } from "../claims/carried.js";
import { methodNamed, methodsOf } from "../paths.js";
import { argumentsOf, isNullish, stringOf } from "../values/value.js";
import { lastName, optionIn, urlsOf, type Client } from "./client.js";

export const angular: Client = {
  callee: /^@angular\/common\/http\.HttpClient\(\)\.(?:get|post|put|patch|delete|head|options|request)$/,
  requestOf(evaluator, callee, call) {
    const all = argumentsOf(call);
    const isGeneral = lastName(callee) === "request";
    const verb = methodNamed(lastName(callee));
    const [url, second, third] = all.slice(Number(isGeneral));
    const hasBody = ["POST", "PUT", "PATCH"].includes(verb);
    const options = hasBody ? third : second;
    const setting = (name: string): string | undefined =>
      stringOf(evaluator.membersOf(evaluator.valuesOf(options), name).filter((value) => !isNullish(value)));
    return {
      methods: isGeneral ? methodsOf(evaluator.valuesOf(all[0])) : [verb],
      urls: urlsOf(evaluator, url),
      sent: hasBody && second ? [second] : optionIn(evaluator, options, "body"),
      result(tracer) {
        if ((setting("responseType") ?? "json") !== "json") return [];
        tracer.claimBody(call);
        return [(setting("observe") ?? "body") === "body" ? JSON_BODY : { ...JSON_BODY, holder: ["body"] }];
      },
    };
  },
};
