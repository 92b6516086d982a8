/** What Next.js, SvelteKit and Remix share: a file's place is its path, and its exports are its handlers. */
import type { ts } from "ts-morph";
import { HTTP_METHODS, type Method, type Route, type Segment } from "../../../model/table/contracts.js";
import { symbolOfNode } from "../../internals.js";
import type { Carried } from "../claims/carried.js";
import { unknownPayload, type Reader } from "../reader.js";
import type { FunctionValue } from "../values/value.js";
import { bodyReadBy, followHandler, handlerFunctionOf } from "./handlers.js";
import { repliesOf, returnedReplies, type Reply, type ResponseReader } from "./replies.js";

export interface FileRoutes {
  readonly framework: string;
  readonly path: readonly Segment[];
  /** How a handler's first parameter holds the request. */
  readonly request: Carried;
  /** A handler may return its data with no `Response` around it. */
  readonly sendsPlainValues?: true;
  readonly responses?: ResponseReader;
}

export function fileRoutesOf(reader: Reader, file: FileRoutes): Route[] {
  return HTTP_METHODS.flatMap((method) => fileRouteOf(reader, method, method, file));
}

/** The route of the export with this name, if there is one. */
export function fileRouteOf(
  reader: Reader,
  name: string,
  method: Method,
  { framework, path, request, sendsPlainValues, responses = () => undefined }: FileRoutes,
): Route | [] {
  const exported = exportedHandler(reader, name);
  if (!exported) return [];
  const route = { ...reader.positionOf(exported.at), framework, method, path };
  if (!exported.callee) return { ...route, replies: [unknownPayload(reader, exported.at)] };
  const handler = followHandler(reader, exported.callee, ["$request"]);
  const body = bodyReadBy(reader, handler, request);
  const plain = sendsPlainValues
    ? reader.evaluator
        .resultsOf(handler.callee, handler.scope)
        .flatMap((value): Reply[] =>
          value.kind === "object" || value.kind === "array" ? [{ at: value.node, body: value, failed: false }] : [],
        )
    : [];
  return {
    ...route,
    ...repliesOf(reader, [...returnedReplies(reader, handler, responses), ...plain]),
    ...(body && { body }),
  };
}

export function exportedHandler(
  { source, evaluator }: Reader,
  name: string,
): { at: ts.Node; callee?: FunctionValue } | undefined {
  const module = symbolOfNode(source);
  const symbol = module && evaluator.checker.tryGetMemberInModuleExports(name, module);
  if (!symbol) return undefined;
  const at = symbol.declarations?.find((node) => node.getSourceFile() === source) ?? source;
  return { at, callee: handlerFunctionOf(evaluator, evaluator.valuesOfSymbol(symbol, source)) };
}
