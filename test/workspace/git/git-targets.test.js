import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, list } from "../../../dist/index.js";
import { commit, git, hasGit } from "../../support/git.js";
import { fast, monorepo, onePackage, project, run, write } from "../../support/project.js";
import { sitesOf } from "../../support/tables.js";

const shape = (name) => `export declare const ${name}: { ${name}: 1 };\n`;
const filesOf = async (cwd, target) =>
  sitesOf(await list(target, { ...fast, cwd }))
    .map(({ file }) => file)
    .sort();
const cloneOf = (origin, ...flags) => {
  const cwd = project();
  git(cwd, "clone", ...flags, `file://${origin}`, ".");
  return cwd;
};
/** Runs the git command that an error recommends. */
const followAdvice = async (cwd, target) => {
  const { message } = await filesOf(cwd, target).catch((error) => error);
  git(cwd, .../'git (.*)'\.$/.exec(message)[1].split(" "));
};

describe.skipIf(!hasGit)("a git: target", () => {
  describe("finds a branch", () => {
    const origin = () => {
      const cwd = commit(commit(onePackage({ "a.ts": shape("a") })), { "b.ts": shape("b") });
      git(cwd, "checkout", "-b", "work");
      return commit(cwd, { "c.ts": shape("c") });
    };

    test.for(["origin", "upstream"])("that only the remote %s has", async (name) => {
      const cwd = cloneOf(origin(), "--origin", name);
      expect([await filesOf(cwd, "git:main:."), await filesOf(cwd, "git:main~1:.")]).toEqual([
        ["a.ts", "b.ts"],
        ["a.ts"],
      ]);
    });

    test.for(["main", "origin/main"])("once the command that it prints for %s has fetched it", async (ref) => {
      const cwd = cloneOf(origin(), "--depth=1");
      await followAdvice(cwd, `git:${ref}:.`);
      expect(await filesOf(cwd, `git:${ref}:.`)).toEqual(["a.ts", "b.ts"]);
    });
  });

  test("has the links of a checkout, and they lead into the commit", async () => {
    const cwd = onePackage({
      "shared/t.ts": `export type T = { t: 1 };\n${shape("t")}`,
      "u.txt": "export type U = 2;",
      "src/a.ts":
        'import type { T } from "./linked/t"; import type { U } from "./u";\nexport declare const a: { t: T; u: U };',
    });
    symlinkSync("../shared", `${cwd}/src/linked`);
    symlinkSync("../u.txt", `${cwd}/src/u.ts`);
    symlinkSync("loop", `${cwd}/loop`);
    const checkout = await list([], { ...fast, cwd: commit(cwd) });
    write(cwd, { "shared/t.ts": "export type T = { t: 2 };" });
    const unpacked = await list("git:HEAD:.", { ...fast, cwd });
    expect([unpacked.diagnostics, sitesOf(unpacked)]).toEqual([[], sitesOf(checkout)]);
    expect(await filesOf(cwd, "git:HEAD:src/linked")).toEqual(["t.ts"]);
  });

  describe("with a submodule", () => {
    const withSubmodule = () => {
      const sub = commit(project({ "s.ts": shape("s") }));
      const cwd = commit(onePackage({ "src/a.ts": shape("a") }));
      git(cwd, "submodule", "add", sub, "vendor/sub");
      commit(cwd);
      commit(sub, { "t.ts": shape("t") });
      git(`${cwd}/vendor/sub`, "pull", "origin", "main");
      return commit(cwd);
    };
    const BEFORE = ["src/a.ts", "vendor/sub/s.ts"];

    test("holds it at its recorded commit, also once it has been removed", async () => {
      const cwd = withSubmodule();
      expect(await filesOf(cwd, "git:HEAD~1:.")).toEqual(BEFORE);
      git(cwd, "rm", "vendor/sub");
      expect(await filesOf(cwd, "git:HEAD~1:.")).toEqual(BEFORE);
    });

    test("that is not in the clone refuses, unless it is outside the path or the same as today's", async () => {
      const cwd = cloneOf(withSubmodule());
      expect([await filesOf(cwd, "git:HEAD~1:src"), await filesOf(cwd, "git:HEAD:.")]).toEqual([
        ["a.ts"],
        ["src/a.ts"],
      ]);
      expect((await list("git:HEAD:.", { ...fast, cwd })).diagnostics).toMatchObject([{ file: "vendor/sub" }]);
      await followAdvice(cwd, "git:HEAD~1:.");
      expect(await filesOf(cwd, "git:HEAD~1:.")).toEqual(BEFORE);
    });
  });

  test.for([
    ["blob:none", 1],
    ["tree:0", 2],
  ])("of a clone with the filter %s makes %i fetches, and none for what is not source", ([filter, fetches]) => {
    const files = Object.fromEntries([..."abcdefgh"].map((name) => [`${name}/${name}.ts`, shape(name)]));
    const origin = commit(onePackage({ ...files, "big.bin": "bytes" }));
    git(origin, "config", "uploadpack.allowFilter", "true");
    git(origin, "config", "uploadpack.allowAnySHA1InWant", "true");
    const cwd = cloneOf(origin, "--no-checkout", `--filter=${filter}`);
    const trace = `${project()}/trace`;
    const { stdout } = run(["list", "git:HEAD:.", "--format", "json"], {
      cwd,
      env: { GIT_TRACE: trace, GIT_NO_LAZY_FETCH: "0" },
    });
    expect(sitesOf(JSON.parse(stdout))).toHaveLength(8);
    expect(readFileSync(trace, "utf8").match(/built-in: git fetch/g)).toHaveLength(fetches);
    expect(git(cwd, "rev-list", "--objects", "--missing=print", "HEAD").match(/^\?/gm)).toHaveLength(1);
  });

  test("stands for its folder of the work tree, for CI paths, the baseline and ignore globs", async () => {
    const copies = [..."abc"].map((name) => `export function ${name}(q: { page: 1; size: 1; sort: 1 }) {}\n`).join("");
    const cwd = commit(
      monorepo(
        { a: { "index.ts": copies, "old/b.ts": copies } },
        { "anoninspect.json": { ignore: ["packages/a/old"] } },
      ),
    );
    const { stdout } = run(["check", "git:HEAD:packages/a", "--format", "gitlab"], { cwd });
    expect(JSON.parse(stdout).map(({ location }) => location.path)).toEqual(Array(3).fill("packages/a/index.ts"));
    await check([], { ...fast, cwd, writeBaseline: "update" });
    rmSync(`${cwd}/packages/a/index.ts`);
    expect(await check("git:HEAD:packages/a", { ...fast, cwd })).toMatchObject({
      passed: true,
      baseline: { accepted: 3, stale: [] },
    });
  });
});
