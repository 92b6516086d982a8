import { readFileSync } from "node:fs";
import path from "node:path";
import { inflateSync } from "node:zlib";
import { create } from "tar";
import { describe, expect, test } from "vitest";
import { report, snapshot } from "../../dist/index.js";
import { rowsByName } from "../../dist/report/member-diff.js";
import { fast, monorepo, onePackage, project, run, TSCONFIG } from "../support/project.js";

const COPIES = [
  "export function first(query: { page: number; size: number; text: string }) {} // in confidence",
  "export function second(query: { page: number; size: number; text: string }) {}",
].join("\n");

function dataOf({ html }) {
  return JSON.parse(inflateSync(Buffer.from(/id="data">([^<]*)/.exec(html)[1], "base64")).toString());
}

async function excerptsOf(source) {
  return dataOf(await report(onePackage({ "a.ts": source }), fast)).sites.map(({ excerpt }) => excerpt);
}

describe("report", () => {
  test("writes the file, and says so as text or JSON", () => {
    const cwd = onePackage({ "a.ts": COPIES });
    expect(run(["report", "--out", "out/r.html"], { cwd })).toEqual({
      status: 0,
      stdout: "Wrote 1 shape of 1 package to out/r.html.\n",
      stderr: "",
    });
    const { stdout } = run(["report", "-o", "r.html", "--format", "json", "--no-source", "--title", "T"], { cwd });
    expect(JSON.parse(stdout)).toEqual({ schemaVersion: 1, written: ["r.html"] });
    const [quoting, bare] = ["out/r.html", "r.html"].map((file) =>
      dataOf({ html: readFileSync(path.join(cwd, file), "utf8") }),
    );
    expect([quoting.title, bare.title]).toEqual(["pkg", "T"]);
    expect(JSON.stringify(quoting)).toContain("in confidence");
    expect(JSON.stringify(bare)).not.toContain("in confidence");

    const refused = run(["report", "--out", "out"], { cwd });
    expect(refused.status).toBe(2);
    expect(refused.stderr).toContain("out: cannot be written: it is a folder.");
  });

  test("gives the same bytes in any folder, however the target is spelled", async () => {
    const packages = { a: { "index.ts": `import "missing";\n${COPIES}` }, b: { "index.ts": COPIES } };
    const [here, there] = [monorepo(packages), monorepo(packages)];
    const result = await report(here, fast);
    expect((await report([], { ...fast, cwd: there })).html).toBe(result.html);
    expect(JSON.stringify(dataOf(result))).not.toContain(path.basename(here));
  });

  test("offers a command that reads the same files, and that works", async () => {
    const cwd = monorepo({ a: { "index.ts": COPIES }, b: { "index.ts": "export {};" }, c: { "index.ts": COPIES } });
    const targets = ["a", "b"].map((name) => path.join(cwd, "packages", name));
    const [{ fix }] = dataOf(await report(targets, { ...fast, includeTests: true })).collisions;
    expect(fix).toMatch(/^anoninspect extract \w{8} \.\/a \.\/b --include-tests --name \w+$/);
    const { status, stdout } = run(fix.split(" ").slice(1), { cwd: path.join(cwd, "packages") });
    expect(status).toBe(0);
    expect(stdout).toContain("+export function second(query: Query)");
  });

  test("quotes an archive and not a snapshot, and offers to fix neither", async () => {
    const manifest = { name: "pkg", version: "1.0.0" };
    const cwd = project({
      "package/package.json": manifest,
      "package/tsconfig.json": TSCONFIG,
      "package/a.ts": COPIES,
    });
    await create({ cwd, gzip: true, file: path.join(cwd, "pkg.tgz") }, ["package"]);
    const stored = JSON.stringify(await snapshot("package", { ...fast, cwd }));
    const archived = dataOf(await report("pkg.tgz", { ...fast, cwd }));
    const snapped = dataOf(await report(`${project({ "table.json": stored })}/table.json`));
    expect(archived.sites.map(({ excerpt }) => excerpt.lines[0].join(""))).toEqual(COPIES.split("\n"));
    expect(snapped.sites.map(({ excerpt }) => excerpt)).toEqual([undefined, undefined]);
    expect(snapped.shapes).toEqual(archived.shapes);
    for (const { collisions } of [archived, snapped]) expect(collisions.map(({ fix }) => fix)).toEqual([undefined]);
  });

  test("lets nothing load, and nothing run but its own script", async () => {
    const { html } = await report(onePackage({ "a.ts": COPIES }), fast);
    const policy = /Content-Security-Policy" content="([^"]*)/.exec(html)[1];
    expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^']+'; style-src 'sha256-[^']+'; img-src data:;/);
  });
});

describe("an excerpt", () => {
  test("is the same in every encoding and with any line ends", async () => {
    const source = "function f() {\n\treturn g(\n\t\t{\n\t\t\té: 1,\n\t\t});\n}\ndeclare function g<T>(x: T): T;";
    const lines = [
      ["", "", "return g("],
      ["  ", "{", ""],
      ["", "    é: 1,", ""],
      ["", "  }", ");"],
    ];
    for (const bytes of [source, Buffer.from(`\ufeff${source.replaceAll("\n", "\r\n")}`, "utf16le")]) {
      expect(await excerptsOf(bytes)).toEqual([{ firstLine: 2, lines, more: 0 }]);
    }
  });

  test("is bounded in width, in height and in number", async () => {
    const [wide] = await excerptsOf(`/*${"x".repeat(5000)}*/ const a = { b: 1 }; /*${"y".repeat(5000)}*/`);
    expect(wide.lines).toEqual([
      [expect.stringMatching(/^…x+\*\/ const a = $/), "{ b: 1 }", expect.stringMatching(/y…$/)],
    ]);
    expect(wide.lines[0].join("")).toHaveLength(162);

    const [tall] = await excerptsOf(`const a = {\n${Array.from({ length: 100 }, (_, i) => `m${i}: 1,\n`).join("")}};`);
    expect([tall.lines.length, tall.more]).toEqual([12, 90]);

    const many = await excerptsOf(Array.from({ length: 60 }, (_, i) => `const a${i} = { b: 1 };`).join("\n"));
    expect([many.length, many.filter(Boolean).length]).toEqual([60, 50]);
  });
});

describe("the member diff", () => {
  const members = (...texts) => texts.map((text) => ({ name: text.slice(0, text.lastIndexOf(":")), text }));
  const marks = (rows) => rows.map((row) => row.map((cell) => cell && (cell[1] ?? "")));

  test("pairs two spellings, and leaves a gap for a member that one side lacks", () => {
    const renamed = {
      kind: "renamed",
      path: "userId",
      steps: [{ kind: "member", name: "userId" }],
      left: "userId",
      right: "userID",
    };
    expect(rowsByName(members("userId: 1", "a: 1"), members("b: 1", "userID: 1"), [renamed])).toEqual([
      [
        ["userId: 1", "changed"],
        ["userID: 1", "changed"],
      ],
      [["a: 1", "only"], null],
      [null, ["b: 1", "only"]],
    ]);
  });

  test("marks types that print alike and differ inside", () => {
    const same = members("user: User", "users: User[]", '"a.b": User', "a: User");
    const changes = ["users", '"a.b"'].map((name) => ({
      kind: "type",
      steps: [name, "id"].map((step) => ({ kind: "member", name: step })),
      left: "1",
      right: "2",
    }));
    expect(marks(rowsByName(same, same, changes)).map(([mark]) => mark)).toEqual(["", "changed", "changed", ""]);
  });

  test("does not mark a type parameter that only has another number", () => {
    expect(marks(rowsByName(members("a: T0", 'b: "T0"'), members("a: T1", 'b: "T1"'), []))).toEqual([
      ["", ""],
      ["changed", "changed"],
    ]);
  });
});
