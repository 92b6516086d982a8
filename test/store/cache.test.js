import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check, inspect, list, watch } from "../../dist/index.js";
import { workersFor } from "../../dist/inspect/pool/worker-count.js";
import { BIN, fast, monorepo, onePackage, pool, project, run, TSCONFIG, write } from "../support/project.js";
import { sitesOf } from "../support/tables.js";

/** Runs with the cache, and says which packages were analysed: how many files of each. */
async function cached(folder, cacheDir, command = list) {
  const work = {};
  const onPackage = ({ path, analysed }) => analysed !== undefined && (work[path] = analysed);
  return { result: await command(folder, { pool, cacheDir, onPackage }), work };
}

const workspace = () =>
  monorepo({
    base: {
      "index.ts": 'export * from "./n";',
      "n.ts": "export const n = 1;",
      "alone.ts": "export const alone = { a: 1 };",
    },
    leaf: { "index.ts": 'import { n } from "base"; export const v = { n };' },
    other: { "index.ts": "export const o = { o: 1 };" },
  });

test("only what an edit can affect is analysed again", async () => {
  const [folder, cache] = [workspace(), project()];
  const workAfter = async (files) => {
    write(folder, files);
    return (await cached(folder, cache)).work;
  };
  expect(await workAfter({})).toEqual({ "packages/base": 3, "packages/leaf": 1, "packages/other": 1 });
  expect(await workAfter({ "README.md": "" })).toEqual({});
  expect(await workAfter({ "packages/leaf/index.ts": 'import { n } from "base"; export const v = { m: n };' })).toEqual(
    { "packages/leaf": 1 },
  );
  expect(await workAfter({ "packages/base/alone.ts": "export const alone = { b: 1 };" })).toEqual({
    "packages/base": 1,
  });
  expect(await workAfter({ "packages/base/n.ts": "export const n = '';" })).toEqual({
    "packages/base": 2,
    "packages/leaf": 1,
  });
});

test.for([
  ["a new file that an import now resolves to", { "n.ts": "export const n = '';" }],
  ["a global declaration", { "globals.d.ts": "declare const g: string;" }],
  ["a global that a module adds", { "adds.ts": "declare global { interface Shared { s: string } } export {};" }],
  [
    "a tsconfig's base",
    {
      "base.json": {
        compilerOptions: { ...TSCONFIG.compilerOptions, types: undefined, paths: { dep: ["./other.ts"] } },
      },
    },
  ],
  ["an installed dependency", { "node_modules/dep/index.d.ts": "export declare const d: string;" }],
  ["a dependency's manifest", { "node_modules/dep/package.json": { name: "dep", types: "next.d.ts" } }],
  ["a package that gets installed", { "node_modules/late/index.d.ts": "export declare const late: 1;" }],
  ["@types that get installed", { "node_modules/@types/x/index.d.ts": "interface Shared { s: 1 }" }],
  ["the entry points", { "package.json": { name: "pkg", version: "1.0.0", main: "a.ts" } }],
  ["what is ignored", { ".gitignore": "a.ts" }],
])("the answer follows %s", async ([, change]) => {
  const cache = project();
  const folder = onePackage({
    "tsconfig.json": { extends: "./base.json" },
    "base.json": { compilerOptions: { ...TSCONFIG.compilerOptions, types: undefined } },
    "a.ts":
      'import { n } from "./n"; import { d } from "dep"; import { late } from "late"; declare const s: Shared; export const v = { ...s, n, d, g, late };',
    "n/index.ts": "export const n = 1;",
    "other.ts": "export const d = true;",
    "globals.d.ts": "declare const g: number;",
    "shared.d.ts": "interface Shared { own: 1 }",
    "node_modules/dep/package.json": { name: "dep" },
    "node_modules/dep/index.d.ts": "export declare const d: number;",
    "node_modules/dep/next.d.ts": "export declare const d: null;",
  });
  const before = (await cached(folder, cache)).result;
  write(folder, change);
  const after = (await cached(folder, cache)).result;
  expect(sitesOf(after)).not.toEqual(sitesOf(before));
  expect(after).toEqual(await list(folder, fast));
});

