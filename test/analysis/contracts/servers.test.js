import { describe, expect, test } from "vitest";
import { contractsOf, routesOf, verdictsOf } from "./fixtures.js";

const post = (path, body) => `fetch("${path}", { method: "POST", body: JSON.stringify(${body}) });`;

describe("Express", () => {
  test("follows mounts, factories, controllers and helpers across files", async () => {
    const result = await contractsOf({
      "index.ts": `import express from "express";
        import { createUsers } from "./users";
        import { addHealth, table } from "./more";
        const app = express();
        const api = express.Router();
        api.use("/users", guard, createUsers());
        table.forEach(({ path, router }) => api.use(path, router));
        app.use(["/api", "/v1"], api);
        addHealth(app);
        app.get("port");`,
      "users.ts": `import { Router, type Response } from "express";
        import asyncHandler from "express-async-handler";
        const ok = <T,>(res: Response, data: T) => res.status(200).json({ data });
        class Users { list = async (_req, res) => ok(res, [{ id: 1 }]); }
        export function createUsers() {
          const router = Router();
          router.get("/", new Users().list);
          router.route("/:id(\\\\d+)").delete(asyncHandler(async (req, res) => {
            if (!req.params.id) { res.status(404); return res.json({ error: "none" }); }
            res.sendStatus(204);
          }));
          return router;
        }`,
      "more.ts": `import { Router, type Express } from "express";
        const files = Router();
        files.get("/*path", (_req, res) => stream.pipe(res));
        export const table = [{ path: "/files", router: files }];
        export function addHealth(app: Express) { app.get("/health", (_req, res) => res.send({ up: true })); }`,
    });
    expect(routesOf(result)).toEqual([
      "GET /api/files/* unresolved",
      "GET /api/users { data: { id: 1 }[] }",
      "DELETE /api/users/:id undefined",
      "GET /health { up: true }",
      "GET /v1/files/* unresolved",
      "GET /v1/users { data: { id: 1 }[] }",
      "DELETE /v1/users/:id undefined",
    ]);
  });

  test("reads CommonJS, and a router of another package", async () => {
    const result = await contractsOf(
      {
        "index.js": `const express = require("express"); const app = express();
          app.use("/a", require("./a")); app.use("/b", require("web").router);`,
        "a.js": `const router = require("express").Router(); router.get("/x", (req, res) => res.json([])); module.exports = router;`,
      },
      {
        "index.ts": `import { Router } from "express"; export const router = Router().get("/y", (req, res) => res.json(1));`,
      },
    );
    expect(routesOf(result)).toEqual(["GET /a/x never[]", "GET /b/y 1"]);
  });

  test("reads a body's type, less the members that the handler fills in", async () => {
    const result = await contractsOf(
      {
        "index.ts": `import express, { type Request } from "express";
          const app = express();
          app.post("/a", (req, res) => { const { name, size = 1 } = req.body as { name: string; size: number }; res.end(); });
          app.post("/b", (req: Request<{}, {}, { id: string; at: Date }>, res) => { req.body.id = "1"; res.end(); });`,
      },
      { "a.ts": post("/a", "{ title: 'x' }") + post("/b", "{ at: new Date() }") + post("/b", "{ at: Date.now() }") },
    );
    expect(verdictsOf(result)).toEqual(["POST /a: missing request.name", "POST /b: fits", "POST /b: type request.at"]);
  });
});

