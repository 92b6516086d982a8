import { cpSync } from "node:fs";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { list } from "../../../dist/index.js";
import { fast, monorepo, onePackage, project, TSCONFIG } from "../../support/project.js";
import { namesOf, shapesOfEach, sitesOf } from "../../support/tables.js";

const type = (text, before = "") => `${before}\ndeclare const v: ${text};`;
const generic = (parameters, text) => `declare function f<${parameters}>(): ${text};`;

/** Each compares the outermost shape on the last line of two sources. */
const PAIRS = {
  same: [
    ["a literal and an inline type", "const m = { a: 1, b: '' };", type("{ a: number; b: string }")],
    ["unions in any order", type('{ a: "x" | 1 | null }'), type('{ a: null | 1 | "x" }')],
    ["Array<T> and T[]", type("{ a: Array<string>; b: ReadonlyArray<1> }"), type("{ a: string[]; b: readonly 1[] }")],
    [
      "aliases of primitives and unions",
      type("{ a: Id; b?: U }", "type Id = string; type U = 1 | 2;"),
      type("{ a: string; b?: 2 | 1 }"),
    ],
    ["parameter names", type("{ f: (x: number) => void }"), type("{ f(other: number): void }")],
    ["type parameters by first use", generic("A, B", "{ x: B; y: A[] }"), generic("X, Y", "{ x: X; y: Y[] }")],
    [
      "a signature's own parameters",
      type("{ f: Id; g: Id }", "type Id = <T>(x: T) => T;"),
      type("{ f: <A>(a: A) => A; g: <B>(b: B) => B }"),
    ],
    ["nested anonymous types", "const m = { n: { a: 1 } };", type("{ n: { a: number } }")],
    ["optional with and without undefined", type("{ a?: string }"), type("{ a?: string | undefined }")],
    ["true | false and boolean", type("{ a: true | false | 1 }"), type("{ a: boolean | 1 }")],
    ["well-known symbols", "const m = { [Symbol.iterator]: 1 };", type("{ [Symbol.iterator]: number }")],
    [
      "one named type under an import alias",
      type("{ u: User }", 'import type { User } from "./one.js";'),
      type("{ u: P }", 'import type { User as P } from "./one.js";'),
    ],
    [
      "the arms of an array of literals",
      "const m = { xs: [{ a: 1 }, { b: 1 }] };",
      type("{ xs: ({ a: number } | { b: number })[] }"),
    ],
    [
      "mapped types over keys in any order",
      type('{ m: { [K in "b" | "a"]: 1 } }'),
      type('{ m: { [K in "a" | "b"]: 1 } }'),
    ],
    [
      "conditional types",
      generic("T", "{ a: T extends string ? 1 : 2 }"),
      generic("U", "{ a: U extends string ? 1 : 2 }"),
    ],
  ],
  reordered: [
    ["members", type("{ a: 1; b: 2 }"), type("{ b: 2; a: 1 }")],
    ["nested members", type("{ n: { a: 1; b: 2 }[] | null }"), type("{ n: { b: 2; a: 1 }[] | null }")],
    ["generic members", generic("A, B", "{ a: A; b: B[] }"), generic("A, B", "{ b: B[]; a: A }")],
  ],
  different: [
    ["names", type("{ a: 1 }"), type("{ A: 1 }")],
    ["optional and undefined", type("{ a?: string }"), type("{ a: string | undefined }")],
    ["readonly", type("{ a: 1 }"), type("{ readonly a: 1 }")],
    ["one parameter or two", generic("A, B", "{ x: A; y: A }"), generic("A, B", "{ x: A; y: B }")],
    [
      "where a nested parameter comes from",
      generic("A, B", "{ x: A; y: B; n: { v: A } }"),
      generic("A, B", "{ x: A; y: B; n: { v: B } }"),
    ],
    [
      "two Users",
      type("{ u: User }", 'import type { User } from "./one.js";'),
      type("{ u: User }", 'import type { User } from "./two.js";'),
    ],
    [
      "two unique symbols",
      type("{ [key]: 1 }", 'import { key } from "./one.js";'),
      type("{ [key]: 1 }", 'import { key } from "./two.js";'),
    ],
    [
      "a generic spread and its known members",
      "function f<T>(t: T) { return { ...t, id: 1 }; }",
      "const m = { id: 1 };",
    ],
    [
      "the far end of a type too long to print",
      ...["1", "2"].map((last) => type(`{ a: [${'"padding", '.repeat(300)}${last}] }`)),
    ],
    [
      "conditional types",
      generic("T", "{ a: T extends string ? 1 : 2 }"),
      generic("T", "{ a: T extends string ? 2 : 1 }"),
    ],
    ["an index signature and a member called like one", type("{ [k: string]: 1 }"), type('{ "[string]": 1 }')],
    ["two equal texts with an unresolved type", type("{ a: Missing }"), type("{ a: Missing }")],
  ],
};