test("after any edits, the cached result is that of --no-cache, byte for byte", async () => {
  const type = fc.constantFrom(
    "string",
    "number",
    '"b" | "a"',
    '"a" | "b" | "c"',
    "Shared",
    "Lost",
    "{ p: 1; q: 2 }",
    'Record<"c" | "a", 1>',
  );
  const specifier = fc.constantFrom("./x", "./y", "./index", "a", "b", "dep", "@/x");
  const module = fc.oneof(
    fc
      .tuple(type, specifier)
      .map(
        ([t, from]) =>
          `import { v as w } from "${from}";\ndeclare const t: ${t};\nexport const v = { t, w };\nexport const made = (): unknown => ({ t });`,
      ),
    fc
      .tuple(type, specifier)
      .map(([t, from]) => `import { made } from "${from}";\nexport { made };\nexport const v = made() as { t: ${t} };`),
    type.map(
      (t) =>
        `export interface Own { a: ${t}; b: 1; c: 1 }\nexport declare const v: { a: ${t}; b: 1; c: 1 }, u: { own: Own; k: Shared["k"] };`,
    ),
    specifier.map((from) => `export * from "${from}";`),
    type.map((t) => `declare global { interface Shared { k: ${t} } }\nexport const v = 1;`),
    type.map((t) => `interface Shared { k: ${t} }`),
    fc.constant(undefined),
  );
  const inPackage = (...names) =>
    fc.tuple(fc.constantFrom("a", "b"), fc.constantFrom(...names)).map(([pkg, name]) => `packages/${pkg}/${name}`);
  const paths = (target) => ({ compilerOptions: { ...TSCONFIG.compilerOptions, paths: { "@/*": [target] } } });
  const edit = fc.oneof(
    { weight: 8, arbitrary: fc.tuple(inPackage("index.ts", "x.ts", "y.ts", "x/index.ts", "y.d.ts"), module) },
    {
      weight: 1,
      arbitrary: fc.tuple(
        fc.constant("node_modules/dep/index.d.ts"),
        fc.option(
          type.map((t) => `export declare const v: ${t};`),
          { nil: undefined },
        ),
      ),
    },
    {
      weight: 1,
      arbitrary: fc.tuple(
        fc.oneof(fc.constant("tsconfig.json"), inPackage("tsconfig.json")),
        fc.constantFrom(paths("./packages/a/*"), paths("./*"), TSCONFIG),
      ),
    },
  );
  const whole = async (folder, options) => {
    const { packages, diagnostics } = await inspect(folder, options);
    return JSON.stringify([packages, diagnostics, await check(folder, options)]);
  };
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 25, maxLength: 25 }), async (edits) => {
      const [folder, cacheDir] = [
        monorepo({ a: { "keep.ts": "export {};" }, b: { "keep.ts": "export {};" } }),
        project(),
      ];
      for (const [file, content] of edits) {
        if (content === undefined) rmSync(`${folder}/${file}`, { force: true });
        else write(folder, { [file]: content });
        expect(await whole(folder, { pool, cacheDir })).toBe(await whole(folder, fast));
      }
    }),
    { numRuns: Number(process.env.CACHE_RUNS ?? 4), endOnFailure: true },
  );
});

test("one worker and several agree", () => {
  const outputs = ["1", "3"].map(
    (jobs) => run(["list", "--format", "json", "--no-cache", "--jobs", jobs], { cwd: workspace() }).stdout,
  );
  expect(JSON.parse(outputs[0]).packages).toHaveLength(3);
  expect(outputs[1]).toBe(outputs[0]);
});

test.for([
  ["one large package", [5000, 20], 8, 1],
  ["a few hundred files on two cores", Array(10).fill(40), 2, 1],
  ["a few hundred files on four cores", Array(10).fill(40), 4, 2],
  ["thousands of files on two cores", Array(500).fill(40), 2, 2],
  ["thousands of files on many cores", Array(50).fill(40), 64, 3],
  ["anything on one core", Array(10).fill(40), 1, 1],
])("the workers for %s", ([, sizes, cores, workers]) => {
  expect(workersFor(sizes, cores)).toBe(workers);
});

