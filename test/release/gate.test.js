import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bumpFor } from "../../dist/compare/diff/bump.js";
import { diff, snapshot } from "../../dist/index.js";
import { fast, monorepo, onePackage, project, run, write } from "../support/project.js";
import { schemaErrors } from "../support/schemas.js";

const OLD = { "index.ts": "export declare function f(a: string): void; export const gone = 1;" };
const NEW = { "index.ts": "export declare function f(a: string, b: number): void; export const gone = 1;" };
const gate = (a, b, condition, cwd) => run(["diff", a, b, "--fail-on", condition], { cwd });

test("a break is shown with its consumer and the compiler's error, and --all changes no count", () => {
  const [old, next] = [onePackage(OLD), onePackage(NEW, { version: "1.1.0" })];
  const { status, stdout } = gate(old, next, "proven");
  const summary = `Judged 2 of 2 exports in 1 entry point.
1 breaking change (1 proven), 0 compatible.
Needs a major version, 2.0.0 or later, but the version is 1.1.0.
`;
  expect([status, stdout.split("\n").slice(3).join("\n")]).toEqual([
    1,
    `Breaking changes, proven  1
  f(b): is a new required parameter
    index.ts:1:38; reaches 1 export: f
    | import { f } from "pkg";
    > f("text");
    TS2554: Expected 2 arguments, but got 1.

${summary}`,
  ]);
  expect(run(["diff", old, next, "--all"]).stdout).toContain(summary);
  expect(run(["diff", old, next, "--format", "markdown"]).stdout).toContain(
    '  ```ts\n  import { f } from "pkg";\n  f("text");\n  // TS2554',
  );
});

test("--fail-on chooses among proven breaks, all breaks and a version that is too low", () => {
  const old = onePackage({ "index.ts": "export declare function f(o: { a?: 1; [key: symbol]: 1 }): void;" });
  const next = (version) => onePackage({ "index.ts": "export declare function f(o: { a?: 1 }): void;" }, { version });
  const minor = next("1.1.0");
  expect(["proven", "breaking", "bump"].map((condition) => gate(old, minor, condition).status)).toEqual([0, 1, 1]);
  expect(gate(old, next("2.0.0"), "bump").status).toBe(0);
  expect(gate(old, next("next"), "bump")).toMatchObject({ status: 2, stderr: expect.stringContaining("needs semver") });
});

const BREAK = { kind: "type", verdict: "unproven" };
const ADDITION = { kind: "export-added", verdict: "compatible" };
test.for([
  [BREAK, "1.2.3", "1.9.0", "major", false],
  [BREAK, "1.2.3", "2.0.0-rc.1", "major", true],
  [BREAK, "0.2.3", "0.2.4", "minor", false],
  [BREAK, "0.2.3", "0.3.0", "minor", true],
  [BREAK, "0.0.3", "0.0.4", "patch", true],
  [BREAK, "2.0.0-rc.1", "2.0.0-rc.2", "major", true],
  [BREAK, "2.0.0", "1.0.0", "major", false],
  [BREAK, "1.0.0", null, "major", false],
  [ADDITION, "1.2.3", "1.2.4", "minor", false],
  [ADDITION, "0.2.3", "0.2.4", "patch", true],
  [{ kind: "type", verdict: "compatible" }, "1.2.3", "1.2.3", "patch", false],
  [[], "1.2.3", "1.2.3", "none", true],
])("%j from %s to %s needs %s: %s", ([change, from, to, needed, made]) => {
  expect(bumpFor([change].flat(), from, to)).toMatchObject({ needed, made });
});

