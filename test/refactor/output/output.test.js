import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { Chalk } from "chalk";
import fc from "fast-check";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { extract, inspect, snapshot } from "../../../dist/index.js";
import { changeOf, writeChanges } from "../../../dist/refactor/output/write-files.js";
import { renderPatch } from "../../../dist/render/extract.js";
import { decode } from "../../../dist/workspace/disk/decode.js";
import { fast, onePackage, project, REPOSITORY, run, TSCONFIG, write } from "../../support/project.js";
import { tool } from "../../support/tools.js";
import { contents, lines, refusal, rewrite } from "../fixtures.js";

const git = tool("git");
const N = { name: "N" };

describe("bytes", () => {
  const before = lines("// café \t", "", "export let a: {", "\tx: 1;", "};  ");
  const after = lines("// café \t", "", "export interface N {", "\tx: 1;", "}", "", "export let a: N;  ");
  test.each([
    ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
    ["a BOM and no last line end", (text) => Buffer.from(`\ufeff${text.slice(0, -1)}`)],
    ["UTF-16LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
    ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ])("%s is kept", async (_, encode) => {
    const folder = onePackage({ "a.ts": encode(before) });
    await rewrite(folder, "a.ts:3", N);
    expect(readFileSync(`${folder}/a.ts`)).toEqual(encode(after));
  });

  test("text that the encoding cannot hold is refused", async () => {
    const folder = onePackage({ "a.ts": Buffer.from(before, "latin1") });
    expect(await refusal(folder, "a.ts:3", { name: "Ω" })).toMatch(/a.ts: its encoding cannot hold the new text/);
  });

  test.skipIf(process.platform === "win32")("a file keeps its mode", async () => {
    const folder = onePackage({ "a.ts": before });
    chmodSync(`${folder}/a.ts`, 0o755);
    await rewrite(folder, "a.ts:3", N);
    expect(statSync(`${folder}/a.ts`).mode & 0o777).toBe(0o755);
  });
});

describe("writing", () => {
  const edit = (file) => changeOf(file, decode(readFileSync(file)), "new");

  test("a failure puts back what was written before it", () => {
    const folder = project({ "a.ts": "old", file: "" });
    const created = ["new/deep/b.ts", "file/c.ts"].map((file) => changeOf(`${folder}/${file}`, undefined, "new"));
    expect(() => writeChanges([edit(`${folder}/a.ts`), ...created])).toThrow(
      /c.ts: cannot be written.*No file was changed/,
    );
    expect(contents(folder)).toEqual({ "a.ts": "old", file: "" });
    expect(statSync(`${folder}/new`, { throwIfNoEntry: false })).toBeUndefined();
  });

  test("a file that changed during the check is not overwritten", () => {
    const folder = project({ "a.ts": "old", "b.ts": "old" });
    const changes = [edit(`${folder}/a.ts`), edit(`${folder}/b.ts`)];
    write(folder, { "b.ts": "saved meanwhile" });
    expect(() => writeChanges(changes)).toThrow(/b.ts: .*has changed since/);
    expect(contents(folder)).toEqual({ "a.ts": "old", "b.ts": "saved meanwhile" });
  });

  test("snapshots cannot be edited", async () => {
    const folder = onePackage({ "a.ts": "export let a: { x: 1 };" });
    write(folder, { "table.json": await snapshot(folder, fast) });
    expect(await refusal(folder, "a.ts:1", N, "table.json")).toMatch(/a snapshot, which cannot be edited/);
  });

  test.skipIf(!git)("commits cannot be edited", async () => {
    const folder = onePackage({ "a.ts": "export let a: { x: 1 };" });
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
    for (const args of [
      ["init", "-q"],
      ["add", "."],
      [...identity, "commit", "-qm", "first"],
    ])
      execFileSync(git, args, { cwd: folder });
    expect(await refusal(folder, "a.ts:1", N, "git:HEAD:.")).toMatch(/a commit, which cannot be edited/);
  });
});

describe("the command", () => {
  const files = {
    "src/a b.ts": "\ufeffexport let a: { x: 1 };\r\n// \u001b[2J\r\n",
    "src/é[1].ts": "export let b: { x: 1 };",
  };
  const args = ["extract", "src/a b.ts:1", "--name", "N", "--into", "src/new/n.ts"];

  test.skipIf(!git)("prints a diff that git applies to the bytes that --write gives", async () => {
    const [printed, written] = [onePackage(files), onePackage(files)];
    const untouched = contents(printed, "hex");
    const { status, stdout, stderr } = run(args, { cwd: printed });
    expect([status, contents(printed, "hex")]).toEqual([0, untouched]);
    expect(stderr).toMatch(/^Would rewrite 2 sites in 2 files to use interface N/);
    execFileSync(git, ["-c", "core.autocrlf=false", "apply", "--whitespace=nowarn"], { cwd: printed, input: stdout });
    await rewrite(written, args[1], { ...N, into: args[5] });
    expect(contents(printed, "hex")).toEqual(contents(written, "hex"));
    expect(renderPatch(stdout, { chalk: new Chalk({ level: 0 }) })).toContain("\n // \\u001b[2J\n");
  });

  test("prints JSON that fits its schema, and exits 2 on a refusal", () => {
    const cwd = onePackage(files);
    const result = JSON.parse(run([...args, "--write", "--format", "json"], { cwd }).stdout);
    const ajv = new Ajv();
    ajv.validate(JSON.parse(readFileSync(path.join(REPOSITORY, "schemas/extract.schema.json"), "utf8")), result);
    expect([ajv.errors, result.written]).toEqual([null, true]);
    expect(run(args, { cwd })).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/^error: /) });
  });
});

