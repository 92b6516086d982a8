import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { create, Header } from "tar";
import { beforeAll, describe, expect, test } from "vitest";
import { diff, snapshot } from "../../../dist/index.js";
import { fast, monorepo, onePackage, project, REPOSITORY, run, write } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";

const between = (a, b) => diff("a", "b", { ...fast, cwd: monorepo({ a: { "index.ts": a }, b: { "index.ts": b } }) });
const versions = (a, b, version = "2.0.0") =>
  diff(onePackage({ "index.ts": a }), onePackage({ "index.ts": b }, { version }), fast);
const value = (type) => `export declare const v: ${type};`;
const messagesOf = ({ changes }) => changes.map(({ message }) => message);

test("the classic experiment: one name, equal members, two types", async () => {
  const result = await diff("library", "app", { ...fast, cwd: `${REPOSITORY}/samples/classic` });
  const [{ verdict, left, right }] = result.pairs;
  expect([verdict, left.template, right.template, left.id]).toEqual([
    "equivalent",
    "<>f__AnonymousType0`2",
    "<>f__AnonymousType0`2",
    right.id,
  ]);
  expect(left.assemblyQualifiedName).not.toBe(right.assemblyQualifiedName);
  expect(result.nameClashes.map(({ name }) => name)).toEqual([left.template]);
  expect(schemaErrors("diff", result)).toEqual([]);
});

test.for([
  ["{ a: 1; b: 2 }", "{ b: 2; a: 1 }", "reordered", ["order (a, b) vs (b, a)"]],
  [
    "{ n: 1; address: { zip: string } }",
    "{ n: 1; address: { zip: number } }",
    "conflict",
    ["address.zip: string vs number"],
  ],
  ["{ xs: { a: 1 }[] | null }", "{ xs: { a: 1; b?: 1 }[] | null }", "conflict", ["xs[].b: absent vs optional 1"]],
  ["{ f: (e: { a: string }) => void }", "{ f: (e: { a: number }) => void }", "conflict", ["f(#0).a: string vs number"]],
  [
    "{ a?: string }",
    "{ readonly a: string | undefined }",
    "conflict",
    ["a: optional vs required", "a: mutable vs readonly", "a: string vs string | undefined"],
  ],
  ["{ userId: string; n: 1 }", "{ user_id: string; n: 1 }", "similar", ["userId vs user_id"]],
  ["{ a: 1; b: 1 }", "{ a: 1 }", "similar", ["b: 1 vs absent"]],
  ["{ a: Lost }", "{ a: Lost }", "unknown", ["a: cannot compare unresolved Lost"]],
])("%s and %s: %s", async ([a, b, verdict, messages]) => {
  const found = (await between(value(a), value(b))).pairs.find(({ left }) => left.exportPath === "v");
  expect([found.verdict, messagesOf(found)]).toEqual([verdict, messages]);
});

test("shapes with nothing in common are not paired", async () => {
  expect(await between(value("{ a: 1 }"), value("{ z: 1 }"))).toMatchObject({
    pairs: [],
    onlyLeft: [{ text: "{ a: 1 }" }],
    onlyRight: [{ text: "{ z: 1 }" }],
  });
});

describe("named types", () => {
  const withUser = (body, keyword = "interface") => `export ${keyword} User { ${body} }\n${value("{ user: User }")}`;

  test("two of one spelling are told apart by where they are declared", async () => {
    const [found] = (await between(withUser("id: string"), withUser("id: number"))).pairs;
    expect([found.verdict, messagesOf(found)]).toEqual([
      "conflict",
      ["user.id: string vs number", "user: User (a/index) vs User (b/index)"],
    ]);
  });

  test("two that are interchangeable are reported as that, unless private members keep them apart", async () => {
    const [found] = (await between(withUser("id: string; boss?: User"), withUser("id: string; boss?: User"))).pairs;
    expect([found.verdict, found.changes[0].kind]).toEqual(["equivalent", "interchangeable"]);
    expect(
      (await between(withUser("private id = 1", "class"), withUser("private id = 1", "class"))).pairs[0].verdict,
    ).toBe("conflict");
  });

  test("one id is not called the same when the type inside changed, in a dependency too", async () => {
    const using = (type) =>
      onePackage({
        "index.ts": `import type { User } from "dep";\n${value("{ user: User }")}`,
        "node_modules/dep/package.json": { name: "dep" },
        "node_modules/dep/index.d.ts": `export interface User { role: Role } interface Role { users: User[]; level: ${type} }`,
      });
    const [changed] = (await diff(using("string"), using("number"), fast)).pairs;
    expect([changed.left.id, changed.verdict, messagesOf(changed)]).toEqual([
      changed.right.id,
      "conflict",
      ["user.role.level: string vs number"],
    ]);
    expect((await diff(using("string"), using("string"), fast)).pairs[0].verdict).toBe("same-type");
  });

  test("one whose base is unresolved is unknown", async () => {
    const source = `export interface User extends Lost { id: 1 }\n${value("{ user: User }")}`;
    expect((await versions(source, source, "1.0.0")).pairs[0].verdict).toBe("unknown");
  });
});

