import { readFileSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { ts } from "ts-morph";
import { afterAll, expect, test } from "vitest";
import { environmentOf, loadProgram } from "../../../dist/analysis/program/load-program.js";
import { outlineOf } from "../../../dist/analysis/program/outline.js";
import { list } from "../../../dist/index.js";
import { Disk } from "../../../dist/workspace/disk/disk.js";
import { fast, monorepo, onePackage, pool, project, removeProjects, REPOSITORY, write } from "../../support/project.js";

afterAll(removeProjects);

/** All that the compiler takes from a file in order to load a program. */
function asLoaded(text) {
  const source = ts.createSourceFile("/a.d.ts", text, ts.ScriptTarget.ESNext);
  const host = { ...ts.createCompilerHost({}), getSourceFile: () => source };
  ts.createProgram(
    ["/a.d.ts"],
    { noLib: true, noResolve: true, types: [] },
    { ...host, resolveModuleNames: (all) => all.map(() => undefined) },
  );
  const names = (references) => references.map(({ fileName }) => fileName);
  return {
    imports: [...new Set(source.imports.map(({ text, parent }) => `${ts.isExternalModuleReference(parent)} ${text}`))],
    references: [source.referencedFiles, source.typeReferenceDirectives, source.libReferenceDirectives].map(names),
    isModule: ts.isExternalModule(source),
    reachesOut: source.moduleAugmentations.length > 0 || source.statements.some(ts.isNamespaceExportDeclaration),
  };
}

test("the compiler loads the outlines of real declarations as it loads the declarations", () => {
  const files = globSync("node_modules/{@types,fastify,hono,vitest,yaml,zod}/**/*.d.{ts,cts,mts}", { cwd: REPOSITORY });
  const texts = files.map((file) => [file, readFileSync(path.join(REPOSITORY, file), "utf8")]);
  const outlined = texts.filter(([, text]) => outlineOf(text) !== undefined);
  expect(outlined.length).toBeGreaterThan(0.7 * files.length);
  expect(outlined.length).toBeGreaterThan(300);
  for (const [file, text] of outlined) expect(asLoaded(outlineOf(text)), file).toEqual(asLoaded(text));
});

test.for([
  ["an import in a comment", '/** import a from "a" */\n// import "b"\nexport type A = 1;'],
  ["an import in a string", `export type A = 'import("a")' | \`from "b"\`;`],
  ["a comment inside an import", 'import type A /* a */ from // b\n "a"; export { A };'],
  ["every kind of import", 'export type A = import("d").D; import "a"; import b = require("b"); export * from "c";'],
  ["a member called from", "export interface A { from: 'a'; import(name: 'b'): void; require(name: 'c'): void }"],
  [
    "directives",
    '/* a */\n/// <reference types="a" />\n/// <reference lib="dom" />\nexport {};\n/// <reference path="b" />',
  ],
])("an outline survives %s", ([, text]) => {
  for (const variant of ["\n", "\r\n", "\r"].map((end) => text.replaceAll("\n", end)))
    expect(asLoaded(outlineOf(variant))).toEqual(asLoaded(variant));
});

test.for([
  ["an open comment", "export {}; /* a"],
  ["a script", "declare namespace A { export type B = 1; }"],
  ["a script that imports a type", 'declare const a: import("a").A;'],
  ["a global", "export {}; declare /* a */ global /* b */ { var a: 1; }"],
  ["an augmentation", "export {}; declare module 'a' { interface A {} }"],
  ["a UMD name", "export type A = 1; export as namespace a;"],
  ["a resolution mode", 'export type { A } from "a" with { "resolution-mode": "require" };'],
  ["an import inside a template", 'export type A = `${import("a").A}`;'],
  ["an open string", 'export type A = "a;\ndeclare global {}'],
])("there is no outline of %s", ([, text]) => {
  expect(outlineOf(text)).toBeUndefined();
});

const installed = (name, files, folder = `node_modules/${name}`) =>
  Object.fromEntries(
    Object.entries({ "package.json": { name, version: "1.0.0", types: "index.d.ts" }, ...files }).map(
      ([file, content]) => [`${folder}/${file}`, content],
    ),
  );

const texts = async (options) =>
  (await list([], options)).packages.flatMap(({ shapes }) => shapes.map(({ text }) => text));

test("only the declarations that the checker reaches are parsed", () => {
  const root = onePackage({
    "index.ts": 'import { used } from "a";\nexport const made = used;',
    ...installed("a", {
      "index.d.ts": 'export { used } from "./used"; export { idle } from "./idle";',
      "used.d.ts": "export declare const used: number;",
      "idle.d.ts": "export declare const idle: string;",
    }),
  });
  const environment = environmentOf(new Disk(root), { root, packages: [{ name: "pkg", folder: root }] });
  const options = { noLib: true, types: [] };
  const contextOf = () => ({ packageIndex: environment.packageIndex, options });
  const { program, peek } = loadProgram(environment, {
    roots: [`${root}/index.ts`],
    options,
    contextOf,
    outlines: true,
  });
  const checker = program.getTypeChecker();
  const [made] = program.getSourceFile(`${root}/index.ts`).statements[1].declarationList.declarations;
  expect(checker.typeToString(checker.getTypeAtLocation(made))).toBe("number");
  const isParsed = (name) => peek(`${root}/node_modules/a/${name}.d.ts`).statements.some(ts.isVariableStatement);
  expect([isParsed("used"), isParsed("idle")]).toEqual([true, false]);
});

test("a global, an augmentation and a second copy of a package count, behind files that nothing asks for", async () => {
  const copy = { "index.d.ts": "export declare const twice: bigint;" };
  const cwd = onePackage({
    "index.ts":
      'import "a"; import { b } from "b"; import { twice } from "c";\nexport const made = { deep, more: b.more, twice };',
    ...installed("a", {
      "index.d.ts": 'export type A = import("./middle").A; export { twice } from "twice";',
      "middle.d.ts": 'export * from "./last";',
      "last.d.ts":
        'export type A = 1; declare global { var deep: string } declare module "b" { interface B { more: number } }',
    }),
    ...installed("b", {
      "index.d.ts": 'export * from "./b";',
      "b.d.ts": "export interface B {} export declare const b: B;",
    }),
    ...installed("c", { "index.d.ts": 'export { twice } from "twice";' }),
    ...installed("twice", copy),
    ...installed("twice", copy, "node_modules/c/node_modules/twice"),
  });
  expect(await texts({ ...fast, cwd })).toEqual(["{ deep: string; more: number; twice: bigint }"]);
});

test("packages share what an installed one imports, unless their paths lead elsewhere, and notice a change to it", async () => {
  const user = { "index.ts": 'import { id } from "lib";\nexport const made = { id };' };
  const mapped = { extends: "../../tsconfig.json", compilerOptions: { paths: { ids: ["./ids.ts"] } } };
  const cwd = monorepo(
    { a: user, b: { ...user, "tsconfig.json": mapped, "ids.ts": "export declare const id: boolean;" }, c: user },
    {
      ...installed("lib", { "index.d.ts": 'export { id } from "ids";' }),
      ...installed("ids", { "index.d.ts": "export declare const id: string;" }),
    },
  );
  const cached = { pool, cwd, cacheDir: project() };
  expect(await texts(cached)).toEqual(["{ id: string }", "{ id: boolean }", "{ id: string }"]);
  write(
    cwd,
    installed("ids", { "index.d.ts": "export declare const id: number;" }, "node_modules/lib/node_modules/ids"),
  );
  expect(await texts(cached)).toEqual(["{ id: number }", "{ id: boolean }", "{ id: number }"]);
});

test("a cached shape follows the module that it names, when only that module's name changes", async () => {
  const manifest = (types) => ({ name: "a", version: "1.0.0", exports: { ".": types, "./b": "./dist/types/b.d.ts" } });
  const cwd = onePackage({
    "index.ts": 'import type { B } from "a/b";\nexport declare const made: { b: B };',
    "other.ts": "export const other = 1;",
    ...installed("a", { "package.json": manifest("./index.d.ts"), "dist/types/b.d.ts": "export interface B { b: 1 }" }),
  });
  const idOf = async (options) => (await list([], options)).packages[0].shapes[0].id;
  const cached = { pool, cwd, cacheDir: project() };
  const first = await idOf(cached);
  write(cwd, { "other.ts": "export const other = 2;" });
  expect(await idOf(cached)).toBe(first);
  write(cwd, { "node_modules/a/src/b.ts": "export interface B { b: 1 }", "node_modules/a/b.ts": "" });
  expect(await idOf(cached)).not.toBe(first);
  expect(await idOf(cached)).toBe(await idOf({ ...fast, cwd }));
});
