import { describe, expect, test } from "vitest";
import { check, collisions, extract, inspect, show } from "../../dist/index.js";
import { fast, monorepo, pool, project } from "../support/project.js";
import { lines } from "./fixtures.js";

const COURSE = "export interface Course { syllabus: string; lecturer: string; credits: number }";
const workspace = () =>
  monorepo({
    api: {
      "index.ts": lines(
        COURSE,
        "export declare function enrol(form: { student: string; term: number }): void;",
        "export declare function drop(form: { term: number; student: string }): void;",
        'export const mixed = [{ first: 1 }, null as { second: 2 } | null, "a" as "a" | "b" | "c"];',
        "export const Seat = { row: 1 };",
      ),
      "seat.ts": "export interface Seat { row: number; place: number }",
    },
    web: { "index.ts": lines(COURSE.replace("number", "string"), "export const form = { student: '', term: 1 };") },
  });

/** The result, and how many packages had to be analysed for it. */
async function counting(call, options) {
  let analysed = 0;
  const result = await call({ ...options, onAnalysis: (packages) => (analysed += packages) });
  return { result, analysed };
}

async function idOf(cwd, member) {
  const { packages } = await inspect([], { ...fast, cwd });
  const [{ shapes, templates }] = packages;
  const { name } = templates.find(({ members }) => members[0] === member);
  return shapes.find(({ template }) => template === name).id;
}

describe.each([
  ["check", check],
  ["collisions", collisions],
])("after %s", (_, first) => {
  test("extract and show analyse nothing, and answer as they do cold", async () => {
    const cwd = workspace();
    const warm = { pool, cwd, cacheDir: project() };
    await first([], warm);
    const id = await idOf(cwd, "student");
    const course = (await show("api/index.ts:1", [], { ...fast, cwd })).types[0].id;
    for (const call of [
      (options) => extract(id, [], { ...options, name: "Form" }),
      (options) => extract("api/index.ts:2", [], { ...options, name: "Form" }),
      (options) => show("packages/api/index.ts:1", [], options),
      (options) => show(course, [], options),
    ]) {
      expect(await counting(call, warm)).toEqual({ result: await call({ ...fast, cwd }), analysed: 0 });
    }
  });
});

test("show gives what the whole table gives, where a literal competes for a line or a name", async () => {
  const cwd = workspace();
  const [whole, part] = [project(), project()].map((cacheDir) => ({ pool, cwd, cacheDir }));
  await collisions([], whole);
  for (const what of ["Course", "Seat", ...[1, 2, 4, "4:74", 5].map((line) => `packages/api/index.ts:${line}`)]) {
    await check([], part);
    const expected = await show(what, [], whole);
    expect(await show(what, [], { ...fast, cwd }), what).toEqual(expected);
    expect(await show(what, [], part), what).toEqual(expected);
  }
  expect((await show("Seat", [], { ...fast, cwd })).shapes).toHaveLength(1);
});

test("extract does not take an inline type for the literal that starts before it on the line", async () => {
  await expect(extract("api/index.ts:4", [], { ...fast, cwd: workspace(), name: "Mixed" })).rejects.toThrow(
    "only object literals have this shape",
  );
});

test("show after check has the drift from a literal that check did not type", async () => {
  const cwd = monorepo({
    api: { "index.ts": COURSE, "first.ts": "export const first = { syllabus: '', lecturer: '', credits: '5' };" },
    web: { "index.ts": "export {};" },
  });
  const warm = { pool, cwd, cacheDir: project() };
  await check([], warm);
  expect((await show("packages/api/index.ts:1", [], warm)).types[0].drifted).toHaveLength(1);
});

test("after check, show reads whole only the packages that use a shape's member names", async () => {
  const point = { "index.ts": "export const point = { lat: 1, lng: 2 };" };
  const cwd = monorepo({ a: point, b: point, c: { "index.ts": "export const size = { width: 1, height: 2 };" } });
  const warm = { pool, cwd, cacheDir: project() };
  await check([], warm);
  const call = (options) => show("packages/a/index.ts:1", [], options);
  const result = await call({ ...fast, cwd });
  expect(result.shapes[0].equals).toHaveLength(1);
  expect(await counting(call, warm)).toEqual({ result, analysed: 2 });
});

test("show lists no equal of an incomplete shape, though another package has one with its id", async () => {
  const lost = { "index.ts": 'import { lost } from "missing";\nexport const made = { lost, at: 1 };' };
  const { shapes } = await show("packages/a/index.ts:2", [], { ...fast, cwd: monorepo({ a: lost, b: lost }) });
  expect(shapes).toMatchObject([{ complete: false, equals: [] }]);
});
