import { Chalk } from "chalk";
import { expect, test } from "vitest";
import { check } from "../../dist/index.js";
import { renderText } from "../../dist/render/check/text.js";
import { RULES } from "../../dist/rules/index.js";
import { commit, hasGit } from "../support/git.js";
import { fast, project, TSCONFIG, write } from "../support/project.js";
import { blocksOf, filesOf, readDoc } from "./examples.js";

const sections = new Map(
  readDoc("docs/rules.md")
    .split(/^## /m)
    .map((text) => [text.split("\n")[0], Object.fromEntries(blocksOf(text).map((b) => [b.language, b.body]))]),
);

const manifest = (name) => ({ name, main: "index.ts", dependencies: name === "core" ? {} : { core: "*" } });
const WORKSPACE = {
  "package.json": { name: "root", workspaces: ["core", "api", "web"] },
  "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, lib: ["es2022", "webworker"] } },
  ...Object.fromEntries(["core", "api", "web"].map((name) => [`${name}/package.json`, manifest(name)])),
};

const sideOf = (diff, dropped) => diff.replaceAll(new RegExp(`^\\${dropped}.*\n|^.`, "gm"), "");

test.for(RULES)("the manual shows what $name prints for its example", async ({ name, severity }, { skip }) => {
  const { ts, diff, json, text } = sections.get(name);
  skip(diff !== undefined && !hasGit);
  const config = json ?? { version: 2, rules: severity === "off" ? { [name]: "warn" } : {} };
  const cwd = project({ ...WORKSPACE, "anoninspect.json": config, ...filesOf(ts ?? sideOf(diff, "+")) });
  if (diff) write(commit(cwd), filesOf(sideOf(diff, "-")));
  const result = await check([], { ...fast, cwd, since: diff && "HEAD" });
  expect([...new Set(result.findings.map(({ rule }) => rule))]).toEqual([name]);
  const [finding] = renderText(result, { chalk: new Chalk({ level: 0 }), width: 100 }, false).split("\n\n");
  expect(text).toBe(`${finding}\n`);
});
