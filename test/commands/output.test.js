import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { list, show } from "../../dist/index.js";
import { BIN, fast, onePackage, REPOSITORY, run } from "../support/project.js";
import { schemaErrors } from "../support/schemas.js";

const cwd = `${REPOSITORY}/samples/monorepo`;
const many = (n, line) => Array.from({ length: n }, (_, i) => line(i)).join("\n");
const ESC = "\u001b";

test("every output in the README is what the command prints", () => {
  const blocks = [
    ...readFileSync(`${REPOSITORY}/README.md`, "utf8").matchAll(
      /```console\n\$ node bin\/anoninspect\.js (.*)\n([^]*?)```/g,
    ),
  ];
  expect(blocks.length).toBeGreaterThan(1);
  for (const [, line, shown] of blocks)
    expect(run(line.split(" "), { cwd: REPOSITORY, env: { COLUMNS: "100" } }).stdout).toBe(shown);
});

test("--help has examples for the program and for each command", () => {
  const { stdout, status } = run(["--help"]);
  const commands = [
    ...stdout
      .split("Commands:")[1]
      .split("Examples:")[0]
      .matchAll(/^ {2}([a-z]+) \[options\]/gm),
  ].map(([, name]) => name);
  expect([status, commands]).toEqual([
    0,
    [
      "list",
      "show",
      "dump",
      "collisions",
      "contracts",
      "diff",
      "check",
      "extract",
      "report",
      "snapshot",
      "files",
      "init",
    ],
  ]);
  for (const name of commands)
    expect(run([name, "--help"]).stdout).toMatch(new RegExp(`Examples:[^]*anoninspect ${name}`));
});