test("Fastify: plugins, prefixes, returns and schemas", async () => {
  const result = await contractsOf(
    {
      "index.ts": `import Fastify from "fastify"; import fp from "fastify-plugin";
        const app = Fastify();
        app.register(import("./items"), { prefix: "/items" });
        app.register(fp(async (shared) => { shared.get("/shared", async () => ({ a: 1 })); }), { prefix: "/ignored" });`,
      "items.ts": `export default async function (fastify) {
          fastify.post<{ Body: { name: string } }>("/", async (request, reply) => {
            if (!request.body.name) { reply.code(400); return { error: "name" }; }
            return reply.code(201).send({ id: 1 });
          });
          fastify.route({ method: ["GET", "PUT"], url: "/:id", handler: async (request, reply) => ({ id: 1, secret: "" }),
            schema: { response: { 200: { type: "object", properties: { id: { type: "string" } } } } } });
        }`,
    },
    { "a.ts": post("/items", "{}") },
  );
  expect(routesOf(result)).toEqual([
    "POST /items { id: 1 }",
    "GET /items/:id { id?: string }",
    "PUT /items/:id { id?: string }",
    "GET /shared { a: 1 }",
  ]);
  expect(verdictsOf(result)).toEqual(["POST /items: missing request.name"]);
});

test("Hono: chains, base paths, a shared factory and guards", async () => {
  const result = await contractsOf(
    {
      "index.ts": `import { Hono } from "hono";
        const create = () => new Hono();
        function user(c) { return c.get("user") ?? c.json({ error: "who" }, 401); }
        const books = create().get("/", (c) => c.json([{ title: "t" }])).post("/", async (c) => {
          const who = user(c);
          if (who instanceof Response) return who;
          const body = await c.req.json<{ title: string }>();
          return c.json({ title: String(body.title) }, 201);
        });
        const tags = create().on("PURGE", "/:id{[0-9]+}", (c) => c.body(null, 204));
        export default new Hono().basePath("/api").route("/books", books).route("/tags", tags);`,
    },
    { "a.ts": post("/api/books", "{ name: 1 }") },
  );
  expect(routesOf(result)).toEqual([
    'GET /api/books { title: "t" }[]',
    "POST /api/books { title: string }",
    "ANY /api/tags/:id undefined",
  ]);
  expect(verdictsOf(result)).toEqual(["POST /api/books: missing request.title"]);
});

describe("NestJS", () => {
  const controller = `import { Body, Controller, Get, Post, Res, Version } from "@nestjs/common";
    import { IsOptional, IsString } from "class-validator";
    class CreateCat { @IsString() name: string; @IsOptional() @IsString() colour: string; note: string; }
    @Controller("cats") export class Cats {
      @Get(":id") async one(): Promise<{ born: Date }> { return { born: this.find() }; }
      @Post() create(@Body() cat: CreateCat) { return { name: cat.name }; }
      @Version("2") @Get() all(@Res() res) { res.json([1]); }
    }`;
  const main = (more) => `import { NestFactory } from "@nestjs/core"; import { map } from "rxjs";
    class Envelope { intercept(_, next) { return next.handle().pipe(map((data) => ({ data }))); } }
    const app = await NestFactory.create(AppModule);
    app.setGlobalPrefix("api"); app.enableVersioning({ defaultVersion: "1" }); ${more}`;
  const web = {
    "a.ts": `(await (await fetch("/api/v1/cats/1")).json()) as { data: {born: string} }; ${post("/api/v1/cats", "{}")} export {};`,
  };

  test("adds the global prefix and the version, and requires what a DTO validates", async () => {
    const result = await contractsOf({ "cats.ts": controller, "main.ts": main("") }, web);
    expect(routesOf(result)).toEqual([
      "POST /api/v1/cats { name: string }",
      "GET /api/v1/cats/:id { born: string }",
      "GET /api/v2/cats 1[]",
    ]);
    expect(verdictsOf(result)).toEqual([
      "GET /api/v1/cats/:id: missing reply.data",
      "POST /api/v1/cats: missing request.name",
    ]);
  });

  test("judges no reply that an interceptor wraps", async () => {
    const result = await contractsOf(
      { "cats.ts": controller, "main.ts": main("app.useGlobalInterceptors(new Envelope());") },
      web,
    );
    expect(verdictsOf(result)).toEqual(["GET /api/v1/cats/:id: reshaped", "POST /api/v1/cats: missing request.name"]);
  });
});

