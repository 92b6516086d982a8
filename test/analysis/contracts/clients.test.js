import { describe, expect, test } from "vitest";
import { contractsOf, verdictsOf } from "./fixtures.js";

const SERVER = {
  "index.ts": `import express from "express";
    const app = express();
    app.get("/api/users/:id", (req, res) => req.params.id ? res.json({ id: 1 }) : res.status(404).json({ reason: "none" }));
    app.get("/api/wrapped", (req, res) => res.json({ data: { id: 1 } }));
    app.put("/api/users/:id", (req, res) => res.json({ id: (req.body as { id: number }).id }));`,
};
const PRELUDE = `interface User { id: number; name: string } declare const id: string; export {};\n`;
const LACKS_NAME = "GET /api/users/:id: missing reply.name";

async function verdicts(code) {
  return verdictsOf(await contractsOf(SERVER, { "a.ts": PRELUDE + code }));
}

describe("a claim is found", () => {
  test.each([
    ["in an assertion", "const res = await fetch(`/api/users/${id}?full=1`); (await res.json()) as User;"],
    ["in an annotation", 'const user: User = await fetch("/api/users/" + id).then((res) => res.json());'],
    ["in a return type", "async function get(): Promise<User> { return (await fetch(`/api/users/${id}`)).json(); }"],
    ["in a callback", "fetch(`/api/users/${id}`).then((res) => res.json()).then((user: User) => user);"],
    [
      "in a declared object",
      "const get = (url: string) => fetch(url).then((r) => r.json()); const api: { one(): Promise<User> } = { one: () => get(`/api/users/${id}`) };",
    ],
    [
      "through Promise.all",
      "const [, b] = await Promise.all([1, fetch(`/api/users/${id}`)]); (await b.json()) as User;",
    ],
    [
      "in a helper's type argument",
      "const parse = <T,>(res: Response) => res.json() as Promise<T>; parse<User>(await fetch(`/api/users/${id}`));",
    ],
    [
      "with a URL object",
      "const url = new URL(`/api/users/${id}`, process.env.API_URL); (await (await fetch(url.toString())).json()) as User;",
    ],
    [
      "with a helper that tidies the path",
      `const strip = (p: string) => (p.startsWith("/") ? p.slice(1) : p);
       const rooted = (p: string) => { const base = process.env.BASE; return base ? \`\${base}/\${strip(p)}\` : \`/\${strip(p)}\`; };
       function api(path: string) { if (strip(path).startsWith("api/")) return rooted(path); return rooted(\`api/\${strip(path)}\`); }
       (await (await fetch(api(\`/users/\${id}\`))).json()) as User;`,
    ],
    [
      "through a wrapper that switches on the method",
      `import axios from "axios";
       async function send<T>(url: string, method = "get") {
         switch (method) { case "put": return (await axios.put<T>(url)).data; case "get": return (await axios.get<T>(url)).data; }
       }
       send<User>(\`/api/users/\${id}\`);`,
    ],
    [
      "through a wrapper that picks a method by name",
      'import axios from "axios"; const send = <T,>(method: string, url: string) => axios[method]<T>(url); send<User>("get", `/api/users/${id}`);',
    ],
    ["with axios", 'import axios from "axios"; axios.create({ baseURL: "/api" }).get<User>(`users/${id}`);'],
    [
      "in axios's data",
      'import axios from "axios"; async function get(): Promise<User> { const { data } = await axios({ url: `/api/users/${id}` }); return data; }',
    ],
    [
      "with ky",
      'import ky from "ky"; ky.extend({ prefixUrl: "http://localhost:3000/api" }).get(`users/${id}`).json<User>();',
    ],
    ["with SWR", 'import useSWR from "swr"; useSWR<User>(id ? `/api/users/${id}` : null);'],
    [
      "with Angular",
      `import { inject } from "@angular/core"; import { HttpClient } from "@angular/common/http";
       class Users { private http = inject(HttpClient); private url = "/api/users"; one() { return this.http.get<User>(\`\${this.url}/\${id}\`); } }`,
    ],
    [
      "through an Angular wrapper",
      `import { HttpClient } from "@angular/common/http"; import { Observable } from "rxjs";
       class Api { constructor(private http: HttpClient) {} get<T>(path: string): Observable<T> { return this.http.get<T>("/api" + path); } }
       class Users { constructor(private api: Api) {} one() { return this.api.get<User>(\`/users/\${id}\`); } }`,
    ],
    [
      "through wrappers of wrappers that retry",
      `class Http {
         constructor(private base: string) {}
         get<T>(path: string) { return this.send<T>({ method: "GET", path }); }
         private async send<T>({ method, path }: { method: string; path: string }): Promise<T> {
           const res = await fetch(this.base + (path.startsWith("/") ? path : "/" + path), { method });
           if (res.status === 401) return this.send<T>({ method, path });
           if (!res.ok) throw new Error(((await res.json()) as { message: string }).message);
           return res.json();
         }
       }
       new Http("/api").get<User>(\`users/\${id}\`);`,
    ],
  ])("%s", async (_, code) => {
    expect(await verdicts(code)).toEqual([LACKS_NAME]);
  });

  test.each([
    [
      "a wrapper",
      "async function get<T>(path: string) { const body = await (await fetch(path)).json(); return body.data as T; } get<User>('/api/wrapped');",
    ],
    [
      "an envelope type",
      "async function get<T>(path: string) { return ((await (await fetch(path)).json()) as { data: T }).data; } get<User>('/api/wrapped');",
    ],
    [
      "an interceptor",
      "import axios from 'axios'; const api = axios.create(); api.interceptors.response.use((res) => res.data.data); api.get<unknown, User>('/api/wrapped');",
    ],
  ])("inside the envelope that %s opens", async (_, code) => {
    expect(await verdicts(code)).toEqual(["GET /api/wrapped: missing reply.data.name"]);
  });
});

