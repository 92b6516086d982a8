import { chmodSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { check, files, list } from "../../../dist/index.js";
import { git } from "../../support/git.js";
import { track } from "../../support/track.js";
import { fast, monorepo, onePackage, project, run, TSCONFIG, write } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";
import { sitesOf } from "../../support/tables.js";

const { compilerOptions } = TSCONFIG;
const CODE = "export const v = { a: 1 };\n";
const each = (names, content = CODE) => Object.fromEntries(names.map((name) => [name, content]));
const statuses = async (target, options) =>
  Object.fromEntries((await files(target, { ...fast, ...options })).sources.map(({ file, status }) => [file, status]));

afterEach(() => vi.unstubAllEnvs());

describe("git", () => {
  test.for([
    ["version 2", []],
    ["version 4", ["--index-version", "4"]],
    ["an extended entry", ["--skip-worktree", "a.ts"]],
    ["a split index", ["--split-index"]],
  ])("a tracked file is never ignored: %s", async ([, flags]) => {
    const folder = onePackage({ ".gitignore": "logs", ...each(["a.ts", "logs/é.ts", "logs/new.ts"]) });
    git(track(folder, "a.ts", "logs/é.ts"), "update-index", ...flags);
    vi.stubEnv("PATH", "");
    expect(await statuses(folder)).toEqual({ "a.ts": "read", "logs/é.ts": "read", "logs/new.ts": "ignored" });
  });

  test("so it is in a commit, in a linked work tree and with SHA-256", async () => {
    const cwd = onePackage({ ".gitignore": "logs", "logs/a.ts": CODE });
    git(cwd, "init", "-q", "--object-format=sha256");
    git(track(cwd, "."), "commit", "-qm", "first");
    const linked = `${project()}/linked`;
    git(cwd, "worktree", "add", "-q", linked);
    for (const target of [".", "git:HEAD:.", linked])
      expect(await statuses(target, { cwd })).toEqual({ "logs/a.ts": "read" });
  });

  test("info/exclude, the user's excludes and core.ignorecase hold, each in its rank", async () => {
    const home = project({
      ".gitconfig": '[includeIf "gitdir:/"]\n\tpath = more',
      more: '[core]\n\texcludesFile = "~/my ignores" # comment',
      "my ignores": "mine.ts\nback.ts",
    });
    vi.stubEnv("HOME", home);
    const folder = track(
      onePackage({ ".gitignore": "UPPER.ts", ...each(["mine.ts", "back.ts", "local.ts", "upper.ts"]) }),
    );
    write(folder, { ".git/info/exclude": "local.ts\n!back.ts" });
    git(folder, "config", "core.ignorecase", "false");
    const expected = { "mine.ts": "ignored", "back.ts": "read", "local.ts": "ignored", "upper.ts": "read" };
    expect(await statuses(folder)).toEqual(expected);
    git(folder, "config", "core.ignorecase", "true");
    expect(await statuses(folder)).toEqual({ ...expected, "upper.ts": "ignored" });
  });

  test("a nearer .gitignore takes a folder back, and a nested repository has rules of its own", async () => {
    const folder = onePackage({
      ".gitignore": "tmp/\n*.local.ts",
      "src/.gitignore": "!tmp/",
      ...each(["src/tmp/a.ts", "src/tmp/b.local.ts", "tmp/c.ts", "sub/d.local.ts"]),
    });
    track(`${track(folder)}/sub`);
    expect(await statuses(folder)).toEqual({
      "src/tmp/a.ts": "read",
      "src/tmp/b.local.ts": "ignored",
      "sub/d.local.ts": "read",
      "tmp/c.ts": "ignored",
    });
  });

  test("a damaged index stops nothing", async () => {
    const folder = track(onePackage({ "a.ts": CODE }), "a.ts");
    writeFileSync(`${folder}/.git/index`, readFileSync(`${folder}/.git/index`).subarray(0, 40));
    expect(await statuses(folder)).toEqual({ "a.ts": "read" });
  });
});

describe("a guess from a name", () => {
  const GUESSED = ["src/.server/a.ts", "build/run.js", "util.js"];
  const layout = (more) => onePackage({ ...each([...GUESSED, "src/util.ts"]), ...more });
  const all = (...values) => ({
    ...Object.fromEntries(GUESSED.map((file, i) => [file, values[i] ?? values[0]])),
    "src/util.ts": "read",
  });

  test("holds where nothing speaks against it", async () => {
    expect(await statuses(layout())).toEqual(all("hidden", "built", "built"));
  });

  test("yields to git", async () => {
    expect(await statuses(track(layout(), "."))).toEqual(all("read"));
  });

  test("yields to a tsconfig that spells the file or its folder out", async () => {
    const config = { compilerOptions, include: ["src", "src/.server/*", "build"], files: ["util.js"] };
    expect(await statuses(layout({ "tsconfig.json": config }))).toEqual(all("read"));
  });

  test("yields to an import, which then gives that file's types", async () => {
    const imports =
      'import "./.server/a"; import "../build/run.js"; import { v } from "../util.js"; export const w = { v: v.a };';
    const folder = layout({ "src/util.ts": imports });
    expect(await statuses(folder)).toEqual(all("read"));
    expect(sitesOf(await list(folder, fast)).at(-2)).toMatchObject({ file: "src/util.ts", text: "{ v: number }" });
  });

  test("yields to a script that runs the file", async () => {
    const manifest = { scripts: { build: "node build/run.js", start: "node build/main.js" } };
    expect(await statuses(onePackage(each(["build/run.js", "build/main.js", "src/a.ts"]), manifest))).toEqual({
      "build/run.js": "read",
      "build/main.js": "built",
      "src/a.ts": "read",
    });
  });

  test("does not yield for committed output", async () => {
    const output = {
      ...each(["dist/chunk.js", "lib/a.js", "web/out/b.js", "v.min.js"], `${CODE}//# sourceMappingURL=a.map`),
      ...each(["lib/a.d.ts", "src/a.d.ts"], "export declare const v: { a: number };"),
      "src/a.js": CODE,
    };
    const folder = track(onePackage({ ...output, ...each(["src/a.ts", "web/src/b.ts"]) }, { main: "lib/a.js" }), ".");
    expect(await statuses(folder)).toEqual({
      ...each(Object.keys(output), "built"),
      ...each(["src/a.ts", "web/src/b.ts"], "read"),
    });
  });

  test("a tsconfig's exclude still holds for a tracked dot folder", async () => {
    const config = { compilerOptions, exclude: [".tools"] };
    const folder = track(onePackage({ "tsconfig.json": config, ...each(["a.ts", ".tools/b.ts"]) }), ".");
    expect(await statuses(folder)).toEqual({ "a.ts": "read", ".tools/b.ts": "outsideProject" });
  });
});

describe("tsconfigs have the say only where they are", () => {
  test.for([
    ["none is at the top", {}],
    [
      "the top one refers to one that is yet to be generated",
      { "tsconfig.json": { files: [], references: [{ path: "client" }, { path: ".nuxt" }] } },
    ],
  ])("%s", async ([, top]) => {
    const client = { "client/tsconfig.json": { compilerOptions, include: ["src"] } };
    const folder = project({ ...top, ...client, ...each(["client/src/a.ts", "client/b.ts", "server/c.js"]) });
    expect(await statuses(folder)).toEqual({
      "client/src/a.ts": "read",
      "client/b.ts": "outsideProject",
      "server/c.js": "read",
    });
  });
});

describe("what is not code stops nothing", () => {
  test("templates, with their manifests and tsconfigs", async () => {
    const folder = project({
      "package.json": { name: "cli" },
      "a.ts": CODE,
      "stub.ts": "export const <%= name %> = 1;",
      "starter/package.json": '{ "name": "x", <% if (a) { %> }',
      "starter/b.ts": CODE,
      "templates/tsconfig.json": "{ {{#if strict}} }",
      "templates/c.ts": "export class {{pascalCase name}}Service {}",
    });
    expect((await check(folder, fast)).files).toMatchObject({ read: 1, templates: 3 });
  });

  test("a tsconfig that a playground broke, with a warning, and no other", async () => {
    const files = (folder) => ({ "a.ts": CODE, [`${folder}/tsconfig.json`]: "{ ] }", [`${folder}/b.ts`]: CODE });
    expect(await check(onePackage(files("playground/bad")), fast)).toMatchObject({
      files: { read: 2 },
      diagnostics: [{ code: "config", file: "playground/bad/tsconfig.json" }],
    });
    await expect(check(onePackage(files("src")), fast)).rejects.toThrow("src/tsconfig.json");
  });

  test("any other broken manifest is a warning, and its package is read", async () => {
    const result = await check(onePackage({ "tool/package.json": "{ <<<<<<<", ...each(["a.ts", "tool/b.ts"]) }), fast);
    expect(result).toMatchObject({ files: { read: 2 }, diagnostics: [{ code: "config", file: "tool/package.json" }] });
  });

  test("Flow, by its pragma or by a .flowconfig", async () => {
    const folder = onePackage({
      "a.js": "/**\n * @flow strict\n */\nexport type A = { a: ?string };",
      "app/.flowconfig": "",
      "app/b.js": "type B = {| b: string |};",
      "app/c.js": `// Mail bugs to a@flow.example.\n${CODE}`,
    });
    expect(await statuses(folder)).toEqual({ "a.js": "flow", "app/b.js": "flow", "app/c.js": "read" });
  });

  test.for([
    ["templates/email.ts", 'const subject = ("{{name}}";'],
    ["view.tsx", "const view = <p style={{ color }} ;"],
    ["old.js", "type B = {| b: string |};"],
  ])("a syntax error in real source is still one: %s", async ([file, text]) => {
    expect((await list(project({ [file]: text }), fast)).diagnostics).toMatchObject([{ code: "syntax", file }]);
  });

  test.skipIf(process.getuid?.() === 0)("nor does an ignored folder that cannot be opened", async () => {
    const folder = onePackage({ ".gitignore": "data", ...each(["a.ts", "data/b.ts"]) });
    chmodSync(`${folder}/data`, 0);
    const found = await statuses(folder).finally(() => chmodSync(`${folder}/data`, 0o755));
    expect(found).toEqual({ "a.ts": "read" });
  });
});

test.for([
  ["key-gen.ts", "// Do not modify the order of these functions.", "read"],
  ["a.ts", "// Helpers for auto-generated ids.", "read"],
  ["a.ts", "// The table below is\n// autogenerated from the standard.", "read"],
  ["a.ts", "/** Returns an id. It is auto-generated. */", "read"],
  ["a.ts", "// Code generated by protoc-gen-ts. DO NOT EDIT.", "generated"],
  ["a.ts", "/* eslint-disable */\n/**\n * This file was auto-generated by a tool.\n */\n", "generated"],
  ["a.ts", "// AUTO-GENERATED FILE", "generated"],
  ["a.ts", "// Do not edit this file by hand", "generated"],
  ["a.ts", "// @generated", "generated"],
  ["routeTree.gen.ts", "", "generated"],
  ["__generated__/a.ts", "", "generated"],
])("%s, starting with %j, is %s", async ([file, header, status]) => {
  expect(await statuses(onePackage({ [file]: `${header}\n${CODE}` }))).toEqual({ [file]: status });
});

describe("the files command", () => {
  const LEFT_OUT = {
    "packages/a/a.test-d.ts": "tests",
    "packages/a/b_test.ts": "tests",
    "packages/a/test/app/c.ts": "tests",
    "packages/a/old/d.ts": "excluded",
    "packages/a/tmp/e.ts": "ignored",
    "packages/a/dist/index.js": "built",
    "packages/a/.cache/f.ts": "hidden",
    "example/g.ts": "outsideWorkspace",
    ".pnp.cjs": "vendored",
    ".yarn/releases/yarn.cjs": "vendored",
  };
  const workspace = () => {
    const folder = monorepo(
      { a: { "index.ts": CODE, "api.gen.ts": CODE, "test/app/package.json": { name: "fixture" } } },
      {
        ...each(Object.keys(LEFT_OUT)),
        ".gitignore": "tmp",
        "example/package.json": { name: "example" },
        "anoninspect.json": { ignore: ["old"] },
      },
    );
    symlinkSync("index.ts", `${folder}/packages/a/link.ts`);
    return folder;
  };

  test("lists each file, and its counts are those of check", async () => {
    const folder = workspace();
    expect(await statuses(folder)).toEqual({
      ...LEFT_OUT,
      "packages/a/link.ts": "links",
      "packages/a/api.gen.ts": "generated",
      "packages/a/index.ts": "read",
    });
    const [result, checked] = [await files(folder, fast), await check(folder, fast)];
    expect(checked.files).toEqual(result.files);
    expect([...schemaErrors("files", result), ...schemaErrors("check", checked)]).toEqual([]);
  });

  test.for([["show", "packages/a/index.ts:1"], ["dump"], ["snapshot", "--out", "s.json"], ["diff", ".", "."]])(
    "%s counts them too",
    (args) => {
      const { stdout, stderr } = run(args, { cwd: workspace() });
      expect(stdout + stderr).toMatch(/Not read: .* ignored by git.* Exempt from the rules: /);
    },
  );

  test("answers for one file as in a run on the folder, where naming it as a target reads it", async () => {
    const cwd = workspace();
    expect(run(["files", "packages/a/tmp/e.ts"], { cwd })).toMatchObject({
      status: 0,
      stdout: "packages/a/tmp/e.ts: not read: git ignores it and does not track it. Name it as a target.\n",
    });
    expect((await list("packages/a/tmp/e.ts", { ...fast, cwd })).files.read).toBe(1);
    await expect(files("gone.ts", { ...fast, cwd })).rejects.toThrow("gone.ts: no such file");
  });
});