describe("two versions", () => {
  const USES = {
    read: (i, type) => `export declare function read${i}(): ${type};`,
    supply: (i, type) => `export declare function supply${i}(o: ${type}): void;`,
    both: (i, type) => `interface Both${i} ${type}\nexport declare function both${i}(o: Both${i}): Both${i};`,
    callback: (i, type) => `export declare function callback${i}(f: (o: ${type}) => void): void;`,
  };
  // Whether it breaks those who read, and those who supply.
  const CHANGES = [
    ["{ a: 1 }", "{ a: 1; b: 1 }", false, true],
    ["{ a: 1 }", "{ a: 1; b?: 1 }", false, false],
    ["{ a: 1; b: 1 }", "{ a: 1 }", true, true],
    ["{ a: 1 }", "{ a?: 1 }", true, false],
    ["{ a?: 1 }", "{ a: 1 }", false, true],
    ["{ a: 1 }", "{ a: 1 | 2 }", true, false],
    ["{ a?: (1 | 2)[] }", "{ a?: 1[] }", false, true],
    ["{ a: string }", "{ a: number }", true, true],
    ["{ f: (x: 1) => void }", "{ f: (x: 1 | 2) => void }", false, true],
  ];
  let result;
  beforeAll(async () => {
    const source = (side) =>
      CHANGES.flatMap((change, i) => Object.values(USES).map((use) => use(i, change[side]))).join("\n");
    result = await versions(source(0), source(1));
  });

  test.for(CHANGES.map((change, i) => [...change, i]))("%s to %s", ([, , readers, suppliers, i]) => {
    const breaking = (name) =>
      [...result.pairs, ...result.namedPairs].find(({ path }) => path?.startsWith(`${name}${i}(`)).changes[0].breaking;
    expect(Object.keys(USES).map(breaking)).toEqual([readers, suppliers, readers || suppliers, readers]);
  });

  test("the result fits the schema", () => {
    expect(schemaErrors("diff", result)).toEqual([]);
  });

  test("an inferred return type pairs by its path, however much it changed", async () => {
    const { pairs } = await versions(
      "export const getUser = (a: { x: 1 }) => ({ name: '' });",
      "export const getUser = (renamed: { x: 1 }) => ({ first: 1, last: 1 });",
    );
    expect(pairs.map(({ path, verdict, breaking }) => [path, verdict, breaking])).toEqual([
      ["getUser() > renamed", "equivalent", false],
      ["getUser() > return", "similar", true],
    ]);
  });

  test("a result that may now be null, and a removed export, are breaking", async () => {
    const found = await versions(
      "export declare function f(): { a: 1 }; export const gone = 1;",
      "export declare function f(): { a: 1 } | null;",
    );
    expect(found.namedPairs).toMatchObject([{ path: "f() > return", breaking: true }]);
    expect(found.removedExports).toEqual([{ package: "pkg", path: "gone" }]);
  });

  test("an exported type that no value leads to does not change how a callback's argument is used", async () => {
    const source = (more) =>
      `export type Handler<T> = (event: { at: T; ${more} }) => void; export type Unused = Handler<2>; export declare function on(handler: Handler<1>): void;`;
    const { pairs } = await versions(source(""), source("more: 1"));
    expect(pairs.find(({ path }) => path.startsWith("on()"))).toMatchObject({ usage: "read", breaking: false });
  });

  test("naming a shape breaks nobody", async () => {
    const found = await versions(
      "export declare function f(o: { a: 1 }): void;",
      "export interface O { a: 1 } export declare function f(o: O): void;",
    );
    expect(found.namedPairs).toMatchObject([{ path: "f() > o", verdict: "equivalent", breaking: false }]);
  });
});

