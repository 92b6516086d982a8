import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { check, init } from "../../dist/index.js";
import { commit, git, hasGit } from "../support/git.js";
import { BIN, fast, monorepo, onePackage, project, run, TSCONFIG, write } from "../support/project.js";
import { schemaErrors } from "../support/schemas.js";

const BASELINE = "anoninspect-baseline.json";
const CONFIG = "anoninspect.json";
const copies = (names) =>
  [...names]
    .map((name) => `export function ${name}(query: { page: number; size: number; sort: string; tags: string[] }) {}\n`)
    .join("");
const read = (cwd, file) => readFileSync(`${cwd}/${file}`, "utf8");

test("writes a configuration and a baseline of version 2, with which only a new finding fails", async () => {
  const cwd = onePackage({ "a.ts": copies("abc"), "a.test.ts": copies("d"), "old/b.ts": "const x = (;" });
  const result = await init(".", { ...fast, cwd, exclude: ["old"], includeTests: true });
  expect([...schemaErrors("init", result), ...schemaErrors("check", result.check)]).toEqual([]);
  const [config, baseline] = [CONFIG, BASELINE].map((file) => JSON.parse(read(cwd, file)));
  expect([...schemaErrors("config", config), ...schemaErrors("baseline", baseline)]).toEqual([]);
  expect([config, baseline]).toMatchObject([{ version: 2, ignore: ["old"], includeTests: true }, { version: 2 }]);
  expect(await check([], { ...fast, cwd })).toMatchObject({ passed: true, baseline: { accepted: 4, stale: [] } });
  write(cwd, { "b.ts": copies("e") });
  expect((await check([], { ...fast, cwd })).errors).toBe(1);
});

test.for([
  [{ [CONFIG]: '// ours\n{ "baseline": "gate/b.json" }' }, [false, true], ["gate"]],
  [{ "package.json": '{ "name": "p", "anoninspect": {} }' }, [false, true], [BASELINE]],
  [{ [BASELINE]: '{ "version": 1, "entries": [] }' }, [true, false], [CONFIG]],
  [{ [CONFIG]: "{}", [BASELINE]: '{ "version": 1, "entries": [] }' }, [false, false], []],
])("keeps %j as it is", async ([files, written, added]) => {
  const cwd = onePackage({ "a.ts": copies("abc"), ...files });
  const before = readdirSync(cwd);
  const { config, baseline } = await init(".", { ...fast, cwd });
  expect([config.written, baseline.written]).toEqual(written);
  expect(readdirSync(cwd).filter((name) => !before.includes(name))).toEqual(added);
  for (const [file, text] of Object.entries(files)) expect(read(cwd, file)).toBe(text);
});

test.for([
  [{ "a.ts": "const x = (;", "b.ts": "" }, ["init"], "Syntax error"],
  [{ "a.ts": "" }, ["init", "a.ts"], "needs a folder"],
  [{ "a.ts": "", [BASELINE]: "{" }, ["init"], "not valid JSON"],
])("with %j, %j is exit 2 and writes nothing", ([files, args, cause]) => {
  const cwd = onePackage(files);
  const before = readdirSync(cwd);
  expect(run(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect(readdirSync(cwd)).toEqual(before);
});

test.for([
  [{ "package-lock.json": "{}" }, "npx --no anoninspect check", "npm install --save-dev anoninspect"],
  [{ "pnpm-lock.yaml": "" }, "pnpm exec anoninspect check", "pnpm add --save-dev --workspace-root anoninspect"],
  [{ "yarn.lock": "" }, "yarn run anoninspect check", "yarn add --dev -W anoninspect"],
  [{ "yarn.lock": "", ".yarnrc.yml": "" }, "yarn run anoninspect check", "yarn add --dev anoninspect"],
  [{ "bun.lock": "" }, "bun run anoninspect check", "bun add --dev anoninspect"],
])("in a workspace with %j the step is %s", async ([files, step, addDependency]) => {
  const { ci } = await init(".", { ...fast, cwd: monorepo({ a: { "index.ts": "" } }, files) });
  expect(ci).toMatchObject({ system: "shell", text: `${step}\n`, addDependency });
});

test.skipIf(!hasGit)("a repository with no CI yet gets the step of its host", async () => {
  const cwd = commit(onePackage({ "a.ts": "" }));
  git(cwd, "remote", "add", "origin", "git@gitlab.example.com:team/github-tools.git");
  expect((await init(".", { ...fast, cwd })).ci.system).toBe("gitlab");
});

test.for([
  [
    ".github/workflows/ci.yml",
    ([step]) => `cd "${step["working-directory"]}" && ${step.run}`,
    /file=my web\/src\/b\.ts/,
  ],
  [".gitlab-ci.yml", (job) => job.anoninspect.script.at(-1), /b\.ts/],
  ["README.md", (line) => line, /b\.ts/],
])("the step for a repository with %s runs, from its root", async ([marker, commandOf, failure]) => {
  const root = project({
    ".git/HEAD": "",
    [marker]: "",
    "my web/package.json": { name: "web", devDependencies: { anoninspect: "*" } },
    "my web/tsconfig.json": TSCONFIG,
    "my web/src/a.ts": copies("abc"),
  });
  mkdirSync(`${root}/my web/node_modules/.bin`, { recursive: true });
  symlinkSync(BIN, `${root}/my web/node_modules/.bin/anoninspect`);
  const { ci } = await init("my web/src", { ...fast, cwd: root });
  const step = parse(ci.text);
  const runStep = () =>
    spawnSync("sh", ["-c", commandOf(step)], {
      cwd: root,
      encoding: "utf8",
      env: { ...process.env, npm_config_offline: "true" },
    });
  expect([ci.addDependency, runStep().status]).toEqual([undefined, 0]);
  write(root, { "my web/src/b.ts": copies("d") });
  expect(runStep()).toMatchObject({ status: 1, stdout: expect.stringMatching(failure) });
  if (ci.system === "gitlab")
    expect(existsSync(`${root}/${step.anoninspect.artifacts.reports.codequality}`)).toBe(true);
});
