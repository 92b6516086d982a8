import { expect, test } from "vitest";
import { contracts } from "../../../dist/index.js";
import { contractsOf, verdictsOf } from "../../analysis/contracts/fixtures.js";
import { fast, monorepo } from "../../support/project.js";

const server = (paths, reply = "{ id: 1 }") => ({
  "index.ts": `import express from "express"; const app = express();
    ${paths.map((path) => `app.get("${path}", (req, res) => res.json(${reply}));`).join("\n")}`,
});
const client = (paths, base = '""') => ({
  "a.ts": `declare const x: string; const get = <T,>(path: string) => fetch(${base} + path).then((res) => res.json() as T);
    ${paths.map((path) => `get<{ id: number }>(\`${path}\`);`).join("\n")}`,
});

test("a word outranks a parameter, and a call's parameter matches no word", async () => {
  const result = await contractsOf(server(["/u/:id", "/u/me", "/v/all"]), client(["/u/me", "/u/${x}", "/v/${x}"]));
  expect(verdictsOf(result)).toEqual(["GET /u/me: fits", "GET /u/:id: fits", "-: no-route"]);
});

test("calls with an unknown base agree on the prefix that it holds", async () => {
  const routes = server(["/shop/a", "/shop/b", "/shop/c", "/admin/a"]);
  expect(verdictsOf(await contractsOf(routes, client(["/a", "/b", "/c"], "x")))).toEqual(
    ["a", "b", "c"].map((name) => `GET /shop/${name}: fits`),
  );
  expect(verdictsOf(await contractsOf(routes, client(["/a", "/y", "/z"], "x")))).toEqual(Array(3).fill("-: no-route"));
});

test("a proxy may take /api away", async () => {
  expect(verdictsOf(await contractsOf(server(["/a"]), client(["/api/a"])))).toEqual(["GET /a: fits"]);
});

test("of two servers, the one that the other calls go to is taken, and with no such sign neither", async () => {
  const verdicts = async (paths) =>
    verdictsOf(
      await contracts(monorepo({ one: server(["/a"], "{}"), two: server(["/a", "/b"]), web: client(paths) }), fast),
    );
  expect(await verdicts(["/a", "/b"])).toEqual(["GET /a: fits", "GET /b: fits"]);
  expect(await verdicts(["/a"])).toEqual(["-: several-routes"]);
});

test("when no reply is like its claim, something out of sight wraps them", async () => {
  const paths = ["/a", "/b", "/c", "/d", "/e"];
  expect(verdictsOf(await contractsOf(server(paths, "{ data: 1 }"), client(paths)))).toEqual(
    paths.map((path) => `GET ${path}: reshaped`),
  );
});

test("a server that calls the paths that it serves is calling a peer", async () => {
  const paths = ["/a", "/b", "/c"];
  const [[routes], [calls]] = [server(paths), client(paths, "x")].map(Object.values);
  const result = await contracts(monorepo({ app: { "server/routes.ts": routes, "server/peer.ts": calls } }), fast);
  expect(verdictsOf(result)).toEqual(Array(3).fill("-: other-server"));
});

test("a member that is overridden with & is not known, and neither is a string that NestJS sends as it is", async () => {
  const routes = `import express from "express"; import { Controller, Get } from "@nestjs/common";
    declare const row: { tags: string } & { tags: string[] };
    express().get("/row", (req, res) => res.json(row));
    @Controller() export class App { @Get("status") status() { return JSON.stringify({ tags: [] }); } }`;
  const calls = ["/row", "/status"].map((path) => `(await (await fetch("${path}")).json()) as { tags: string[] };`);
  const result = await contractsOf({ "index.ts": routes }, { "a.ts": `${calls.join("\n")}\nexport {};` });
  expect(verdictsOf(result)).toEqual(["GET /row: partly-unknown", "GET …/status: unknown-type"]);
});