describe("targets", () => {
  const [OLD, NEW] = ["export const get = () => ({ id: 1 });", "export const get = () => ({ id: '' });"];
  const CHANGE = "get().id: `number` became `string`";
  /** Also checks that no temporary file is left. */
  const runClean = (args, cwd) => {
    const temporary = project();
    const outcome = run(["diff", ...args], {
      cwd,
      env: { TMPDIR: temporary, NODE_OPTIONS: "--max-old-space-size=1024" },
    });
    expect(readdirSync(temporary).filter((name) => name.startsWith("anoninspect"))).toEqual([]);
    return outcome;
  };

  test("a commit, which leaves the work tree and the index as they were", () => {
    const cwd = monorepo({ a: { "index.ts": OLD } });
    const git = (...args) =>
      execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
        cwd,
        encoding: "utf8",
        stdio: "pipe",
      });
    git("init");
    git("add", ".");
    git("commit", "-m", "first");
    write(cwd, { "packages/a/index.ts": NEW });
    const index = readFileSync(`${cwd}/.git/index`);

    const { status, stdout } = runClean(["git:HEAD:packages/a", "a", "--fail-on", "breaking"], cwd);
    expect([status, stdout]).toEqual([1, expect.stringContaining(CHANGE)]);
    expect(readFileSync(`${cwd}/.git/index`)).toEqual(index);
    expect(git("status", "--porcelain")).toBe(" M packages/a/index.ts\n");
    expect(runClean(["git:HEAD:.", "git:HEAD:.", "--fail-on", "breaking,conflict"], cwd).status).toBe(0);
    expect(runClean(["git:nope:.", "a"], cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no ref 'nope'"),
    });
    expect(runClean(["git:HEAD:gone", "a"], cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("'gone' holds no source files"),
    });
    expect(runClean(["git:HEAD:.", "b"], cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/b: no such .* a, root\./),
    });
  });

  test("an archive and an installed package, by their declarations", () => {
    const built = (folder) => ({
      [`${folder}/package.json`]: { name: "pkg", version: "0.9.0", types: "dist/index.d.ts" },
      [`${folder}/dist/index.d.ts`]: "export declare const get: () => { id: number };",
    });
    const cwd = project({ "package.json": { name: "app" }, ...built("package"), ...built("node_modules/pkg") });
    create({ file: `${cwd}/old.tgz`, gzip: true, cwd, sync: true }, ["package"]);
    const current = onePackage({ "index.ts": NEW });
    expect(runClean(["old.tgz", current], cwd).stdout).toContain(CHANGE);
    expect(runClean(["node_modules/pkg", current, "--format", "markdown"], cwd).stdout).toContain(
      "**`get().id`**: `` `number` became `string` ``",
    );
  });

  const archiveOf = (path, size) => {
    const header = new Header({ path, size, type: "File", mode: 0o644 });
    header.encode();
    return gzipSync(Buffer.concat([header.block, Buffer.alloc(2048)]));
  };
  test.for([
    ["is not one", Buffer.from("not an archive"), "not a readable archive"],
    ["is cut short", archiveOf("package/a.ts", 9).subarray(0, 40), "not a readable archive"],
    ["climbs out", archiveOf("package/../../a.ts", 9), "leaves the archive's folder"],
    ["has an absolute path", archiveOf("/a.ts", 9), "leaves the archive's folder"],
    ["is past the limit", archiveOf("package/a.ts", 2 ** 30), "limit of 512 MiB"],
  ])("an archive that %s is refused", ([, bytes, cause]) => {
    const cwd = project({ "bad.tgz": bytes });
    expect(runClean(["bad.tgz", "bad.tgz"], cwd)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(`^error: bad.tgz: .*${cause}.*\n$`),
    });
  });

  test("a snapshot, which says that the compiler could not be asked", async () => {
    const file = `${project()}/old.json`;
    writeFileSync(file, JSON.stringify(await snapshot(onePackage({ "index.ts": OLD }), fast)));
    const { pairs, notes } = await diff(file, onePackage({ "index.ts": NEW }), fast);
    expect(pairs).toMatchObject([{ verdict: "conflict", breaking: null, assignable: { leftToRight: null } }]);
    expect(notes).toEqual([expect.stringContaining("snapshot")]);
  });
});