describe("the cache's folder", () => {
  const DEFAULT = { ANONINSPECT_CACHE_DIR: "" };

  test("is in node_modules, never shows in git, and is valid in another folder with no compiler loaded", () => {
    const cwd = workspace();
    write(cwd, { "node_modules/dep/index.d.ts": "" });
    const status = () => execFileSync("git", ["status", "--porcelain", "-uall"], { cwd, encoding: "utf8" });
    execFileSync("git", ["init", "-q"], { cwd });
    const before = status();
    const { stdout } = run(["list"], { cwd, env: DEFAULT });
    expect([status(), existsSync(`${cwd}/node_modules/.cache/anoninspect`)]).toEqual([before, true]);

    const moved = `${project()}/deeper/copy`;
    cpSync(cwd, moved, { recursive: true });
    const again = run(["list", "--verbose"], { cwd: moved, env: { ...DEFAULT, NODE_DEBUG: "esm,module,worker" } });
    expect(again.stdout).toBe(stdout);
    expect(again.stderr.match(/from the cache/g)).toHaveLength(3);
    expect(again.stderr).toContain("node_modules/chalk");
    expect(again.stderr).not.toMatch(/node_modules\/ts-morph|ts-morph-common/);
  });

  test("is the user's where nothing is installed", () => {
    const [cwd, home] = [workspace(), project()];
    run(["list"], { cwd, env: { ...DEFAULT, XDG_CACHE_HOME: home } });
    expect([existsSync(`${cwd}/node_modules`), readdirSync(`${home}/anoninspect`).length]).toEqual([false, 4]);
  });

  test("may be damaged, or impossible to write", async () => {
    const [folder, cache] = [workspace(), project()];
    const { result } = await cached(folder, cache);
    const damage = [
      (text) => text.slice(0, text.length / 2),
      (text) => text.replaceAll('"number"', '"string"'),
      () => "",
    ];
    readdirSync(cache)
      .filter((name) => name.endsWith(".entry"))
      .forEach((name, i) => writeFileSync(`${cache}/${name}`, damage[i](readFileSync(`${cache}/${name}`, "utf8"))));
    expect(await cached(folder, cache)).toEqual({
      result,
      work: { "packages/base": 3, "packages/leaf": 1, "packages/other": 1 },
    });
    expect((await cached(folder, `${folder}/package.json/cache`)).result).toEqual(result);
  });

  test("may be shared by runs at once", async () => {
    const [cwd, cache] = [workspace(), project()];
    const runs = [0, 1].map(() =>
      spawn(process.execPath, [BIN, "list", "--cache-dir", cache], { cwd, stdio: "ignore" }),
    );
    expect(await Promise.all(runs.map(async (child) => (await once(child, "exit"))[0]))).toEqual([0, 0]);
    expect(await cached(cwd, cache)).toEqual({ result: await list(cwd, fast), work: {} });
  });
});

test("watch checks again after each change, and outlasts a file that is half typed", async () => {
  const line = "{ sku: 1; qty: 1; gift: 1; wrap: 1 }";
  const folder = onePackage({ "a.ts": `export declare const a: ${line}, b: ${line};` });
  const edits = [{ "b.ts": "export declare const c: { sku: 1; qty:" }, { "b.ts": `export declare const c: ${line};` }];
  const [outcomes, analysed, stop] = [[], [], new AbortController()];
  const onResult = (outcome) => {
    const summary = outcome instanceof Error ? "error" : outcome.errors;
    if (summary === outcomes.at(-1)) return;
    outcomes.push(summary);
    if (edits.length > 0) write(folder, edits.shift());
    else stop.abort();
  };
  await watch(folder, {
    pool,
    cacheDir: project(),
    signal: stop.signal,
    onResult,
    onPackage: (work) => analysed.push(work.analysed),
  });
  expect(outcomes).toEqual([0, "error", 3]);
  expect(analysed.filter(Boolean)).toEqual([1, 1, 1]);
});