test("Next.js and SvelteKit: a file's place is its path", async () => {
  const result = await contractsOf(
    {
      "src/app/(shop)/api/orders/[id]/route.ts": `import { NextResponse } from "next/server";
        const wrapped = (handler) => async (request) => {
          try { return NextResponse.json({ data: await handler(request) }); }
          catch { return NextResponse.json({ error: "failed" }, { status: 500 }); }
        };
        export const GET = wrapped(async () => ({ id: "1" }));
        export async function POST(request: Request) {
          const body: { n: number } = await request.json();
          return new Response(JSON.stringify({ n: body.n }), { status: 201 });
        }`,
      "pages/api/old/index.ts": `export default function handler(req, res) { res.status(200).json({ old: true }); }`,
      "pages/api/both.ts": `const put = (res) => res.json({ put: true });
        export default function handler(req, res) {
          if (req.method === "GET") return res.json({ got: true });
          switch (req.method) { case "PUT": return put(res); default: res.status(405).end(); }
        }`,
      "src/routes/kit/[[lang]]/[...rest]/+server.ts": `import { json } from "@sveltejs/kit";
        export const PUT = async ({ request }) => json((await request.json()) as { a: string });`,
    },
    { "a.ts": post("/api/orders/7", "{ n: '1' }") + post("/kit/en/x", "{}").replace("POST", "PUT") },
  );
  expect(routesOf(result)).toEqual([
    "GET /api/both { got: true }",
    "PUT /api/both { put: true }",
    "ANY /api/old { old: true }",
    'GET /api/orders/:id { data: { id: "1" } }',
    "POST /api/orders/:id { n: number }",
    "PUT /kit/:lang?/* { a: string; ...unknown }",
  ]);
  expect(verdictsOf(result)).toEqual(["POST /api/orders/:id: type request.n", "PUT /kit/:lang?/*: doubtful-route"]);
});

test("Electron: by channel, and through what a preload script exposes", async () => {
  const result = await contractsOf({
    "main.ts": `import { ipcMain } from "electron";
      ipcMain.handle("save", async (_event, login: { siteUrl: string }) => ({ saved: true }));`,
    "preload.ts": `import { contextBridge, ipcRenderer } from "electron";
      contextBridge.exposeInMainWorld("api", { save: (login: { siteUrl: string }) => ipcRenderer.invoke("save", login) });`,
    "page.ts": `declare global { var window: { api: { save(login: { siteUrl: string }): Promise<{ ok: boolean }> } } }
      const api = window.api as any;
      export const untyped = () => api?.save?.({ site: "x" });
      export const typed = () => window.api.save({ siteUrl: "x" });
      window.analytics.track({ site: "x" });`,
  });
  expect(verdictsOf(result)).toEqual([
    "IPC save: missing request.0.siteUrl",
    "IPC save: missing reply.ok",
    "IPC save: fits",
  ]);
});

test("what is not known about a reply stays open", async () => {
  const result = await contractsOf({
    "index.ts": `import express from "express"; import { db } from "missing";
      const app = express();
      function fromRow(row: Record<string, unknown>) { return { ...row, seen: true }; }
      app.get("/a", (req, res) => res.json({ first: 1, ...db.row(), last: 2 }));
      app.get("/b", (req, res) => res.json(db.rows().map((row) => ({ id: row.id }))));
      app.get("/c", (req, res) => { const out = { n: 1 }; (out as any).m = 2; res.json(out); });
      app.get("/d", (req, res) => res.json(fromRow({})));
      function build() { const out = { n: 1 }; Object.assign(out, { m: 2 }); return out; }
      app.get("/f", (req, res) => res.json(build()));
      app.get("/e", (req, res) => res.send("text"));`,
  });
  expect(routesOf(result)).toEqual([
    "GET /a { first: unresolved; ...unresolved; last: 2 }",
    "GET /b { id: unresolved }[]",
    "GET /c { n: number; ...unresolved }",
    "GET /d { seen: boolean; ...unresolved }",
    "GET /e unresolved",
    "GET /f { n: number; ...unresolved }",
  ]);
});
