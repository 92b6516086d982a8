import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { isRespelling } from "../../dist/compare/types/spelling.js";
import { check, collisions, inspect, show } from "../../dist/index.js";
import { inspectLabels } from "../../dist/inspect/inspect.js";
import { fingerprintOf } from "../../dist/model/table/name-index.js";
import { NOTABLE_FACETS } from "../../dist/model/table/table.js";
import { fast, monorepo, pool, project, removeProjects, run, write } from "../support/project.js";

afterAll(removeProjects);

const MATCHING = { matchingLiterals: true, written: true, records: true };

/** `member-order` needs every literal, so with it on the other rules see the whole table. */
async function fromWholeTable(cwd) {
  const { findings } = await check([], { ...fast, cwd, rules: { "member-order": "warn" } });
  return findings.filter(({ rule }) => rule !== "member-order");
}

async function typedLiterals(cwd, options = fast) {
  const { packages } = await inspectLabels([], { ...options, cwd }, { facets: MATCHING });
  const sites = packages.flatMap(({ shapes }) => shapes.flatMap((shape) => shape.sites));
  return sites.filter(({ kind }) => kind === "literal").map(({ owner }) => owner);
}

const INVOICE = "{ tenant: string; invoiceNo: string; dueCents: number; lateFee: number }";
const DRIFTED = `tenant: "", invoiceNo: 1, dueCents: 1, lateFee: 1`;

describe("which literals are typed", () => {
  it("only those with the names of a written type, where two packages use the names", async () => {
    const cwd = monorepo({
      api: {
        "index.ts": `export const drifted = { ${DRIFTED} };
          export const unwritten = { one: 1, two: 2, three: 3 };
          export interface Own { left: 1; right: 2; depth: 3 }
          export const own = { left: 1, right: 2, depth: 3 };`,
      },
      web: {
        "index.ts": `export function show(bill: ${INVOICE}) {}\nexport const too = { one: 1, two: 2, three: 3 };`,
      },
    });
    expect(await typedLiterals(cwd)).toEqual(["drifted"]);
  });

  it.each([
    ["a spread", `const base = { tenant: "", invoiceNo: 1 };`, `...base, dueCents: 1, lateFee: 1`],
    ["a computed key", `const KEY = "invoiceNo";`, `tenant: "", [KEY]: 1, dueCents: 1, lateFee: 1`],
    [
      "a spread instance, less its methods and secrets",
      `declare class Base { tenant: string; invoiceNo: number; private secret: 1; save(): void }\ndeclare const base: Base;`,
      `...base, dueCents: 1, lateFee: 1`,
    ],
    [
      "a choice between a type and its subtype",
      `declare const a: { tenant: string; invoiceNo: number }, b: { tenant: string; invoiceNo: number; more: 1 };`,
      `...(Math.random() ? a : b), dueCents: 1, lateFee: 1`,
    ],
  ])("finds drift behind %s", async (_, before, members) => {
    const cwd = monorepo({
      api: { "index.ts": `${before}\nexport const sent = { ${members} };` },
      web: { "index.ts": `export function show(bill: ${INVOICE}) {}` },
    });
    const { findings } = await check([], { ...fast, cwd });
    expect(findings.map(({ rule }) => rule)).toEqual(["shape-drift"]);
    expect(findings).toEqual(await fromWholeTable(cwd));
  });

  it("corrects a guess that missed names which only the checker knows", async () => {
    const cwd = monorepo({
      api: { "index.ts": `export const sent = { ${DRIFTED} };` },
      base: { "index.ts": "export interface Owned { tenant: string; invoiceNo: string }" },
      web: {
        "index.ts": `import type { Owned } from "base";\nexport interface Bill extends Owned { dueCents: number; lateFee: number }`,
      },
    });
    expect(await typedLiterals(cwd)).toEqual(["sent"]);
  });

  it("follows an edit in another package, there and back", async () => {
    const cwd = monorepo({ api: { "index.ts": `export const sent = { ${DRIFTED} };` }, web: { "index.ts": "" } });
    const cached = { pool, cacheDir: project() };
    expect(await typedLiterals(cwd, cached)).toEqual([]);
    write(cwd, { "packages/web/index.ts": `export type Bill = ${INVOICE};` });
    expect(await typedLiterals(cwd, cached)).toEqual(["sent"]);
    write(cwd, { "packages/web/index.ts": "" });
    expect(await typedLiterals(cwd, cached)).toEqual([]);
  });

  it("counts an incomplete literal only if it has something to be compared with", async () => {
    const cwd = monorepo({
      api: {
        "index.ts": `import { lost } from "missing";
          export const sent = { tenant: lost, invoiceNo: 1, dueCents: 1, lateFee: 1 };
          export const alone = { one: lost, two: 2, three: 3 };`,
      },
      web: { "index.ts": `export type Bill = ${INVOICE};` },
    });
    expect((await check([], { ...fast, cwd })).incomplete).toBe(1);
  });
});

