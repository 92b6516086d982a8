import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { list } from "../../dist/index.js";
import { fast, monorepo, onePackage, project, TSCONFIG } from "../support/project.js";
import { sitesOf } from "../support/tables.js";

const { compilerOptions } = TSCONFIG;
const shape = (name) => `export const v = { ${name}: 1 };`;
const filesOf = async (target, options) => sitesOf(await list(target, { ...fast, ...options })).map(({ file }) => file);
const textsOf = async (target) => sitesOf(await list(target, fast)).map(({ text }) => text);
const USES_ALIAS = 'import { n } from "@/n"; export const v = { n };';

describe("tsconfigs", () => {
  test("a solution-style root leads to its references, cyclic ones too", async () => {
    const folder = project({
      "package.json": { name: "p" },
      "tsconfig.json": { files: [], references: [{ path: "./config/app.json" }] },
      "config/app.json": { compilerOptions, include: ["../app"], references: [{ path: "../lib" }] },
      "lib/tsconfig.json": { compilerOptions, references: [{ path: "../config/app.json" }, { path: "../gone" }] },
      "app/a.ts": shape("a"),
      "lib/b.ts": shape("b"),
    });
    for (const target of [folder, `${folder}/tsconfig.json`])
      expect(await filesOf(target)).toEqual(["app/a.ts", "lib/b.ts"]);
    expect((await list(folder, fast)).diagnostics).toMatchObject([
      { file: "lib/tsconfig.json", message: expect.stringContaining("../gone") },
    ]);
  });

  test("overlapping ones give each file once, under options that include it", async () => {
    const folder = onePackage({
      "tsconfig.json": { compilerOptions, include: ["src"] },
      "tsconfig.tools.json": {
        compilerOptions: { ...compilerOptions, paths: { "@/*": ["./src/*"] } },
        include: ["src", "tools"],
      },
      "src/n.ts": "export const n = 1; export const a = { a: 1 };",
      "tools/t.ts": USES_ALIAS,
    });
    expect(await textsOf(folder)).toEqual(["{ a: number }", "{ n: number }"]);
  });

  test("paths are inherited through extends, and through an array of them", async () => {
    const folder = onePackage({
      "tsconfig.json": { extends: ["./config/first.json", "./config/second.json"] },
      "config/first.json": { compilerOptions: { ...compilerOptions, paths: { "@/*": ["../wrong/*"] } } },
      "config/second.json": { extends: "./paths.json" },
      "config/paths.json": { compilerOptions: { paths: { "@/*": ["../src/*"] } } },
      "wrong/n.ts": "export const n = '';",
      "src/n.ts": "export const n = 1;",
      "a.ts": USES_ALIAS,
    });
    expect(await textsOf(folder)).toEqual(["{ n: number }"]);
  });

  test("a base that is not installed is a warning that names it", async () => {
    const result = await list(
      onePackage({
        "tsconfig.json": { extends: "@tsconfig/node20/tsconfig.json", compilerOptions },
        "a.ts": "",
        "b.js": shape("b"),
      }),
      fast,
    );
    expect(result.diagnostics).toMatchObject([
      { file: "tsconfig.json", message: expect.stringContaining("'@tsconfig/node20/tsconfig.json'") },
    ]);
    expect(sitesOf(result)).toHaveLength(1);
  });

  test("what no tsconfig includes is counted, unless an included file imports it", async () => {
    const folder = onePackage({
      "tsconfig.json": { extends: "./tsconfig.base.json", files: ["a.ts"] },
      "tsconfig.base.json": TSCONFIG,
      "a.ts": 'import "./b.js";',
      "b.ts": shape("b"),
      "c.ts": shape("c"),
    });
    const result = await list(folder, fast);
    expect([sitesOf(result).map(({ file }) => file), result.files.outsideProject]).toEqual([["b.ts"], 1]);
  });

  test("a tsconfig as the target reads that project alone", async () => {
    const folder = onePackage({
      "tsconfig.b.json": { compilerOptions, include: ["b"] },
      "a/a.ts": shape("a"),
      "b/b.ts": shape("b"),
    });
    expect(await filesOf(`${folder}/tsconfig.b.json`)).toEqual(["b/b.ts"]);
  });

  test("ambient declarations count even when ignored or outside the package", async () => {
    const folder = monorepo(
      {
        a: {
          "tsconfig.json": { compilerOptions, include: [".", "../../types"] },
          "env.d.ts": "declare const ENV: string;",
          "index.ts": "export const v = { ENV, SHARED };",
        },
      },
      { ".gitignore": "env.d.ts", "types/shared.d.ts": "declare const SHARED: number;" },
    );
    expect(await textsOf(folder)).toEqual(["{ ENV: string; SHARED: number }"]);
  });
});

