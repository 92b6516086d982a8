/** What a handler answers, by calling its response object or by returning a `Response`. */
import { ts } from "ts-morph";
import type { Payload, Route } from "../../../model/table/contracts.js";
import { resolve } from "../../../model/types/types.js";
import { declaredNameOf, unwrap } from "../../syntax.js";
import { lastName, stringified } from "../clients/client.js";
import { emptyPayload, sentPayload, unknownPayload, type Reader } from "../reader.js";
import { assignmentTo, calleeNameOf, contains, namesIn } from "../values/syntax-index.js";
import { argumentsOf, isNullish, type Call, type Opaque, type Scope, type Term, type Value } from "../values/value.js";
import type { Handler } from "./handlers.js";

export interface Reply {
  readonly at: ts.Node;
  /** The calls that led to it from the handler. */
  readonly scope?: Scope;
  /** `none` is a reply with no body, and `unknown` one that is not JSON or cannot be read. */
  readonly body: Term | "none" | "unknown";
  readonly failed: boolean;
}

const SUCCESS_NAME = /\.(?:OK|CREATED|ACCEPTED|NO_?CONTENT|PARTIAL_?CONTENT|MULTI_?STATUS)$/i;
const EXCHANGE = /^_?(?:req|request|res|response|reply|c|ctx|context|next|status\w*|headers)$/;
const STATUS_NAME = /status\w*\.[A-Z]\w+$/i;

export function repliesOf(reader: Reader, replies: readonly Reply[]): Pick<Route, "replies" | "errorMembers"> {
  const payloads = replies
    .filter(({ failed }) => !failed)
    .map((reply): Payload => {
      const { body } = reply;
      const at = placeOf(reply);
      if (typeof body !== "string") return sentPayload(reader, body, at);
      return body === "none" ? emptyPayload(reader, at) : unknownPayload(reader, at);
    });
  const errorMembers = replies.flatMap(({ body, failed }) => {
    const objects = failed && typeof body !== "string" ? reader.evaluator.valuesOf(body) : [];
    return objects.flatMap((value) =>
      value.kind === "object" ? value.node.properties.flatMap((property) => declaredNameOf(property) ?? []) : [],
    );
  });
  return {
    replies: [...new Map(payloads.map((payload) => [JSON.stringify(payload), payload])).values()],
    ...(errorMembers.length > 0 && { errorMembers: [...new Set(errorMembers)] }),
  };
}

/** A helper that is given what to send, as in `ok(res, user)`, is shared: the reply is where it is called. */
function placeOf({ at, scope, body }: Reply): ts.Node {
  let [place, frame] = [at, scope ?? (typeof body === "string" ? undefined : body.scope)];
  while (frame?.call && ts.isFunctionLike(frame.owner) && contains(frame.owner, place)) {
    const passesOn = frame.owner.parameters.some(
      ({ name }) =>
        !EXCHANGE.test(name.getText()) &&
        namesIn(frame?.owner ?? place, name.getText()).some((use) => isPassedWhole(use, place)),
    );
    if (!passesOn) break;
    [place, frame] = [frame.call.node, frame.call.scope];
  }
  return place;
}

/** As an argument of `call`, as a member of one, or as a member of a variable that is made before it. */
function isPassedWhole({ parent }: ts.Node, call: ts.Node): boolean {
  return (
    parent === call ||
    ts.isObjectLiteralElement(parent) ||
    (ts.isCallExpression(parent) && calleeNameOf(parent) === "stringify")
  );
}

/** A status that is not known is a failure only in a `catch`. */
export function isFailure(statuses: readonly Value[], at: ts.Node): boolean {
  const outcomes = statuses.map((value) => {
    if (value.kind === "constant") return typeof value.value === "number" ? value.value >= 300 : undefined;
    return value.kind === "opaque" && STATUS_NAME.test(value.name) && /\.[A-Z]\w+$/.test(value.name)
      ? !SUCCESS_NAME.test(value.name)
      : undefined;
  });
  if (outcomes.includes(false) || statuses.every(isNullish)) return false;
  return outcomes.includes(true) || ts.findAncestor(at, ts.isCatchClause) !== undefined;
}

