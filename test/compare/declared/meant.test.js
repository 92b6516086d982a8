/** Copies and differences that their authors meant, each beside the nearest case that is reported. */
import { afterAll, describe, expect, test } from "vitest";
import { check, collisions, extract } from "../../../dist/index.js";
import { fast, monorepo, onePackage, removeProjects } from "../../support/project.js";

afterAll(removeProjects);

async function problems(folder) {
  const { findings } = await check(folder, fast);
  return [...new Map(findings.map((finding) => [finding.group, finding])).values()];
}

const verdicts = async (folder) => (await problems(folder)).map(({ severity, rule }) => `${severity} ${rule}`);
const apart = (a, b) => monorepo({ a, b });
const inBoth = (a, b) => apart({ "index.ts": a }, { "index.ts": b });

const PEER = "{ publicKey: string; endpoint: string; handshake: number; allowedIps: string[] }";
const DECLARED = `export interface Peer ${PEER}`;
const inline = (name) => `export declare function ${name}(peer: ${PEER}): void;\n`;

describe("a client and a server in one package", () => {
  test.for([
    ["client/", "server/"],
    ["src/ui/", "src/backend/"],
    ["src/renderer/", "src/main/"],
    ["src/", "server/"],
    ["frontend/", "src/"],
  ])("%s may mirror a type of %s", async ([client, server]) => {
    const folder = onePackage({ [`${client}a.ts`]: DECLARED, [`${server}a.ts`]: DECLARED });
    expect(await verdicts(folder)).toEqual([]);
    const [{ summary, minor, extract }] = (await collisions(folder, fast)).collisions;
    expect([summary, minor, extract]).toEqual([
      "interface Peer is declared twice in the client and the server",
      false,
      undefined,
    ]);
  });

  test("a folder with such a name, and no opposite beside it, is no side", async () => {
    const folder = onePackage({ "components/ui/a.ts": DECLARED, "server/a.ts": DECLARED });
    expect(await verdicts(folder)).toEqual(["warn duplicate-type"]);
  });

  test("the copies on one side are still reported, and only those", async () => {
    const files = ["client/a.ts", "client/b.ts", "server/a.ts"];
    const [problem, ...others] = await problems(onePackage(Object.fromEntries(files.map((file) => [file, DECLARED]))));
    expect([[problem, ...problem.related].map(({ file }) => file).sort(), others]).toEqual([files.slice(0, 2), []]);
  });

  test("extract leaves the other side's copy, unless both can import the type", async () => {
    const folder = onePackage({ "client/a.ts": inline("f") + inline("g"), "server/a.ts": inline("h") });
    const filesOf = async (options) => {
      const { rewritten, skipped } = await extract("client/a.ts:1", folder, {
        ...fast,
        cwd: folder,
        name: "Peer",
        ...options,
      });
      return [rewritten, skipped].map((sites) => sites.map(({ file }) => file));
    };
    expect(await filesOf({})).toEqual([["client/a.ts", "client/a.ts"], ["server/a.ts"]]);
    expect(await filesOf({ into: "peer.ts" })).toEqual([["client/a.ts", "client/a.ts", "server/a.ts"], []]);
  });

  test("a copy that both can import is the one to keep", async () => {
    const folder = onePackage({ "client/a.ts": DECLARED, "server/a.ts": DECLARED, "shared/a.ts": DECLARED });
    expect((await problems(folder)).map(({ fix }) => fix)).toEqual([expect.stringContaining("shared/a.ts#Peer")]);
  });

  test("an inline type is not told to use the other side's name", async () => {
    expect(await verdicts(onePackage({ "client/a.ts": inline("f"), "server/a.ts": DECLARED }))).toEqual([]);
    expect(await verdicts(onePackage({ "server/b.ts": inline("f"), "server/a.ts": DECLARED }))).toEqual([
      "warn named-twin",
    ]);
  });

  test("drift across the line is reported", async () => {
    const drifted = DECLARED.replace("handshake: number", "handshake: string");
    expect(await verdicts(onePackage({ "client/a.ts": drifted, "server/a.ts": DECLARED }))).toEqual([
      "warn type-drift",
    ]);
  });
});

