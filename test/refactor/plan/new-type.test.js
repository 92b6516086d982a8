import { describe, expect, test } from "vitest";
import { onePackage } from "../../support/project.js";
import { lines, refusal, rewrite, tsconfig } from "../fixtures.js";

const N = { name: "N" };

describe("the declaration", () => {
  test("takes sites in any member order, keeps modifiers, gathers comments and leaves literals", async () => {
    const folder = onePackage({
      "a.ts": lines(
        "// Licence",
        "",
        "/** Docs of f. */",
        "export function f(o: {",
        "  /**",
        "   * The key.",
        "   */",
        "  readonly id: number;",
        "  tag?: string;",
        "}): void;",
        "export function f(o: { tag?: string; readonly id: number }) {}",
        "export const literal = { id: 1 };",
      ),
      "b.ts": lines(
        'import { f } from "./a";',
        "export let b: {",
        "  tag?: string; // shown",
        "  readonly id: number;",
        "};",
      ),
    });
    const { after, notes } = await rewrite(folder, "a.ts:4", N);
    expect(after["a.ts"]).toBe(
      lines(
        "// Licence",
        "",
        "export interface N {",
        "  /**",
        "   * The key.",
        "   */",
        "  readonly id: number;",
        "  tag?: string; // shown",
        "}",
        "",
        "/** Docs of f. */",
        "export function f(o: N): void;",
        "export function f(o: N) {}",
        "export const literal = { id: 1 };",
      ),
    );
    expect(after["b.ts"]).toBe(lines('import { f } from "./a";', 'import type { N } from "./a";', "export let b: N;"));
    expect(notes).toEqual([]);
  });

  test("says which sites had comments that it could not keep", async () => {
    const folder = onePackage({
      "a.ts": lines("export let a: { /* one */ x: 1 };", "export let b: { /* two */ x: 1 };"),
    });
    expect((await rewrite(folder, "a.ts:1", N)).notes).toEqual([
      expect.stringMatching(/1 site had comments.*a.ts:2:15/),
    ]);
  });

  test("stays private where no export mentions it, and above the first overload", async () => {
    const body = ["function f(): void", "function f(o: {x: 1}): void", "function f(o?: unknown) {", "\treturn", "}"];
    const { after } = await rewrite(onePackage({ "a.ts": lines("export {}", ...body) }), "a.ts:3", N);
    expect(after["a.ts"]).toBe(
      lines("export {}", "", "interface N {", "\tx: 1", "}", "", ...body).replace("{x: 1}", "N"),
    );
  });

  test("is @internal only if every site is, and never takes the mark of another", async () => {
    const source = (mark) => lines("/** @internal */", "export let a: { x: 1 };", mark, "export let b: { x: 1 };");
    const some = await rewrite(onePackage({ "a.ts": source("") }), "a.ts:2", N);
    expect(some.after["a.ts"]).toMatch(/^export interface N \{[^}]*\}\n\n\/\*\* @internal \*\/\nexport let a: N;/);
    const all = await rewrite(onePackage({ "a.ts": source("/** @internal */") }), "a.ts:2", N);
    expect(all.after["a.ts"]).toMatch(/^\/\*\* @internal \*\/\nexport interface N/);
  });

  test("goes in the namespace that holds every site, and qualifies names where none does", async () => {
    const space = ["export namespace S {", "  export type Id = string;", "  export type A = [{ id: Id }];", "}"];
    const inside = await rewrite(onePackage({ "a.ts": lines(...space) }), "a.ts:3", N);
    expect(inside.after["a.ts"]).toContain("\n\n  export interface N {\n    id: Id;\n  }\n\n  export type A = [N];");
    const outside = await rewrite(
      onePackage({ "a.ts": lines(...space, "export let b: { id: string };") }),
      "a.ts:3",
      N,
    );
    expect(outside.after["a.ts"]).toMatch(/^export interface N \{\n {2}id: S\.Id;/);
  });

  test("goes in the public module, and is named through a namespace import that is there", async () => {
    const folder = onePackage(
      {
        "index.ts": lines('export * from "./public";'),
        "public.ts": lines('import { g } from "./impl";', "export const f: (o: { x: 1 }) => void = g;"),
        "impl.ts": lines(
          'import type * as Api from "./public";',
          "export const g = (a: { x: 1 }, b?: { x: 1 }) => {};",
        ),
      },
      { main: "index.ts" },
    );
    const { type, after } = await rewrite(folder, "impl.ts:2", N);
    expect(type.file).toBe("public.ts");
    expect(after["impl.ts"]).toBe(
      lines('import type * as Api from "./public";', "export const g = (a: Api.N, b?: Api.N) => {};"),
    );
  });

  test("is an alias where a file without a site needs the index signature", async () => {
    const folder = onePackage({
      "a.ts": lines("export declare const a: { x: 1 };"),
      "b.ts": lines('export * from "./a";'),
      "test/c.test.ts": lines('import { a } from "../b";', "export const r: Record<string, number> = a;"),
    });
    const { after, notes } = await rewrite(folder, "a.ts:1", N);
    expect(after["a.ts"]).toBe(lines("export type N = {", "  x: 1;", "};", "", "export declare const a: N;"));
    expect(notes[0]).toMatch(/an interface fails at .*c\.test\.ts:2: TS2322/);
  });

  test("replaces a site that holds another of its shape, and keeps words apart", async () => {
    const folder = onePackage({
      "a.ts": lines("export type K = keyof{ x: 1 };", 'export let a: { x: { x: 1 }["x"] };'),
    });
    expect((await rewrite(folder, "a.ts:1", N)).after["a.ts"]).toContain("keyof N;\nexport let a: N;");
  });

  test("leaves sites that the project's options tell apart", async () => {
    const source = lines("export let a: { x?: 1 }, b: { x?: 1 };", "export let c: { x?: 1 | undefined };");
    const exact = onePackage({ "a.ts": source, "tsconfig.json": tsconfig({ exactOptionalPropertyTypes: true }) });
    expect((await rewrite(exact, "a.ts:1", N)).skipped).toMatchObject([
      { line: 2, reason: expect.stringContaining("exactOptional") },
    ]);
    const loose = await rewrite(onePackage({ "a.ts": source }), "a.ts:1", N);
    expect(loose.after["a.ts"]).toContain("  x?: 1 | undefined;\n}\n\nexport let a: N, b: N;\nexport let c: N;");
  });
});