describe("ids", () => {
  const cases = Object.entries(PAIRS).flatMap(([relation, pairs]) =>
    pairs.map(([title, ...sources]) => ({ relation, title, sources })),
  );
  let found;
  beforeAll(async () => {
    const module = "export interface User { name: string }\nexport declare const key: unique symbol;";
    found = await shapesOfEach(
      cases.flatMap(({ sources }) => sources),
      { files: { "one.ts": module, "two.ts": module } },
    );
  });
  test.for(cases.map((item, i) => ({ ...item, i })))("$relation: $title", ({ relation, i }) => {
    const [[a], [b]] = [found[2 * i], found[2 * i + 1]];
    expect([a.id === b.id, a.structuralId === b.structuralId]).toEqual([relation === "same", relation !== "different"]);
  });
});

test("an id does not change between releases", async () => {
  const [[shape]] = await shapesOfEach([type("{ page: number; pageSize: number; search?: string }")]);
  expect(shape.id.slice(0, 8)).toBe("6add8eb1");
  expect(shape.members[2]).toEqual({ name: "search", type: "string", optional: true, readonly: false });
});

test("equal shapes have equal ids in any package, version and strictness, and are listed once for each", async () => {
  const source = "export declare const v: { a: string | null };";
  const loose = { compilerOptions: { ...TSCONFIG.compilerOptions, strict: false } };
  const { packages } = await list(
    monorepo({
      a: { "index.ts": source },
      b: { "x/y.ts": `\n\n${source}`, "tsconfig.json": loose, manifest: { version: "9.0.0" } },
    }),
    fast,
  );
  const [a, b] = packages.map(({ shapes }) => shapes[0]);
  expect(a.id).toBe(b.id);
  expect(a.assemblyQualifiedName).not.toBe(b.assemblyQualifiedName);
});

test("inference does not depend on which file is checked first", async () => {
  const shared = "export interface A { a: 1 } export interface B { a: 1 } export declare const a: A, b: B, c: boolean;";
  const user = 'import { a, b, c } from "./shared.js"; export const m = { v: c ? a : b };';
  const textAfter = async (first) => {
    const early = `import type { ${first} } from "./shared.js"; export declare const early: { x: ${first} };`;
    return sitesOf(await list(onePackage({ "a.ts": early, "shared.ts": shared, "z.ts": user }), fast)).at(-1).text;
  };
  expect(await textAfter("B")).toBe(await textAfter("A"));
});

test("two local types of one name are two types", async () => {
  const [[a, b]] = await shapesOfEach([
    "{ interface Row { x: 1 } let v: { r: Row }; }\n{ interface Row { y: 1 } let v: { r: Row }; }",
  ]);
  expect(a.id).not.toBe(b.id);
});

test("a named type is one type through source and through built declarations", async () => {
  const use = 'import type { User } from "lib"; export declare const v: { u: User };';
  const manifest = { name: "lib", version: "1.0.0", types: "dist/types/index.d.ts" };
  const library = (folder, extension) => ({
    [`${folder}/index.${extension}`]: 'export * from "./models/user";',
    [`${folder}/models/user.${extension}`]: "export interface User { name: string }",
  });
  const fromSource = monorepo({ lib: { manifest, ...library("src", "ts") }, app: { "index.ts": use } });
  const fromBuild = onePackage({
    "index.ts": use,
    "node_modules/lib/package.json": manifest,
    ...library("node_modules/lib/dist/types", "d.ts"),
  });
  const [a, b] = [sitesOf(await list(fromSource, fast))[0], sitesOf(await list(fromBuild, fast))[0]];
  expect([a.complete, b.complete, a.id]).toEqual([true, true, b.id]);
});