describe("collisions from the index", () => {
  const ORDERS = {
    "index.ts": `export interface Lease { holder: string; term: number; renews: boolean }
      export const mine: Lease = { holder: "", term: 1, renews: true };
      export const yours: Lease = { term: 1, holder: "", renews: true };
      export const near = { lat: 1, lng: 2, alt: 3 };
      export const far = { lng: 2, lat: 1, alt: 3 };
      export const alone = { one: 1, two: 2 };
      export const again = { one: 1, two: 2 };`,
  };

  it("types the literals whose names are written or reordered, and no others", async () => {
    const cwd = monorepo({ a: ORDERS });
    const [{ shapes, initializers }] = (await inspectLabels([], { ...fast, cwd }, { facets: NOTABLE_FACETS })).packages;
    const typed = [...initializers, ...shapes.flatMap(({ sites }) => sites)];
    expect(typed.map(({ owner }) => owner)).toEqual(["mine", "yours", "near", "far"]);
    const found = (await collisions([], { ...fast, cwd, minorUpTo: 0 })).collisions;
    expect(found.map(({ kind }) => kind)).toEqual(["order", "order"]);
  });

  it("is what the text of a large project shows, while --all and JSON stay whole", () => {
    const filler = Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`f${i}.ts`, "export {};"]));
    const cwd = monorepo({ a: { ...ORDERS, ...filler } });
    const text = (...args) => run(["collisions", "--no-cache", ...args], { cwd }).stdout;
    expect(text()).toContain("2 collisions (2 order) in 201 files.\nNot shown: any minor ones.");
    expect(text("--all")).toContain("3 collisions");
    expect(JSON.parse(text("--format", "json")).collisions.map(({ minor }) => minor)).toEqual([false, false, true]);
  });

  it("does not take the order that a spread gives for one that someone wrote", async () => {
    const cwd = monorepo({
      a: {
        "index.ts":
          "const at = { alt: 3 };\nexport const a = { ...at, lat: 1, lng: 2 }, b = { lat: 1, lng: 2, alt: 3 };",
      },
    });
    expect((await collisions([], { ...fast, cwd, kinds: ["order"] })).collisions).toMatchObject([{ minor: true }]);
  });
});