describe("two declarations of one name", () => {
  const usage = (...more) =>
    `export interface Usage { plan: string; seats: number; quota: number; region: string; tenant: string; tier: string; billing: string; ${more.join("; ")} }`;

  test.for([
    ["a member is renamed", ["site: string"], ["host: string"], true],
    ["one is renamed and one added", ["opusLimit: number"], ["sonnetLimit: number", "zone: string"], true],
    ["each has added what it needs", ["platform: string"], ["scanCount: number", "scanned: boolean"], false],
    ["a member is optional in one", ["renewal?: string"], ["renewal: string"], true],
    ["the id is optional until it is saved", ["id?: number"], ["id: number"], false],
  ])("where %s", async ([, ours, theirs, isDrift]) => {
    expect(await verdicts(inBoth(usage(...ours), usage(...theirs)))).toEqual(isDrift ? ["warn type-drift"] : []);
  });
});

test("a form holds a number as text", async () => {
  const record = "export interface DnsRecord { zone: string; host: string; ttl: number; proxied: boolean }";
  const values = 'export const first = () => ({ zone: "", host: "", ttl: "", proxied: false });';
  expect(await verdicts(apart({ "index.ts": record }, { "form.tsx": values }))).toEqual([]);
  expect(await verdicts(apart({ "index.ts": record }, { "index.ts": values }))).toEqual(["warn type-drift"]);
});

test("a short union that two files keep to themselves", async () => {
  const step = 'type Step = "consent" | "sending" | "sent";\n';
  const twice = (text) => verdicts(onePackage({ "a.ts": text, "b.ts": text }));
  expect(await twice(`${step}export {};`)).toEqual([]);
  expect(await twice(`export ${step}`)).toEqual(["warn duplicate-type"]);
});

test("all that two unrelated packages mirror is one warning", async () => {
  const many = Array.from({ length: 6 }, (_, i) => `export interface Row${i} { a${i}: 1; b${i}: 2; c${i}: 3 }`);
  const files = { "rows.ts": many.join("\n"), "index.ts": DECLARED };
  const found = await problems(apart(files, { "mirror.ts": files["rows.ts"], "index.ts": DECLARED }));
  expect(found.map(({ message }) => message)).toEqual([expect.stringMatching(/^Peer, Row0, .*must-match/)]);
});

test("alike casts in two folders do not make one a copy of the other", async () => {
  const route = (name) => `export const f = (q: unknown) => q as { ${name}Id: string; id: string };`;
  const files = ["team", "link", "view"].flatMap((name) => ["a", "b"].map((top) => [`${top}/${name}.ts`, route(name)]));
  expect(await verdicts(onePackage(Object.fromEntries(files)))).toEqual([]);
});

test.for([
  ["parameters", (i) => inline(`f${i}`), "error"],
  ["variables in functions", (i) => `export function f${i}() { let peer: ${PEER}; }\n`, "warn"],
])("three copies in %s", async ([, copy, severity]) => {
  expect(await verdicts(onePackage({ "a.ts": [1, 2, 3].map(copy).join("") }))).toEqual([`${severity} duplicate-shape`]);
});

test("a result and the variable that collects it are minor, and the same pair in two functions is not", async () => {
  const isMinor = async (text) =>
    (await collisions(onePackage({ "a.ts": text }), fast)).collisions.map(({ minor }) => minor);
  const collect = `const all: ${PEER}[] = [];`;
  expect(await isMinor(`export function f(): ${PEER}[] { ${collect} return all; }`)).toEqual([true]);
  expect(await isMinor(`${collect}\nexport function f(): ${PEER}[] { return all; }`)).toEqual([false]);
});

test("a parameter may take some of a schema's values, where a declaration claims to list them all", async () => {
  const schema = 'import { z } from "zod";\nexport const Filler = z.enum(["head", "pre", "mid", "post"]);';
  const some = '"head" | "pre" | "post"';
  expect(await verdicts(inBoth(schema, `export declare function pad(filler: ${some}): void;`))).toEqual([]);
  expect(await verdicts(inBoth(schema, `export type Filler = ${some};`))).toEqual(["warn type-drift"]);
});

