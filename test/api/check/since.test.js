import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { afterEach, describe, expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { RULES } from "../../../dist/rules/index.js";
import { commit, git, hasGit } from "../../support/git.js";
import { fast, monorepo, onePackage, pool, project, run, write } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";

const QUERY = "{ page: number; size: number; sort: string; tags: string[] }";
const copies = (names, type = QUERY) =>
  [...names].map((name) => `export function ${name}(query: ${type}) { return query; }\n`).join("");
const OWNED = "{ page: number; size: number; sort: string; owner: User }";
const branchOf = (cwd) => {
  git(commit(cwd), "checkout", "-b", "work");
  return cwd;
};
const since = (cwd, targets = [], options = {}) => check(targets, { ...fast, cwd, since: "main", ...options });
const placesOf = ({ findings }) => findings.map(({ file, line }) => `${file}:${line}`);

describe.skipIf(!hasGit)("check --since", () => {
  test("reports every copy once the branch has added the third, committed or not", async () => {
    const cwd = branchOf(onePackage({ "a.ts": copies("ab") }));
    write(cwd, { "b.ts": copies("c") });
    const untracked = await since(cwd);
    expect([untracked.passed, placesOf(untracked)]).toEqual([false, ["a.ts:1", "a.ts:2", "b.ts:1"]]);
    expect(schemaErrors("check", untracked)).toEqual([]);
    expect(await since(commit(cwd))).toEqual(untracked);
  });

  test("reports only the new copy of an old problem, wherever in its file it stands", async () => {
    const cwd = branchOf(onePackage({ "a.ts": copies("abc") }));
    write(cwd, { "a.ts": copies("adbc") });
    expect(await since(cwd)).toMatchObject({ findings: [{ line: 2 }], since: { ref: "main", existing: 3 } });
  });

  test("follows a rename without reading files that are no source", async () => {
    const cwd = branchOf(onePackage({ "a.ts": copies("abc"), "old.png": "one picture" }));
    const blob = git(cwd, "rev-parse", "HEAD:old.png").trim();
    renameSync(`${cwd}/a.ts`, `${cwd}/b.ts`);
    rmSync(`${cwd}/old.png`);
    commit(cwd, { "new.png": "one picture more" });
    rmSync(`${cwd}/.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`);
    expect(await since(cwd)).toMatchObject({ findings: [], since: { existing: 3 } });
  });

  test("agrees with a baseline on which copy is the new one", async () => {
    const cwd = branchOf(onePackage({ "a.ts": copies("abc") }));
    await check([], { ...fast, cwd, writeBaseline: "update" });
    write(cwd, { "a.ts": copies("dabc") });
    expect(placesOf(await since(cwd))).toEqual(["a.ts:1"]);
  });

  test("compares with the merge base, and not with what the other branch did later", async () => {
    const cwd = branchOf(onePackage({ "a.ts": copies("abc") }));
    git(cwd, "checkout", "main");
    git(commit(cwd, { "a.ts": "" }), "checkout", "work");
    expect((await since(cwd)).findings).toEqual([]);
  });

  const move = (cwd, from, to) => {
    mkdirSync(`${cwd}/src`, { recursive: true });
    renameSync(`${cwd}/${from}`, `${cwd}/${to}`);
  };
  const using = (module, name = "User") => `import type { ${name} } from "${module}";\n`;
  test.for([
    ["shifted lines", (cwd) => write(cwd, { "a.ts": `\n\n${using("./user")}${copies("cba", OWNED)}` })],
    ["a file that git was told has moved", (cwd) => git(cwd, "mv", "a.ts", "b.ts")],
    ["a file that git was not told has moved", (cwd) => move(cwd, "a.ts", "b.ts")],
    [
      "a function moved to another file",
      (cwd) =>
        write(cwd, { "a.ts": using("./user") + copies("ab", OWNED), "b.ts": using("./user") + copies("c", OWNED) }),
    ],
    [
      "a move of both the copies and a type that they name",
      (cwd) => ["a.ts", "user.ts"].forEach((file) => move(cwd, file, `src/${file}`)),
    ],
    [
      "a renamed type",
      (cwd) =>
        write(cwd, {
          "user.ts": "export interface Account { id: 1 }",
          "a.ts": using("./user", "Account") + copies("abc", OWNED.replace("User", "Account")),
        }),
    ],
  ])("finds nothing added by %s", async ([, edit]) => {
    const cwd = branchOf(
      onePackage({ "user.ts": "export interface User { id: 1 }", "a.ts": using("./user") + copies("abc", OWNED) }),
    );
    edit(cwd);
    const state = () => [readFileSync(`${cwd}/.git/index`), readdirSync(`${cwd}/.git/objects`, { recursive: true })];
    const before = state();
    expect(await since(cwd)).toMatchObject({ findings: [], since: { existing: 3 } });
    expect(state()).toEqual(before);
  });

  test("follows a package that has moved, and takes a new one to be all new", async () => {
    const cwd = branchOf(monorepo({ a: { "index.ts": copies("abc") } }));
    git(cwd, "mv", "packages/a", "packages/b");
    write(cwd, { "packages/c/package.json": { name: "c" }, "packages/c/index.ts": copies("xyz") });
    expect((await since(cwd, "packages/b")).errors).toBe(0);
    expect((await since(cwd, "packages/c")).errors).toBe(3);
  });

  test("gives the base the generated files that git ignores, and does not take them for its source", async () => {
    const cwd = branchOf(
      onePackage({
        ".gitignore": "gen*",
        "gen [1]/user.ts": `export interface User { id: 1 }\n${copies("x")}`,
        "a.ts": using("./gen [1]/user") + copies("abc", OWNED) + copies("de"),
      }),
    );
    write(cwd, { "b.ts": copies("f") });
    expect(placesOf(await since(cwd))).toEqual(["a.ts:5", "a.ts:6", "b.ts:1"]);
  });

  test("reads at the base what only git's tracking makes source", async () => {
    const cwd = project({
      "package.json": { name: "p" },
      ".hooks/a.ts": copies("a"),
      "b.ts": copies("b"),
      "c.ts": copies("c"),
    });
    branchOf(cwd);
    write(cwd, { ".gitignore": "c.ts" });
    expect(await since(cwd)).toMatchObject({ findings: [], since: { existing: 3 } });
  });

  test("analyses at the base only the packages that the branch can have affected", async () => {
    const cwd = branchOf(
      monorepo({
        a: { "index.ts": "export type Id = string;" },
        b: {
          manifest: { dependencies: { a: "*" } },
          "index.ts": 'import type { Id } from "a"; export let b: { id: Id; at: 1 };',
        },
        c: { "index.ts": copies("abc") },
      }),
    );
    write(cwd, { "packages/a/index.ts": "export type Id = number;" });
    const analysed = [];
    const onPackage = (work) => work.analysed !== undefined && analysed.push(work.path);
    const result = await check([], { pool, cwd, since: "main", cacheDir: project(), onPackage });
    expect(analysed.slice(3)).toEqual(["packages/a at the merge base", "packages/b at the merge base"]);
    expect(result).toEqual(await since(cwd));
  });

  test("is not stopped by a base that did not parse, or that lacks a configured type", async () => {
    const cwd = branchOf(onePackage({ "a.ts": "export const a = (;" }));
    write(cwd, {
      "a.ts": "export interface A { a: 1 }\nexport interface B { a: 2 }",
      "anoninspect.json": { rules: { "must-match": ["error", { pairs: [{ left: "pkg#A", right: "pkg#B" }] }] } },
    });
    expect((await since(cwd)).findings).toMatchObject([{ rule: "must-match" }]);
  });

  test("asks the compiler about a pair of the base too", async () => {
    const pairs = [{ left: "pkg#A", right: "pkg#B", relation: "assignable" }];
    const source = "export interface A { a: 1 }\nexport interface B { a: 2 }";
    const cwd = branchOf(
      onePackage({ "a.ts": source, "anoninspect.json": { rules: { "must-match": ["error", { pairs }] } } }),
    );
    expect(await since(cwd)).toMatchObject({ findings: [], since: { existing: 1 } });
    write(cwd, { "a.ts": source.replace("2", "3") });
    expect((await since(cwd)).errors).toBe(1);
  });

  test("reads no object of the base again once its table is cached, until the base moves", async () => {
    const cwd = branchOf(onePackage({ "a.ts": copies("abc") }));
    const cached = () => check([], { pool, cwd, since: "main", cacheDir });
    const cacheDir = project();
    const cold = await cached();
    const id = git(cwd, "rev-parse", "main:tsconfig.json").trim();
    const object = `${cwd}/.git/objects/${id.slice(0, 2)}/${id.slice(2)}`;
    renameSync(object, `${cacheDir}/object`);
    expect(await cached()).toEqual(cold);
    renameSync(`${cacheDir}/object`, object);
    git(commit(cwd, { "a.ts": copies("abcd") }), "branch", "--force", "main");
    expect((await cached()).since.existing).toBe(4);
  });

  describe("gives rules the base", () => {
    afterEach(() => void RULES.pop());
    test("with paths from the target, and where each file went", async () => {
      const files = {
        "kept.ts": copies("a"),
        "moved.ts": copies("bcdef", "{ m: 1 }"),
        "gone.ts": "export let g: { g: 1 };",
      };
      const cwd = branchOf(monorepo({ a: files }));
      renameSync(`${cwd}/packages/a/moved.ts`, `${cwd}/packages/a/there.ts`);
      rmSync(`${cwd}/packages/a/gone.ts`);
      const seen = {};
      const look = ({ base }) => {
        for (const { sites } of base?.table.packages[0].shapes ?? []) seen[sites[0].file] = base.pathNow(sites[0].file);
        return [];
      };
      RULES.push({ name: "spy", severity: "warn", defaults: {}, needs: () => ({ loneMembers: true }), run: look });
      await since(cwd, "packages/a");
      expect(seen).toStrictEqual({ "gone.ts": undefined, "kept.ts": "kept.ts", "moved.ts": "there.ts" });
    });
  });

  test("exits 2 where there is no merge base to be had", async () => {
    const origin = commit(branchOf(onePackage({ "a.ts": "" })), { "b.ts": "" });
    expect(run(["check", "--since", "nope"], { cwd: origin })).toMatchObject({
      status: 2,
      stderr: "error: --since nope: git knows no ref 'nope'.\n",
    });
    const shallow = project();
    git(shallow, "clone", "--depth=1", "--no-single-branch", `file://${origin}`, ".");
    await expect(since(shallow)).rejects.toThrow(/shallow clone .* 'git fetch --unshallow'/);
    git(shallow, "fetch", "--unshallow");
    expect((await since(shallow)).passed).toBe(true);
    await expect(since(onePackage({ "a.ts": "" }))).rejects.toThrow("not in a git repository");
    await expect(since(origin, "git:main:.")).rejects.toThrow("git:main:. is not in the work tree");
    await expect(since(origin, [], { writeBaseline: "update" })).rejects.toThrow("cannot write the baseline");
  });
});
