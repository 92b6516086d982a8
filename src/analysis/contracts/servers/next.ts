import type { Route } from "../../../model/table/contracts.js";
import { MESSAGE } from "../claims/trace.js";
import { parseFolders } from "../paths.js";
import type { Reader } from "../reader.js";
import { readNodeHandler } from "./express.js";
import { exportedHandler, fileRoutesOf } from "./file-routes.js";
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
  return page === undefined ? {} : { routes: pagesRoute(reader, page) };
};

/** One function answers every method, so its replies are those of all of them. */
function pagesRoute(reader: Reader, folders: string): Route[] {
  const { at, callee } = exportedHandler(reader, "default") ?? {};
  if (!at) return [];
  const { body, ...answers } = callee ? readNodeHandler(reader, callee) : { replies: [] };
  const isForOneMethod = new Set(reader.source.text.match(/\b(?:POST|PUT|PATCH|DELETE)\b/g)).size <= 1;
  return [
    {
      ...reader.positionOf(at),
      framework: "Next.js",
      method: "ANY",
      path: parseFolders(folders),
      ...answers,
      ...(body && isForOneMethod && { body }),
    },
  ];
}
