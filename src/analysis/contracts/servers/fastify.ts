import { ts } from "ts-morph";
import { unwrap } from "../../syntax.js";
import { JSON_BODY } from "../claims/carried.js";
import { optionIn } from "../clients/client.js";
import { methodNamed } from "../paths.js";
import type { Reader } from "../reader.js";
import { returnsOf } from "../values/syntax-index.js";
import { opaque } from "../values/value.js";
import {
  bodyOfType,
  bodyReadBy,
  followHandler,
  handlerFunctionOf,
  requestTypeArguments,
  type Frame,
  type Handler,
} from "./handlers.js";
import { isFailure, jsonIn, repliesOf, sentReplies, statusBefore, type Reply } from "./replies.js";
import { withResponseSchemas } from "./response-schemas.js";
import { listedMethods, type RouterFramework } from "./router-framework.js";

export const fastify: RouterFramework = {
  name: "Fastify",
  router: /^fastify(?:\.(?:fastify|Fastify|FastifyInstance))?\(\)/,
  root: /^fastify/,
  imported: /["']@?fastify\b/,
  parameters: /^\w+,_?reply\b/,
  routeOf(evaluator, method, args) {
    const options = args.at(-1);
    const handler = evaluator.membersOf(
      evaluator.valuesOf(options).filter(({ kind }) => kind === "object"),
      "handler",
    );
    if (!handlerFunctionOf(evaluator, handler)) return undefined;
    if (method !== "route")
      return args.length === 2 && method !== "register"
        ? { methods: [methodNamed(method)], path: args[0], handler, options }
        : undefined;
    const [path] = ["url", "path"].flatMap((name) => optionIn(evaluator, options, name));
    return { methods: listedMethods(evaluator, optionIn(evaluator, options, "method")[0]), path, handler, options };
  },
  mountOf(evaluator, method, [plugin, options]) {
    if (method !== "register") return undefined;
    const values = evaluator.membersOf(evaluator.valuesOf(plugin), "default");
    const callee = handlerFunctionOf(evaluator, values);
    // A plugin that is wrapped in `fastify-plugin` shares its parent's scope, and is given no prefix.
    const isShared = values.some((value) => value.kind === "opaque" && value.name.startsWith("fastify-plugin"));
    return (
      callee && {
        prefix: isShared ? undefined : optionIn(evaluator, options, "prefix")[0],
        children: callee.node.parameters.slice(0, 1).map((parameter) => opaque(parameter)),
      }
    );
  },
  read(reader, callee, { options }, call) {
    const handler = followHandler(reader, callee, ["$request", "$response"]);
    const generic = call.typeArguments?.[0] ?? requestTypeArguments(handler, /FastifyRequest$/)[0];
    const body = bodyReadBy(reader, handler, { ...JSON_BODY, holder: ["body"] }, bodyOfType(reader, generic, ["Body"]));
    const answers = repliesOf(reader, [...sentReplies(reader, handler), ...returnedBy(reader, handler, handler)]);
    return { ...answers, replies: withResponseSchemas(reader, options, answers.replies), ...(body && { body }) };
  },
};

/** What a handler returns is sent too, unless it is the reply object. */
function returnedBy(reader: Reader, handler: Handler, { callee, scope }: Frame): Reply[] {
  return returnsOf(callee.node).flatMap((node): Reply[] => {
    const result = unwrap(ts.isAwaitExpression(node) ? node.expression : node);
    const inner = handler.frames.find((frame) => frame.scope.call?.node === result && frame.scope.call.scope === scope);
    if (inner) return returnedBy(reader, handler, inner);
    const term = { node, scope };
    const isNoBody = reader.evaluator
      .valuesOf(term)
      .every((value) =>
        value.kind === "opaque"
          ? /^\$response|Error\(\)$/.test(value.name)
          : value.kind === "constant" && value.value === undefined,
      );
    return isNoBody
      ? []
      : [{ at: node, body: jsonIn(reader, term), failed: isFailure(statusBefore(reader, term), node) }];
  });
}