describe("type parameters", () => {
  test("are matched by their part in the shape, and lose bounds that no member needs", async () => {
    const folder = onePackage({
      "a.ts": lines(
        "export type A<K extends string, V> = [{ key: K; map<R>(value: V): R }];",
        "export type B<X, Y> = [{ map<Q>(v: X): Q; key: Y }];",
        "export type C<T> = T extends { key: infer K; map<R>(value: T): R } ? K : never;",
      ),
    });
    const { after, rewritten, skipped } = await rewrite(folder, "a.ts:1", N);
    expect(after["a.ts"]).toContain("interface N<K, V> {\n  key: K;\n  map<R>(value: V): R;\n}");
    expect(rewritten.map(({ text }) => text)).toEqual(["N<K, V>", "N<Y, X>"]);
    expect(skipped).toMatchObject([{ line: 3, reason: "it declares a type parameter with infer" }]);
  });

  test.each([
    ["<T, K extends keyof T> = [{ x: T[K] }]", "N<T, K extends keyof T>"],
    ["<T, K extends keyof T> = [{ x: Record<K, 1> }]", "N<K extends keyof any>"],
    ["<S extends string, T extends S> = [{ x: `a${T}` }]", "N<T extends string>"],
    ["<T> = T extends object ? { x: WeakSet<T> } : never", "N<T extends object>"],
    ["<P extends unknown[]> = [{ x: (...args: P) => void }]", "N<P extends unknown[]>"],
    ["<T> = { [K in keyof T]: { x: K } }", "N<K>"],
  ])("type A%s declares %s", async (rest, head) => {
    const source = `export type A${rest};\n`;
    const { after } = await rewrite(onePackage({ "a.ts": source }), `a.ts:1:${source.indexOf("{ x") + 1}`, N);
    expect(after["a.ts"]).toContain(`interface ${head} {`);
  });

  test("take the bound that every site meets, or else ask only for the keys", async () => {
    const site = (name, bound) => `export type ${name}<T extends ${bound}> = [{ id: T["id"] }];`;
    const types = ["interface Base { id: 1 }", "interface Big { id: 1; b: 1 }", "interface Other { id: 2 }"];
    const extract = async (...sites) =>
      (await rewrite(onePackage({ "a.ts": lines(...sites, ...types) }), "a.ts:1", N)).after["a.ts"];
    expect(await extract(site("A", "Big"), site("B", "Base"))).toContain("interface N<T extends Base>");
    expect(await extract(site("A", "Big"), site("B", "Other"))).toContain(
      'interface N<T extends Record<"id", unknown>>',
    );
  });
});

