/** The frameworks themselves are the oracle: each server runs on loopback, and what arrives must be what was predicted. */
import { symlinkSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { servedRoutesOf } from "../../../dist/compare/contracts/served-routes.js";
import { inspect, resolve } from "../../../dist/index.js";
import { printPath } from "../../../dist/model/table/contracts.js";
import { fast, onePackage, REPOSITORY, write } from "../../support/project.js";

const DATA = `
  enum Status { Open, Paid = "paid" }
  class Money {
    readonly #secret = 1;
    private cents = 250;
    format() { return String(this.cents + this.#secret); }
  }
  class Code { toJSON() { return 7; } }
  interface Order { readonly id: number; at: Date; note?: string; status: Status; lines: readonly { sku: string }[] }
  const order: Order = { id: 1, at: new Date(0), status: Status.Paid, lines: [{ sku: "a" }] };
  const counts: Record<string, number> = { a: 1 };
  const everything = () => ({ ...order, gone: undefined, run() {}, price: new Money(), code: new Code(), counts, holes: [undefined, 1] });
`;

const SERVERS = {
  Express: `import express, { type Response } from "express"; ${DATA}
    const ok = <T,>(res: Response, data: T) => res.status(201).json({ data });
    const orders = express.Router();
    orders.get("/:id", (req, res) => { if (req.params.id === "0") res.status(404).json({ error: "none" }); else res.json(everything()); });
    orders.route("/").post((_req, res) => { ok(res, [order]); }).delete((_req, res) => { res.sendStatus(204); });
    const app = express();
    app.use("/api/orders", orders);
    export const start = () => new Promise((done) => {
      const server = app.listen(0, "127.0.0.1", () => done(server));
    });`,
  Fastify: `import Fastify from "fastify"; ${DATA}
    const app = Fastify();
    app.register(async (orders) => {
      orders.get("/:id", async (request, reply) => {
        if (request.url.endsWith("0")) return reply.code(404).send({ error: "none" });
        return everything();
      });
      orders.route({ method: "POST", url: "/", handler: async () => order,
        schema: { response: { 200: { type: "object", properties: { id: { type: "string" }, lines: { type: "array", items: { type: "object", properties: { sku: { type: "string" } } } } } } } } });
      orders.delete("/", async (_request, reply) => reply.code(204).send());
    }, { prefix: "/api/orders" });
    export const start = () => app.listen({ port: 0, host: "127.0.0.1" }).then(() => app.server);`,
  Hono: `import { Hono } from "hono"; import { serve } from "@hono/node-server"; ${DATA}
    const orders = new Hono()
      .get("/:id", (c) => (c.req.param("id") === "0" ? c.json({ error: "none" }, 404) : c.json(everything())))
      .post("/", (c) => c.json({ data: [order] }, 201))
      .delete("/", (c) => c.body(null, 204));
    const app = new Hono().basePath("/api").route("/orders", orders);
    export const start = () => new Promise((done) => {
      const server = serve({ fetch: app.fetch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false }, () => done(server));
    });`,
};

/** Exactly: no member may be extra, none that is required may be absent, and an unknown type describes nothing. */
function describes(types, ref, value) {
  const node = resolve(types, ref);
  if (node.kind === "union") return node.types.some((arm) => describes(types, arm, value));
  if (node.kind === "literal") return node.text === JSON.stringify(value);
  if (node.kind === "primitive") return node.name === (value === null ? "null" : typeof value);
  if (node.kind === "array") return Array.isArray(value) && value.every((item) => describes(types, node.element, item));
  if (node.kind !== "object" || typeof value !== "object" || value === null || Array.isArray(value)) return false;
  const memberFor = (key) => node.members.find(({ name, kind }) => name === key || kind === "index");
  return (
    node.members.every(({ name, kind, optional }) => kind !== undefined || optional || name in value) &&
    Object.entries(value).every(([key, item]) => memberFor(key) && describes(types, memberFor(key).type, item))
  );
}

describe.each(Object.entries(SERVERS))("%s", (_, source) => {
  test("sends the JSON that is predicted, whether or not it is installed", async () => {
    const folder = onePackage({ "server.ts": source }, { type: "module" });
    const predict = async () =>
      servedRoutesOf(
        await inspect(folder, {
          ...fast,
          facets: { literals: false, exports: false, records: false, contracts: true },
        }),
      );
    const uninstalled = await predict();
    symlinkSync(path.join(REPOSITORY, "node_modules"), path.join(folder, "node_modules"), "junction");
    const installed = await predict();

    write(folder, {
      "run.mjs": ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 }),
    });
    const server = await (await import(pathToFileURL(path.join(folder, "run.mjs")).href)).start();
    try {
      expect([uninstalled.length, installed.length]).toEqual([3, 3]);
      for (const { package: pkg, route, path: segments } of [...uninstalled, ...installed]) {
        const url = `http://127.0.0.1:${server.address().port}${printPath(segments).replace(":id", "1")}`;
        const response = await fetch(url, { method: route.method });
        const text = await response.text();
        expect(response.ok, url).toBe(true);
        expect(route.replies).toHaveLength(1);
        expect(describes(pkg.types, route.replies[0].type, text === "" ? undefined : JSON.parse(text)), text).toBe(
          true,
        );
      }
    } finally {
      server.closeAllConnections();
      server.close();
    }
  });
});