describe("two applications that depend on a third package", () => {
  const through = (name, a, b = a) => {
    const app = (text) => ({ "index.ts": text, manifest: { dependencies: { [name]: "*" } } });
    return monorepo({ [name]: { "index.ts": "export {};" }, a: app(a), b: app(b) });
  };
  const messages = async (folder) => (await problems(folder)).map(({ message }) => message);

  test("are told to declare a type there only if it is meant for sharing", async () => {
    expect(await messages(through("shared", DECLARED))).toEqual([expect.stringContaining("Declare it once in shared")]);
    expect(await messages(through("editor", DECLARED))).toEqual([expect.stringContaining("no package for types")]);
  });

  test("may each spell out a part of a message, and not a parameter", async () => {
    const part = (name) => `export interface ${name} { peers: ${PEER}[]; ${name}Id: 1 }`;
    expect(await verdicts(through("shared", part("Sent"), part("Read")))).toEqual([]);
    expect(await verdicts(through("shared", inline("f")))).toEqual(["error duplicate-shape"]);
  });
});

test.for([
  ["a date and its string", "{ pageId: string; revision: number; savedAt: T }", "Date", "string", []],
  ["what an envelope holds", "{ traceId: string; retryable: boolean; data: T }", "number", "string", []],
  ["any other member", "{ traceId: string; retryable: boolean; cost: T }", "number", "string", ["warn shape-drift"]],
])("two inline types differ in %s", async ([, shape, ours, theirs, expected]) => {
  const using = (type) => `export declare function f(sent: ${shape.replace("T", type)}): void;`;
  expect(await verdicts(inBoth(using(ours), using(theirs)))).toEqual(expected);
});

test("a class that a framework validates is not offered as a name", async () => {
  const beside = (name) =>
    verdicts(onePackage({ "a.ts": `export declare class ${name} ${PEER}`, "b.ts": inline("f") }));
  expect([await beside("AddPeerDto"), await beside("Peer")]).toEqual([[], ["warn named-twin"]]);
});

describe("a union that a constant lists", () => {
  const LISTED =
    'export const AUTHS = ["oauth", "apiKey", "saml"] as const;\nexport type Auth = (typeof AUTHS)[number];';

  test("is the name for its inline copies", async () => {
    const copy = (name) => `export declare function ${name}(auth: "oauth" | "apiKey" | "saml"): void;\n`;
    const found = await problems(onePackage({ "a.ts": LISTED, "b.ts": copy("f") + copy("g") }));
    expect(found.map(({ fix }) => fix)).toEqual([expect.stringMatching(/--use Auth$/)]);
  });

  test("is not repeated by the schemas that take the constant", async () => {
    const schema = (name) =>
      `export const ${name} = z.object({ ${name}: z.union([z.enum(AUTHS), z.literal("saml")]) });`;
    const text = ['import { z } from "zod";', LISTED, ...["a", "b", "c"].map(schema)].join("\n");
    expect(await verdicts(onePackage({ "a.ts": text }))).toEqual([]);
  });
});

test("a row in snake_case beside its camelCase form is minor, and one respelled member is not", async () => {
  const isMinor = async (row) => {
    const text = `export declare function f(row: { ${row} }): void;\nexport declare function g(item: { modelId: 1; quotaLabel: 2; tier: 3 }): void;`;
    return (await collisions(onePackage({ "a.ts": text }), fast)).collisions.map(({ minor }) => minor);
  };
  expect(await isMinor("model_id: 1; quota_label: 2; tier: 3")).toEqual([true]);
  expect(await isMinor("model_id: 1; quotaLabel: 2; tier: 3")).toEqual([false]);
});

test("three short copies in one function are no finding, and in three they are", async () => {
  const type = "{ albumName: string; albumId: string; mbid: string }";
  const variables = ["first", "best", "last"].map((name) => `let ${name}: ${type};`);
  const within = (bodies) =>
    verdicts(onePackage({ "a.ts": bodies.map((body, i) => `export function f${i}() { ${body} }`).join("\n") }));
  expect([await within([variables.join(" ")]), await within(variables)]).toEqual([[], ["warn duplicate-shape"]]);
});
