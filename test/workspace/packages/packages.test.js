import { describe, expect, test } from "vitest";
import { inspect, list } from "../../../dist/index.js";
import { summarizeDiagnostics } from "../../../dist/model/table/diagnostics.js";
import { fast, monorepo, onePackage, project, TSCONFIG, write } from "../../support/project.js";
import { sitesOf } from "../../support/tables.js";

const { compilerOptions } = TSCONFIG;
const CODE = "export const v = { a: 1 };";
const packagesOf = async (target, options) =>
  (await list(target, { ...fast, ...options })).packages.map(({ path, name }) => `${path} ${name}`);
const textsOf = async (target) => sitesOf(await list(target, fast)).map(({ text }) => text);
const using = (...specifiers) =>
  `${specifiers.map((from, i) => `import type { T as T${i} } from "${from}";`).join("")}
   export let v: { ${specifiers.map((_, i) => `m${i}: T${i}`).join("; ")} };`;

describe("workspace patterns", () => {
  const members = Object.fromEntries(
    ["apps/a", "libs/b", "libs/c", ".tools/d"].flatMap((folder) => [
      [`${folder}/package.json`, { name: folder.at(-1) }],
      [`${folder}/index.ts`, CODE],
    ]),
  );
  const namesOf = async (manifests) =>
    (await packagesOf(project({ ...members, ...manifests }))).map((line) => line.at(-1)).join("");

  test.for([
    [["apps/*", "!libs/*", "libs/c"], "ac"],
    [["libs/*", "!libs/c"], "b"],
    [["!libs/c", "libs/*"], "b"],
    [["/apps/*/", "libs\\b"], "ab"],
    [["{apps,libs}/[ac]"], "ac"],
    [["libs/!(b)", "!!apps/a"], "ac"],
    [[".tools/*", "**"], "dabc"],
  ])("npm: %j", async ([workspaces, names]) => {
    expect(await namesOf({ "package.json": { workspaces } })).toBe(names);
  });

  test("for pnpm, a negation holds wherever it stands", async () => {
    expect(await namesOf({ "pnpm-workspace.yaml": "packages: ['apps/*', '!libs/*', 'libs/c']" })).toBe("a");
  });
});

describe("Nx", () => {
  const nx = (manifest) =>
    project({
      "nx.json": {},
      "package.json": { name: "root", ...manifest },
      "tsconfig.base.json": { compilerOptions: { ...compilerOptions, paths: { "@org/ui": ["./libs/ui/src/api.ts"] } } },
      "apps/web/project.json": { name: "web" },
      "apps/web/src/main.ts": using("@org/ui"),
      "libs/ui/project.json": { name: "ui" },
      "libs/ui/package.json": { name: "@org/ui" },
      "libs/ui/src/api.ts": `export type T = 1; ${CODE}`,
    });

  test.for([{}, { workspaces: ["tools/*"] }])("each project is a package, with %j", async (manifest) => {
    const cwd = nx(manifest);
    expect(await packagesOf(cwd)).toEqual(["apps/web web", "libs/ui @org/ui"]);
    expect(await packagesOf("web", { cwd })).toEqual([". web"]);
    expect(await packagesOf("libs/ui", { cwd })).toEqual([". @org/ui"]);
    expect(await textsOf(`${cwd}/apps/web`)).toEqual(["{ m0: 1 }"]);
    const [web, ui] = (await inspect(cwd, fast)).packages;
    expect([web.dependencies, ui.shapes[0].exportPath]).toEqual([["@org/ui"], "v"]);
  });

  test("without nx.json, a project.json is some other tool's", async () => {
    expect(await packagesOf(onePackage({ "a/project.json": { name: "a" }, "a/a.ts": CODE }))).toEqual([". pkg"]);
  });
});

test("Deno: members are packages, and import maps resolve", async () => {
  const folder = project({
    "deno.jsonc": '// The workspace.\n{ "workspace": ["./libs/*", "app"], "importMap": "map.json" }',
    "map.json": {
      imports: { "@/": "./libs/", n: "npm:n@^1", one: "./wrong.ts" },
      scopes: { "./app/": { two: "./app/two.ts" } },
    },
    "libs/core/deno.json": { name: "@d/core", exports: { ".": "./mod.ts", "./deep": "./x/deep.ts" } },
    "libs/core/mod.ts": "export type T = 0;",
    "libs/core/x/deep.ts": "export type T = 1;",
    "node_modules/n/sub.d.ts": "export type T = 3;",
    "app/deno.json": { imports: { one: "jsr:@d/core@1/deep" } },
    "app/two.ts": "export type T = 2;",
    "app/main.ts": using("@d/core", "one", "two", "n/sub", "@/core/mod.ts"),
  });
  expect(await packagesOf(folder)).toEqual(["app app", "libs/core @d/core"]);
  for (const target of [folder, `${folder}/app`])
    expect(await textsOf(target)).toEqual(["{ m0: 0; m1: 1; m2: 2; m3: 3; m4: 0 }"]);
});

