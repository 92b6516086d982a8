/** Each command here would never end by itself, so a test that ends shows that the signal was answered. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { commit, hasGit } from "../support/git.js";
import { BIN, monorepo, onePackage, project, REPOSITORY, run, write } from "../support/project.js";

const COPIES = [..."abc"].map((name) => `export function ${name}(query: { page: number; size: number }) {}\n`).join("");
const PATIENT = { timeout: 60_000 };

/** Sends the signal once the command has created `$MARK`, and gives how it ended and what it left in the temporary folder. */
async function stopped(args, cwd, signal, env = {}) {
  const [TMPDIR, MARK] = [project(), `${project()}/mark`];
  const child = spawn(process.execPath, [BIN, ...args], {
    cwd,
    env: { ...process.env, TMPDIR, MARK, ...env },
    stdio: "ignore",
  });
  const ended = once(child, "exit");
  await vi.waitFor(() => expect(readFileSync(MARK, "utf8")).not.toBe(""), PATIENT);
  const during = readdirSync(TMPDIR);
  child.kill(signal);
  const [code, killedBy] = await ended;
  const ours = (names) => names.filter((name) => name.startsWith("anoninspect"));
  return {
    end: code ?? killedBy,
    during: ours(during).length,
    left: ours(readdirSync(TMPDIR)),
    mark: readFileSync(MARK, "utf8"),
  };
}

/** Has every thread run `then` after each call of a function of `fs` whose arguments match. */
function after(name, pattern, then) {
  const folder = project({
    "preload.cjs": `const fs = require("node:fs"), original = fs.${name};
      fs.${name} = (...args) => {
        const result = original(...args);
        if (${pattern}.test(args.slice(0, 2).join(" "))) { fs.writeFileSync(process.env.MARK, "1"); ${then} }
        return result;
      };
      require("node:module").syncBuiltinESMExports();`,
  });
  return { NODE_OPTIONS: `--require ${folder}/preload.cjs` };
}

describe.skipIf(!hasGit || process.platform === "win32")("a signal stops a command", () => {
  const repository = () => commit(onePackage({ "a.ts": COPIES }));

  test.for([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("that is busy with an unpacked commit: %s is exit %i", async ([signal, end]) => {
    const env = after("writeFileSync", /a\.ts /, "for (;;);");
    expect(await stopped(["diff", "git:HEAD:.", "."], repository(), signal, env)).toMatchObject({
      end,
      during: 1,
      left: [],
    });
  });

  test("that is stuck in a system call", async () => {
    const fifo = `${project()}/fifo`;
    execFileSync("mkfifo", [fifo]);
    const env = after("writeFileSync", /a\.ts /, `fs.readFileSync(${JSON.stringify(fifo)});`);
    const { end, left } = await stopped(["list", "git:HEAD:."], repository(), "SIGTERM", env);
    expect([[143, "SIGTERM"].includes(end), left]).toEqual([true, []]);
  });

  test("that waits for git, and git with it", async () => {
    const bin = project({ git: '#!/bin/sh\necho $$ > "$MARK"\nexec sleep 600\n' });
    chmodSync(`${bin}/git`, 0o755);
    const { mark, ...rest } = await stopped(["list", "git:HEAD:."], repository(), "SIGTERM", {
      PATH: `${bin}:${process.env.PATH}`,
    });
    expect(rest).toMatchObject({ end: 143, left: [] });
    // Where nothing reaps orphans, it stays behind as a zombie.
    const isZombie = () =>
      existsSync(`/proc/${Number(mark)}`) && / Z /.test(readFileSync(`/proc/${Number(mark)}/stat`, "utf8"));
    await vi.waitFor(() => isZombie() || expect(() => process.kill(Number(mark), 0)).toThrow(), PATIENT);
  });

  test("only once all of its edits are written", async () => {
    const cwd = onePackage({ "a.ts": COPIES, "b.ts": COPIES, "c.ts": COPIES });
    const before = readdirSync(cwd);
    const env = after("renameSync", /[abc]\.ts$/, "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);");
    await stopped(["extract", "a.ts:1", "--name", "Query", "--into", "a.ts", "--write"], cwd, "SIGINT", env);
    expect(readdirSync(cwd)).toEqual(before);
    for (const file of ["a.ts", "b.ts", "c.ts"])
      expect(readFileSync(`${cwd}/${file}`, "utf8")).toContain("query: Query");
  });
});

describe("running out of memory is our own error", () => {
  const heap = { NODE_OPTIONS: "--max-old-space-size=100" };
  const refusal = (what) => ({
    status: 2,
    stderr: expect.stringMatching(`^error: .*${what} takes more memory than Node's heap limit.*\n$`),
  });
  const withLargeFile = () =>
    onePackage({
      "a.ts": `import "./large";\n${COPIES}`,
      "large.ts": `export const v = [${"{ a: [1, 2, 3, 4] },".repeat(30_000)}];`,
    });

  test("in diff", () => {
    const cwd = withLargeFile();
    write(cwd, { "package.json": { name: "pkg", version: "1.0.0", main: "a.ts" } });
    expect(run(["diff", ".", "."], { cwd, env: heap })).toMatchObject(refusal(""));
  });

  // The first run fills the cache, so that it is the second step that runs out.
  test("in extract", () => {
    const [cwd, args] = [withLargeFile(), ["extract", "a.ts:2", "--name", "Query"]];
    expect(run(args, { cwd }).status).toBe(0);
    expect(run(args, { cwd, env: heap })).toMatchObject(refusal("type-checking the edits"));
  });

  test.skipIf(!hasGit)("in the command's own thread, which leaves no temporary folder", () => {
    const [TMPDIR, MARK] = [project(), `${project()}/mark`];
    const hog = after(
      "writeFileSync",
      /a\.ts /,
      "for (const all = []; ; ) all.push({ at: all.length, list: [1, 2, 3] });",
    );
    const env = { TMPDIR, MARK, NODE_OPTIONS: `${heap.NODE_OPTIONS} ${hog.NODE_OPTIONS}` };
    expect(run(["diff", "git:HEAD:.", "."], { cwd: commit(onePackage({ "a.ts": COPIES })), env })).toMatchObject(
      refusal("diff"),
    );
    expect(readdirSync(TMPDIR)).toEqual([]);
  });
});

test("the library leaves its host's V8 flags alone", () => {
  const cwd = monorepo(Object.fromEntries(Array.from({ length: 21 }, (_, i) => [`p${i}`, { "index.ts": "" }])));
  // The tag is a hash of V8's version and flags.
  const script = `import { cachedDataVersionTag as tag } from "node:v8";
    const { list } = await import(${JSON.stringify(pathToFileURL(`${REPOSITORY}/dist/index.js`))});
    const before = tag();
    await list([], { cache: false });
    console.log(tag() === before);`;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd, encoding: "utf8" })).toBe(
    "true\n",
  );
});
