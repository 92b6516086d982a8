import { describe, expect, test } from "vitest";
import { contractsOf, verdictsOf } from "./fixtures.js";

const APP = `import express from "express"; import { db } from "missing"; const app = express();\n`;
const post = (body) => `fetch("/a", { method: "POST", body: JSON.stringify(${body}) });`;

async function outcome(server, client, file = "a.ts") {
  const verdicts = verdictsOf(await contractsOf({ "index.ts": APP + server }, { [file]: `${client}\nexport {};` }));
  return verdicts.map((line) => line.replace(/^.*?: /, "")).join("; ");
}

describe("a member is never sent only if the value is seen being built", () => {
  const client = `(await (await fetch("/a")).json()) as { id: number; name: string }[];`;
  const lacks = "missing reply.[].name";
  test.each([
    ["asserted rows", "return db.all() as Row[];", "partly-unknown"],
    ["a library's result", "return db.all();", "partly-unknown"],
    ["rows that are spread", "return (db.all() as Row[]).map((row) => ({ ...row }));", "partly-unknown"],
    ["rows that are pushed", "const all: Row[] = [{ id: 1 }]; all.push(db.one()); return all;", "partly-unknown"],
    ["a literal with more than its type", "const one = { id: 1, name: '' }; return [one];", "partly-unknown"],
    [
      "rows that a loop adds to",
      "const all = [{ id: 1 }]; for (const row of all) (row as any).name = ''; return all;",
      "partly-unknown",
    ],
    ["mapped rows", "return db.all().map((row) => ({ id: row.id })).filter(Boolean);", lacks],
    ["pushed literals", "const all: Row[] = []; for (const id of [1]) all.push({ id }); return all;", lacks],
  ])("%s", async (_, body, expected) => {
    const server = `interface Row { id: number } function load(): Row[] { ${body} }
      app.get("/a", (req, res) => res.json(load()));`;
    expect(await outcome(server, client)).toBe(expected);
  });

  test.each([
    ["a list of its own", "const all: Row[] = [];", "all", lacks],
    ["what it finds in one", "const all: Row[] = [];", "[all.find(Boolean)!]", lacks],
    ["a map of its own", "const all = new Map<string, Row>();", '[all.get("a")!]', lacks],
    ["a declared function", "declare function load(): Promise<Row[]>;", "await load()", lacks],
    ["a declared service", "declare const rows: { all(): Row[] };", "rows.all()", lacks],
    ["an instance", "class Item { id = 1 }", "[new Item()]", lacks],
    [
      "one that copies a row",
      "class Item { id = 1; constructor() { Object.assign(this, db.one()); } }",
      "[new Item()]",
      "partly-unknown",
    ],
    [
      "a service that knows no types",
      "declare const sql: { all(): unknown[] };",
      "sql.all() as Row[]",
      "partly-unknown",
    ],
    ["a service that is told them", "declare const sql: { all<T>(): T[] };", "sql.all<Row>()", "partly-unknown"],
  ])("or comes from the project under its own type: %s", async (_, declaration, sent, expected) => {
    const server = `interface Row { id: number } ${declaration} app.get("/a", async (req, res) => res.json(${sent}));`;
    expect(await outcome(server, client)).toBe(expected);
  });

  test("of a row that is only declared, scalars are compared and stored JSON is not", async () => {
    const server = `app.get("/a", (req, res) => res.json(db.one() as { id: string; tags: string }));`;
    expect(await outcome(server, `(await (await fetch("/a")).json()) as { id: number; tags: string[] };`)).toBe(
      "type reply.id",
    );
  });

  test("a parameter that lists its members in place is complete, and one of a named type is not", async () => {
    const server = `app.post("/a", (req, res) => { req.body as { url: string }; res.end(); });`;
    const client = `interface Form { site: string }
      (form: { site: string }) => ${post("form")}
      (form: Form) => ${post("form")}`;
    expect(await outcome(server, client)).toBe("missing request.url; partly-unknown");
  });
});

describe("what the caller does about a reply is not asked of the server", () => {
  const server = `app.get("/a", (req, res) => res.json({ rows: [{ at: new Date() }] }));`;
  const both = "missing reply.page, type reply.rows.[].at";
  const onlyAt = "type reply.rows.[].at";
  test.each([
    ["nothing", "use(data);", both],
    ["a function that relies on the type", "const f = (d: Page) => d.rows.length; use(f(data));", both],
    ["a test for an error page", 'if (typeof data === "string") throw new Error(data);', both],
    ["an empty default", "use(data.page ?? 0);", both],
    ["a deserializer", "const read = (d: any): Page => ({ ...d }); use(read(data));", "unknown-type"],
    ["a library's converter", "use(camelcaseKeys(data));", "unknown-type"],
    ["either of two forms", "use(data.rows ?? data);", "unknown-type"],
    ["a test for an array", "use(Array.isArray(data) ? data : data.rows);", "unknown-type"],
    ["a deserializer of each row", "const f = (r: unknown) => ({}); use(data.rows.map(f));", "missing reply.page"],
    ["a spread of each row", "use(data.rows.map((row) => ({ ...row, at: 1 })));", "missing reply.page"],
    ["a loop", "for (const row of data.rows) row.at = Date.parse(row.at);", "missing reply.page"],
    ["an assignment", "data.page = 1;", onlyAt],
    ["a spread", "use({ ...data, page: 1 });", onlyAt],
    ["a spread over defaults", "use({ ...defaults, ...data });", onlyAt],
    ["a default", "use(data.page ?? 1);", onlyAt],
  ])("%s", async (_, code, expected) => {
    const client = `interface Page { rows: { at: number }[]; page: number }
      const data = (await (await fetch("/a")).json()) as Page; ${code}`;
    expect(await outcome(server, client)).toBe(expected);
  });
});

