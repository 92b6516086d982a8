/** What release 0.1.0 stored, which every later release must open. The JSON files here are never written again. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, inspect, list } from "../../dist/index.js";
import { fast, write } from "../support/project.js";
import { sitesOf } from "../support/tables.js";
import { releasedProject } from "./fixture.js";

const stored = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const idsOf = (listed) =>
  Object.fromEntries(
    sitesOf(listed).map((at) => [`${at.file}:${at.line}:${at.column}`, `${at.id} ${at.structuralId}`]),
  );
const withBaseline = () => releasedProject({ "anoninspect-baseline.json": stored("baseline-v1.json") });
const ACCEPTED = JSON.parse(stored("baseline-v1.json")).entries;

test("every kind of type node keeps its id", async () => {
  const cwd = releasedProject();
  const { packages } = await inspect([], { ...fast, cwd });
  const kinds = new Set(packages.flatMap(({ types }) => Object.values(types).map(({ node }) => node.kind)));
  expect([...kinds].sort().join(" ")).toBe(
    "array cut function intersection literal named object operator parameter primitive tuple union unresolved",
  );
  expect(idsOf(await list([], { ...fast, cwd }))).toEqual(JSON.parse(stored("ids.json")));
});

test("a stored snapshot gives the same ids", async () => {
  const cwd = releasedProject({ "table.json": stored("snapshot-v1.json") });
  expect(idsOf(await list("table.json", { cwd }))).toEqual(JSON.parse(stored("ids.json")));
});

test.for([
  ["the source", []],
  ["a stored snapshot", ["table.json"]],
])("a baseline with the findings of all nine rules passes on %s", async ([, targets]) => {
  expect(new Set(ACCEPTED.map(({ rule }) => rule)).size).toBe(9);
  const cwd = withBaseline();
  write(cwd, { "table.json": stored("snapshot-v1.json") });
  expect(await check(targets, { ...fast, cwd })).toMatchObject({
    passed: true,
    baseline: { accepted: ACCEPTED.reduce((sum, { count }) => sum + count, 0), stale: [] },
  });
});

test("its must-match entry accepts only the differences that it was written for", async () => {
  const cwd = withBaseline();
  const file = "packages/core/index.ts";
  write(cwd, { [file]: readFileSync(`${cwd}/${file}`, "utf8").replace("ref: string", "ref: number") });
  const { passed, findings } = await check([], { ...fast, cwd });
  expect([passed, findings.filter(({ severity }) => severity === "error").map(({ rule }) => rule)]).toEqual([
    false,
    ["must-match"],
  ]);
});
