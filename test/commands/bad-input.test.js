import { execFileSync } from "node:child_process";
import { existsSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { list } from "../../dist/index.js";
import { fast, onePackage, project, run } from "../support/project.js";

const SOURCE = { "a.ts": "export const a = { a: 1 };" };

const SMALL_HEAP = { NODE_OPTIONS: "--max-old-space-size=1024" };

function expectRefusal({ status, stdout, stderr }, cause) {
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(cause);
}

test.for([
  ["a missing path", SOURCE, ["gone/away"], "gone/away: no such file or folder"],
  ["a file of another kind", { "a.txt": "" }, ["a.txt"], "a.txt: not a folder, tsconfig"],
  ["no source files", { "a.test.ts": "", "b.min.js": "" }, [], /no source files to read.*1 test file.*1 of build/],
  ["a broken manifest", { ...SOURCE, "package.json": '{\n "name": }' }, [], "package.json:2:10: not valid JSON"],
  ["a manifest that is no object", { ...SOURCE, "package.json": "[]" }, [], "package.json: expected a JSON object"],
  [
    "a broken member",
    { "package.json": { workspaces: ["p"] }, "p/package.json": "{" },
    [],
    "p/package.json:1:2: not valid JSON",
  ],
  ["broken YAML", { ...SOURCE, "pnpm-workspace.yaml": "packages: [" }, [], "pnpm-workspace.yaml: not valid YAML"],
  [
    "a broken tsconfig",
    { ...SOURCE, "tsconfig.json": '{ "compilerOptions": ' },
    [],
    "tsconfig.json:1:22: not valid JSON",
  ],
  ["a broken base", { ...SOURCE, "tsconfig.json": { extends: "./b.json" }, "b.json": "{ ] " }, [], /b\.json:1: /],
  [
    "a tsconfig that extends itself",
    { ...SOURCE, "tsconfig.json": { extends: "./tsconfig.json" } },
    [],
    /tsconfig\.json: Circularity/,
  ],
  [
    "an option of the wrong type",
    { ...SOURCE, "tsconfig.json": { include: "src" } },
    [],
    /tsconfig\.json:1: .*'include'/,
  ],
  ["an unknown package", SOURCE, ["--package", "x"], "x: no such package"],
  ["an unknown flag", SOURCE, ["--nope"], "unknown option"],
])("%s is exit 2 and one message", ([, files, args, cause]) => {
  expectRefusal(run(["list", ...args], { cwd: project(files) }), cause);
});

describe("under a heap of 1 GiB", () => {
  const listOf = (source, heap = 1024) =>
    run(["list", "--no-cache"], {
      cwd: onePackage({ "big.ts": source }),
      env: { NODE_OPTIONS: `--max-old-space-size=${heap}` },
    });
  const nested = (depth) => `export const v = ${"{ a: ".repeat(depth)}1${" }".repeat(depth)};`;
  const wide = (members) => `export const v = { ${Array.from({ length: members }, (_, i) => `m${i}: 1`).join(", ")} };`;

  test.for([
    ["a file's size", `//${" ".repeat(8 * 2 ** 20)}`, /big\.ts: the file is 8\.1 MiB, and the limit is 8 MiB/],
    ["nesting", nested(101), /big\.ts:1: .*limit of 100 levels/],
    ["nesting too deep to parse", nested(200_000), /big\.ts: .*limit of the compiler's stack/],
    [
      "an expression too deep to bind",
      `export const v = { a: x${".y()".repeat(200_000)} };`,
      /big\.ts: .*limit of the compiler's stack/,
    ],
    ["literals in a file", `export const v = [${"{},".repeat(100_001)}];`, /big\.ts:1: .*limit of 100,000/],
    ["members", wide(20_001), /big\.ts:1: a shape has 20,001 members, and the limit is 20,000/],
  ])("input past the limit on %s is refused", ([, source, cause]) => {
    expectRefusal(listOf(source), cause);
  });

  test.for([
    ["table.json", ["list", "table.json"]],
    ["anoninspect-baseline.json", ["check"]],
    ["Big.dll", ["list", "Big.dll"]],
  ])("%s past 256 MiB is refused unread", ([file, args]) => {
    const cwd = onePackage({ ...SOURCE, [file]: "" });
    truncateSync(`${cwd}/${file}`, 257 * 2 ** 20);
    expectRefusal(run(args, { cwd, env: SMALL_HEAP }), new RegExp(`${file}: .*256 MiB`));
  });

  test("a commit past the limit is refused unread", () => {
    const cwd = project();
    const git = (args, input) => execFileSync("git", args, { cwd, input, encoding: "utf8", stdio: "pipe" }).trim();
    git(["init"]);
    const blob = git(["hash-object", "-w", "--stdin"], Buffer.alloc(2 ** 20));
    const tree = git(["mktree"], Array.from({ length: 513 }, (_, i) => `100644 blob ${blob}\t${i}.ts\n`).join(""));
    expectRefusal(run(["list", `git:${tree}:.`], { cwd, env: SMALL_HEAP }), "limit of 512 MiB");
  });

  test("input at the limits is read", () => {
    expect(listOf(`${nested(100)}\n${wide(20_000).replace("const v", "const w")}`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("101 shapes"),
    });
  });

  test("running out of a smaller one is an error, not a crash", () => {
    expectRefusal(
      listOf("export const v = [" + "{ a: [1, 2, 3, 4] },".repeat(99_000) + "];", 100),
      "more memory than Node's heap limit",
    );
  });
});

test("inspected code and its configuration are never executed", async () => {
  const trap = 'require("node:fs").writeFileSync(`${__dirname}/ran`, "");';
  const folder = onePackage(
    {
      ...SOURCE,
      "tsconfig.json": { compilerOptions: { plugins: [{ name: "./plugin.cjs" }] } },
      "plugin.cjs": trap,
      "anoninspect.config.js": trap,
    },
    { main: "plugin.cjs" },
  );
  expect((await list(folder, fast)).packages).toHaveLength(1);
  expect(existsSync(`${folder}/ran`)).toBe(false);
});