test("what follows from a missing import is incomplete", async () => {
  const missing = 'import { lost, type Lost } from "missing";\n';
  const sources = [
    "const m = { a: lost() };",
    "let t: { a: Promise<Lost[]> };",
    "const m = { ...lost, a: 1 };",
    "lost((x) => ({ a: x.y }));",
    "const m = { a: 1 as any };",
  ];
  const found = await shapesOfEach(sources.map((source) => missing + source));
  expect(found.map(([site]) => site.complete)).toEqual([false, false, false, false, true]);
  expect(found[1][0].text).toBe("{ a: Promise<(unresolved Lost)[]> }");
});

test("a recursive alias stands by its name, and a literal that refers to itself is cut", async () => {
  const found = await shapesOfEach([
    type("{ j: Json; k?: Json }", "type Json = string | Json[];"),
    "const m = { n: 1, self() { return m; } };",
  ]);
  expect(found.map(([{ text, complete }]) => [text, complete])).toEqual([
    ["{ j: Json; k?: Json }", true],
    ["{ n: number; self: (…) => … }", false],
  ]);
});

test("a type that doubles at each of 30 calls gives bounded text", async () => {
  const [sites] = await shapesOfEach([
    `declare function twice<T>(x: T): { l: T; r: T };\nconst m = { big: ${"twice(".repeat(30)}1${")".repeat(30)}, small: twice(twice(1)) };`,
  ]);
  const shape = sites.at(-1);
  expect(shape.complete).toBe(false);
  expect(shape.members[1].type).toBe("{ l: { l: number; r: number }; r: { l: number; r: number } }");
  expect(JSON.stringify(shape).length).toBeLessThan(5_000);
});

test("spreads of a union or a generic value are one shape", async () => {
  const found = await shapesOfEach([
    "declare const c: boolean; declare const u: { a: 1; b: 1 } | { a: 2 };\nconst m = { z: c, ...u };",
    "function f<T>(t: T) { return { ...t, id: 1 }; }",
  ]);
  expect(found.map((sites) => sites.at(-1).text)).toEqual(["{ z: boolean; a: 1 | 2; b?: 1 }", "{ ...T0; id: number }"]);
});

const KEYS = [
  "a",
  "b",
  "c",
  "0",
  "1",
  "2",
  "10",
  "01",
  "-1",
  "1.5",
  "4294967294",
  "4294967295",
  "x y",
  "constructor",
  "__proto__",
  "__a",
];
const key = fc.constantFrom(...KEYS);
const property = fc
  .tuple(key, fc.constantFrom("plain", "computed", "method", "getter", "number"))
  .map(([name, form]) => {
    const quoted = JSON.stringify(name);
    const forms = {
      plain: `${quoted}: 1`,
      computed: `[${quoted}]: 1`,
      method: `${quoted}() {}`,
      getter: `get ${quoted}() { return 1; }`,
    };
    return { name, text: forms[form] ?? (/^[1-9]\d*$/.test(name) ? `0x${Number(name).toString(16)}: 1` : forms.plain) };
  });
const properties = fc
  .uniqueArray(property, { selector: ({ name }) => name, maxLength: 5 })
  .map((all) => all.map(({ text }) => text));
const plain = properties.map((all) => `{ ${all.join(", ")} }`);
const withSpreads = fc
  .tuple(properties, fc.array(fc.tuple(fc.nat(5), fc.oneof(fc.constantFrom("j", "k"), plain)), { maxLength: 2 }))
  .map(([all, spreads]) => {
    // After a leading spread, the V8 of Node 20 defines accessors last, against the specification.
    const own = spreads.length > 0 ? all.filter((text) => !text.startsWith("get ")) : all;
    const parts = spreads.reduce((sofar, [at, value]) => sofar.toSpliced(at, 0, `...${value}`), own);
    return `{ ${parts.join(", ")} }`;
  });
