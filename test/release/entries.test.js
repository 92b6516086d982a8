import { create } from "tar";
import { describe, expect, test } from "vitest";
import { diff } from "../../dist/index.js";
import { fast, onePackage, project, TSCONFIG } from "../support/project.js";
import { falseProofs } from "./compiler.js";

const [A, B] = ["export declare const a: 1;", "export declare const b: 1;"];
const published = (manifest, files) =>
  project({ "package.json": { name: "pkg", version: "1.0.0", ...manifest }, ...files });
const judged = async (a, b, options) => (await diff(a, b, { ...fast, shapes: false, ...options })).releases[0];
const breaksOf = ({ changes }) => changes.filter(({ verdict }) => verdict !== "compatible");

describe("entry points", () => {
  const module = (exports) => ({ type: "module", exports });
  const dual = { import: "./a.js", require: "./a.cjs" };
  const files = {
    "a.d.ts": A,
    "a.d.cts": A,
    "b.d.ts": B,
    "ab.d.ts": A + B,
    "c.js": "export const a = 1;",
    "all/x.d.ts": A,
    "all/deep/y.d.ts": A,
  };
  test.for([
    [
      "a subpath is removed",
      module({ ".": "./a.js", "./b": "./b.js" }),
      module("./a.js"),
      { kind: "entry-removed", subject: "pkg/b", reach: 1 },
    ],
    [
      "require is dropped",
      module(dual),
      module({ import: "./a.js" }),
      { kind: "entry-removed", conditions: ["require"] },
    ],
    [
      "a condition falls to the default",
      module({ browser: "./ab.js", default: "./a.js" }),
      module("./a.js"),
      { subject: "b", conditions: ["browser"] },
    ],
    [
      "a nested condition changes",
      module({ node: { import: "./a.js", require: "./ab.js" }, default: "./a.js" }),
      module({ node: dual, default: "./a.js" }),
      { subject: "b", conditions: ["node", "require"] },
    ],
    [
      "a pattern is closed in part",
      module({ "./*": "./all/*.js" }),
      module({ "./*": "./all/*.js", "./deep/*": null }),
      { subject: "pkg/deep/y" },
    ],
    ["declarations are lost", module("./a.js"), module("./c.js"), { kind: "entry-untyped" }],
    [
      "CommonJS becomes an ES module",
      { types: "a.d.ts" },
      { types: "a.d.ts", type: "module" },
      { kind: "module-format" },
    ],
    [
      "typesVersions leads elsewhere",
      { types: "a.d.ts", typesVersions: { "*": { b: ["ab.d.ts"] } } },
      { types: "a.d.ts", typesVersions: { "*": { b: ["b.d.ts"] } } },
      { subject: "./b:a" },
    ],
  ])("%s", async ([, old, next, expected]) => {
    const [before, after] = [published(old, files), published(next, files)];
    const breaks = breaksOf(await judged(before, after));
    expect(breaks).toMatchObject([{ verdict: "proven", ...expected }]);
    expect(falseProofs({ pkg: before }, { pkg: after }, [breaks[0].proof])).toEqual([]);
  });

  test.for([
    ["main becomes exports", { types: "a.d.ts" }, { exports: { types: "./a.d.ts" } }],
    ["a condition is added", module("./a.js"), module({ browser: "./ab.js", default: "./a.js" })],
    ["require is added", module({ import: "./a.js" }), module(dual)],
    ["main is dropped beside exports", { ...module("./a.js"), types: "b.d.ts" }, module("./a.js")],
  ])("%s, which is compatible", async ([, old, next]) => {
    const release = await judged(published(old, files), published(next, files));
    expect([breaksOf(release), release.exports]).toEqual([[], 1]);
  });

  test("what an older compiler is given is judged too", async () => {
    const manifest = { types: "a.d.ts", typesVersions: { "<5.0": { "*": ["old/*"] } } };
    const [before, after] = [A + B, A].map((text) => published(manifest, { "a.d.ts": A, "old/a.d.ts": text }));
    expect(breaksOf(await judged(before, after))).toMatchObject([{ subject: "b", proof: { typescript: "4.9.0" } }]);
  });

  test("an archive is judged by its declarations, and a folder by its source", async () => {
    const version = (source, built) => {
      const cwd = project({
        "package/package.json": { name: "pkg", version: "1.0.0", types: "dist/index.d.ts" },
        "package/tsconfig.json": TSCONFIG,
        "package/src/index.ts": source,
        "package/dist/index.d.ts": built,
      });
      create({ file: `${cwd}/pkg.tgz`, gzip: true, cwd, sync: true }, ["package"]);
      return cwd;
    };
    const [old, next] = [version(A + B, A + B), version(A, B)];
    const removed = async (name) =>
      breaksOf(await judged(`${old}/${name}`, `${next}/${name}`)).map(({ subject }) => subject);
    expect([await removed("pkg.tgz"), await removed("package")]).toEqual([["a"], ["b"]]);
  });

  test("a subpath whose source is not found is not judged, and is not called removed", async () => {
    const exports = { ".": "./a.js", "./b": "./bundles/b.js" };
    const source = onePackage({ "a.ts": A }, { exports });
    expect(await judged(published({ exports }, { "a.d.ts": A, "bundles/b.d.ts": B }), source)).toMatchObject({
      notJudged: [{ export: "./b:b" }],
      changes: [{ verdict: "not-judged" }],
    });
    expect(await judged(source, source)).toMatchObject({ notJudged: [{ export: "./b:*" }] });
  });

  test("a pattern offers the sources that its output mirrors, and a folder of data offers none", async () => {
    const exports = { "./*": "./dist/*.js", "./schemas/*": "./schemas/*" };
    const [old, next] = [A + B, A].map((text) => onePackage({ "src/x.ts": text, "schemas/y.json": {} }, { exports }));
    expect(await judged(old, next)).toMatchObject({ entryPoints: 1, changes: [{ subject: "./x:b" }] });
  });

  test("an ambient module is an entry point, and so is a file that is named", async () => {
    const [old, next] = ["const a: 1; const b: 1;", "const a: 1;"].map((body) =>
      published({}, { "index.d.ts": `declare module "pkg" { ${body} }` }),
    );
    expect(breaksOf(await judged(old, next))).toMatchObject([{ subject: "b", verdict: "proven" }]);
    const cwd = onePackage({ "v1.d.ts": A + B, "v2.d.ts": B });
    expect(breaksOf(await judged("v1.d.ts", "v2.d.ts", { cwd }))).toMatchObject([{ subject: "a", verdict: "proven" }]);
  });
});

