import { afterAll, expect, test } from "vitest";
import { check, list } from "../../../dist/index.js";
import { fast, monorepo, pool, project, removeProjects, run, TSCONFIG, write } from "../../support/project.js";

afterAll(removeProjects);

const CORE = {
  "index.ts": "export interface Bill { tenant: string; dueCents: number; lateFee: number }\nexport const one = 1;",
};
const workspace = (files) => monorepo({ core: CORE, user: { manifest: { dependencies: { core: "*" } }, ...files } });

async function checkUser(options) {
  let needsProgram;
  const onPackage = (work) => work.path === "packages/user" && ({ needsProgram } = work);
  return { ...(await check([], { ...options, onPackage })), needsProgram };
}

test.for([
  ["passes on another package", 'export * from "core";', false],
  [
    "has a literal whose names nobody wrote",
    'import { one } from "core";\nexport const a = { one, two: 2, three: 3 };',
    false,
  ],
  ["has a literal with the names of a type", 'export const a = { tenant: "", dueCents: "", lateFee: 1 };', true],
  ["spreads a value", "const a = { b: 1 };\nexport const c = { ...a };", true],
  ["has an inline type", "export let a: { b: 1; c: 2 };", true],
  ["declares a type", "export type /* an id */ Id = string;", true],
])("whether a package that %s needs a program", async ([, text, needsProgram]) => {
  expect(await checkUser({ ...fast, cwd: workspace({ "index.ts": text }) })).toMatchObject({ needsProgram });
});

test("an import that only a global declaration can resolve is judged by a program", async () => {
  const cwd = workspace({ "index.ts": 'import "core";\nexport { a } from "declared";\nexport { b } from "missing";' });
  write(cwd, {
    "packages/core/index.ts": '/// <reference path="./globals.d.ts" />\nexport {};',
    "packages/core/globals.d.ts": 'declare module "declared";',
  });
  const { diagnostics } = await checkUser({ ...fast, cwd });
  expect(diagnostics.map(({ message }) => message)).toEqual(["Cannot resolve 'missing'."]);
});

test.for([
  ["its own package", 'export * from "./stray";', ""],
  ["another package", 'export * from "core";', 'export * from "../user/stray";'],
])("a file outside the tsconfig is read when %s imports it", async ([, own, other]) => {
  const cwd = workspace({
    "index.ts": own,
    "stray.ts": "export {};",
    "tsconfig.json": { ...TSCONFIG, files: ["index.ts"] },
  });
  write(cwd, { "packages/core/index.ts": other });
  expect((await checkUser({ ...fast, cwd })).files).toMatchObject({ read: 3, outsideProject: 0 });
});

test("a syntax error is found with no program, and the cache follows a package that comes to need one", async () => {
  const cwd = workspace({ "index.ts": 'export const a = { payer: "", dueCents: "", lateFee: 1 };' });
  const cached = { pool, cwd, cacheDir: project() };
  expect(await checkUser(cached)).toMatchObject({ needsProgram: false, findings: [] });
  write(cwd, { "packages/core/index.ts": CORE["index.ts"].replace("tenant", "payer") });
  expect(await checkUser(cached)).toMatchObject({ needsProgram: true });
  write(cwd, { "packages/core/index.ts": CORE["index.ts"] });
  expect(await check([], cached)).toEqual(await check([], { ...fast, cwd }));

  write(cwd, { "packages/user/index.ts": "export const = ;" });
  const { status, stderr } = run(["check", "--no-cache", "--verbose"], { cwd });
  expect(stderr).toContain("packages/user: analysed 1 of 1 files, with no program");
  expect([status, stderr]).toEqual([2, expect.stringContaining("Syntax error")]);
});

test("list loads no program for a package without braces", async () => {
  const loaded = [];
  const onPackage = ({ path, needsProgram }) => needsProgram && loaded.push(path);
  await list([], { ...fast, cwd: workspace({ "index.ts": 'export * from "core";' }), onPackage });
  expect(loaded).toEqual(["packages/core"]);
});