const program = fc
  .tuple(plain, plain, withSpreads)
  .map(([j, k, m]) => `const j = ${j};\nconst k = { ...j, ...${k} };\nconst m = ${m};`);

test("member order is that of Object.keys", async () => {
  const programs = [
    "const k = { z: 1 };\n\nconst m = { q: 1, ...k };",
    "\n\nconst m = { b: 1, 2: 1, 1: 1 };",
    ...fc.sample(program, 300),
  ];
  const found = await shapesOfEach(programs);
  programs.forEach((source, i) => {
    const keys = Object.keys(new Function(`${source}\nreturn m;`)());
    expect(namesOf(found[i].find(({ line }) => line === 3)), source).toEqual(keys);
  });
});

test("a constant's keys are spread in the order of its literal, not of its type", async () => {
  const [sites] = await shapesOfEach(["interface P { x: 1; y: 1 } const p: P = { y: 1, x: 1 }; const m = { ...p };"]);
  expect(namesOf(sites[0])).toEqual(["y", "x"]);
});

describe("ids survive", () => {
  const leaf = fc.constantFrom(
    "string",
    "number",
    '"a"',
    '"b"',
    '"c"',
    "null",
    "User",
    "Date",
    "Kind",
    "Kind.A",
    'Record<"c" | "a", 1>',
  );
  const { object } = fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 3 },
      leaf,
      tie("object"),
      tie("any").map((t) => `( ${t} ) [ ]`),
      fc.array(tie("any"), { minLength: 2, maxLength: 3 }).map((ts) => ts.join(" | ")),
    ),
    object: fc
      .uniqueArray(fc.tuple(fc.constantFrom("p", "q", "r"), tie("any")), { selector: ([name]) => name, minLength: 1 })
      .map((members) => `{ ${members.map(([name, t]) => `${name} : ${t}`).join(" ; ")} }`),
  }));
  const SHARED = "export interface User { name : string }\nexport enum Kind { A , B }";
  const build = (types, nameOf, format) =>
    onePackage({
      "shared.ts": format(SHARED),
      ...Object.fromEntries(
        types.map((text, i) => [
          `${nameOf(i)}.ts`,
          format(
            `import { Kind , type User } from "./shared.js" ; declare const v${i} : ${text} ; export const m${i} = { ... v${i} , own : [ v${i} ] } ;`,
          ),
        ]),
      ),
    });
  const idsOf = async (folder) =>
    sitesOf(await list(folder, fast))
      .map(({ owner, id, structuralId }) => `${owner} ${id} ${structuralId}`)
      .sort();

  test("reformatting and any order of files", async () => {
    const gaps = fc.array(fc.constantFrom(" ", "  ", "\t", " /* c */ "), { minLength: 1, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(
        fc.array(object, { minLength: 12, maxLength: 12 }),
        fc.shuffledSubarray([..."abcdefghijkl"], { minLength: 12 }),
        gaps,
        async (types, names, spaces) => {
          let n = 0;
          const reformat = (text) =>
            `\n\n${text.replaceAll(" ", () => spaces[n++ % spaces.length]).replaceAll(";", ";\r\n")}`;
          const original = await idsOf(
            build(
              types,
              (i) => `f${i}`,
              (text) => text,
            ),
          );
          expect(original.length).toBeGreaterThanOrEqual(24);
          expect(await idsOf(build(types, (i) => names[i], reformat))).toEqual(original);
        },
      ),
      { numRuns: 10 },
    );
  });

  test("moving the folder, as does every other byte", async () => {
    const folder = build(
      fc.sample(object, 20),
      (i) => `f${i}`,
      (text) => `${text}\nexport const lost = { a: missing };`,
    );
    const moved = `${project()}/a [b]/ü`;
    cpSync(folder, moved, { recursive: true });
    expect(JSON.stringify(await list(moved, fast))).toBe(JSON.stringify(await list(folder, fast)));
  });
});