describe("with nothing installed", () => {
  const BASE = { compilerOptions: { ...compilerOptions, paths: { "@/*": ["${configDir}/src/*"] } } };
  test.for([
    ["a file", "config/base.json", {}],
    ["exports", "config/strict", { exports: { "./strict": "./base.json" } }],
    ["the tsconfig field", "config", { tsconfig: "base.json" }],
    ["a path through node_modules", "../../node_modules/config/base.json", {}],
  ])("a tsconfig base in the workspace is found by %s", async ([, base, manifest]) => {
    const app = { "tsconfig.json": { extends: base }, "src/t.ts": "export type T = 1;", "index.ts": using("@/t") };
    const result = await list(monorepo({ app, config: { manifest, "base.json": BASE } }), fast);
    expect([sitesOf(result)[0].text, result.diagnostics]).toEqual(["{ m0: 1 }", []]);
  });

  test("#imports lead to a package of the workspace", async () => {
    const app = {
      manifest: { imports: { "#lib": "lib", "#in/*": { default: "lib/*" } } },
      "index.ts": using("#lib", "#in/t"),
    };
    const lib = { "index.ts": "export type T = 1;", "t.ts": "export type T = 2;" };
    expect(await textsOf(monorepo({ app, lib }))).toEqual(["{ m0: 1; m1: 2 }"]);
  });

  test("a member is found though the root has its name", async () => {
    const folder = monorepo({ app: { "index.ts": using("root") }, root: { "index.ts": "export type T = 1;" } });
    expect(await textsOf(folder)).toEqual(["{ m0: 1 }"]);
  });

  test("the aliases of SvelteKit and Nuxt hold without their generated tsconfigs", async () => {
    const types = { "src/lib/t.ts": "export type T = 1;", "app/t.ts": "export type T = 2;" };
    const svelte = {
      "svelte.config.js": "export default use(\"alias: { $app2: 'app' }\");",
      "index.ts": using("$lib/t", "$app2/t"),
    };
    const nuxt = { "nuxt.config.ts": "", "index.ts": using("~~/src/lib/t", "~/t") };
    for (const own of [svelte, nuxt])
      expect(await textsOf(onePackage({ ...types, ...own }))).toEqual(["{ m0: 1; m1: 2 }"]);
  });
});

describe("an entry point", () => {
  const BUNDLE = { main: "dist/my-lib.umd.js", types: "dist/my-lib.d.ts" };
  const ENTRY = `export type T = 1; ${CODE}`;
  test.for([
    ["src/index.ts", { manifest: BUNDLE, "src/index.ts": ENTRY }],
    [
      "the bundler's input",
      { manifest: BUNDLE, "tsup.config.ts": 'use("src/api.ts");', "src/api.ts": ENTRY, "src/index.ts": "" },
    ],
    [
      "paths",
      {
        manifest: BUNDLE,
        "tsconfig.json": { compilerOptions: { ...compilerOptions, paths: { lib: ["./code/api.ts"] } } },
        "code/api.ts": ENTRY,
      },
    ],
    [
      "a referenced tsconfig",
      {
        manifest: { main: "emit/x/api.js" },
        "tsconfig.json": { files: [], references: [{ path: "tsconfig.code.json" }] },
        "tsconfig.code.json": { compilerOptions: { ...compilerOptions, rootDir: "code", outDir: "emit/x" } },
        "code/api.ts": ENTRY,
      },
    ],
    [
      "shipped declarations",
      {
        manifest: BUNDLE,
        "src/part.ts": "",
        "dist/my-lib.d.ts": "export type T = 1; export declare const v: { a: number };",
      },
    ],
    [
      "a file that no tsconfig includes",
      { "tsconfig.json": { compilerOptions, files: ["a.ts"] }, "a.ts": "", "index.ts": ENTRY },
    ],
  ])("is found through %s", async ([, lib]) => {
    expect(sitesOf(await list(monorepo({ app: { "index.ts": using("lib") }, lib }), fast))).toMatchObject([
      { text: "{ m0: 1 }" },
      { text: "{ a: number }", exportPath: "v" },
    ]);
  });

  test("is not made up for a package that names none", async () => {
    const folder = onePackage({ "src/main.ts": CODE });
    expect(sitesOf(await list(folder, fast))[0].exportPath).toBeUndefined();
  });
});

describe("the advice to install", () => {
  const dependencies = { declared: "1", "@types/typed": "1", present: "1" };
  const adviceOf = async (folder, options) =>
    summarizeDiagnostics((await list(folder, { ...fast, ...options })).diagnostics).join();
  const importing = (specifiers, more) =>
    onePackage({ "a.ts": using(...specifiers), "node_modules/present/index.js": "", ...more }, { dependencies });

  test.for([
    "./gone",
    "./generated/client",
    "./logo.svg",
    "declared/a.css?inline",
    "undeclared",
    "present",
    "node:fs",
    "$app/state",
  ])("is not given for %s", async (specifier) =>
    expect(await adviceOf(importing([specifier]))).toMatch(/^1 import not resolved.*incomplete\.$/),
  );

  test("is given for a declared dependency, with how much it would resolve", async () => {
    expect(await adviceOf(importing(["declared/deep", "typed"]))).toMatch(
      /Install the dependencies to resolve them\.$/,
    );
    expect(await adviceOf(importing(["declared", "./gone"]))).toMatch(/to resolve 1 of them\.$/);
  });

  test("follows the manifest through the cache", async () => {
    const [folder, cached] = [importing(["later"]), { cache: true, cacheDir: project() }];
    expect(await adviceOf(folder, cached)).not.toContain("Install");
    write(folder, { "package.json": { name: "pkg", version: "1.0.0", dependencies: { later: "1" } } });
    expect(await adviceOf(folder, cached)).toContain("Install");
  });

  test.for([{ ".pnp.cjs": "" }, { ".yarnrc.yml": "" }])(
    "under Plug'n'Play, says what to do instead: %j",
    async (more) => {
      expect(await adviceOf(importing(["declared"], more))).toMatch(
        /Plug'n'Play is not supported.*nodeLinker: node-modules/,
      );
    },
  );
});