describe("a dependency that is not installed", () => {
  const using = (text, range = "^1.0.0") =>
    onePackage({ "index.ts": `import type { X, Y } from "dep";\n${text}\n${A}` }, { dependencies: { dep: range } });
  const SOURCE =
    'export declare function f(x: X | null, n: 1): void; export interface O extends Y { own: 1 } export { Z } from "dep"; export * from "dep";';

  test("is taken to be unchanged where it is spelled and asked for alike, and hides no change beside it", async () => {
    const release = await judged(using(SOURCE), using(SOURCE.replace("n: 1", "n: 2")));
    expect(release).toMatchObject({
      exports: 4,
      notJudged: [],
      assumedUnchanged: ["dep"],
      changes: [{ subject: "f(n)", verdict: "proven" }],
    });
  });

  test("is not judged where it is spelled otherwise, or asked for in another version", async () => {
    const unjudged = async (next) => (await judged(using(SOURCE), next)).notJudged.map((item) => item.export);
    expect(await unjudged(using(SOURCE.replace("x: X", "x: Y")))).toEqual(["f"]);
    expect(await unjudged(using(SOURCE.replace("own: 1", "")))).toEqual(["O"]);
    expect(await unjudged(using(SOURCE, "^2.0.0"))).toEqual(["* from 'dep'", "O", "Z", "f"]);
  });
});

test("a named export beside a new `export =` is proven to be lost to require", async () => {
  const version = (last) =>
    published(
      { exports: { require: "./a.cjs" } },
      { "a.d.cts": `declare const log: { info(): void };\ndeclare function create(): 1;\nexport { create };\n${last}` },
    );
  const release = await judged(version("export default log;"), version("export = log;"));
  expect(breaksOf(release)).toMatchObject([
    { kind: "value-removed", subject: "create", message: "is not a member of the new `export =`", verdict: "proven" },
  ]);
});
