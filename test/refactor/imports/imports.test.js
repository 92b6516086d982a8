import { describe, expect, test } from "vitest";
import { monorepo, onePackage } from "../../support/project.js";
import { lines, refusal, rewrite, tsconfig } from "../fixtures.js";

const N = { name: "N" };
const SITE = "export let v: { x: 1 };";

describe("within a package", () => {
  const aliases = { paths: { "@/*": ["./src/*"] } };
  test.each([
    ["import { z } from '../z.js'", {}, "import type { N } from '../lib/home.js'"],
    ['import {z} from "../z";', {}, 'import type {N} from "../lib/home";'],
    ['import { z } from "../z.ts";', { allowImportingTsExtensions: true }, 'import type { N } from "../lib/home.ts";'],
    ['import { z } from "@/z";', aliases, 'import type { N } from "@/lib/home";'],
    ["", { module: "nodenext" }, 'import type { N } from "../lib/home.js";'],
  ])("beside %j the import is in the same style", async (existing, options, added) => {
    const folder = onePackage(
      {
        "tsconfig.json": tsconfig(options),
        "src/z.ts": "export const z = 1;",
        "src/app/a.ts": `${existing}\nexport let v: { x: 1 }${existing.endsWith("'") ? "" : ";"}\n`,
      },
      { type: "module" },
    );
    const { after, changes } = await rewrite(folder, "a.ts:2", { ...N, into: "src/lib/home.ts" });
    expect(after["src/app/a.ts"].split("\n")).toContain(added);
    expect(changes).toContainEqual({ file: "src/lib/home.ts", created: true });
  });

  test("an import goes below a shebang, pinned comments and directives", async () => {
    const head = ["#!/usr/bin/env node", '/// <reference lib="es2022" />'];
    const folder = onePackage({ "a.ts": lines(...head, "/** v */", SITE), "b.ts": lines('"use client";', SITE) });
    const { after } = await rewrite(folder, "b.ts:2", { ...N, into: "n.ts" });
    const added = ["", 'import type { N } from "./n";', ""];
    expect(after["a.ts"]).toBe(lines(...head, ...added, "/** v */", "export let v: N;"));
    expect(after["b.ts"]).toBe(lines('"use client";', ...added, "export let v: N;"));
  });

  test("member types follow the declaration, and the imports that they leave idle go", async () => {
    const folder = onePackage({
      "tsconfig.json": tsconfig({ noUnusedLocals: true, declaration: true }),
      "lib.ts": lines(
        "export class A {}",
        "export class B {}",
        "export default class C {}",
        "export const key = Symbol();",
      ),
      "deep/home.ts": lines("export class A {}", "export class H {}"),
      "a.ts": lines(
        'import C, { A, B as Bee, key } from "./lib";',
        'import * as lib from "./lib";',
        'import type * as home from "./deep/home";',
        'export let v: { a: A; b: lib.B; c: C; h: home.H; o: Own; i: import("./lib").A; k: typeof key };',
        "export class Own extends Bee {}",
      ),
    });
    const { after } = await rewrite(folder, "a.ts:4", { ...N, into: "deep/home.ts" });
    expect(after["a.ts"]).toBe(
      lines(
        'import { B as Bee } from "./lib";',
        'import type * as home from "./deep/home";',
        "export let v: home.N;",
        "export class Own extends Bee {}",
      ),
    );
    const home = after["deep/home.ts"];
    expect(home).toContain(
      lines("  a: A2;", "  b: lib.B;", "  c: C;", "  h: H;", "  o: Own;", '  i: import("../lib").A;'),
    );
    expect(
      home
        .split("\n")
        .filter((line) => line.startsWith("import"))
        .sort(),
    ).toEqual([
      'import type * as lib from "../lib";',
      'import type C from "../lib";',
      'import type { A as A2, key } from "../lib";',
      'import type { Own } from "../a";',
    ]);
  });

  test("an import that runs, or that a comment links to, stays", async () => {
    const folder = onePackage({
      "tsconfig.json": tsconfig({ verbatimModuleSyntax: true }),
      "lib.ts": lines("export class A {}", "export class B {}", "export class C {}"),
      "a.ts": lines(
        'import { A, type B, type C } from "./lib";',
        "/** {@link C} */",
        "export let v: { a: A; b: B; c: C };",
      ),
    });
    const { after } = await rewrite(folder, "a.ts:3", { ...N, into: "lib.ts" });
    expect(after["a.ts"]).toMatch(/^import \{ A, type C \} from ".\/lib";\nimport type \{ N \}/);
  });

  test("a member type that its file keeps to itself holds the declaration there", async () => {
    const folder = onePackage({ "a.ts": lines("export let v: { p: P };", "class P {}") });
    expect(await refusal(folder, "a.ts:1", { ...N, into: "n.ts" })).toMatch(/a.ts does not export P; export it/);
  });
});

