import { readFileSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { fast, monorepo, onePackage, run, write } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";

const copies = (n, type = "{ a: 1; b: 2 }", name = "f") =>
  Array.from({ length: n }, (_, i) => `export declare function ${name}${i}(o: ${type}): void;\n`).join("");
const TWIN = "export interface P { x: 1; y: 1; z: 1 }\nexport declare const p: { x: 1; y: 1; z: 1 };\n";
const rulesOf = async (folder, options) =>
  (await check(folder, { ...fast, ...options })).findings.map(({ rule, severity }) => `${severity} ${rule}`);

describe("exit codes", () => {
  test("0 on warnings, 1 on errors or too many warnings", () => {
    const cwd = onePackage({ "a.ts": TWIN });
    const statuses = [[], ["--max-warnings", "0"], ["--max-warnings", "1"], ["--rule", "named-twin=error"]].map(
      (flags) => run(["check", ...flags], { cwd }).status,
    );
    expect(statuses).toEqual([0, 1, 0, 1]);
  });

  test("2 on a file that cannot be parsed or read, and on none at all", async () => {
    const cwd = onePackage({ "a.ts": "export const a = 1;", "b.ts": "\nconst x = (;" });
    expect(run(["check"], { cwd })).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("Incomplete: no findings in 1 file."),
      stderr: expect.stringContaining("b.ts:2:12: Syntax error"),
    });
    write(cwd, { "b.ts": Buffer.alloc(64) });
    await expect(check(cwd, fast)).rejects.toThrow("b.ts: Cannot be read: it is not text");
    symlinkSync("gone.ts", `${cwd}/c.ts`);
    await expect(check(cwd, { ...fast, exclude: ["b.ts"] })).rejects.toThrow("c.ts: Cannot be read");
    await expect(check(cwd, { ...fast, exclude: ["*.ts"] })).rejects.toThrow(
      "no source files to read. Not read: 3 excluded.",
    );
  });

  test("unresolved imports give one warning, with the shapes that were not judged", () => {
    const cwd = onePackage({
      "a.ts": `import type { A } from "a"; import type { B } from "b";\n${copies(3, "{ a: A; b: B; c: Lost }")}`,
    });
    expect(run(["check"], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: 2 imports not resolved .* 3 shapes could not be judged\..*\n$/),
    });
  });
});

describe("configuration", () => {
  test("comes from anoninspect.json with comments, or from package.json, and flags win", async () => {
    const text = '// ours\n{ "rules": { "duplicate-shape": ["warn", { "minSites": 2 }], }, "ignore": ["old"] }';
    const inFile = onePackage({ "a.ts": copies(2), "old/b.ts": copies(3), "anoninspect.json": text });
    expect(await rulesOf(inFile)).toEqual(Array(2).fill("warn duplicate-shape"));
    expect(await rulesOf(inFile, { rules: { "duplicate-shape": "error" } })).toEqual(
      Array(2).fill("error duplicate-shape"),
    );
    expect(
      await rulesOf(onePackage({ "a.ts": copies(3) }, { anoninspect: { rules: { "duplicate-shape": "off" } } })),
    ).toEqual([]);
  });

  test("overrides apply by name or folder, also when one package is the target", async () => {
    const overrides = [
      { packages: ["a"], rules: { "named-twin": "error" } },
      { packages: ["packages/b*"], rules: { "named-twin": "off", "exported-anonymous": "warn" } },
    ];
    const folder = monorepo(
      { a: { "index.ts": TWIN }, b: { "index.ts": TWIN } },
      { "anoninspect.json": { rules: { "duplicate-shape": "off" }, overrides } },
    );
    expect(await rulesOf(folder)).toEqual(["error named-twin", "warn exported-anonymous"]);
    expect(await rulesOf(`${folder}/packages/b`)).toEqual(["warn exported-anonymous"]);
  });

  test.for([
    [{ rule: {} }, 'unknown key "rule". Did you mean "rules"?'],
    [{ rules: { "duplicate-shapes": "off" } }, 'unknown rule "duplicate-shapes". Did you mean "duplicate-shape"?'],
    [
      { rules: { "named-twin": ["warn", { minMember: 1 }] } },
      'unknown key "minMember" in rules.named-twin[1]. Did you mean "minMembers"?',
    ],
    [{ overrides: [{ packages: ["a"], rules: { twin: "off" } }] }, 'unknown rule "twin"'],
    [{ rules: { "named-twin": "warning" } }, 'rules.named-twin is "warning", and must be one of off, warn, error.'],
    [{ ignore: "old" }, "ignore must be array."],
    [{ version: 3 }, "the configuration has format version 3"],
  ])("%j is an error", async ([config, message]) => {
    await expect(check(onePackage({ "a.ts": "", "anoninspect.json": config }), fast)).rejects.toThrow(
      `anoninspect.json: ${message}`,
    );
  });

  test("so is an unknown rule on the command line", () => {
    expect(run(["check", "--rule", "named-twins=off"], { cwd: onePackage({ "a.ts": "" }) })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "named-twin"?'),
    });
  });
});

