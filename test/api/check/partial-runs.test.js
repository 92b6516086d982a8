/** A run on part of the code says nothing about the rest, and loses nothing of it. */
import { readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, IncompleteCheckError, InspectError, snapshot } from "../../../dist/index.js";
import { fast, monorepo, onePackage, run, write } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";

const BASELINE = "anoninspect-baseline.json";
const QUERY = "{ page: number; size: number; sort: string; tags: string[] }";
const copies = (names, type = QUERY) =>
  [...names].map((name) => `export function ${name}(query: ${type}) { return query; }\n`).join("");
const stored = (cwd) => readFileSync(`${cwd}/${BASELINE}`, "utf8");
const B = { dependencies: { a: "*" } };

async function accepted(cwd, options) {
  const { baseline } = await check([], { ...fast, cwd, writeBaseline: "update", ...options });
  expect(baseline.accepted).toBeGreaterThan(0);
  return cwd;
}

async function expectNothingLost(cwd, targets, options) {
  const before = stored(cwd);
  const result = await check(targets, { ...fast, cwd, ...options });
  expect(result).toMatchObject({ passed: true, baseline: { stale: [], unjudged: expect.any(Number) } });
  expect(schemaErrors("check", result)).toEqual([]);
  for (const writeBaseline of ["prune", "update"]) await check(targets, { ...fast, cwd, ...options, writeBaseline });
  expect(stored(cwd)).toBe(before);
}

const workspace = () =>
  monorepo(
    { a: { "index.ts": copies("a"), "more.ts": copies("b") }, b: { manifest: B, "index.ts": copies("c") } },
    {
      "tsconfig.a.json": { files: ["packages/a/index.ts"] },
      "off.json": { overrides: [{ packages: ["*"], rules: { "duplicate-shape": "off" } }] },
    },
  );

test.for([
  ["a package", ["packages/a"], {}],
  ["a file", ["packages/a/index.ts"], {}],
  ["a tsconfig", ["tsconfig.a.json"], {}],
  ["all but what is excluded", [], { exclude: ["packages/b"] }],
  ["a rule that a flag turns off", [], { rules: { "duplicate-shape": "off" } }],
  ["a rule that an override turns off", [], { config: "off.json" }],
])("a run on %s keeps the entries that it cannot judge", async ([, targets, options]) => {
  await expectNothingLost(await accepted(workspace()), targets, options);
});

test("so does a run on a snapshot of a part", async () => {
  const cwd = await accepted(workspace());
  write(cwd, { "a.json": await snapshot("packages/a", { ...fast, cwd }) });
  await expectNothingLost(cwd, ["a.json"]);
});

test("so does a run without the tests, even if no entry is in one", async () => {
  const files = { "a.ts": copies("ab"), "a.test.ts": `// anoninspect-ignore-file\n${copies("c")}` };
  await expectNothingLost(await accepted(onePackage(files), { includeTests: true }), []);
});

test("so does a run without the dependencies", async () => {
  const source = `import type { User } from "user";\n${copies("abc", "{ page: number; size: number; owner: User }")}`;
  const cwd = await accepted(
    onePackage({ "a.ts": source, "node_modules/user/index.d.ts": "export interface User { id: 1 }" }),
  );
  const before = JSON.parse(stored(cwd)).entries;
  rmSync(`${cwd}/node_modules`, { recursive: true });
  await check([], { ...fast, cwd, writeBaseline: "prune" });
  expect(JSON.parse(stored(cwd)).entries).toEqual(before);
});

test("a run on a package does drop the entries of copies and files that are gone", async () => {
  const cwd = await accepted(workspace());
  write(cwd, { "packages/a/index.ts": "export {};" });
  rmSync(`${cwd}/packages/a/more.ts`);
  await check("packages/a", { ...fast, cwd, writeBaseline: "prune" });
  expect(JSON.parse(stored(cwd)).entries).toMatchObject([{ file: "packages/b/index.ts" }]);
});

