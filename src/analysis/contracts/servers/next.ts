import { ts } from "ts-morph";
import type { Method, Route } from "../../../model/table/contracts.js";
import { MESSAGE } from "../claims/carried.js";
import { methodNamed, parseFolders } from "../paths.js";
import type { Reader } from "../reader.js";
import type { Scope } from "../values/value.js";
import { readNodeHandler } from "./express.js";
import { exportedHandler, fileRoutesOf } from "./file-routes.js";
import { repliesOf } from "./replies.js";
import type { Server } from "./server.js";

const APP_ROUTE = /^(?:(?:.*\/)?src\/|(?:.*?\/)??)app\/(.*\/)?route\.[jt]sx?$/;
const PAGES_ROUTE = /(?:^|\/)pages\/(api(?:\/.*?)??)(?:\/index)?\.[jt]sx?$/;

export const next: Server = (reader) => {
  const app = APP_ROUTE.exec(reader.file);
  if (app)
    return {
      routes: fileRoutesOf(reader, { framework: "Next.js", path: parseFolders(app[1] ?? ""), request: MESSAGE }),
    };
  const page = PAGES_ROUTE.exec(reader.file)?.[1];
  if (page === undefined) return {};
  if (exportedHandler(reader, "default")) return { routes: pagesRoute(reader, page) };
  // Astro has the same folder, and exports one function for each method.
  const request = { ...MESSAGE, holder: ["request"] };
  return { routes: fileRoutesOf(reader, { framework: "Astro", path: parseFolders(page), request }) };
};

/** One function answers every method. Each method that it tests for is a route, which has the untested replies too. */
function pagesRoute(reader: Reader, folders: string): Route[] {
  const { at, callee } = exportedHandler(reader, "default") ?? {};
  if (!at) return [];
  const { replies = [], body } = callee ? readNodeHandler(reader, callee) : {};
  const answered = replies.map((reply) => ({ reply, method: methodOfBranch(reply.at, reply.scope) }));
  const methods = new Set(answered.filter(({ reply }) => !reply.failed).map(({ method }) => method));
  const isForOneMethod = new Set(reader.source.text.match(/\b(?:POST|PUT|PATCH|DELETE)\b/g)).size <= 1;
  return [...(methods.size > 0 ? methods : ["ANY" as const])].map((method) => ({
    ...reader.positionOf(at),
    framework: "Next.js",
    method,
    path: parseFolders(folders),
    ...repliesOf(
      reader,
      answered.filter((item) => item.method === method || item.method === "ANY").map(({ reply }) => reply),
    ),
    ...(body && isForOneMethod && { body }),
  }));
}

/** Inside `if (req.method === "GET")` or a lone `case "GET":`, here or in the calls that led here. */
function methodOfBranch(at: ts.Node, scope: Scope | undefined): Method {
  for (let node = at; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    const isThen = ts.isIfStatement(parent) && parent.thenStatement === node;
    const isLoneCase =
      ts.isCaseClause(node) && node.parent.clauses[node.parent.clauses.indexOf(node) - 1]?.statements.length !== 0;
    const test = isThen
      ? parent.expression.getText()
      : isLoneCase
        ? `method === ${(node as ts.CaseClause).expression.getText()}`
        : "";
    const method = methodNamed(/^[\w.?]*method ===? ["']([A-Z]+)["']$/.exec(test)?.[1] ?? "");
    if (method !== "ANY") return method;
  }
  return scope?.call ? methodOfBranch(scope.call.node, scope.call.scope) : "ANY";
}
