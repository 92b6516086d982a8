import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check } from "../../dist/index.js";
import { idOfDifferences, releasedIdOfDifferences } from "../../dist/rules/must-match-ids.js";
import { fast, monorepo, write } from "../support/project.js";

const LEFT = `export interface Inner { deep: 1; gone: string[] }
export interface T { type: string; maybe?: 1; readonly fixed: 1; removed?: { a: 1 }; userName: 1; arms: "a" | "b"; inner: Inner; list: { x: 1 }[]; same: 1 }`;
const RIGHT = `export interface Inner { deep: 2 }
export interface T { type: number; maybe: 1; fixed: 1; username: 1; arms: "a" | "c"; inner: Inner; list: { x: 2 }[]; same: 1; added: Date }`;
const pairOf = (files) =>
  monorepo(
    { a: { "index.ts": LEFT }, b: { "index.ts": RIGHT } },
    {
      "anoninspect.json": { rules: { "must-match": ["error", { pairs: [{ left: "a#T", right: "b#T" }] }] } },
      ...files,
    },
  );

test("the entry that release 0.1.0 wrote for every kind of difference is accepted", async () => {
  const entry = {
    file: "packages/b/index.ts",
    rule: "must-match",
    id: "9e788f82633306a3",
    count: 1,
    subject: "a#T and b#T",
  };
  const cwd = pairOf({ "anoninspect-baseline.json": { version: 1, entries: [entry] } });
  expect(await check([], { ...fast, cwd })).toMatchObject({ passed: true, baseline: { accepted: 1 } });
});

test.for([idOfDifferences, releasedIdOfDifferences])("an id does not depend on the words of a difference", (idOf) => {
  const member = (optional) => ({ name: "a", type: "string", optional, readonly: false });
  const change = (left, right) => ({
    path: "a",
    kind: "optional",
    left,
    right,
    members: [member(true), member(false)],
  });
  expect(idOf(["l", "r"], [change("may be absent", "must be there")], [])).toBe(
    idOf(["l", "r"], [change("optional", "required")], []),
  );
});

test("an entry outlasts the same edit to both sides, and not another difference", async () => {
  const cwd = pairOf();
  await check([], { ...fast, cwd, writeBaseline: "update" });
  const passesAfter = async (names, from, to) => {
    for (const file of names.map((name) => `packages/${name}/index.ts`))
      write(cwd, { [file]: readFileSync(`${cwd}/${file}`, "utf8").replace(from, to) });
    return (await check([], { ...fast, cwd })).passed;
  };
  expect(await passesAfter(["a", "b"], "same: 1", "same: 2; more: 1")).toBe(true);
  expect(await passesAfter(["a", "b"], '"a" |', '"a" | "z" |')).toBe(true);
  expect(await passesAfter(["b"], "added: Date", "added: string")).toBe(false);
});