describe("JavaScript and scripts", () => {
  test("JSDoc sites get a typedef, and no import that would run", async () => {
    const folder = onePackage({
      "tsconfig.json": tsconfig({ checkJs: true }),
      "a.js": lines(
        "/**",
        " * @template T",
        " * @param {{",
        " *   id: T,",
        " *   n?: number",
        " * }} o",
        " */",
        "export function f(o) {}",
      ),
      "b.js": lines("/**", " * @template U", " * @param {{ n?: number, id: U }} o", " */", "export function g(o) {}"),
    });
    const { after } = await rewrite(folder, "a.js:3", N);
    expect(after["a.js"]).toBe(
      lines(
        ...["/**", " * @template T", " * @typedef {{", " *   id: T,", " *   n?: number,", " * }} N", " */", ""],
        ...["/**", " * @template T", " * @param {N<T>} o", " */", "export function f(o) {}"],
      ),
    );
    expect(after["b.js"]).toContain(' * @param {import("./a").N<U>} o\n');
  });

  test("a typedef takes members from TypeScript, with their comments", async () => {
    const folder = onePackage({
      "tsconfig.json": tsconfig({ checkJs: true }),
      "a.ts": lines("export const a: {", "  /** One. */", "  x: 1;", "  y: 2; // Two.", "} = { x: 1, y: 2 };"),
      "b.js": lines("export {};"),
    });
    const { after } = await rewrite(folder, "a.ts:1", { ...N, into: "b.js" });
    expect(after["b.js"]).toContain(lines(" *   x: 1, // One.", " *   y: 2, // Two.", " * }} N"));
  });

  test("an augmentation adds nothing to the module that it augments", async () => {
    const source = lines("export {};", 'declare module "./b" {', "  interface B { p: { x: 1 } }", "}");
    const { after } = await rewrite(onePackage({ "a.ts": source, "b.ts": "export interface B {}" }), "a.ts:3:20", N);
    expect(after["a.ts"]).toMatch(/^export \{\};\n\ninterface N/);
  });

  test("a script stays a script", async () => {
    const folder = onePackage({
      "a.ts": lines("declare const a: { x: 1 };"),
      "b.ts": lines("export let b: { x: 1 };"),
    });
    expect((await rewrite(folder, "a.ts:1", N)).after["a.ts"]).toBe(lines('declare const a: import("./b").N;'));
  });
});

describe("refusals", () => {
  const site = "export let a: { x: 1 };";
  test.each([
    ["a declaration it would merge with", { "a.ts": lines(site, "interface N { y?: 1 }") }, /N is taken at a.ts:2:1/],
    ["a type parameter", { "a.ts": lines(site, "export function f<N>(o: { x: 1 }) {}") }, /N is taken at a.ts:2:19/],
    ["a name in another file", { "a.ts": lines(site), "b.ts": lines(site, "class N {}") }, /N is taken at b.ts:2:1/],
    ["a global in use", { "a.ts": lines(site, "let n: N;"), "g.d.ts": "interface N {}" }, /N would hide the global/],
    [
      "an entry point's export",
      { "a.ts": lines(site), "index.ts": lines('export * from "./a";', "export type N = 1;") },
      /index.ts exports the name N already/,
    ],
    [
      "a local type",
      { "a.ts": "export function f() { let a: { x: L }; class L {} }" },
      /L is local to a function in a.ts/,
    ],
    ["a parameter's type", { "a.ts": "export function f(p: Date, a: { x: typeof p }) {}" }, /p is local to a function/],
    ["a literal", { "a.ts": "export const a = { x: 1 };" }, /only object literals have this shape/],
    ["an initializer", { "a.ts": "export const a: I = { x: 1 };\ninterface I { x: 1 }" }, /written against I/],
  ])("%s", async (_, files, message) => {
    expect(await refusal(onePackage(files), "a.ts:1", N)).toMatch(message);
  });

  test.each([
    [{}, /Give --name/],
    [{ name: "a b" }, /must be an identifier/],
    [{ name: "string" }, /no keyword/],
    [{ name: "N", use: "M" }, /cannot go with --name/],
    [{ name: "N", into: "notes.md" }, /not a source file/],
    [{ name: "N", into: "../outside.ts" }, /no tsconfig of the workspace includes/],
  ])("options %j", async (options, message) => {
    expect(await refusal(onePackage({ "a.ts": site }), "a.ts:1", options)).toMatch(message);
  });

  test("an error is placed at its line before the edits", async () => {
    const method = ["export let b: {", "  f(x: string): void;", "};", 'b = { f: (x: "b") => {} };'];
    const folder = onePackage({ "a.ts": lines("export let a: { f: (x: string) => void };", "", ...method) });
    expect(await refusal(folder, "a.ts:1", N)).toMatch(/would not compile as before: a.ts:6: TS2322/);
  });

  test("an error that was there is no reason to refuse", async () => {
    const folder = onePackage({ "a.ts": lines("export const a: { x: 1 } = 5;", "a.y;") });
    expect((await rewrite(folder, "a.ts:1", N)).type.kind).toBe("interface");
  });

  test("the check uses the project's options, not those of the analysis", async () => {
    const source = lines("type One = 1;", "export let a: { x: 1 };", "export let b: { x: One };");
    const folder = onePackage({ "a.ts": source, "tsconfig.build.json": tsconfig({ noUnusedLocals: true }) });
    expect(await refusal(folder, "a.ts:2", N)).toMatch(/a.ts:1: TS6196: 'One' is declared but never used/);
  });
});