test("a call that chooses between URLs is a mismatch only if it is one with each", async () => {
  const call = (type) => `(await (await fetch(id ? "/api/users/1" : "/api/wrapped")).json()) as ${type};`;
  expect((await verdicts(call("{ id: number }"))).sort()).toEqual([
    "GET /api/users/:id: fits",
    "GET /api/wrapped: doubtful-route",
  ]);
  expect((await verdicts(call("{ n: number }"))).sort()).toEqual([
    "GET /api/users/:id: missing reply.n",
    "GET /api/wrapped: missing reply.n",
  ]);
});

test("a body is followed through a wrapper", async () => {
  const code = `const send = (path: string, init: RequestInit = {}) => fetch("/api" + path, { ...init, headers: {} });
    const put = (path: string, body?: unknown) => send(path, { method: "PUT", body: body ? JSON.stringify(body) : undefined });
    put("/users/1", { id: "1" }); put("/users/1", { id: 1, more: true });`;
  expect(await verdicts(code)).toEqual(["PUT /api/users/:id: type request.id", "PUT /api/users/:id: fits"]);
});

describe("nothing is reported", () => {
  test.each([
    [
      "of a variable that is filled after a test",
      "const d = await (await fetch('/api/wrapped')).json(); let all: any[] = []; if (Array.isArray(d)) all = d;",
      "GET /api/wrapped: untyped",
    ],
    [
      "of code that takes either form",
      "const d = await (await fetch('/api/wrapped')).json(); (Array.isArray(d) ? d : []) as User[];",
      "GET /api/wrapped: untyped",
    ],
    [
      "of an error's type",
      "const res = await fetch('/api/users/1'); if (!res.ok) (await res.json()) as User;",
      "GET /api/users/:id: untyped",
    ],
    [
      "of a member that error replies send",
      "(await (await fetch('/api/users/1')).json()) as { id: number; reason: string };",
      "GET /api/users/:id: fits",
    ],
    [
      "where a wrapper reworks the reply",
      "import camel from 'camel'; async function get<T>(p: string) { const raw: T = await (await fetch(p)).json(); return camel(raw); } get<User>('/api/users/1');",
      "GET /api/users/:id: unknown-type",
    ],
    [
      "where a wrapper opens only some envelopes",
      "async function get<T>(p: string): Promise<T> { const b = await (await fetch(p)).json(); return b.data ?? b; } get<User>('/api/wrapped');",
      "GET /api/wrapped: unknown-type",
    ],
    [
      "of a client that is not known",
      "import { http } from 'other'; http.get<User>('/api/users/1');",
      "GET /api/users/:id: unknown-type",
    ],
    [
      "of another host",
      "(await (await fetch('https://api.example.com/api/users/1')).json()) as User;",
      "-: other-server",
    ],
    [
      "of a base that names another service",
      "(await (await fetch(`${process.env.CRM_URL}/api/wrapped`)).json()) as User;",
      "GET /api/wrapped: doubtful-route",
    ],
    ["of a path with no route", "(await (await fetch(`/api/${id}`)).json()) as User;", "-: no-route"],
    ["of a path that cannot be read", "(await (await fetch(id)).json()) as User;", "-: unreadable-path"],
  ])("%s", async (_, code, expected) => {
    expect(await verdicts(code)).toEqual([expected]);
  });
});

test("code that refers to itself without end is left unknown", async () => {
  const code = `const a: string = b, b: string = a; function f<T>(p: string): T { return g<T>(p + p); } function g<T>(p: string): T { return f<T>(p); }
    class A extends A { x = this.x; } f<User>("/api/users/1"); (await (await fetch(a + new A().x)).json()) as User;`;
  expect(await verdicts(code)).toEqual(["-: unreadable-path"]);
});
