/** An upgrade turns no passing gate red. The rules here stand for any that a later version brings. */
import { existsSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { summaryOf } from "../../../dist/render/check/summary.js";
import { RULES } from "../../../dist/rules/index.js";
import { fast, onePackage, write } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";

const BASELINE = "anoninspect-baseline.json";
const CONFIG = "anoninspect.json";

/** Reports every inline type that has this member. */
const ruleFor = (member, rule, violation) => ({
  name: member,
  summary: member,
  help: member,
  severity: "error",
  defaults: {},
  needs: () => ({ loneMembers: true }),
  ...rule,
  run: ({ candidates }) =>
    candidates
      .filter(({ members }) => members.some(({ name }) => name === member))
      .flatMap(({ typed }) => typed)
      .map(({ package: pkg, site }) => ({
        package: pkg,
        at: site,
        message: "Found.",
        id: "now",
        subject: member,
        group: member,
        related: [],
        ...violation,
      })),
});
const ADDED = [
  ruleFor("newRule", { introduced: 2, severity: "warn" }),
  ruleFor("newKind", {}, { introduced: 2 }),
  ruleFor("oldRule"),
  ruleFor("moved", {}, { formerIds: ["then"], formerRules: ["named-twin"], fix: (scope) => ["mend", "a b", ...scope] }),
];
beforeAll(() => void RULES.push(...ADDED));
afterAll(() => void RULES.splice(-ADDED.length));

const using = (...members) => members.map((name) => `export declare const ${name}: { ${name}: 1 };\n`).join("");
const withFiles = (files) => onePackage({ "a.ts": using("newRule", "newKind"), ...files });
const weights = ({ findings }) => findings.map(({ severity, advisory }) => (advisory ? "advisory" : severity));
const read = (cwd, file) => readFileSync(`${cwd}/${file}`, "utf8");
const empty = (version) => ({ version, entries: [] });

test.for([
  [{}, ["advisory", "advisory"]],
  [{ [BASELINE]: empty(2) }, ["warn", "warn"]],
  [{ [CONFIG]: {} }, ["advisory", "advisory"]],
  [{ [BASELINE]: empty(1) }, ["advisory", "advisory"]],
  [{ [CONFIG]: { version: 1 }, [BASELINE]: empty(2) }, ["advisory", "advisory"]],
  [{ [CONFIG]: { version: 2 }, [BASELINE]: empty(1) }, ["advisory", "advisory"]],
  [{ [CONFIG]: { version: 2 } }, ["warn", "error"]],
])("with %j a new rule and a new kind of finding are %j", async ([files, expected]) => {
  const result = await check([], { ...fast, cwd: withFiles(files), maxWarnings: 0 });
  expect([weights(result), result.passed]).toEqual([expected, expected[0] === "advisory"]);
  expect(schemaErrors("check", result)).toEqual([]);
});

test("naming a new rule arms it, and naming an old one does not arm its new kinds", async () => {
  const rules = { newRule: "error", newKind: "error" };
  const result = await check([], { ...fast, cwd: withFiles({ [CONFIG]: {} }), rules });
  expect(weights(result)).toEqual(["error", "advisory"]);
  expect(summaryOf(result).join(" ")).toMatch(/1 warning is advisory.* version 1 of anoninspect.json.* --upgrade/);
});

test.for(["update", "prune"])("to %s a version 1 baseline arms nothing", async (writeBaseline) => {
  const cwd = withFiles({ [BASELINE]: empty(1) });
  await check([], { ...fast, cwd, writeBaseline });
  write(cwd, { "b.ts": using("newRule") });
  expect(JSON.parse(read(cwd, BASELINE)).version).toBe(1);
  expect((await check([], { ...fast, cwd, maxWarnings: 0 })).passed).toBe(true);
});

test("a comment on a shape that only version 1 reported is still in use, and one that never had a use is not", async () => {
  const [comment, point] = ["// anoninspect-ignore-next-line duplicate-shape\n", "{ x: number; y: number };\n"];
  const cwd = onePackage({
    "a.ts": `${comment}export let a: ${point}export let b: ${point}export let c: ${point}${comment}export let d: { d: 1 };`,
  });
  expect((await check([], { ...fast, cwd })).findings).toMatchObject([{ rule: "unused-ignore", line: 5 }]);
});

describe("an upgrade", () => {
  const upgrade = (cwd) => check([], { ...fast, cwd, writeBaseline: "upgrade" });

  test("gives a gate of flags alone a baseline, and gates on the next finding", async () => {
    const cwd = withFiles({});
    expect(await upgrade(cwd)).toMatchObject({ findings: [], baseline: { accepted: 2, written: true } });
    write(cwd, { "b.ts": using("newRule") });
    expect((await check([], { ...fast, cwd, maxWarnings: 0 })).passed).toBe(false);
  });

  test("accepts the advisory findings and no others, and gates on the next", async () => {
    const cwd = withFiles({ "b.ts": using("oldRule"), [CONFIG]: { maxWarnings: 0 }, [BASELINE]: empty(1) });
    expect(await upgrade(cwd)).toMatchObject({ upgraded: [CONFIG, BASELINE], findings: [{ rule: "oldRule" }] });
    expect(schemaErrors("baseline", JSON.parse(read(cwd, BASELINE)))).toEqual([]);
    write(cwd, { "b.ts": "" });
    expect(await check([], { ...fast, cwd })).toMatchObject({ passed: true, findings: [] });
    write(cwd, { "b.ts": using("newRule") });
    expect((await check([], { ...fast, cwd })).passed).toBe(false);
  });

  test.for([
    [CONFIG, '// ours\n{\n\t// why\n\t"ignore": [],\n}', '// ours\n{\n\t"version": 2,\n\t// why\n\t"ignore": [],\n}'],
    [CONFIG, '{ "version": 1 /* old */ }', '{ "version": 2 /* old */ }'],
    [
      "package.json",
      '{ "version": "1.0.0", "anoninspect": {} }',
      '{ "version": "1.0.0", "anoninspect": {"version": 2} }',
    ],
  ])("changes only the version in %s, and writes no needless baseline", async ([file, before, after]) => {
    const cwd = onePackage({ "a.ts": "", [file]: before });
    await upgrade(cwd);
    expect([read(cwd, file), existsSync(`${cwd}/${BASELINE}`)]).toEqual([after, false]);
  });
});

describe("a finding whose key has changed", () => {
  const entry = (rule, id, subject = "") => ({ file: "a.ts", rule, id, count: 1, subject });
  const checked = (source, entries, { version = 1, ...options } = {}) =>
    check([], { ...fast, ...options, cwd: onePackage({ "a.ts": source, [BASELINE]: { version, entries } }) });

  test.for([
    ["moved", "then", true],
    ["named-twin", "now", true],
    ["named-twin", "then", true],
    ["moved", "other", false],
    ["oldRule", "then", false],
  ])("with an entry of %s and %s passes: %s", async ([rule, id, passed]) => {
    expect((await checked(using("moved"), [entry(rule, id)])).passed).toBe(passed);
  });

  test("is silenced by a comment that names its former rule", async () => {
    expect((await checked(`// anoninspect-ignore-next-line named-twin\n${using("moved")}`, [])).findings).toEqual([]);
  });

  test("may have any command for a fix", async () => {
    const { findings } = await checked(using("moved"), [], { includeTests: true });
    expect(findings[0].fix).toBe("mend 'a b' --include-tests");
  });

  test.for([
    ["{ u: User; n: Map<1, 2> }", "{ u: unresolved User; n: Map<1, 2> }", 1, true],
    ["{ u: string; n: 1 }", "{ u: unresolved Id; n: 1 }", 1, true],
    ["{ u: User; n: 1 }", "{ u: User; n: 1 }", 1, true],
    ["{ u: User; n: 1 }", "{ u: User; n: 1 }", 2, false],
    ["{ u: User; m: 1 }", "{ u: unresolved User; n: 1 }", 1, false],
    ["{ u: User; n: 2 }", "{ u: User; n: 1 }", 1, false],
    ["{ u: 1; n: 1 }", "{ u: 1; n: 1 }", 1, false],
  ])("as %s, against %s of version %i, passes: %s", async ([type, subject, version, passed]) => {
    const cwd = onePackage(
      {
        "a.ts": `export interface User { id: 1 }\nexport declare const a: ${type};`,
        [BASELINE]: { version, entries: [entry("exported-anonymous", "0123456789abcdef", subject)] },
      },
      { main: "a.ts" },
    );
    expect((await check([], { ...fast, cwd, rules: { "exported-anonymous": "error" } })).passed).toBe(passed);
  });
});
