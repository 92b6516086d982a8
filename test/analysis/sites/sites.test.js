import { beforeAll, describe, expect, test } from "vitest";
import { inspect, list, show } from "../../../dist/index.js";
import { fast, onePackage } from "../../support/project.js";
import { shapesOfEach, sitesOf } from "../../support/tables.js";

const PRELUDE = `interface User { a: number }
declare function id<T>(x: T): T;
declare const xs: number[];
`;

const literal = (text) => `literal ${text}`;
const erased = (text) => `erased ${text}`;
const inline = (text) => `type ${text}`;
const A = "{ a: number }";

const CASES = [
  ["const m = { a: 1 };", [literal(A)]],
  ["xs.map(x => ({ a: x }));", [literal(A)]],
  ["id({ a: 1 });", [literal(A)]],
  ["const u: User = id({ a: 1 });", [literal(A)]],
  ["Object.seal({ a: 1 });", [literal(A)]],
  ["declare function f<T extends User>(x: T): T; f({ a: 1 });", [literal(A)]],
  ["declare function f<T>(x: Readonly<T>): T; f({ a: 1 });", [literal(A)]],
  ["async function f() { return { a: 1 }; }", [literal(A)]],
  ["let m = { a: 1 }; m = { a: 2 };", [literal(A), literal(A)]],
  ["const { a } = { a: 1 };", [literal(A)]],
  ["const m = { a: 1 } as const;", ["literal { readonly a: 1 }"]],
  ["const m = { n: { a: 1 } } as const;", ["literal { readonly n: { readonly a: 1 } }", "literal { readonly a: 1 }"]],
  ["const m = { a: 1 } satisfies User;", [literal(A)]],
  ["const m = { u: { a: 1 } } satisfies Record<string, User>;", [literal(`{ u: ${A} }`), literal(A)]],
  ...["unknown", "any", "object", "Record<string, unknown>", "object | undefined", "Object"].map((type) => [
    `declare function f(x: ${type}): void; f({ a: 1 });`,
    [erased(A)],
  ]),
  ["declare function f(x: {}): void; f({ a: 1 });", [inline("{}"), erased(A)]],
  ["const m: unknown = [{ n: { a: 1 } }];", [erased(`{ n: ${A} }`), erased(A)]],
  ["const m = { a: 1 } as unknown as User;", [erased(A)]],
  ["declare function f(x: User | Record<string, unknown>): void; f({ b: 1 }); f({ a: 1 });", [erased("{ b: number }")]],
  [
    "declare function f(x: User): void; declare function f<T>(x: T): T; f({ b: 1 }); f({ a: 1 });",
    [literal("{ b: number }")],
  ],
  ["const u: User = { a: 1 };", []],
  ["const u = { a: 1 } as User;", []],
  ["const u = <User>{ a: 1 };", []],
  ["id<User>({ a: 1 });", []],
  ["const us: User[] = [{ a: 1 }];", []],
  ["async function f(): Promise<User> { return { a: 1 }; }", []],
  ["declare function f(x: Partial<User>): void; f({ a: 1 });", []],
  ["declare function f(x: Record<string, User>): void; f({ k: { a: 1 } });", []],
  ["declare function f(x: { a: number }): void; f({ a: 1 });", [inline(A)]],
  ["interface Box { u: User; rest: unknown } const b: Box = { u: { a: 1 }, rest: { a: 2 } };", [erased(A)]],
  ["interface Box<T> { value: T } declare function f<T>(b: Box<T>): T; f({ value: { a: 1 } });", [literal(A)]],
  ["const u: Missing = { n: { a: 1 } };", []],
  ["function f(o: { a: number }) {}", [inline(A)]],
  ["type R = { ok: true } | { ok: false };", [inline("{ ok: true }"), inline("{ ok: false }")]],
  ["type Named = { a: number };", []],
  ["type Named = ({ a: number });", []],
  ["type Named = { n: { a: number } }; interface I { n: { a: number } }", [inline(A), inline(A)]],
  ["type Named = User & { b: string };", [inline("{ b: string }")]],
  ["let a, b; declare const p: any; ({ a, n: { b } } = p); [{ a }] = p; for ({ a } of p);", []],
  ["function f({ a }: User) { const { toFixed } = a; }", []],
  ["type M<T> = { [K in keyof T]: 1 }; let m: { [K in 'a']: 1 };", []],
  ['import j from "./x.json" with { type: "json" }; import("./x.json", { with: { type: "json" } });', []],
  ["const m = {};", [literal("{}")]],
  [
    "let t: { m(x: number): void; get g(): string; (): 1; new (): User; [k: string]: unknown };",
    [inline("{ m: (p0: number) => void; readonly g: string; (): 1; new (): User; [key: string]: unknown }")],
  ],
  [
    "const m = { get a() { return 1; }, get b() { return 1; }, set b(_) {}, f() {} };",
    ["literal { readonly a: number; b: number; f: () => void }"],
  ],
];

const describeSite = (site) => `${site.erased ? "erased" : site.kind} ${site.text}`;

describe("what is a site", () => {
  let found;
  beforeAll(async () => {
    found = await shapesOfEach(CASES.map(([source]) => PRELUDE + source));
  });
  test.for(CASES.map(([source, expected], i) => ({ source, expected, i })))("$source", ({ expected, i }) => {
    expect(found[i].map(describeSite)).toEqual(expected);
  });
});

