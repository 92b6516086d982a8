import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { collisions } from "../../../dist/index.js";
import { fast, monorepo, onePackage, REPOSITORY } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";

const inOne = async (source, options) =>
  (await collisions(onePackage({ "a.ts": `${source}\nexport {};` }), { ...fast, ...options })).collisions;
const functions = (...types) => types.map((type, i) => `declare function f${i}(o: ${type}): void;`).join("\n");
const kindsOf = (found) => found.map(({ kind }) => kind);
const P = "{ id: string; name: string; age: number }";

test("the sample holds each kind of collision", async () => {
  const result = await collisions(`${REPOSITORY}/samples/monorepo`, fast);
  expect(new Set(kindsOf(result.collisions.filter(({ minor }) => !minor)))).toEqual(
    new Set(["duplicate", "order", "conflict", "near-miss", "twin"]),
  );
  expect(result.nameClashes.length).toBeGreaterThan(0);
  expect(schemaErrors("collisions", result)).toEqual([]);
});

test("a duplicate is found through aliases and spelling", async () => {
  const [found] = await inOne(
    `type Id = string;\n${functions("{ id: Id; tags: Array<1 | 2> }", "{ id: string, tags: (2 | 1)[] }")}`,
  );
  expect(found).toMatchObject({ kind: "duplicate", shapes: [{ sites: [{ line: 2 }, { line: 3 }] }] });
});

test("literals that repeat rank below a type that was typed twice", async () => {
  const literals = Array.from({ length: 40 }, (_, i) => `const m${i} = { a: 1, b: 1, c: 1, d: 1, e: 1 };`).join("\n");
  const found = await inOne(`${literals}\n${functions("{ x: 1; y: 1 }", "{ x: 1; y: 1 }")}`);
  expect(found.map(({ shapes }) => shapes[0].sites.length)).toEqual([2, 40]);
  expect(found[0].score).toBeGreaterThan(found[1].score);
});

test("size, sites, packages and being exported each raise the rank", async () => {
  const pair = (name, members = "a: 1; b: 1") => `declare function ${name}(x: { ${name}: 1; ${members} }): void;\n`;
  const twice = (name, members) =>
    pair(name, members) + pair(name, members).replace(`function ${name}`, `function ${name}2`);
  const own =
    twice("base") +
    twice("size", "a: 1; b: 1; c: 2; d: 2") +
    twice("sites") +
    pair("sites").replace("function sites", "function s3") +
    pair("packages") +
    `export ${twice("shown")}`;
  const result = await collisions(
    monorepo({
      a: { "index.ts": own },
      b: { "index.ts": `${pair("packages")}export {};`, manifest: { dependencies: { a: "*" } } },
    }),
    { ...fast, kinds: ["duplicate"] },
  );
  expect(result.collisions.map(({ shapes }) => /\w+/.exec(shapes[0].text)[0])).toEqual([
    "sites",
    "packages",
    "size",
    "shown",
    "base",
  ]);
});

test("a conflict shows the members that differ", async () => {
  const [found] = await inOne(
    functions("{ id: string; at: { zip: string }; n: 1 }", "{ id?: string; at: { zip: number }; n: 1 }"),
    { kinds: ["conflict"] },
  );
  expect(found.changes.map(({ path, left, right }) => [path, left, right])).toEqual([
    ["id", "required", "optional"],
    ["at.zip", "string", "number"],
  ]);
});

test.for([
  ["{ userId: string; n: 1 }", "{ userID: string; n: 1 }", "renamed"],
  ["{ userId: string; createdAt: 1 }", "{ user_id: string; created_at: 1 }", "renamed"],
  ["{ received: string; n: 1 }", "{ recieved: string; n: 1 }", "renamed"],
  [P, P.replace("}", "; email: string }"), "added"],
])("%s nearly matches %s", async ([a, b, kind]) => {
  expect(await inOne(functions(a, b))).toMatchObject([
    { kind: "near-miss", changes: expect.arrayContaining([expect.objectContaining({ kind })]) },
  ]);
});

test("a twin says whether it can be imported", async () => {
  const lib = { "index.ts": `export interface Open ${P}`, "hidden.ts": "export interface Hidden { h: 1; i: 1; j: 1 }" };
  const use = { "index.ts": `${functions(P, "{ h: 1; i: 1; j: 1 }")}\nexport {};` };
  const accessOf = async (manifest) =>
    (await collisions(monorepo({ lib, app: { ...use, manifest } }), { ...fast, kinds: ["twin"] })).collisions.map(
      ({ twins: [twin] }) => twin.from ?? twin.reason,
    );
  expect(await accessOf({ dependencies: { lib: "*" } })).toEqual(["lib", "lib does not export it"]);
  expect(await accessOf({})).toEqual(["app does not depend on lib", "lib does not export it"]);
});

test("one package in two versions is a clash, in the workspace or installed", async () => {
  const user = (version) => ({
    "index.ts": 'export { x } from "dep";',
    "node_modules/dep/package.json": { name: "dep", version },
    "node_modules/dep/index.d.ts": "export declare const x: 1;",
  });
  const { versionClashes } = await collisions(
    monorepo({ a: user("1.0.0"), b: user("2.0.0"), c: { "index.ts": "", manifest: { name: "a", version: "0.1.0" } } }),
    fast,
  );
  expect(versionClashes.map(({ name, versions }) => [name, versions.map(({ version }) => version)])).toEqual([
    ["a", ["1.0.0", "0.1.0"]],
    ["dep", ["1.0.0", "2.0.0"]],
  ]);
});

