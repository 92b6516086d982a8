import { MESSAGE } from "../claims/carried.js";
import { parseFolders } from "../paths.js";
import { fileRoutesOf } from "./file-routes.js";
import { jsonReply } from "./replies.js";
import type { Server } from "./server.js";

const ENDPOINT = /^(?:.*?\/)??routes\/(.*\/)?\+server\.[jt]s$/;

export const sveltekit: Server = (reader) => {
  const match = ENDPOINT.exec(reader.file);
  if (!match) return {};
  const routes = fileRoutesOf(reader, {
    framework: "SvelteKit",
    path: parseFolders(match[1] ?? ""),
    request: { ...MESSAGE, holder: ["request"] },
    responses(callee, call) {
      if (callee === "@sveltejs/kit.error") return { at: call.node, body: "none", failed: true };
      return callee === "@sveltejs/kit.json" ? jsonReply(reader, call) : undefined;
    },
  });
  return { routes };
};
