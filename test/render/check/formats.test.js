import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import AjvDraft4 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { beforeAll, expect, test } from "vitest";
import { project, run, TSCONFIG } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";

const NAME = "a\\n::error::x %0A `[l](u)` @me </script>";
const FILE = "src/a, b: 100%.ts";
let cwd;
const output = (format) => run(["check", "--format", format], { cwd }).stdout;

beforeAll(() => {
  const source = `${[0, 1, 2].map((i) => `export declare const v${i}: { "${NAME}": 1; b: 2 };`).join("\n")}\nexport interface P { x: 1; y: 1; z: 1 } export declare const p: { x: 1; y: 1; z: 1 };`;
  cwd = `${project({ ".git/HEAD": "", "app/package.json": { name: "app" }, "app/tsconfig.json": TSCONFIG, [`app/${FILE}`]: source })}/app`;
});

test("JSON fits our schema, with paths from the target", () => {
  const result = JSON.parse(output("json"));
  expect(schemaErrors("check", result)).toEqual([]);
  expect(result.findings[0]).toMatchObject({ file: FILE, line: 1, column: 26 });
});

test("SARIF fits the 2.1.0 schema, with paths from the repository", () => {
  const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const validate = addFormats(new AjvDraft4({ strict: false, unicodeRegExp: false })).compile(schema);
  const log = JSON.parse(output("sarif"));
  expect(validate(log) || validate.errors).toBe(true);
  const [{ results, tool }] = log.runs;
  expect(results.map(({ level, ruleIndex }) => [level, tool.driver.rules[ruleIndex].id])).toEqual([
    ...Array(3).fill(["error", "duplicate-shape"]),
    ["warning", "named-twin"],
  ]);
  expect(decodeURIComponent(results[0].locations[0].physicalLocation.artifactLocation.uri)).toBe(`app/${FILE}`);
  expect(results[0].relatedLocations).toHaveLength(2);
});

test("GitHub annotations are one line each, and each problem comes before any repeat", () => {
  const lines = output("github").trimEnd().split("\n");
  expect(lines.map((line) => /^::(\w+) /.exec(line)?.[1])).toEqual(["error", "warning", "error", "error", undefined]);
  expect(lines[0]).toMatch(
    /^::error title=duplicate-shape,file=app\/src\/a%2C b%3A 100%25\.ts,line=1,col=26,endColumn=\d+::.* %250A /,
  );
});

test("GitLab entries have fingerprints of their own", () => {
  const entries = JSON.parse(output("gitlab"));
  expect(new Set(entries.map(({ fingerprint }) => fingerprint)).size).toBe(4);
  expect(entries[0]).toMatchObject({
    check_name: "duplicate-shape",
    severity: "major",
    location: { path: `app/${FILE}`, lines: { begin: 1 } },
  });
});

test("Markdown keeps users' text inside code spans", () => {
  const text = output("markdown");
  expect(text).toContain("@me </script>");
  expect(text.replace(/(`+).*?[^`]\1(?!`)/g, "")).not.toMatch(/@me|script|\[l\]/);
});

test("--out writes the format to a file, and text to the terminal", () => {
  expect(run(["check", "--format", "gitlab", "--out", "out/q.json"], { cwd })).toMatchObject({
    status: 1,
    stdout: output("text"),
  });
  expect(readFileSync(`${cwd}/out/q.json`, "utf8")).toBe(output("gitlab"));
});

test("SARIF doubles literal braces, and its rules fit GitHub's limit", () => {
  const [{ results, tool }] = JSON.parse(output("sarif")).runs;
  expect(results.at(-1).message.text).toContain("{{ x: 1; y: 1; z: 1 }}");
  for (const { fullDescription, help } of tool.driver.rules) expect(fullDescription.text).toContain(help.text);
});

test("jobs on two folders with one finding in files of one name have other fingerprints", () => {
  const source = "export interface P { x: 1; y: 1; z: 1 } export declare const p: { x: 1; y: 1; z: 1 };";
  const root = project({
    ".git/HEAD": "",
    "a/tsconfig.json": TSCONFIG,
    "a/i.ts": source,
    "b/tsconfig.json": TSCONFIG,
    "b/i.ts": source,
  });
  const entries = ["a", "b"].flatMap((folder) =>
    JSON.parse(run(["check", folder, "--format", "gitlab"], { cwd: root }).stdout),
  );
  expect(new Set(entries.map(({ fingerprint }) => fingerprint)).size).toBe(2);
});