describe("ignore comments", () => {
  const linesOf = async (source) =>
    (await check(onePackage({ "a.ts": source }), fast)).findings.map(({ rule, line }) => `${line} ${rule}`);

  test("silence the next line, or the file", async () => {
    expect(await linesOf(`// anoninspect-ignore-next-line named-twin, duplicate-shape -- why\n${copies(3)}`)).toEqual([
      "1 unused-ignore",
      "3 duplicate-shape",
      "4 duplicate-shape",
    ]);
    expect(await linesOf(`${copies(3)}/* anoninspect-ignore-file duplicate-shape */\n${TWIN}`)).toEqual([
      "6 named-twin",
    ]);
    expect(await linesOf(`/** anoninspect-ignore-file */\n${copies(3)}${TWIN}`)).toEqual([]);
  });

  test("are reported when unused or misspelled, but not for a rule that is off", async () => {
    const source =
      "// anoninspect-ignore-next-line\n\n// anoninspect-ignore-file named-twn\n// anoninspect-ignore-file member-order\n";
    const { findings } = await check(onePackage({ "a.ts": source }), fast);
    expect(findings.map(({ message }) => message)).toEqual([
      "This comment ignores no finding. Remove it.",
      "There is no rule 'named-twn'. Did you mean 'named-twin'?",
    ]);
  });

  test("are not found in strings or templates", async () => {
    expect(
      await linesOf(`const s = "// anoninspect-ignore-file", t = \`\n// anoninspect-ignore-file\`;\n${TWIN}`),
    ).toEqual(["4 named-twin"]);
  });
});

describe("a baseline", () => {
  const FILE = "anoninspect-baseline.json";
  const accepted = async (files = { "a.ts": copies(3) }) => {
    const folder = onePackage(files);
    expect((await check(folder, { ...fast, writeBaseline: "update" })).passed).toBe(true);
    return folder;
  };
  const after = async (files) => {
    const folder = await accepted();
    write(folder, files);
    return check(folder, fast);
  };
  const stored = (folder) => JSON.parse(readFileSync(`${folder}/${FILE}`, "utf8"));

  test("is versioned, sorted and free of line numbers", async () => {
    const baseline = stored(await accepted({ "z.ts": copies(2), "a.ts": TWIN + copies(1) }));
    expect(schemaErrors("baseline", baseline)).toEqual([]);
    expect(baseline.entries.map(({ file, rule, count }) => [file, rule, count])).toEqual([
      ["a.ts", "duplicate-shape", 1],
      ["a.ts", "named-twin", 1],
      ["z.ts", "duplicate-shape", 2],
    ]);
  });

  test("of format 1 is read as it was written", async () => {
    const entry = {
      file: "a.ts",
      rule: "duplicate-shape",
      id: "949571eed23c0f08",
      count: 3,
      subject: "{ a: 1; b: 2 }",
    };
    expect(
      await check(onePackage({ "a.ts": copies(3), [FILE]: { version: 1, entries: [entry] } }), fast),
    ).toMatchObject({ passed: true, baseline: { accepted: 3, stale: [] } });
  });

  test("passes shifted lines, reformatting and unrelated edits", async () => {
    const reformatted = copies(3, "{\r\n\t/** A */ b : 2,\r\n\ta : 1,\r\n}", "renamed");
    expect(
      await after({ "a.ts": `\n\nconst first = { other: 1 };\n${reformatted}`, "0.ts": copies(2, "{ c: 1; d: 1 }") }),
    ).toMatchObject({ passed: true, baseline: { accepted: 3, stale: [] } });
  });

  test("fails one more copy, in the same file or another", async () => {
    expect(await after({ "a.ts": copies(4) })).toMatchObject({ passed: false, findings: [{ file: "a.ts", line: 4 }] });
    expect(await after({ "b.ts": copies(1) })).toMatchObject({ passed: false, findings: [{ file: "b.ts" }] });
  });

  test("fails one violation swapped for another", async () => {
    expect(await after({ "a.ts": copies(3, "{ c: 1; d: 2 }") })).toMatchObject({
      passed: false,
      errors: 3,
      baseline: { stale: [{ count: 3 }] },
    });
  });

  test("is pruned of stale entries, and pruning accepts nothing new", async () => {
    const cwd = await accepted({ "a.ts": copies(4), "b.ts": TWIN });
    write(cwd, { "a.ts": copies(3), "b.ts": copies(1) });
    expect(run(["check"], { cwd }).stdout).toContain("2 accepted findings are gone");
    expect(run(["check", "--prune-baseline"], { cwd }).status).toBe(1);
    expect(stored(cwd).entries).toMatchObject([{ file: "a.ts", count: 3 }]);
  });

  test("keeps the entries of what a narrower run did not look at", async () => {
    const folder = monorepo({ a: { "index.ts": copies(3) }, b: { "index.ts": TWIN } });
    await check(folder, { ...fast, writeBaseline: "update" });
    const before = stored(folder);
    expect(await check(`${folder}/packages/a`, { ...fast, writeBaseline: "update" })).toMatchObject({
      baseline: { accepted: 3 },
    });
    await check(folder, { ...fast, writeBaseline: "prune", rules: { "named-twin": "off" } });
    expect(stored(folder)).toEqual(before);
  });

  test.for([
    ["<<<<<<< HEAD", "not valid JSON"],
    ["", "not valid JSON"],
    ['{ "version": 1, "entries": [{ "file": "a.ts" }] }', "entry 1"],
    ['{ "version": 3, "entries": [] }', "format version 3"],
  ])("that holds %j is exit 2, and is not overwritten", ([text, cause]) => {
    const cwd = onePackage({ "a.ts": copies(3), [FILE]: text });
    for (const flags of [[], ["--update-baseline"]])
      expect(run(["check", ...flags], { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(`${FILE}.*${cause}`),
      });
    expect(readFileSync(`${cwd}/${FILE}`, "utf8")).toBe(text);
  });

  test("that cannot be written is exit 2", async () => {
    const folder = onePackage({ "a.ts": copies(3) });
    await expect(
      check(folder, { ...fast, baseline: `${folder}/a.ts/b.json`, writeBaseline: "update" }),
    ).rejects.toThrow("cannot be written");
  });
});