test("JSDoc types are sites, and a typedef is a named type", async () => {
  const folder = onePackage({
    "a.js": `/** @typedef {{ n: { b: string } }} Named */
/**
 * @param {{a: number}} o
 * @returns {{ c: boolean }}
 */
export function f(o) { return { c: o.a > 0 }; }
/** @type {Named} */
export const named = { n: { b: "" } };
export const cast = /** @type {Named} */ ({ n: { b: "" } });
export const open = {};
open.later = 1;
`,
  });
  expect(sitesOf(await list(folder, fast)).map((site) => `${site.line}:${site.column} ${describeSite(site)}`)).toEqual([
    "1:20 type { b: string }",
    "3:12 type { a: number }",
    "4:14 type { c: boolean }",
    "10:21 literal {}",
  ]);
  const [{ namedTypes, initializers }] = (await inspect(folder, fast)).packages;
  expect(namedTypes.map(({ declaration }) => declaration.name)).toEqual(["Named"]);
  expect(initializers.map(({ line }) => line)).toEqual([6, 8, 8, 9, 9]);
});

test("templates are numbered by first site: files in code-unit order, outer before inner", async () => {
  const { packages } = await list(
    onePackage({
      "a.ts": "export const x = { outer: { inner: 1 } }, e = {};",
      "Z.ts": "export const z = { z: 1, y: 2 }, s = { z: '', y: '' };",
      "é.ts": "export const y = { y: 1, z: 2 };",
    }),
    fast,
  );
  expect(packages[0].shapes.map(({ template, text }) => `${template} ${text}`)).toEqual([
    "<>f__AnonymousType0`2 { z: number; y: number }",
    "<>f__AnonymousType0`2 { z: string; y: string }",
    "<>f__AnonymousType1`1 { outer: { inner: number } }",
    "<>f__AnonymousType2`1 { inner: number }",
    "<>f__AnonymousType3 {}",
    "<>f__AnonymousType4`2 { y: number; z: number }",
  ]);
});

test("an index signature or a computed key makes a shape open", async () => {
  const found = await shapesOfEach([
    "let t: { [k: string]: 1 };",
    "declare const k: string; const m = { [k]: 1 };",
    "const m = { [Symbol.iterator]: 1 };",
    "const m = { a: 1 };",
  ]);
  expect(found.map(([site]) => site.open)).toEqual([true, true, true, false]);
});

test("a member from a spread remembers the type that declared it", async () => {
  const [sites] = await shapesOfEach([
    "interface Base { id: string } interface User extends Base { name: string } declare const u: User; const defaults = { d: 1 };\nconst m = { ...u, ...defaults, own: 1 };",
  ]);
  expect(sites.at(-1).spreads).toEqual([
    { member: "name", declaredBy: "User" },
    { member: "id", declaredBy: "Base" },
    { member: "d", declaredBy: "typeof defaults" },
  ]);
});

test("an initializer keeps its key order and its declared type, of a union the arm", async () => {
  const folder = onePackage({
    "a.ts":
      'interface A { kind: "a"; x: 1 }\ninterface B { kind: "b"; x: 1 }\nexport const v: A | B = { x: 1, kind: "b" };',
  });
  expect((await show("a.ts:3", folder, fast)).initializer).toMatchObject({
    declaredType: "B",
    keys: ["x", "kind"],
    declaredAt: { line: 2 },
  });
});

describe("export paths", () => {
  test("lead to what consumers can reach, inferred types included", async () => {
    const folder = onePackage(
      {
        "src/index.ts": `export * from "./users.js"; export * as tools from "./tools.js";`,
        "src/users.ts": `const hidden = { secret: 1 };
interface Private { deep: { z: 1 } }
interface Big { kept: { k: 1 }; dropped: { d: 1 } }
export async function getUser(query: { id: string }) { const local = { l: 1 }; return { address: { zip: "" } }; }
export class Store { private p = { p: 1 }; rows: { r: 1 }[] = []; find(): Private { throw hidden; } }
export declare const picked: Pick<Big, "kept">;
export declare const map: Map<string, { v: 1 }>;`,
        "src/tools.ts": "export const limits = { most: 1 };",
        "src/extra/one.ts": "export const one = { one: 1 };",
        "src/unlisted.ts": "export const no = { no: 1 };",
      },
      {
        exports: {
          ".": { types: "./dist/types/index.d.ts", import: "./dist/esm/index.js" },
          "./extra/*": "./dist/extra/*.js",
        },
      },
    );
    const paths = Object.fromEntries(
      sitesOf(await list(folder, fast)).map((site) => [site.members[0].name, site.exportPath]),
    );
    expect(paths).toEqual({
      id: "getUser() > query",
      address: "getUser() > return",
      zip: "getUser() > return > address",
      r: "Store > rows[]",
      z: "Store > find() > return > deep",
      k: "picked > kept",
      v: "map > Map<V>",
      most: "tools.limits",
      one: "./extra/one:one",
      ...Object.fromEntries(["secret", "l", "p", "d", "no"].map((name) => [name, undefined])),
    });
  });

  test.for([
    [{ types: "lib/main.d.ts" }, "src/main.ts"],
    [{ main: "build/index.js" }, "src/index.ts"],
    [{ main: "./compiled/main.cjs" }, "src/main.ts"],
    [{ exports: "./dist/client.mjs" }, "src/client/index.ts"],
    [{ main: "dist/index.js" }, "src/index.js"],
    [{}, "index.ts"],
  ])("start from %j, mapped to %s", async ([manifest, file]) => {
    const { packages } = await list(onePackage({ [file]: "export const a = { a: 1 };" }, manifest), fast);
    expect(packages[0].shapes.map((shape) => shape.exportPath)).toEqual(["a"]);
  });
});