test("a comment that ignores a copy in another package is not called unused", async () => {
  const cwd = workspace();
  write(cwd, {
    "packages/b/index.ts": `// anoninspect-ignore-next-line duplicate-shape\n${copies("c")}// anoninspect-ignore-next-line\n`,
  });
  expect((await check("packages/b", { ...fast, cwd })).findings).toMatchObject([{ rule: "unused-ignore", line: 3 }]);
});

test("an upgrade is refused for a part of what the baseline covers, with the command that works", async () => {
  const cwd = workspace();
  write(cwd, { [BASELINE]: { version: 1, entries: [] } });
  await expect(check([], { ...fast, cwd: `${cwd}/packages/a`, writeBaseline: "upgrade" })).rejects.toThrow(
    "Run: anoninspect check ../.. --upgrade",
  );
});

describe("a must-match pair across packages", () => {
  const paired = (left = "a#T") =>
    monorepo(
      {
        a: { "index.ts": "export interface T { a: 1 }" },
        b: { "index.ts": "export interface T { a: 2 }" },
      },
      { "anoninspect.json": { rules: { "must-match": ["error", { pairs: [{ left, right: "packages/b#T" }] }] } } },
    );

  test.for([
    [["packages/a"], {}],
    [["packages/b"], {}],
    [[], { exclude: ["packages/a/index.ts"] }],
  ])("is not judged by a run on %j with %j, which says so", async ([targets, options]) => {
    const cwd = await accepted(paired());
    await expectNothingLost(cwd, targets, options);
    expect((await check(targets, { ...fast, cwd, ...options })).skipped).toEqual([
      { rule: "must-match", subject: "a#T and packages/b#T" },
    ]);
  });

  test("is judged by a run that reads both", async () => {
    expect((await check(["packages/a", "packages/b"], { ...fast, cwd: paired() })).findings).toMatchObject([
      { rule: "must-match" },
    ]);
  });

  test("that is misspelled is an error in any run", async () => {
    await expect(check("packages/b", { ...fast, cwd: paired("c#T") })).rejects.toThrow("no package 'c'");
    await expect(check("packages/a", { ...fast, cwd: paired("a#U") })).rejects.toThrow("no type has this name");
  });
});

describe("a file that does not parse", () => {
  const BROKEN = `${copies("z")}export const x = (;`;

  test("rejects with what was found in the others, and writes no baseline", async () => {
    const cwd = await accepted(onePackage({ "a.ts": copies("ab"), "b.ts": copies("z") }));
    const before = stored(cwd);
    write(cwd, { "b.ts": BROKEN, "c.ts": copies("cde", "{ host: string; port: number; secure: boolean }") });
    const error = await check([], { ...fast, cwd, writeBaseline: "update" }).catch((thrown) => thrown);
    expect([error instanceof InspectError, error instanceof IncompleteCheckError, error.name]).toEqual([
      true,
      true,
      "InspectError",
    ]);
    expect(error.result).toMatchObject({
      passed: false,
      errors: 3,
      unread: [{ file: "b.ts" }],
      baseline: { stale: [], written: false },
    });
    expect([schemaErrors("check", error.result), stored(cwd)]).toEqual([[], before]);
  });

  test.for([
    ["text", /a\.ts:1.*Incomplete: 3 errors.*b\.ts/s],
    ["json", /"passed": ?false.*a\.ts.*"unread"/s],
    ["sarif", /"executionSuccessful": ?false.*b\.ts.*a\.ts/s],
    ["github", /^::error title=syntax,file=b\.ts,line=2.*file=a\.ts/s],
    ["gitlab", /"blocker".*b\.ts.*a\.ts/s],
    ["markdown", /Incomplete: 3 errors.*`b\.ts`.*a\.ts/s],
  ])("is exit 2, with the rest in %s", ([format, expected]) => {
    expect(
      run(["check", "--format", format], { cwd: onePackage({ "a.ts": copies("abc"), "b.ts": BROKEN }) }),
    ).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(expected),
      stderr: expect.stringMatching(/^error: b\.ts:2:\d+: Syntax error.*\n$/),
    });
  });
});