describe("accepted breaks", () => {
  test("pass until another break comes or the old version moves, and keep their reasons", async () => {
    const [cwd, old, next] = [project(), onePackage(OLD), onePackage(NEW)];
    const file = `${cwd}/anoninspect-breaks.json`;
    expect(run(["diff", old, next, "--accept"], { cwd }).status).toBe(0);
    const stored = JSON.parse(readFileSync(file, "utf8"));
    expect(schemaErrors("breaks", stored)).toEqual([]);
    // The id is stored by users, so it is pinned.
    expect(stored).toEqual({
      version: 1,
      accepted: [{ package: "pkg", from: "1.0.0", id: "ec6664a129481296", change: "f(b) is a new required parameter" }],
    });
    expect(gate(old, next, "breaking", cwd)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("1 accepted"),
    });

    const open = async (a, b, options) =>
      (await diff(a, b, { ...fast, cwd, ...options })).releases[0].changes
        .filter(({ accepted }) => !accepted)
        .map(({ subject }) => subject);
    expect(await open(old, onePackage({ "index.ts": NEW["index.ts"].replace("export const", "const") }))).toEqual([
      "gone",
    ]);
    expect(await open(onePackage(OLD, { version: "1.0.1" }), next)).toEqual(["f(b)"]);
    writeFileSync(file, JSON.stringify({ version: 1, accepted: [{ ...stored.accepted[0], reason: "agreed" }] }));
    await open(old, next, { accept: true });
    expect(readFileSync(file, "utf8")).toContain('"reason":"agreed"');
  });

  test.for([
    ["{", "not valid JSON"],
    ['{ "version": 2 }', "Upgrade anoninspect"],
    ['{ "version": 1, "accepted": [{}] }', "entry 1 needs"],
    [undefined, "no such file"],
  ])("a file that holds %s is refused", async ([text, cause]) => {
    const cwd = project(text === undefined ? {} : { "b.json": text });
    await expect(diff(onePackage(OLD), onePackage(NEW), { ...fast, cwd, accepted: "b.json" })).rejects.toThrow(
      new RegExp(`b\\.json.*${cause}`),
    );
  });
});

test("a gate that found no entry point, or could not parse one, exits 2", async () => {
  const app = onePackage({ "src/app.ts": "export const a = { n: 1 };" }, { main: "missing/nothing.js" });
  const stored = project({ "old.json": await snapshot(app, fast) });
  for (const old of [app, `${stored}/old.json`])
    expect(gate(old, app, "breaking")).toMatchObject({ status: 2, stderr: expect.stringContaining("no entry point") });
  const broken = onePackage({ "index.ts": `${OLD["index.ts"]} const = ;` });
  expect(gate(onePackage(OLD), broken, "breaking")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("index.ts"),
  });
});

test("a deleted package is breaking, unless it was private", async () => {
  const kept = { a: OLD };
  const old = monorepo({
    ...kept,
    b: OLD,
    tool: { "cli.js": "", manifest: { main: undefined, bin: "cli.js" } },
    secret: { ...OLD, manifest: { private: true } },
  });
  const next = monorepo(kept);
  const { releases } = await diff(old, next, fast);
  expect(
    releases.flatMap((release) => release.changes.map(({ kind, verdict }) => [release.package, kind, verdict])),
  ).toEqual([
    ["b", "package-removed", "proven"],
    ["tool", "package-removed", "unproven"],
  ]);
  // One package against the workspace that holds it says nothing of the others.
  expect((await diff(old, `${next}/packages/a`, fast)).removedExports).toEqual([]);
  const stored = project({ "old.json": await snapshot(monorepo({ ...kept, b: OLD }), fast) });
  expect((await diff(`${stored}/old.json`, next, fast)).removedExports.map((item) => item.package)).toEqual(["b", "b"]);
});

test("a warm diff asks no worker, and an edit on either side is seen", async () => {
  const source = (type) => ({
    "index.ts": 'export * from "./inner.js";',
    "inner.ts": `export declare const v: { a: ${type} };`,
  });
  const [old, next, cacheDir] = [onePackage(source("1")), onePackage(source("2")), project()];
  const cold = await diff(old, next, { pool: fast.pool, cacheDir });
  const pool = { nextRun: () => 0, run: () => Promise.reject(new Error("The compiler was asked.")) };
  expect(await diff(old, next, { pool, cacheDir })).toEqual(cold);
  for (const [side, type] of [
    [old, "2"],
    [next, "3"],
  ]) {
    write(side, source(type));
    expect(await diff(old, next, { pool: fast.pool, cacheDir })).toEqual(await diff(old, next, fast));
  }
});

test("a change's path comes as steps too", async () => {
  const cwd = monorepo(
    Object.fromEntries(
      [
        ["a", 1],
        ["b", 2],
      ].map(([name, n]) => [name, { "index.ts": `export declare const v: { "x.y": ((e: { z: ${n} }) => void)[] };` }]),
    ),
  );
  const { pairs } = await diff("a", "b", { ...fast, cwd });
  expect(pairs.find(({ left }) => left.exportPath === "v").changes[0].steps).toEqual([
    { kind: "member", name: '"x.y"' },
    { kind: "element" },
    { kind: "parameter", index: 0 },
    { kind: "member", name: "z" },
  ]);
});
