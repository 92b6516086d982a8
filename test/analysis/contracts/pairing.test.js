import { describe, expect, test } from "vitest";
import { callsOf, contractsOf, routesOf, verdictsOf } from "./fixtures.js";

const APP = `import express from "express"; const app = express();\n`;
const SERVER = {
  "index.ts": `${APP} app.get("/api/a", (req, res) => res.json({ id: 1 })); app.get("/api/a/:id", (req, res) => res.json({ one: 1 }));`,
};

describe("routes are read from a table", () => {
  const table = `const more = [{ method: "post", path: "/b", handlers: [guard, (req, res) => res.json({ b: 1 })] }];
    const table = [{ method: "get", path: "/a", handlers: [(req, res) => res.json({ a: 1 })] }, ...more];`;
  test.each([
    ["by a method's name", "for (const { method, path, handlers } of table) app[method](path, ...handlers);"],
    [
      "through a switch in a helper",
      `function add(router, row, handlers) {
         switch (row.method) { case "get": router.get(row.path, ...handlers); return; case "post": router.post(row.path, ...handlers); }
       }
       function build(rows = table) { const router = express.Router(); for (const row of rows) add(router, row, row.handlers); return router; }
       app.use(build());`,
    ],
  ])("%s", async (_, code) => {
    const result = await contractsOf({ "index.ts": APP + table + code });
    expect(routesOf(result)).toEqual(["GET /a { a: 1 }", "POST /b { b: 1 }"]);
    expect(result.routes.map(({ line }) => line)).toEqual([3, 2]);
  });
});

test("a limiter that stands before a route is no route", async () => {
  const code = `app.post("/a", limiters.loginLimiter); app.post("/a", (req, res) => res.json(1));`;
  expect(routesOf(await contractsOf({ "index.ts": APP + code }))).toEqual(["POST /a 1"]);
});

test("Remix and Astro: a file with no component is a route", async () => {
  const result = await contractsOf({
    "app/routes/api.items.$id.ts": `import { json } from "@remix-run/node";
      export const loader = () => json({ id: 1 });
      export async function action() { return { saved: true }; }`,
    "src/pages/api/stars.ts": "export const GET = () => Response.json({ stars: 1 });",
    "app/routes/_shop.page.tsx": "export const loader = () => ({}); export default function Page() {}",
  });
  expect(routesOf(result)).toEqual([
    "ANY /api/items/:id { saved: true }",
    "GET /api/items/:id { id: 1 }",
    "GET /api/stars { stars: 1 }",
  ]);
});

describe("a call is paired once", () => {
  const QUERY = `import { useQuery } from "@tanstack/react-query";`;
  test.each([
    [
      "through a URL helper with many branches",
      `function withBase(path: string) {
         if (a) return "/"; if (b) return x + "/one" + y; if (c) return "/two/" + x; if (d) return x + y + "/three"; return base + path;
       }
       const send = (url: string) => fetch(withBase(url)); (await (await send("/api/a")).json()) as Item;`,
    ],
    [
      "when one of its URLs goes through a proxy",
      'import axios from "axios"; axios.create({ baseURL: dev ? `/proxy/${port}/api` : "/api" }).get<Item>("/a");',
    ],
    [
      "when a function returns the response",
      'const api = { all: () => fetch("/api/a").then((r) => r) }; const res = await api.all(); (await res.json()) as Item;',
    ],
    [
      "in the fetcher of SWR",
      'import useSWR from "swr"; useSWR<Item>("a", async () => (await fetch("/api/a")).json());',
    ],
    [
      "in an endpoint of RTK Query",
      `import { createApi, fetchBaseQuery } from "@reduxjs/toolkit/query/react";
       const api = createApi({ baseQuery: fetchBaseQuery({ baseUrl: "/api" }), endpoints: () => ({}) });
       api.injectEndpoints({ endpoints: (build) => ({ all: build.query<Item, void>({ query: () => ({ url: "a" }) }) }) });`,
    ],
    ["by the key of a query", `${QUERY} useQuery<Item>({ queryKey: ["/api/a"] });`],
    [
      "in the function of a query",
      `${QUERY} useQuery<Item>({ queryKey: ["a"], queryFn: async () => (await fetch("/api/a")).json() });`,
    ],
  ])("%s", async (_, code) => {
    const result = await contractsOf(SERVER, {
      "a.ts": `interface Item { id: number; name: string } ${code} export {};`,
    });
    expect(verdictsOf(result).filter((line) => !line.endsWith("untyped"))).toEqual(["GET /api/a: missing reply.name"]);
  });
});

