import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { check, collisions, list, show, snapshot } from "../../dist/index.js";
import { fast, project, REPOSITORY, run, write } from "../support/project.js";
import { schemaErrors } from "../support/schemas.js";

const EVERY_RULE = { "member-order": "warn", "exported-anonymous": "warn" };
let cwd, files;

beforeAll(async () => {
  cwd = project();
  cpSync(`${REPOSITORY}/samples/monorepo`, cwd, { recursive: true });
  write(cwd, {
    "packages/jobs/src/extra.ts": "// anoninspect-ignore-file named-twin\nexport declare const lost: { a: Lost };",
  });
  const names = readdirSync(`${cwd}/packages`);
  files = names.map((name) => `${name}.json`);
  for (const name of names)
    writeFileSync(`${cwd}/${name}.json`, JSON.stringify(await snapshot(`packages/${name}`, { ...fast, cwd })));
});

test("the command writes what the library returns, and it fits the schema", () => {
  const { stdout } = run(["snapshot", "--out", "out/table.json", "--format", "json"], { cwd: `${cwd}/packages/api` });
  const written = JSON.parse(readFileSync(`${cwd}/packages/api/out/table.json`, "utf8"));
  expect(written).toEqual(JSON.parse(readFileSync(`${cwd}/api.json`, "utf8")));
  expect([schemaErrors("snapshot", written), schemaErrors("written", JSON.parse(stdout))]).toEqual([[], []]);
});

test.for([
  ["list", (targets, options) => list(targets, options)],
  ["show", (targets, options) => show("packages/web/src/format.ts:9", targets, options)],
  ["collisions", (targets, options) => collisions(targets, options)],
  ["check", (targets, options) => check(targets, options)],
  ["check with every rule", (targets, options) => check(targets, { ...options, rules: EVERY_RULE })],
])("%s over the snapshots of each package equals a direct run", async ([, command]) => {
  const [stored, direct] = [await command(files, { cwd }), await command([], { ...fast, cwd })];
  // The command that a result advises names the run's own targets.
  expect({ ...stored, command: direct.command }).toEqual(direct);
});

test("what the configuration ignores is left out of snapshots too", async () => {
  write(cwd, { "ignoring.json": { ignore: ["packages/web/src/format.ts", "jobs"] } });
  const [stored, direct] = [
    await check(files, { cwd, config: "ignoring.json" }),
    await check([], { ...fast, cwd, config: "ignoring.json" }),
  ];
  expect(direct.findings.map(({ rule }) => rule)).toEqual(["cast-mismatch"]);
  expect(stored.findings).toEqual(direct.findings);
});

test("a baseline from a direct run holds for snapshots", async () => {
  const baseline = `${cwd}/accepted.json`;
  await check([], { ...fast, cwd, baseline, writeBaseline: "update" });
  expect(await check(files, { cwd, baseline })).toMatchObject({ findings: [], baseline: { stale: [] } });
});

test("a question for the compiler is refused, and says why", async () => {
  const pairs = [
    { left: "@acme/api#getOrder() > return", right: "@acme/web#orderRow() > order", relation: "assignable" },
  ];
  write(cwd, { "config.json": { rules: { "must-match": ["error", { pairs }] } } });
  await expect(check(files, { cwd, config: "config.json" })).rejects.toThrow(
    "only a snapshot of this package is there",
  );
});

test.for([
  ["newer", (stored) => (stored.schemaVersion = 2), "format version 2"],
  [
    "missing a field",
    (stored) => delete stored.packages[0].shapes[0].sites,
    "damaged: /packages/0/shapes/0 must have required property 'sites'",
  ],
  ["missing a type", (stored) => delete stored.packages[0].types.string, "damaged: type"],
  [
    "circular",
    ({ packages: [{ types, shapes }] }) =>
      (types.string.node = { kind: "array", element: shapes[0].type, readonly: false }),
    "damaged: type",
  ],
  ["something else", (stored) => (stored.format = "other"), "neither a tsconfig nor"],
])("a snapshot that is %s is refused", async ([, damage, cause]) => {
  const stored = JSON.parse(readFileSync(`${cwd}/api.json`, "utf8"));
  damage(stored);
  await expect(list(`${project({ "s.json": stored })}/s.json`)).rejects.toThrow(new RegExp(`s\\.json: .*${cause}`));
});

// The file is never written again: it stands for those that users have stored.
test("a snapshot of format 1 is read whole, with the ids of today", async () => {
  const stored = `${REPOSITORY}/test/store/snapshot-v1.json`;
  const idsOf = ({ packages }) => packages.flatMap(({ shapes }) => shapes.map(({ id, text }) => `${id} ${text}`));
  expect(idsOf(await list(stored))).toEqual(idsOf(await list(`${REPOSITORY}/samples/monorepo`, fast)));
  const { findings } = await check(stored, { cwd: project() });
  expect(new Set(findings.map(({ rule }) => rule))).toEqual(
    new Set(["duplicate-shape", "shape-drift", "named-twin", "cast-mismatch"]),
  );
});