describe("workspaces", () => {
  const PATTERNS = ["./packages/*", "apps/**", "!packages/skipped"];
  test.for([
    ["npm, yarn and bun", { "package.json": { name: "root", workspaces: PATTERNS } }],
    ["yarn's object", { "package.json": { name: "root", workspaces: { packages: PATTERNS } } }],
    [
      "pnpm",
      {
        "package.json": { name: "root" },
        "pnpm-workspace.yaml": `packages:\n${PATTERNS.map((p) => `  - '${p}'\n`).join("")}`,
      },
    ],
  ])("%s: the packages that the manager sees, and the root's own sources", async ([, manifests]) => {
    const folders = ["packages/a", "packages/tests", "packages/skipped", "apps/deep/b", "other/c"];
    const members = folders.flatMap((name) => [
      [`${name}/package.json`, { name }],
      [`${name}/index.ts`, shape("a")],
    ]);
    const result = await list(
      project({ ...manifests, "tsconfig.json": TSCONFIG, "script.ts": shape("r"), ...Object.fromEntries(members) }),
      fast,
    );
    expect(result.packages.map(({ path, shapes }) => [path, shapes[0].sites.length])).toEqual([
      [".", 1],
      ["apps/deep/b", 1],
      ["packages/a", 1],
      ["packages/tests", 1],
    ]);
    expect(result.diagnostics.map(({ file }) => file)).toEqual([
      "other/c/package.json",
      "packages/skipped/package.json",
    ]);
  });

  const library = {
    manifest: {
      exports: { ".": "./dist/index.js", "./deep": { types: "./dist/deep/index.d.ts" } },
      imports: { "#own": "./dist/own.js" },
    },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, paths: { "@/*": ["./src/*"] } } },
    "src/index.ts": 'export { n } from "@/n";',
    "src/n.ts": "export const n = 1;",
    "src/own.ts": "export const deep = true;",
    "src/deep/index.ts": 'export { deep } from "#own";',
  };
  const app = {
    "tsconfig.json": { compilerOptions: { ...compilerOptions, paths: { "@/*": ["./*"] } } },
    "n.ts": "export const n = 'the wrong one';",
    "index.ts": 'import { n } from "lib"; import { deep } from "lib/deep"; export const v = { n, deep };',
  };

  test("an import of a package that is neither installed nor built is its source, under its own paths", async () => {
    const folder = monorepo({ lib: library, app });
    for (const target of [folder, `${folder}/packages/app`])
      expect(await textsOf(target)).toEqual(["{ n: number; deep: boolean }"]);
  });

  test("so it is when the package is linked and its build is stale", async () => {
    const folder = monorepo(
      { lib: { ...library, "dist/index.d.ts": "export declare const n: null;" }, app },
      { "node_modules/.keep": "" },
    );
    symlinkSync(`${folder}/packages/lib`, `${folder}/node_modules/lib`);
    expect(await textsOf(folder)).toEqual(["{ n: number; deep: boolean }"]);
  });

  test("@types are found where pnpm links them", async () => {
    const store = "node_modules/.pnpm/@types+env@1.0.0/node_modules/@types/env";
    const folder = onePackage({
      "tsconfig.json": { compilerOptions: { ...compilerOptions, types: undefined } },
      [`${store}/index.d.ts`]: "declare const ENV: string;",
      "node_modules/@types/.keep": "",
      "a.ts": "export const v = { ENV };",
    });
    symlinkSync(`${folder}/${store}`, `${folder}/node_modules/@types/env`);
    expect(await textsOf(folder)).toEqual(["{ ENV: string }"]);
  });

  test("a copy that is really installed wins, for it may be another version", async () => {
    const installed = {
      "node_modules/lib/package.json": { name: "lib", version: "0.1.0" },
      "node_modules/lib/index.d.ts": "export declare const n: null;",
    };
    const folder = monorepo({
      lib: library,
      app: { ...installed, "index.ts": 'import { n } from "lib"; export const v = { n };' },
    });
    expect(await textsOf(folder)).toEqual(["{ n: null }"]);
  });

  test("a member in another member's test folder is a test", async () => {
    const fixture = { "test/app/package.json": { name: "app" }, "test/app/a.ts": shape("a") };
    const folder = monorepo(
      { a: { "index.ts": shape("a"), ...fixture } },
      { "package.json": { workspaces: ["packages/**"] } },
    );
    expect((await list(folder, fast)).files).toMatchObject({ read: 1, tests: 1 });
    expect(await filesOf(folder, { includeTests: true })).toHaveLength(2);
    expect(await filesOf(`${folder}/packages/a/test/app`)).toEqual(["a.ts"]);
  });

  test("a file belongs to the nearest package only, and two packages may share a name", async () => {
    const folder = onePackage({
      "a.ts": shape("a"),
      "inner/package.json": { name: "pkg" },
      "inner/b.ts": shape("b"),
      "esm/package.json": { type: "module" },
      "esm/c.ts": shape("c"),
    });
    const { packages } = await list(folder, fast);
    expect(packages.map(({ name, path, shapes }) => [name, path, shapes.map(({ sites }) => sites[0].file)])).toEqual([
      ["pkg", ".", ["a.ts", "esm/c.ts"]],
      ["pkg", "inner", ["inner/b.ts"]],
    ]);
  });

  test("a package's name, a folder in it, a file and several of them are targets", async () => {
    const cwd = monorepo({
      a: { "index.ts": shape("a"), "x/one.ts": shape("one"), "x/two.ts": shape("two") },
      b: { "index.ts": shape("b") },
    });
    expect(await filesOf("b", { cwd })).toEqual(["index.ts"]);
    expect(await filesOf("packages/a/x", { cwd })).toEqual(["one.ts", "two.ts"]);
    expect(await filesOf("packages/a/x/two.ts", { cwd })).toEqual(["two.ts"]);
    expect(await filesOf(["packages/a/x/two.ts", "packages/a/index.ts", "b", "b"], { cwd })).toEqual([
      "a/index.ts",
      "a/x/two.ts",
      "b/index.ts",
    ]);
  });
});