test("a server's call of a computed URL goes to another server", async () => {
  const files = { "index.ts": `${SERVER["index.ts"]} (await (await fetch(hook.target)).json()) as { ok: true };` };
  expect(verdictsOf(await contractsOf(files))).toEqual(["-: other-server"]);
});

test("a mismatch points at the handler's own reply that is at fault, and names the place of what is missing", async () => {
  const server = `${APP} const ok = (res, data) => res.json({ data });
    app.get("/a", (req, res) => {
      if (req.query.count) return ok(res, { count: 1 });
      ok(res, { rows: [{ title: "t" }] });
    });`;
  const client = `(await (await fetch("/a")).json()) as { data: { rows: Record<"a" | "b" | "c" | "d" | "e" | "f" | "g" | "h", 1>[] } }; export {};`;
  const [{ mismatches }] = callsOf(await contractsOf({ "index.ts": server }, { "a.ts": client }));
  expect(mismatches.map(({ sent, summary }) => [sent.map(({ line }) => line), summary])).toEqual([
    [
      [5],
      "The reply of GET /a does not fit the caller's type: each element of data.rows lacks a, b, c, d, e, f and 2 other members (it has title).",
    ],
  ]);
});

test("a call that chooses its URL and its type is judged against neither type", async () => {
  const server = `${APP} app.get("/api/films", (q, res) => res.json({ films: 1 })); app.get("/api/shows", (q, res) => res.json({ shows: 1 }));`;
  const web = `export async function load(isFilm: boolean) {
    const response = await fetch(\`/api/\${isFilm ? "films" : "shows"}\`);
    if (isFilm) return (await response.json()) as { films: number; page: number };
    else return (await response.json()) as { shows: number; page: number };
  }`;
  expect(verdictsOf(await contractsOf({ "index.ts": server }, { "index.ts": web })).sort()).toEqual([
    "GET /api/films: unknown-type",
    "GET /api/shows: unknown-type",
  ]);
});

test("a server's library calls the service whose paths the server passes on", async () => {
  const paths = ["lists", "items", "users"];
  const routes = paths.map((path) => `app.get("/api/mdb/${path}", (q, res) => res.json({ found: 1 }));`);
  const calls = paths.map(
    (path) =>
      `export const ${path} = async () => (await (await fetch(\`\${process.env.URL}/${path}\`)).json()) as { id: 1 };`,
  );
  const server = { "index.ts": APP + routes.join("\n"), manifest: { dependencies: { web: "*" } } };
  expect(verdictsOf(await contractsOf(server, { "index.ts": calls.join("\n") }))).toEqual(
    Array(3).fill("-: other-server"),
  );
});

test("follows calls through a route that takes any path, once enough of them reach one server", async () => {
  const server = {
    "index.ts": `import express from "express";
      const app = express();
      ${["a", "b", "c"].map((name) => `app.get("/v1/${name}", (req, res) => res.json({ id: 1, ${name}: 1 }));`).join("\n")}`,
  };
  const web = (...names) => ({
    "src/routes/api/[...slug]/+server.ts": "export const GET = ({ request }) => fetch(request);",
    "index.ts": names
      .map(
        (name) =>
          `export const ${name} = async () => (await (await fetch("/api/v1/${name}")).json()) as { id: number };`,
      )
      .join("\n"),
  });
  expect(verdictsOf(await contractsOf(server, web("a", "b", "c", "d")))).toEqual([
    "GET /v1/a: fits",
    "GET /v1/b: fits",
    "GET /v1/c: fits",
    "GET /api/*: unknown-type",
  ]);
  expect(verdictsOf(await contractsOf(server, web("a")))).toEqual(["GET /api/*: unknown-type"]);
});