describe("is no collision", () => {
  test.for([
    ["overloads", `function f(o: ${P}): 1; function f(n: 1, o: ${P}): 1; function f(o: ${P} | 1): 1 { return 1; }`],
    [
      "overloads that differ",
      "interface F { (o: { a: 1; b: 1; c: string }): 1; (o: { a: 1; b: 1; c: number }): 2; (o: { a: 1; b: 1; c: string; d: Date }): 3 }",
    ],
    [
      "a declaration and its implementation",
      `namespace internal { export const f = (o: ${P}) => 1; }\nconst f: (o: ${P}) => number = internal.f;`,
    ],
    [
      "arms of one union",
      "type R = { a: 1; b: 1; v: string } | { a: 1; b: 1; v: number } | { a: 1; b: 1; v: string; more: Date };",
    ],
    [
      "branches of one function",
      "function f(c: boolean) { if (c) return { a: 1, b: 1, v: '' }; return { a: 1, b: 1, v: 1 }; }",
    ],
    ["variants", functions('{ kind: "a"; id: string; v: 1[] }', '{ kind: "b"; id: string; v: 1[] }')],
    [
      "variants by enum",
      `enum K { A, B }\n${functions("{ kind: K.A; id: string; v: string }", "{ kind: K.B; id: string; v: number }")}`,
    ],
    [
      "a literal that fits an inline type",
      `${functions("{ a: string | null; b?: number; c: unknown; d?: Date }")}\nconst m = { a: "", b: 1, c: 1, d: new Date() };`,
    ],
    [
      "two interchangeable named types",
      `namespace A { export interface U { n: 1 } } namespace B { export interface U { n: 1 } }\n${functions("{ u: A.U; a: 1; b: 1 }", "{ u: B.U; a: 1; b: 1 }")}`,
    ],
    [
      "names that differ on purpose",
      functions(
        "{ offsetX: number; n: 1 }",
        "{ offsetY: number; n: 1 }",
        "{ header: 1; m: 1 }",
        "{ headers: 1; m: 1 }",
      ),
    ],
    ["patterns", "type A<T> = T extends { a: 1; b: 2 } ? 1 : 0; type B<T> = Extract<T, { a: 1; b: 2 }>;"],
    ["generated code", `// Code generated by a tool. DO NOT EDIT.\n${functions(P, P)}`],
    ["incomplete shapes", functions("{ a: Lost; b: 1; c: 1 }", "{ a: Lost; b: 1; c: 1 }", "{ a: string; b: 1; c: 1 }")],
    ["empty shapes", `${functions("{}", "{}")}\nconst a = {}, b = {};`],
  ])("%s", async ([, source]) => {
    expect(await inOne(source, { minMembers: 1 })).toEqual([]);
  });

  test("what is nested in a duplicate, on its own", async () => {
    expect(await inOne(functions(`{ p: ${P}; q: 1 }`, `{ p: ${P}; q: 1 }`))).toHaveLength(1);
  });
});

test("one type twice in a signature, and in each arm of a union, is still a duplicate", async () => {
  const found = await inOne(
    `declare function f(a: ${P}, b: ${P}): void;\ntype E = { k: 1; at: { x: 1; y: 1 } } | { k: 2; z: 1; at: { x: 1; y: 1 } };`,
  );
  expect(kindsOf(found)).toEqual(["duplicate", "duplicate"]);
});

test("order collisions agree with V8's hidden classes and with Object.keys", async () => {
  const keys = ["a", "b", "c", "1", "0"];
  const orders = fc
    .shuffledSubarray(keys, { minLength: 2 })
    .chain((chosen) => fc.tuple(fc.constant(chosen), fc.shuffledSubarray(chosen, { minLength: chosen.length })));
  const pairs = fc
    .sample(orders, 200)
    .map((pair, i) => pair.map((order) => `{ ${[`own${i}`, ...order].map((key) => `${key}: 1`).join(", ")} }`));
  // Every other pair is written against a declared type.
  const source = pairs.map(([a, b], i) =>
    i % 2
      ? `interface T${i} { [key: string]: number } const a${i}: T${i} = ${a}, b${i}: T${i} = ${b};`
      : `const a${i} = ${a}, b${i} = ${b};`,
  );
  const reported = new Set(
    (await inOne(source.join("\n"), { kinds: ["order"] })).map(({ shapes }) => shapes[0].sites[0].line - 1),
  );

  const script = `console.log(JSON.stringify([${pairs.map((pair) => `[${pair}]`)}].map(([a, b]) => [!%HaveSameMap(a, b), String(Object.keys(a)) !== String(Object.keys(b))])))`;
  const inV8 = JSON.parse(
    execFileSync(process.execPath, ["--allow-natives-syntax", "-e", script], { encoding: "utf8" }),
  );
  expect(pairs.map((_, i) => [reported.has(i), reported.has(i)])).toEqual(inV8);
  expect(reported.size).toBeGreaterThan(40);
  expect(reported.size).toBeLessThan(160);
});
