/** The calls of a file that reach a server. A call is recorded where its path is written, and not in the wrappers below. */
import { ts } from "ts-morph";
import { printPath, type ClientCall, type Payload, type Segment } from "../../../model/table/contracts.js";
import { spanOf } from "../../syntax.js";
import { withAllowances } from "../claims/allowances.js";
import { JSON_BODY } from "../claims/carried.js";
import { claimedPayload } from "../claims/claimed-payload.js";
import { Tracer } from "../claims/trace.js";
import { methodNamed, parseUrl, type Url } from "../paths.js";
import { sentPayload, unknownPayload, type Reader } from "../reader.js";
import { writtenAs } from "../values/members.js";
import { calleeNameOf, contains } from "../values/syntax-index.js";
import { argumentsOf, isNullish, opaquesAmong, type Text, type Value } from "../values/value.js";
import { looksLikePath, mayBeRequest, REQUESTING, VERB, windowCallsOf } from "./candidates.js";
import { stringified, urlsOf, type Request } from "./client.js";
import { bridgeNameOf, exposedCalls } from "./electron.js";
import { pathParametersOf, Requests } from "./requests.js";
import { returnedResponses } from "./returned-responses.js";
import { endpointRequest } from "./rtk-query.js";

/** Packages whose `get` and `post` declare a route, or try one out in a test. */
const NO_CLIENT = /^(?:express|fastify|hono|supertest|msw|nock)\b/;
const MOST_URLS = 4;

export function clientCallsOf(reader: Reader): ClientCall[] {
  const requests = new Requests(reader.evaluator);
  const exposed = exposedCalls(reader);
  const onWindow = windowCallsOf(reader.source, reader.calls);
  const returned = returnedResponses(reader);
  return reader.calls.flatMap((node) => {
    const bridge = onWindow.has(node) ? bridgeNameOf(reader.evaluator, node) : undefined;
    if (bridge !== undefined && !/ipcRenderer\.invoke$|\.fetch$/.test(bridge)) return bridgeCall(reader, node, bridge);
    const request =
      endpointRequest(reader.evaluator, node) ?? (mayBeRequest(node) ? requestAt(reader, requests, node) : undefined);
    const indirect = request ? undefined : returned.get(node);
    if (indirect) return callsOf(reader, node, indirect).filter(({ claim }) => claim);
    const exposure = exposed.get(node);
    return (request ? callsOf(reader, node, request) : []).map((call) =>
      exposure ? { ...call, exposed: exposure } : call,
    );
  });
}

function requestAt({ evaluator }: Reader, requests: Requests, node: ts.CallExpression): Request | undefined {
  const callees = evaluator.valuesOf({ node: node.expression });
  const request = requests.of({ node }, callees);
  const isUnknown = callees.every((value) => value.kind === "opaque" || isNullish(value));
  if (request || !isUnknown || !REQUESTING.test(calleeNameOf(node)) || !node.arguments.slice(0, 2).some(looksLikePath))
    return request;
  if (node.arguments.some((argument) => ts.isFunctionLike(argument)) || opaquesAmong(callees, NO_CLIENT).length > 0)
    return undefined;

  // A client that comes from a context, a store or a property is known only to the checker.
  const declared = evaluator.checker
    .getTypeAtLocation(node.expression)
    .getCallSignatures()
    .flatMap(({ declaration }): Value[] => {
      const method = declaration as ts.FunctionLikeDeclaration | undefined;
      return method?.body ? [{ kind: "function", node: method }] : [];
    });
  const typed = requests.of({ node }, declared);
  if (typed || !node.typeArguments || !VERB.test(calleeNameOf(node))) return typed;
  // Its path can be paired, but what it does with the reply is not known.
  const urls = urlsOf(evaluator, argumentsOf({ node })[0]);
  return { methods: [methodNamed(calleeNameOf(node))], urls, sent: [], result: () => [] };
}

function callsOf(reader: Reader, node: ts.CallExpression, request: Request): ClientCall[] {
  const { methods } = request;
  const [method = "ANY"] = methods.length === 1 ? methods : [];
  const isWrapper = pathParametersOf(request).some(({ parent }) => contains(parent, node));
  const urls = distinctUrls(request.urls.map(method === "IPC" ? channelOf : parseUrl));
  const isRead = ({ path }: Url): boolean => path.some(({ kind }) => kind === "text");
  if (isWrapper && !urls.every((url) => isRead(url) && url.path.at(-1)?.kind !== "unknown")) return [];

  const claim = claimOf(reader, node, request, urls.length > 1);
  if (
    isWrapper &&
    (!claim || ts.findAncestor(node, (above) => ts.isFunctionLike(above) && above.typeParameters !== undefined))
  )
    return [];
  const body = urls.length === 1 ? bodyOf(reader, node, request) : undefined;
  return urls
    .filter((url) => claim !== undefined || isRead(url))
    .map(({ path, host, base }) => ({
      ...spanOf(node, reader.file),
      method,
      ...(!methods.includes(method) && { oneOf: methods }),
      path,
      ...(host !== undefined && { host }),
      ...(base && {
        base: base.value.name.startsWith("?") ? `${reader.idOf(base.value.root)} ${base.label}` : base.value.name,
      }),
      ...(claim && { claim }),
      ...(body && { body }),
    }));
}