describe("layers between the two sides", () => {
  const get = `(await (await fetch("/a")).json()) as { data: number };`;
  const route = `app.get("/a", (req, res) => res.json({ id: 1 }));`;
  const replacing = (sent) =>
    `app.use((req, res, next) => { const json = res.json.bind(res); res.json = (body) => json(${sent}); next(); }); ${route}`;
  const reading = (middleware) =>
    `app.post("/a", ${middleware}, (req, res) => { req.body as { n: number }; res.end(); });`;
  const axios = (setting, more = "") => `import axios from "axios"; const api = axios.create({ ${setting} }); ${more}`;
  test.each([
    ["middleware that wraps replies", replacing("{ data: body }"), get, "reshaped"],
    ["middleware that passes them on", replacing("body"), get, "missing reply.data"],
    [
      "Fastify's preSerialization",
      `import Fastify from "fastify"; const f = Fastify(); f.addHook("preSerialization", wrap); f.get("/a", async () => ({ id: 1 }));`,
      get,
      "reshaped",
    ],
    ["a library's validator", reading("validate(schema)"), post("{}"), "unknown-type"],
    ["middleware that replaces the body", reading("(req, res) => { req.body = 1; }"), post("{}"), "unknown-type"],
    ["middleware that leaves it", reading("function validate(req) {}"), post("{}"), "missing request.n"],
    ["transformResponse", route, axios("transformResponse: [f]", `api.get<{ data: 1 }>("/a");`), "unknown-type"],
    [
      "a request interceptor",
      reading("cors"),
      axios("", `api.interceptors.request.use((c) => { c.data = snake(c.data); return c; }); api.post("/a", {});`),
      "untyped",
    ],
    [
      "a method that the project adds to responses",
      `app.get("/a", (req, res) => { res.setHeader("a", "b"); req.query.b ? res.json({ id: 1 }) : res.success(1); });`,
      get,
      "unknown-type",
    ],
    [
      "a variable that a callback sets",
      `app.get("/a", (req, res) => { let data: number | null = null; db.each((n) => { data = n; }); res.json({ data }); });`,
      get,
      "fits",
    ],
    [
      "a type that is read only after a failure",
      route,
      `const res = await fetch("/a"); const body = (await res.json()) as { why: string }; if (!res.ok) alert(body.why);`,
      "untyped",
    ],
    ["an error handler", route, `(await (await fetch("/a")).json()) as { id: number; error: string };`, "fits"],
  ])("%s", async (_, server, client, expected) => {
    expect(await outcome(server, client)).toBe(expected);
  });

  test("when every reply is in another case, something renames them", async () => {
    const paths = ["a", "b", "c", "d", "e"];
    const server = paths.map((path) => `app.get("/${path}", (req, res) => res.json({ id: 1, made_at: 1 }));`);
    const calls = paths.map((path) => `(await (await fetch("/${path}")).json()) as { id: number; madeAt: number };`);
    expect(await outcome(server.join("\n"), calls.join("\n"))).toBe(paths.map(() => "reshaped").join("; "));
    expect(await outcome(server.join("\n"), calls[0])).toBe("missing reply.madeAt");
  });

  test("a mock server decides nothing", async () => {
    const result = await contractsOf({ "mock-server.ts": APP + route }, { "a.ts": `${get} export {};` });
    expect(verdictsOf(result)).toEqual(["GET /a: doubtful-route"]);
  });
});

describe("a body need not have", () => {
  const handler = (code) => `app.post("/a", (req, res) => { ${code}; res.end(); });`;
  test.each([
    ["what the handler defaults", "const b = req.body as { tags: string[] }; use(b.tags || [])", "{}"],
    ["the type that the handler converts to", "const b = req.body as { n: number }; use(Number(b.n))", "{ n: '1' }"],
    ["all of a part of a patch", "req.body as Partial<{ a: { x: 1; y: 1 }; b: 1 }>", "{ a: { x: 1 } }"],
  ])("%s", async (_, code, body) => {
    expect(await outcome(handler(code), post(body))).toBe("fits");
  });

  test("anything, if a test sends it", async () => {
    expect(await outcome(handler("req.body as { n: number }"), post("{}"), "conformance/a.ts")).toBe("untyped");
  });
});

test("a list that is filtered back into itself in many places is not followed without end", async () => {
  const methods = Array.from({ length: 40 }, (_, i) => `drop${i}() { this.rows = this.rows.filter(Boolean); }`);
  const server = `class Store { rows = [{ id: 1 }]; ${methods.join("\n")} } const store = new Store();
    app.get("/a", (req, res) => res.json(store.rows));`;
  expect(await outcome(server, `(await (await fetch("/a")).json()) as { id: string }[];`)).toBe("type reply.[].id");
});
