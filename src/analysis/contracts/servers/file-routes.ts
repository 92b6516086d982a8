/** What Next.js and SvelteKit share: a file's place is its path, and it exports one function for each method. */
import type { ts } from "ts-morph";
import { HTTP_METHODS, type Route, type Segment } from "../../../model/table/contracts.js";
import { symbolOfNode } from "../../internals.js";
import type { Carried } from "../claims/trace.js";
import { unknownPayload, type Reader } from "../reader.js";
import type { FunctionValue } from "../values/value.js";
import { bodyReadBy, followHandler, handlerFunctionOf } from "./handlers.js";
import { repliesOf, returnedReplies, type ResponseReader } from "./replies.js";

export interface FileRoutes {
  readonly framework: string;
  readonly path: readonly Segment[];
  /** How a handler's first parameter holds the request. */
  readonly request: Carried;
  readonly responses?: ResponseReader;
}

export function fileRoutesOf(
  reader: Reader,
  { framework, path, request, responses = () => undefined }: FileRoutes,
): Route[] {
  return HTTP_METHODS.flatMap((method) => {
    const exported = exportedHandler(reader, method);
    if (!exported) return [];
    const route = { ...reader.positionOf(exported.at), framework, method, path };
    if (!exported.callee) return { ...route, replies: [unknownPayload(reader, exported.at)] };
    const handler = followHandler(reader, exported.callee, ["$request"]);
    const body = bodyReadBy(reader, handler, request);
    return { ...route, ...repliesOf(reader, returnedReplies(reader, handler, responses)), ...(body && { body }) };
  });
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