describe("files", () => {
  test("output, ignored folders and links give no shape twice", async () => {
    const declared = "export declare const v: { a: number };";
    const folder = onePackage(
      {
        "tsconfig.json": { compilerOptions: { ...compilerOptions, outDir: "compiled" }, exclude: [] },
        ".gitignore": "scratch/\n*.local.ts\n",
        "src/a.ts": shape("a"),
        "src/.gitignore": "!kept.local.ts",
        "src/kept.local.ts": shape("kept"),
        "build/script.ts": shape("script"),
        "types/index.d.ts": "interface Window { own: { hand: 1 } }",
        "src/index.ts": "",
        ...Object.fromEntries(
          [
            "dist/a.js",
            "dist/chunk.js",
            "lib/a.js",
            "a.js",
            "src/a.js",
            "compiled/x.js",
            "scratch/s.ts",
            "src/x.local.ts",
            ".next/n.ts",
            "v.min.js",
            "node_modules/m/index.ts",
          ].map((file) => [file, shape("a")]),
        ),
        "dist/a.d.ts": declared,
        "lib/a.d.ts": declared,
      },
      { main: "lib/index.js" },
    );
    symlinkSync(folder, `${folder}/src/loop`);
    symlinkSync(`${folder}/src`, `${folder}/alias`);
    symlinkSync(`${folder}/src/a.ts`, `${folder}/link.ts`);
    symlinkSync("self", `${folder}/self`);
    expect(await filesOf(folder)).toEqual(["build/script.ts", "src/a.ts", "src/kept.local.ts", "types/index.d.ts"]);
  });

  test("a package with no source is read from one set of its declarations", async () => {
    const declared = "export declare const v: { a: number };";
    const files = {
      "dist/esm/index.d.ts": declared,
      "dist/esm/index.d.cts": declared,
      "dist/cjs/index.d.ts": declared,
      "dist/esm/index.js": shape("a"),
    };
    const result = await list(project({ "package.json": { name: "p", types: "dist/esm/index.d.ts" }, ...files }), fast);
    expect(sitesOf(result)).toMatchObject([{ file: "dist/esm/index.d.ts", exportPath: "v" }]);
  });

  test("with no tsconfig and no package.json, every kind of source is read", async () => {
    const files = {
      "a.cts": shape("a"),
      "b.d.ts": "export declare const v: { b: 1 };",
      "c.js": "/** @param {{ c: 1 }} o */ export function f(o) {}",
      "d.mts": 'import { v as a } from "./a.cjs"; export const v = { d: a };',
      "e.tsx": "export const v = { e: 1 }, x = <div />;",
      "f.cjs": "module.exports = { f: 1 };",
    };
    const result = await list(project(files), fast);
    expect(sitesOf(result).map(({ file, complete }) => [file, complete])).toEqual(
      Object.keys(files).map((file) => [file, true]),
    );
    expect([result.packages[0].name, result.diagnostics]).toEqual(["unnamed", []]);
  });

  test("encodings, line ends, comments and odd paths give the result of the clean form", async () => {
    const source = "export const é = { ü: 1 };\nexport const b = { n: { x: '' } };\n";
    const config = `// comment\n{ "compilerOptions": ${JSON.stringify(compilerOptions)}, "include": ["src",], }`;
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
    const forms = [
      (text) => text,
      (text) => `\ufeff${text}`,
      utf16,
      (text) => utf16(text).swap16(),
      (text) => utf16(text).subarray(2),
      (text) => text.replaceAll("\n", "\r\n"),
    ];
    const results = [];
    for (const [i, form] of forms.entries()) {
      const base = i === 0 ? "plain" : "a [b] (c) ü";
      const files = { "package.json": '{ "name": "p" }', "tsconfig.json": config, "src/[id] é.ts": source };
      const folder = project(
        Object.fromEntries(Object.entries(files).map(([name, text]) => [`${base}/${name}`, form(text)])),
      );
      results.push(await list(`${folder}/${base}`, fast));
    }
    expect(sitesOf(results[0])[0]).toMatchObject({ file: "src/[id] é.ts", line: 1, column: 18, text: "{ ü: number }" });
    for (const result of results) expect(result).toEqual(results[0]);
  });

  test("bytes that are not UTF-8 are read as Latin-1, with a warning", async () => {
    const result = await list(onePackage({ "a.ts": Buffer.from(shape("é"), "latin1") }), fast);
    expect([sitesOf(result)[0].text, result.diagnostics[0].code]).toEqual(["{ é: number }", "encoding"]);
  });

  test("tests, excluded files and components outside the project are counted and not read", async () => {
    const tests = ["a.test.ts", "b.spec.tsx", "test/c.ts", "src/tests/d.ts", "__tests__/e.ts", "__mocks__/f.ts"];
    const others = ["a.vue", "b.svelte", "c.astro", "src/gen/g.ts", "src/latest.ts"];
    const folder = onePackage({
      "tsconfig.json": { compilerOptions, include: ["src"] },
      ...Object.fromEntries([...tests, ...others].map((file) => [file, shape("a")])),
    });
    expect((await list(folder, { ...fast, exclude: ["gen"] })).files).toEqual({
      read: 1,
      tests: 6,
      excluded: 1,
      outsideProject: 3,
      unsupported: 0,
    });
    expect(await filesOf(folder, { includeTests: true })).toHaveLength(8);
    expect(await filesOf(`${folder}/a.test.ts`)).toEqual(["a.test.ts"]);
  });

  test("a syntax error or an unresolved import is a diagnostic, and the rest is listed", async () => {
    const result = await list(
      onePackage({ "a.ts": "\nconst x = (;", "b.ts": `import { x } from "gone"; import "./style.css"; ${shape("b")}` }),
      fast,
    );
    expect(result.diagnostics).toMatchObject([
      { code: "syntax", file: "a.ts", line: 2, column: 12 },
      { code: "unresolved-import", file: "b.ts", line: 1, column: 19 },
    ]);
    expect(sitesOf(result)).toHaveLength(1);
  });
});