test("for any members in any order, the compiler finds each site's type as it was", async () => {
  const type = fc.constantFrom("string", "$0", "$1[]", "Map<$1, $0>", "(a: $0) => $2", "{ in: $2 }", "Id | null");
  const member = fc.record({ name: fc.constantFrom("a", "b", '"c d"', "0"), mark: fc.constantFrom("", "?"), type });
  const members = fc.uniqueArray(member, { selector: ({ name }) => name, minLength: 2 });
  const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
  const sites = members.chain((all) =>
    fc.tuple(...[0, 1].map(() => fc.tuple(shuffled(all), shuffled(["P", "Q", "R"])))),
  );
  const options = ts.convertCompilerOptionsFromJson({ ...TSCONFIG.compilerOptions, lib: ["es2015"] }, "").options;

  const property = fc.asyncProperty(sites, async (pair) => {
    const sources = pair.map(([list, names]) => {
      const body = list.map((m) => `${m.name}${m.mark}: ${m.type.replace(/\$(\d)/g, (_, i) => names[i])}`).join("; ");
      return lines('import type { Id } from "./id";', `export type S<P, Q, R> = [{ ${body} }];`);
    });
    const folder = onePackage({ "id.ts": "export class Id { id = 1 }", "a.ts": sources[0], "b.ts": sources[1] });
    const { rewritten } = await extract("a.ts:2", [], { ...fast, ...N, cwd: folder, write: true });
    expect(rewritten).toHaveLength(2);
    const left = (await inspect(folder, fast)).packages[0].shapes.flatMap((shape) => shape.sites);
    expect(left.filter(({ owner }) => owner.startsWith("S"))).toEqual([]);

    const proof = (file, i) =>
      `${sources[i]}import type { S as Now } from "./${file}";
       declare let was: S<1, 2, 3>, now: Now<1, 2, 3>; was = now; now = was;`;
    write(folder, { "proof-a.ts": proof("a", 0), "proof-b.ts": proof("b", 1) });
    const program = ts.createProgram([`${folder}/proof-a.ts`, `${folder}/proof-b.ts`], {
      ...options,
      skipLibCheck: true,
    });
    expect(ts.getPreEmitDiagnostics(program).map((error) => error.messageText)).toEqual([]);
  });
  await fc.assert(property, { numRuns: 10 });
});
