/** The commands that `check` and its docs tell users to run, run by a shell as they are printed. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { commit, git, hasGit } from "../support/git.js";
import { BIN, onePackage, project, REPOSITORY, TSCONFIG, write } from "../support/project.js";

const copies = (names) =>
  [...names]
    .map((name) => `export function ${name}(query: { page: number; size: number; sort: string; tags: string[] }) {}\n`)
    .join("");

function shellIn(cwd, env) {
  const bin = `${cwd}/node_modules/.bin`;
  mkdirSync(bin, { recursive: true });
  symlinkSync(BIN, `${bin}/anoninspect`);
  const own = { PATH: `${bin}:${process.env.PATH}`, COLUMNS: "60", NO_COLOR: "1", npm_config_offline: "true" };
  return (line) => spawnSync("sh", ["-c", line], { cwd, encoding: "utf8", env: { ...process.env, ...own, ...env } });
}

test("the advice of the summary and of an error writes the baseline that the same run then reads", () => {
  const cwd = project({ "my app/tsconfig.json": TSCONFIG, "my app/a.test.ts": copies("abc"), "my app/old/b.ts": "(;" });
  const sh = shellIn(cwd);
  const follow = (line) => {
    const { stdout, stderr } = sh(line);
    expect(sh(/anoninspect check .*/.exec(stdout + stderr)[0]).status).toBe(0);
    expect(sh(line)).toMatchObject({ status: 0, stdout: expect.not.stringContaining("anoninspect check") });
  };
  const line = "anoninspect check 'my app' --include-tests --exclude 'old/*'";
  follow(line);
  follow(`${line} --baseline 'the other.json'`);
  write(cwd, { "my app/a.test.ts": "" });
  follow(line);
});

test.skipIf(!hasGit)("every recipe fails on a new finding", () => {
  const page = readFileSync(`${REPOSITORY}/docs/ci.md`, "utf8");
  const stringsIn = (value) => (typeof value === "object" ? Object.values(value).flatMap(stringsIn) : [String(value)]);
  const lines = [...page.matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) =>
    stringsIn(parse(text)).find((value) => value.includes("anoninspect check")),
  );
  const cwd = commit(onePackage({ "a.ts": copies("ab") }));
  git(cwd, "update-ref", "refs/remotes/origin/main", "HEAD");
  write(cwd, { "b.ts": copies("c") });
  const sh = shellIn(cwd, {
    GITHUB_BASE_REF: "main",
    CI_MERGE_REQUEST_DIFF_BASE_SHA: git(cwd, "rev-parse", "HEAD").trim(),
  });
  expect(lines).toHaveLength(6);
  for (const line of lines)
    expect(sh(line), line).toMatchObject({ status: 1, stdout: expect.stringContaining("b.ts") });
});