describe("properties", () => {
  it("a respelling has the fingerprint of the name", () => {
    const letter = fc.constantFrom(..."abAB_-1$");
    const respelled = fc
      .tuple(fc.array(letter, { minLength: 1, maxLength: 9 }), fc.nat(9), fc.nat(1), fc.array(letter, { maxLength: 1 }))
      .map(([name, at, cut, added]) => [name.join(""), name.toSpliced(at, cut, ...added).join("")])
      .filter(([a, b]) => a !== b && isRespelling(a, b));
    const areAlike = ([a, b]) => fingerprintOf([a, "id"]) === fingerprintOf(["id", b]);
    fc.assert(fc.property(respelled, areAlike), { seed: 15, numRuns: 2000 });
  });

  const NAMES = [
    ["tenant", "invoiceNo", "dueCents", "lateFee"],
    ["tenant", "invoiceNO", "dueCents", "lateFee"],
    ["tenant", "invoiceNo", "dueCetns", "lateFee"],
    ["shard", "replica", "quorum"],
    ["quorum", "shard", "replica"],
    ["lat", "lng"],
    ["lng", "lat"],
    ["latitude", "longitude"],
    ["latitude", "Longitude"],
    ["shard", "replica", "quorum", "leader"],
  ];
  const FORMS = [
    (id, type) => `export function take${id}(bill: { ${type(0)} }) {}`,
    (id, type) => `export interface Named${id} { ${type(0)} }`,
    (id, type) => `interface Base${id} { ${type(0, 1)} }\nexport interface Sub${id} extends Base${id} { ${type(1)} }`,
    (id, _, value) => `export const made${id} = { ${value(0)} };`,
    (id, _, value) =>
      `const part${id} = { ${value(0, 1)} };\nexport const spread${id} = { ...part${id}, ${value(1)} };`,
    (id, type, value) => `export const filled${id}: { ${type(0)} } = { ${value(0)} };`,
    (id, type, value) => `export const nested${id} = { inner: { ${value(0)} }, use: (bill: { ${type(0)} }) => bill };`,
    (id, _, value) => `export const passed${id} = Object.keys({ ${value(0)} });`,
    (id, _, value) => `const all${id} = { ${value(0)} };\nexport const over${id} = { ...all${id}, ${value(0)} };`,
  ];
  const statement = fc.record({
    form: fc.constantFrom(...FORMS),
    names: fc.constantFrom(...NAMES),
    odd: fc.integer({ min: -2, max: 2 }),
  });
  const sourceOf = (statements, prefix) =>
    statements
      .map(({ form, names, odd }, i) => {
        const list = (usual, other) => (from, to) =>
          names
            .map((name, at) => `${name}: ${at === odd ? other : usual}`)
            .slice(from, to)
            .join(", ");
        return form(`${prefix}${i}`, list("string", "number"), list('""', "1"));
      })
      .join("\n");

  it("findings equal those from the whole table, and cached equals cold after an edit", async () => {
    const seen = new Set();
    const file = fc.array(statement, { minLength: 3, maxLength: 10 });
    await fc.assert(
      fc.asyncProperty(fc.array(file, { minLength: 4, maxLength: 4 }), async ([a, b, c, edited]) => {
        const cwd = monorepo({
          a: { "index.ts": sourceOf(a, "A") },
          b: { "index.ts": sourceOf(b, "B"), manifest: { dependencies: { a: "*" } } },
          c: { "index.ts": sourceOf(c, "C") },
        });
        const cached = { pool, cwd, cacheDir: project() };
        const { findings } = await check([], cached);
        expect(findings).toEqual(await fromWholeTable(cwd));
        for (const { rule } of findings) seen.add(rule);

        write(cwd, { "packages/c/index.ts": sourceOf(edited, "C") });
        const [warm, cold] = [await check([], cached), await check([], { ...fast, cwd })];
        expect({ ...warm, command: "" }).toEqual({ ...cold, command: "" });
      }),
      { seed: 15, numRuns: Number(process.env.RUNS ?? 20) },
    );
    expect([...seen]).toEqual(expect.arrayContaining(["shape-drift", "type-drift", "duplicate-shape"]));
  }, 120_000);

  const workspaces = fc.array(fc.array(statement, { minLength: 3, maxLength: 12 }), { minLength: 3, maxLength: 3 });
  const workspaceOf = ([a, b, c]) =>
    monorepo({
      a: { "index.ts": sourceOf(a, "A") },
      b: { "index.ts": sourceOf(b, "B"), manifest: { dependencies: { a: "*" } } },
      c: { "index.ts": sourceOf(c, "C") },
    });

  it("collisions equal those from the whole table that are not minor, and cached equals cold after an edit", async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(workspaces, async (files) => {
        const cwd = workspaceOf(files);
        const cached = { pool, cwd, cacheDir: project(), minorUpTo: 0 };
        const whole = (await collisions([], { ...fast, cwd })).collisions;
        expect((await collisions([], cached)).collisions).toEqual(whole.filter(({ minor }) => !minor));
        expect(whole.filter(({ score }) => !Number.isFinite(score))).toEqual([]);
        for (const { kind, minor, summary } of whole)
          if (!minor) seen.add(/^Init/.test(summary) ? "initializers" : kind);

        write(cwd, { "packages/c/index.ts": sourceOf(files[2].slice(2), "C") });
        expect(await collisions([], cached)).toEqual(await collisions([], { ...fast, cwd, minorUpTo: 0 }));
      }),
      { seed: 15, numRuns: Number(process.env.RUNS ?? 30) },
    );
    expect([...seen]).toEqual(expect.arrayContaining(["conflict", "duplicate", "near-miss", "order", "twin"]));
  }, 120_000);

  it("show gives after check what it gives from the whole table", async () => {
    await fc.assert(
      fc.asyncProperty(workspaces, fc.nat(), async (files, pick) => {
        const cwd = workspaceOf(files);
        const whole = { pool, cwd, cacheDir: project() };
        const [{ shapes, initializers, written }] = (await inspect([], whole)).packages;
        const places = [...shapes.flatMap(({ sites }) => sites), ...initializers, ...written.types];
        const all = [
          ...places.map(({ file, line, column }) => `${file}:${line}:${column}`),
          ...shapes.map(({ id }) => id),
        ];
        for (const what of [0, 1, 2].map((i) => all[(pick + 7 * i) % all.length])) {
          const part = { pool, cwd, cacheDir: project() };
          await check([], part);
          expect(await show(what, [], part), what).toEqual(await show(what, [], whole));
        }
      }),
      { seed: 15, numRuns: Number(process.env.RUNS ?? 15) },
    );
  }, 120_000);
});

it("an inline type with one member is typed only if a rule can report it", async () => {
  const cwd = monorepo({
    a: { "index.ts": [1, 2, 3].map((i) => `export declare const f${i}: { (a: 1): 1; (a: 2): 2 };`).join("\n") },
  });
  const shapesUnder = async (facets) => (await inspectLabels([], { ...fast, cwd }, { facets })).packages[0].shapes;
  expect(await shapesUnder({ written: true })).toEqual([]);
  expect(await shapesUnder({ written: true, loneMembers: true })).toHaveLength(1);

  write(cwd, { "anoninspect.json": { rules: { "duplicate-shape": ["error", { minMembers: 1 }] } } });
  expect((await check([], { ...fast, cwd })).errors).toBe(3);
});