describe("across packages", () => {
  const on = (...names) => ({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) });

  test("the home is the package that the other depends on, and its entry point exports the name", async () => {
    const folder = monorepo({
      app: { manifest: on("core"), "index.ts": lines(SITE, "export let w: { x: 1 };") },
      core: { "index.ts": lines('export { v } from "./v";'), "v.ts": lines(SITE) },
    });
    const { after, notes } = await rewrite(folder, "v.ts:1", N);
    expect(after["packages/core/index.ts"]).toBe(lines('export { v } from "./v";', 'export type { N } from "./v";'));
    expect(after["packages/app/index.ts"]).toMatch(/^import type \{ N \} from "core";\n\nexport let v: N;/);
    expect(notes).toEqual(["N becomes part of the API of 'core'."]);
  });

  test("an export that is reachable already is used as it is", async () => {
    const folder = monorepo({
      app: { manifest: on("core"), "index.ts": lines(SITE) },
      core: {
        manifest: { exports: { "./v": "./all.ts" } },
        "all.ts": lines('export * from "./v";'),
        "v.ts": lines(SITE),
      },
    });
    const { after, changes } = await rewrite(folder, "v.ts:1", N);
    expect(after["packages/app/index.ts"]).toContain('from "core/v"');
    expect(changes).toHaveLength(2);
  });

  test("siblings share a package that both depend on, beside the member's type", async () => {
    const user = {
      manifest: on("core"),
      "index.ts": lines('import type { Id } from "core";', "export let v: { id: Id };"),
    };
    const core = { "index.ts": lines('export * from "./id";'), "id.ts": lines("export class Id {}") };
    const { after } = await rewrite(monorepo({ a: user, b: user, core }), "packages/a/index.ts:2", N);
    expect(after["packages/core/id.ts"]).toBe(
      lines("export class Id {}", "", "export interface N {", "  id: Id;", "}"),
    );
    expect(after["packages/b/index.ts"]).toBe(lines('import type { N } from "core";', "export let v: N;"));
  });

  test("another package's source is not held against rootDir", async () => {
    const config = { "tsconfig.json": tsconfig({ composite: true, rootDir: ".", outDir: "dist" }) };
    const folder = monorepo({
      app: { manifest: on("core"), ...config, "index.ts": lines(SITE) },
      core: { ...config, "index.ts": lines(SITE) },
    });
    expect((await rewrite(folder, "packages/app/index.ts:1", N)).rewritten).toHaveLength(2);
  });

  test("a dependent package outside the target is checked too", async () => {
    const folder = monorepo({
      app: { manifest: on("core"), "index.ts": lines('import { v } from "core";', "const r: Record<string, 1> = v;") },
      core: { "index.ts": lines(SITE) },
    });
    expect((await rewrite(`${folder}/packages/core`, "index.ts:1", N)).type.kind).toBe("alias");
  });

  test.each([
    ["no dependency", {}, {}, /b does not depend on a; add that to its package.json.*--package/],
    [
      "a cycle",
      on("b"),
      { into: "packages/a/index.ts" },
      /a depends on b, so an import from it would make a package cycle/,
    ],
    ["a devDependency", { devDependencies: { b: "*" } }, {}, /b is only a devDependency of a/],
  ])("%s is refused", async (_, manifest, options, message) => {
    const folder = monorepo({ a: { manifest, "index.ts": SITE }, b: { "index.ts": SITE } });
    expect(await refusal(folder, "packages/a/index.ts:1", { ...N, ...options })).toMatch(message);
    const { changes } = await rewrite(folder, "packages/a/index.ts:1", { ...N, package: ["a"] });
    expect(changes).toEqual([{ file: "packages/a/index.ts", created: false }]);
  });
});

describe("--use", () => {
  test("gives a generic twin its arguments in its own order", async () => {
    const folder = onePackage({
      "pair.ts": lines("export namespace Maps { export interface Pair<V, K> { key: K; value: V } }"),
      "a.ts": lines("export type A<X, Y> = [{ value: Y; key: X }];"),
    });
    const { after, type } = await rewrite(folder, "a.ts:1", { use: "Pair" });
    expect(after["a.ts"]).toBe(
      lines('import type { Maps } from "./pair";', "", "export type A<X, Y> = [Maps.Pair<Y, X>];"),
    );
    expect(type).toEqual({ name: "Maps.Pair", kind: "interface", file: "pair.ts", declared: false });
  });

  test("rewrites the sites that can reach the twin, and says why the others cannot", async () => {
    const folder = monorepo({
      app: { manifest: { dependencies: { core: "*" } }, "index.ts": lines(SITE) },
      core: {
        "index.ts": lines('export type { T as Twin } from "./t";'),
        "t.ts": lines("export interface T extends Required<{ x: 1 }> {}"),
      },
      lone: { "index.ts": lines(SITE) },
    });
    const { after, skipped } = await rewrite(folder, "packages/app/index.ts:1", { use: "T" });
    expect(after["packages/app/index.ts"]).toBe(lines('import type { Twin } from "core";', "", "export let v: Twin;"));
    expect(skipped.map(({ reason }) => reason)).toEqual([
      "it is part of the declaration of T",
      "lone does not depend on core; add that to its package.json",
    ]);
  });

  test("of several with one name, takes a twin that can be imported, or the one in the file that is named", async () => {
    const files = {
      "a.ts": lines(SITE),
      "b.ts": lines("export interface T { x: 2 }"),
      "c.ts": lines("interface T { x: 1 }", "export {};"),
      "d.ts": lines("export default interface T { x: 1 }"),
    };
    expect((await rewrite(onePackage(files), "a.ts:1", { use: "T" })).after["a.ts"]).toContain(
      'import type T from "./d";',
    );
    const folder = onePackage(files);
    expect(await refusal(folder, "a.ts:1", { use: "c.ts#T" })).toMatch(/No site can use T.*c.ts does not export T/);
    expect(await refusal(folder, "a.ts:1", { use: "b.ts#T" })).toMatch(
      /has other members. Its twins are: c.ts#T, d.ts#T/,
    );
  });

  test("refuses a class that would change decorator metadata", async () => {
    const folder = onePackage({
      "tsconfig.json": tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      "a.ts": lines("export class A { @mark p?: { x: number } }", "class T { x = 1 }", "declare const mark: any;"),
    });
    expect(await refusal(folder, "a.ts:1", { use: "T" })).toMatch(/a.ts: the emitted JavaScript would change/);
  });
});