function channelOf(text: Text): Url {
  const isKnown = text.every((part) => typeof part === "string");
  return { path: [isKnown ? { kind: "text", text: text.join("") } : { kind: "unknown" }], open: [] };
}

/** A wrapper may or may not put its base before a path, and a base may depend on where the code runs. */
function distinctUrls(urls: readonly Url[]): Url[] {
  const keyOf = ({ path }: Url): string =>
    printPath(
      path.map((segment): Segment => (segment.kind === "parameter" ? { ...segment, name: "" } : segment)),
    ).replace(/^…/, "");
  const isRemote = ({ host }: Url): number => Number(host !== undefined && !host.startsWith("localhost"));
  const sorted = urls.toSorted((a, b) => keyOf(b).length - keyOf(a).length || isRemote(a) - isRemote(b));
  // A prefix with a parameter in it is another way to the server, as through a proxy, and the pairing chooses.
  const covers = (longer: string, key: string): boolean =>
    longer.endsWith(key) && !longer.slice(0, -key.length).includes(":");
  return sorted
    .filter((url, i) => !sorted.slice(0, i).some((longer) => covers(keyOf(longer), keyOf(url))))
    .slice(0, MOST_URLS);
}

/** Where the call `chooses` between URLs and its code between types, it is not known which type is meant for which. */
function claimOf(reader: Reader, node: ts.CallExpression, request: Request, chooses: boolean): Payload | undefined {
  const tracer = new Tracer(reader.evaluator);
  const results = request.result(tracer);
  for (const carried of results) tracer.follow({ node }, carried);
  const claim = claimedPayload(reader, tracer.claims);
  const [written] = node.typeArguments ?? [];
  const rivals = chooses ? tracer.claims.map((one) => claimedPayload(reader, [one])?.type ?? claim?.type) : [];
  if (claim && rivals.some((type) => type !== claim.type)) return { ...claim, type: reader.read.unresolved };
  // An empty default hides a member that never comes, and does not make up for it.
  const allowances = tracer.allowances.filter(({ kind }) => kind !== "emptied");
  if (claim) return { ...claim, type: withAllowances(reader.read, claim.type, allowances) };
  if (!written) return undefined;
  return claimedPayload(reader, [{ node: written, carried: JSON_BODY }]) && unknownPayload(reader, written);
}

function bodyOf(
  reader: Reader,
  node: ts.CallExpression,
  { methods, sent }: Pick<Request, "methods" | "sent">,
): Payload | undefined {
  const { evaluator } = reader;
  const [first] = sent.map((term) => writtenAs(evaluator, term));
  if (!first || evaluator.valuesOf(first).every(isNullish)) return undefined;
  const at = contains(node, first.node) ? first.node : node;
  if (!methods.includes("IPC")) {
    const body = sentPayload(reader, stringified(evaluator.valuesOf(first))[0] ?? first, at);
    // A string may be JSON or a form already.
    return body.type === "string" ? unknownPayload(reader, at) : body;
  }
  if (sent.some((term) => ts.isSpreadElement(term.node))) return undefined;
  const elements = sent.map((term) => ({ type: reader.sent.message(term), optional: false, rest: false }));
  return { ...reader.positionOf(at), type: reader.read.encoder.add({ kind: "tuple", elements, readonly: false }) };
}

/** Its claim is what the declaration of `window` says that it returns. */
function bridgeCall(reader: Reader, node: ts.CallExpression, name: string): ClientCall {
  const { checker } = reader.evaluator;
  const [signature] = checker.getNonNullableType(checker.getTypeAtLocation(node.expression)).getCallSignatures();
  const declared = signature?.declaration?.type;
  const claim =
    declared && ts.isTypeNode(declared) ? claimedPayload(reader, [{ node: declared, carried: JSON_BODY }]) : undefined;
  const body = bodyOf(reader, node, { methods: ["IPC"], sent: argumentsOf({ node }) });
  return {
    ...spanOf(node, reader.file),
    method: "IPC",
    path: [{ kind: "text", text: name }],
    bridged: true,
    ...(claim && { claim }),
    ...(body && { body }),
  };
}