/** The status that the nearest statement before a reply has set: `res.status(404);` or `res.statusCode = 404;`. */
export function statusBefore({ evaluator }: Reader, { node, scope }: Term<ts.Node>): Value[] {
  for (let inner = node; !ts.isFunctionLike(inner) && !ts.isSourceFile(inner); inner = inner.parent) {
    const { parent } = inner;
    const siblings =
      ts.isBlock(parent) || ts.isCaseClause(parent) ? parent.statements.filter(({ pos }) => pos < inner.pos) : [];
    for (const { expression } of siblings.filter(ts.isExpressionStatement).reverse()) {
      const step = ts.isVoidExpression(expression) ? expression.expression : expression;
      const isSetter = ts.isCallExpression(step) && /^(?:status|code|writeHead)$/.test(calleeNameOf(step));
      const isAssigned = ts.isBinaryExpression(step) && step.left.getText().endsWith(".statusCode");
      const status = isSetter ? step.arguments[0] : isAssigned ? assignmentTo(step.left)?.right : undefined;
      if (status) return evaluator.valuesOf({ node: status, scope });
    }
  }
  return [];
}

/** The replies of a handler that is given a response object, as in Express and Fastify. */
export function sentReplies(reader: Reader, { responseCalls, escapes }: Handler): Reply[] {
  const { evaluator } = reader;
  const sent = responseCalls.flatMap(({ callee, call }): Reply[] => {
    const [first] = argumentsOf(call);
    const method = lastName(callee);
    const setter =
      method === "sendStatus"
        ? call
        : callee.calls.findLast((step) => /\.(?:status|code|writeHead)$/.test(step.callee));
    const reply = {
      at: call.node,
      scope: call.scope,
      failed: isFailure(setter ? evaluator.valuesOf(argumentsOf(setter)[0]) : statusBefore(reader, call), call.node),
    };
    if (/^(?:json|jsonp)$/.test(method)) return [{ ...reply, body: first ?? "none" }];
    if (/^(?:send|end)$/.test(method)) return [{ ...reply, body: first ? jsonIn(reader, first) : "none" }];
    if (method === "sendStatus") return [{ ...reply, body: "none" }];
    return /^(?:write|sendFile|download|render|view|redirect|hijack)$/.test(method)
      ? [{ ...reply, body: "unknown" }]
      : [];
  });
  return [
    ...sent,
    ...escapes.map((at): Reply => ({
      at,
      body: "unknown",
      failed: ts.findAncestor(at, ts.isCatchClause) !== undefined,
    })),
  ];
}

/** `send` makes JSON of an object, and leaves a string as it is. */
export function jsonIn(reader: Reader, term: Term): Reply["body"] {
  const [inner] = stringified(reader.evaluator.valuesOf(term));
  if (inner) return inner;
  const { types } = reader.sent;
  const isText = types.armsOf(reader.sent.of(term)).some((arm) => {
    const node = resolve(types.encoder.types, arm);
    return arm === "string" || (node.kind === "literal" && node.text.startsWith('"'));
  });
  return isText ? "unknown" : term;
}

/** What a framework makes of a call that returns a response, where the web's own `Response` does not tell. */
export type ResponseReader = (callee: string, call: Call) => Reply | undefined;

/** The replies of a handler that returns a `Response`, as in Hono, Next.js and SvelteKit. */
export function returnedReplies(reader: Reader, { callee, scope }: Handler, framework: ResponseReader): Reply[] {
  // What is no `Response` at all is the other arm of a guard's result, as in `if (user instanceof Response) return user`.
  const results = reader.evaluator.resultsOf(callee, scope).filter((value): value is Opaque => value.kind === "opaque");
  return results.map(({ name, calls, root }): Reply => {
    const call = calls.at(-1);
    const known =
      call && name.endsWith("()") ? (framework(call.callee, call) ?? webReply(reader, call.callee, call)) : undefined;
    const at = call?.node ?? root;
    return known ?? { at, body: "unknown", failed: ts.findAncestor(at, ts.isCatchClause) !== undefined };
  });
}

/** `json(body, init)`, where `init` is a status or holds one. */
export function jsonReply(reader: Reader, call: Call, body: Reply["body"] = argumentsOf(call)[0] ?? "none"): Reply {
  const { evaluator } = reader;
  const init = evaluator.valuesOf(argumentsOf(call)[1]);
  const statuses = init.flatMap((value) => (value.kind === "object" ? evaluator.membersOf([value], "status") : value));
  return {
    at: call.node,
    body,
    failed: isFailure(statuses.every(isNullish) ? statusBefore(reader, call) : statuses, call.node),
  };
}

function webReply(reader: Reader, callee: string, call: Call): Reply | undefined {
  const [, method] = /^(?:next\/server\.Next)?Response(\.\w+|)$/.exec(callee) ?? [];
  if (method === ".json") return jsonReply(reader, call);
  if (method !== "") return undefined;
  const [first] = argumentsOf(call);
  const values = reader.evaluator.valuesOf(first && { ...first, node: unwrap(first.node) });
  return jsonReply(reader, call, values.every(isNullish) ? "none" : (stringified(values)[0] ?? "unknown"));
}
