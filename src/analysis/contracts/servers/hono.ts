import { MESSAGE } from "../claims/carried.js";
import { optionIn } from "../clients/client.js";
import { argumentsOf, isNullish } from "../values/value.js";
import { bodyReadBy, followHandler } from "./handlers.js";
import { jsonReply, repliesOf, returnedReplies } from "./replies.js";
import { listedMethods, type RouterFramework } from "./router-framework.js";

export const hono: RouterFramework = {
  name: "Hono",
  router:
    /^(?:hono(?:\/tiny|\/quick)?\.Hono|@hono\/zod-openapi\.OpenAPIHono|hono\/factory\.createFactory\(\)\.createApp)\(\)/,
  root: /hono/,
  imported: /["']@?hono\b/,
  parameters: /^c$/,
  narrowing: "basePath",
  routeOf(evaluator, method, args) {
    const [first, second] = args;
    if (method === "on" && args.length > 2)
      return { methods: listedMethods(evaluator, first), path: second, handler: evaluator.valuesOf(args.at(-1)) };
    if (method !== "openapi") return undefined;
    // `createRoute({ method, path })` gives back its argument.
    const [made] = evaluator.valuesOf(first).flatMap((value) => (value.kind === "opaque" ? value.calls : []));
    const definition = made ? argumentsOf(made)[0] : first;
    const [path] = optionIn(evaluator, definition, "path");
    return (
      path && {
        methods: listedMethods(evaluator, optionIn(evaluator, definition, "method")[0]),
        path,
        handler: evaluator.valuesOf(second),
      }
    );
  },
  mountOf: (evaluator, method, [prefix, child]) =>
    method === "route" && child ? { prefix, children: evaluator.valuesOf(child) } : undefined,
  read(reader, callee) {
    const handler = followHandler(reader, callee, ["$request"]);
    const replies = returnedReplies(reader, handler, (name, call) => {
      if (name === "$request.json") return jsonReply(reader, call);
      if (name === "$request.notFound") return { at: call.node, body: "none", failed: true };
      if (!/^\$request\.(?:body|text|html)$/.test(name)) return undefined;
      return jsonReply(
        reader,
        call,
        reader.evaluator.valuesOf(argumentsOf(call)[0]).every(isNullish) ? "none" : "unknown",
      );
    });
    const body = bodyReadBy(reader, handler, { ...MESSAGE, holder: ["req"] });
    return { ...repliesOf(reader, replies), ...(body && { body }) };
  },
};
