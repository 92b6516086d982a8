/** Remix and React Router: a file in `app/routes` that has no component answers with its `loader` and its `action`. */
import type { Segment } from "../../../model/table/contracts.js";
import { MESSAGE } from "../claims/carried.js";
import { exportedHandler, fileRouteOf } from "./file-routes.js";
import { jsonReply } from "./replies.js";
import type { Server } from "./server.js";

const RESOURCE = /(?:^|\/)app\/routes\/(.+?)(?:\/route)?\.[jt]sx?$/;

export const remix: Server = (reader) => {
  const name = RESOURCE.exec(reader.file)?.[1];
  if (name === undefined || !/\b(?:loader|action)\b/.test(reader.source.text) || exportedHandler(reader, "default"))
    return {};
  const routes = (["loader", "action"] as const).flatMap((exported) =>
    fileRouteOf(reader, exported, exported === "loader" ? "GET" : "ANY", {
      framework: "Remix",
      path: name.split(/\+?\/|(?<!\[)\./).flatMap(segmentOf),
      request: { ...MESSAGE, holder: ["request"] },
      sendsPlainValues: true,
      responses: (callee, call) =>
        /^(?:@remix-run\/[\w-]+|react-router)\.(?:json|data)$/.test(callee) ? jsonReply(reader, call) : undefined,
    }),
  );
  // An action that tells methods apart may read a body of its own for each.
  const isForOneMethod = new Set(reader.source.text.match(/\b(?:POST|PUT|PATCH|DELETE)\b/g)).size <= 1;
  return { routes: isForOneMethod ? routes : routes.map((route) => ({ ...route, body: undefined })) };
};

/** `_layout`, `$id`, `($optional)`, `$` for the rest, and `[.]` for a character that means itself. */
function segmentOf(piece: string): Segment[] {
  if (piece.startsWith("_")) return [];
  if (piece === "$") return [{ kind: "rest" }];
  const name = /^\(?\$(\w+)/.exec(piece)?.[1];
  if (name === undefined) return [{ kind: "text", text: piece.replace(/[[\]]|_$/g, "") }];
  return [{ kind: "parameter", name, ...(piece.startsWith("(") && { optional: true }) }];
}