describe("list", () => {
  const big = onePackage({
    [`${"long-folder/".repeat(8)}a.ts`]: `${many(3000, (i) => `export const v${i} = { m${i}: 1 };`)}\n${many(3, (i) => `export declare const t${i}: { 名前: string; ${many(30, (j) => `member${j}: 1;`)} };`)}`,
  });

  test.for([80, 160])("fits %i columns, and is the same in colour", (width) => {
    const [plain, coloured] = ["0", "1"].map(
      (FORCE_COLOR) =>
        run(["list", "--limit", "70"], { cwd: big, env: { COLUMNS: String(width), FORCE_COLOR } }).stdout,
    );
    expect(Math.max(...plain.split("\n").map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
    expect(coloured).toContain(ESC);
    expect(coloured.replace(new RegExp(`${ESC}\\[\\d+m`, "g"), "").replace(/ +$/gm, "")).toBe(plain);
    expect(run(["list", "--no-color"], { cwd: big, env: { FORCE_COLOR: "1" } }).stdout).not.toContain(ESC);
  });

  test("of thousands shows those that matter most, and says how to see all", () => {
    const lines = run(["list"], { cwd: big }).stdout.split("\n");
    expect([lines[2], lines.at(-2)]).toEqual([
      expect.stringContaining("名前"),
      expect.stringMatching(/Showing 20 of 3,001.*--all/),
    ]);
    expect(run(["list", "--all"], { cwd: big }).stdout.match(/AnonymousType/g)).toHaveLength(3001);
    expect(
      JSON.parse(run(["list", "--format", "json", "--limit", "1"], { cwd: big }).stdout).packages[0].shapes,
    ).toHaveLength(3001);
  });

  test("stops quietly when the pipe is closed", () => {
    const { stdout, stderr } = spawnSync(
      "bash",
      ["-c", '"$0" "$1" list --all | head -n 1; echo "${PIPESTATUS[0]}"', process.execPath, BIN],
      { cwd: big, encoding: "utf8" },
    );
    expect([stdout.split("\n")[1], stderr]).toEqual(["0", ""]);
  });

  test.for([
    [{ package: ["@acme/j*"] }, 2],
    [{ package: ["packages/jobs"], member: ["id", "paid"] }, 1],
    [{ kind: "erased" }, 1],
    [{ minSites: 2 }, 1],
    [{ maxMembers: 2, exported: true }, 2],
    [{ minMembers: 4 }, 0],
  ])("filters by %j", async ([filter, count]) => {
    expect((await list(cwd, { ...fast, ...filter })).packages.flatMap(({ shapes }) => shapes)).toHaveLength(count);
  });

  test("sorts, fits its schema, and gives the same bytes in any locale", async () => {
    const result = await list(cwd, { ...fast, sort: "sites" });
    expect(result.packages[0].shapes.map(({ sites }) => sites.length)).toEqual([2, 1, 1, 1, 1]);
    expect(schemaErrors("list", result)).toEqual([]);
    const [a, b] = ["C", "tr_TR.UTF-8"].map(
      (LC_ALL) => run(["list", "--no-cache"], { cwd: big, env: { LC_ALL } }).stdout,
    );
    expect(a).toBe(b);
  });
});

test("more than 64 KiB passes through a slow pipe with exit code 1", () => {
  const folder = onePackage({ "a.ts": many(300, (i) => `export declare const v${i}: { a: 1; b: 1 };`) });
  const script = '"$0" "$1" check --format json | (sleep 3; cat); echo "${PIPESTATUS[0]}"';
  const output = execFileSync("bash", ["-c", script, process.execPath, BIN], { cwd: folder, encoding: "utf8" });
  expect(output.length).toBeGreaterThan(65_536);
  expect([JSON.parse(output.slice(0, -2)).findings.length, output.slice(-2)]).toEqual([300, "1\n"]);
});

describe("show", () => {
  test.for([
    "f6471bcd",
    "F647",
    "packages/web/src/format.ts:9",
    "format.ts:9:45",
    "<>f__AnonymousType2`3",
    "AnonymousType2",
    "addressLabel() > address",
  ])("finds %s", async (what) => {
    const result = await show(what, cwd, { ...fast, package: ["@acme/web"] });
    expect(result.shapes).toMatchObject([
      { text: "{ street: string; city: string; zip: string }", twins: [{ name: "Address", from: "@acme/core" }] },
    ]);
    expect(schemaErrors("show", result)).toEqual([]);
  });

  test("prints members, sites, other instantiations and the whole qualified name", () => {
    const folder = onePackage({
      "a.ts":
        "interface Base { id: string } declare const base: Base;\nexport const a = { ...base, n: 1 };\nexport const b = { id: 1, n: 1 };",
    });
    const { stdout } = run(["show", "a.ts:2"], { cwd: folder });
    for (const part of [
      "id: string  from Base",
      "a.ts:2:18  literal in a",
      "{ id: number; n: number }",
      "<>f__AnonymousType0`2[[System.String],[System.Double]], pkg, Version=1.0.0.0",
    ]) {
      expect(stdout).toContain(part);
    }
  });

  test.for([
    ["ffffff", "no shape has this id"],
    ["format.ts:400", "The nearest is on line 9"],
    ["nowhere.ts:1", "no such file was read"],
  ])("refuses %s", async ([what, cause]) => {
    await expect(show(what, cwd, fast)).rejects.toThrow(cause);
  });
});

test("awkward names are text in every command and format", () => {
  const names = [
    "q\"uo'te",
    "new\nline",
    `${ESC}[31mred`,
    "\u009b2J",
    "\u202eright",
    "</script>",
    "__proto__",
    "constructor",
  ];
  const type = `{ ${names.map((name) => `${JSON.stringify(name)}: ${JSON.stringify(name)}`).join("; ")} }`;
  const folder = onePackage(
    { [`${ESC}[2J.ts`]: many(3, (i) => `export declare const v${i}: ${type};`) },
    { name: `${ESC}]0;title` },
  );
  const lines = [["list"], ["show", "AnonymousType0"], ["dump"], ["collisions"], ["diff", ".", "."], ["check"]];
  const formats = [
    ...lines.flatMap((line) => [line, [...line, "--format", "json"]]),
    ["diff", ".", ".", "--format", "markdown"],
    ...["sarif", "github", "gitlab", "markdown"].map((format) => ["check", "--format", format]),
  ];
  for (const args of formats) {
    const { stdout, stderr, status } = run(args, { cwd: folder });
    expect([status, stderr], args.join(" ")).toEqual([args[0] === "check" ? 1 : 0, ""]);
    expect(stdout.replaceAll("\n", ""), args.join(" ")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
  const [shape] = JSON.parse(run(["list", "--format", "json"], { cwd: folder }).stdout).packages[0].shapes;
  expect(shape.members.map(({ name }) => name)).toEqual(names);
});
