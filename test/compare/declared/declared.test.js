import { describe, expect, test } from "vitest";
import { check, collisions, diff, show } from "../../../dist/index.js";
import { fast, monorepo, onePackage } from "../../support/project.js";
import { schemaErrors } from "../../support/schemas.js";

/** Two packages, of which the second depends on the first unless `apart`. */
const two = (a, b, { apart, rootFiles } = {}) =>
  monorepo(
    {
      a: typeof a === "string" ? { "index.ts": a } : a,
      b: { ...(typeof b === "string" ? { "index.ts": b } : b), manifest: apart ? {} : { dependencies: { a: "*" } } },
    },
    rootFiles,
  );

/** One line for each problem. */
async function problems(folder, options) {
  const { findings } = await check(folder, { ...fast, ...options });
  return [
    ...new Map(
      findings.map(({ group, severity, rule, message }) => [group, `${severity} ${rule}: ${message}`]),
    ).values(),
  ];
}

async function notable(folder) {
  const result = await collisions(folder, fast);
  expect(schemaErrors("collisions", result)).toEqual([]);
  return result.collisions.filter(({ minor }) => !minor);
}

const ADDRESS = "{ street: string; city: string; zip: string; country: string }";
const ARMS = ["card", "bank", "cash", "gift", "coin", "wire", "debt"].map(
  (kind) => `{ kind: "${kind}"; ${kind}Ref: string; amount: number }`,
);
const ZOD = 'import { z } from "zod";\n';

describe("declared twice is one problem", () => {
  test.for([
    ["an interface and an alias", `export interface Address ${ADDRESS}`, `export type Address = ${ADDRESS};`],
    ["an enum", ...Array(2).fill('export enum Tier { Free = "free", Plus = "plus", Team = "team" }')],
    ["a union of literals", ...Array(2).fill('export type Tier = "free" | "plus" | "team";')],
    ["a union of shapes, and not each arm", ...Array(2).fill(`export type Payment = ${ARMS.join(" | ")};`)],
    [
      "a type, and not what is nested in it",
      ...Array(2).fill(`export interface Shop { owner: string; vat: string; at: ${ADDRESS} }`),
    ],
    [
      "a schema, with its library not installed",
      ...Array(2).fill(
        `${ZOD}export const cartSchema = z.object({ sku: z.string(), qty: z.number(), gift: z.boolean() });`,
      ),
    ],
    [
      "a type that names a missing import",
      ...Array(2).fill(
        'import type { Decimal } from "orm";\nexport interface Line { sku: string; price: Decimal; qty: number }',
      ),
    ],
  ])("%s", async ([, a, b]) => {
    expect(await problems(two(a, b))).toEqual([
      expect.stringMatching(/^warn duplicate-type: .* is declared twice in 2 packages/),
    ]);
  });

  test("through the types that it mentions, which are declared twice too", async () => {
    const source = `export interface Address ${ADDRESS}\nexport interface Shop { owner: string; vat: string; at: Address }`;
    expect((await notable(two(source, source))).map(({ extract }) => extract.at(-1))).toEqual([
      "packages/a/index.ts#Address",
      "packages/a/index.ts#Shop",
    ]);
  });

  test("an inline union that repeats gets the name of what holds it", async () => {
    const source = [1, 2, 3, 4]
      .map((i) => `export function f${i}(trend: "bull" | "bear" | "flat" | null) {}`)
      .join("\n");
    expect(await problems(onePackage({ "a.ts": source }))).toEqual([expect.stringMatching(/4 times.*--name Trend$/)]);
  });

  test("a copied folder is one line, and a vendored one fails nothing", async () => {
    const folder = (to) =>
      Object.fromEntries(
        ["one", "two", "six"].map((name) => [
          `${to}/${name}.ts`,
          `export interface ${name}Row { ${name}A: 1; ${name}B: 2; ${name}C: { p${name}: 1; q: 1; r: 1 } }`,
        ]),
      );
    const copied = two(folder("lib"), folder("util"));
    expect(await problems(copied)).toEqual([expect.stringContaining("packages/b/util/ repeats packages/a/lib/")]);
    const vendored = two(folder("lib"), folder("vendor/a"));
    expect((await notable(vendored)).map(({ summary }) => summary)).toEqual([
      expect.stringContaining("is a vendored copy of"),
    ]);
    expect(await problems(vendored)).toEqual([]);
  });
});

describe("copies in packages that share no dependency", () => {
  const source = `export interface Address ${ADDRESS}\nexport function ship(parcel: { grams: number; fragile: boolean; carrier: string; insured: boolean }) {}`;
  const config = (rules) => ({ apart: true, rootFiles: { "anoninspect.json": { version: 2, rules } } });

  test("are no error, and are offered must-match", async () => {
    expect(await problems(two(source, source, config({ "duplicate-type": "error" })))).toEqual([
      expect.stringMatching(/^warn duplicate-shape: .*must-match/),
      expect.stringMatching(/^warn duplicate-type: .*\{"left":"a#Address","right":"b#Address"\}/),
    ]);
  });

  test("are silent once the offered pair is configured", async () => {
    const rules = {
      "duplicate-shape": "off",
      "must-match": ["error", { pairs: [{ left: "a#Address", right: "b#Address" }] }],
    };
    expect(await problems(two(source, source, config(rules)))).toEqual([]);
  });
});

describe("drift", () => {
  const usage = (members) => `export interface Usage { plan: string; seats: number; quota: number; ${members} }`;
  test.for([
    ["a type", usage("total: number"), usage("total: string"), "total: number vs string"],
    [
      "a renamed member",
      usage("opusTokens: number"),
      usage("sonnetTokens: number"),
      "only in a: opusTokens; only in b: sonnetTokens",
    ],
    ["a respelled member", usage("userId: string"), usage("userID: string"), "userId vs userID"],
    ["an optional member", usage("note: string"), usage("note?: string"), "note: required vs optional"],
    [
      "a value",
      'export type Tier = "free" | "plus" | "team";',
      'export type Tier = "free" | "plus" | "team" | "max";',
      'only in b: "max"',
    ],
    [
      "an enum and a union",
      'export enum Tier { A = "free", B = "plus", C = "team" }',
      'export type Tier = "free" | "plus" | "team" | "max";',
      '"max"',
    ],
    [
      "a schema's member and a union",
      'export type PlanTier = "free" | "plus" | "team";',
      `${ZOD}export const s = z.object({ planTier: z.enum(["free", "plus", "team", "max"]).optional() });`,
      '"max"',
    ],
    [
      "a schema and an interface",
      usage("total: number"),
      `${ZOD}export const usageSchema = z.object({ plan: z.string(), seats: z.number(), quota: z.number(), total: z.string() });`,
      "total: number vs string",
    ],
    [
      "a literal and the type that claims it",
      'export const key = () => ({ id: "k", label: "ci", uses: 3, scope: "all" });',
      "export type ApiKey = { id: string; label: string; uses: string; scope: string };",
      "uses: string vs number",
    ],
  ])("in %s", async ([, a, b, said]) => {
    const found = await problems(two(a, b, { apart: true }));
    expect(found).toEqual([expect.stringMatching(/^warn type-drift: /)]);
    expect(found[0]).toContain(said);
  });

  test("in an arm of a union under another name is shown, and may be a choice", async () => {
    const cwd = two(`export type Sent = ${ARMS.join(" | ")};`, `export type Taken = ${ARMS.slice(1).join(" | ")};`);
    expect(await notable(cwd)).toMatchObject([{ kind: "near-miss", changes: [{ path: '"card"' }] }]);
    expect(await problems(cwd)).toEqual([]);
  });

  test("is told at the type that drifted, and not at those that hold it", async () => {
    const source = (extra) =>
      `export type Tier = "free" | "plus" | "team"${extra};\nexport interface Plan { tier: Tier; seats: number; quota: number; owner: string }`;
    expect(await problems(two(source(""), source(' | "max"')))).toEqual([expect.stringContaining("type Tier")]);
  });

  test("appears in show and in diff", async () => {
    const cwd = two(usage("total: number"), usage("total: string"));
    const shown = await show("packages/b/index.ts:1", [], { ...fast, cwd });
    expect(shown.types).toMatchObject([{ name: "Usage", drifted: [{ changes: [{ path: "total" }] }] }]);
    const compared = await diff("packages/a", "packages/b", { ...fast, cwd });
    expect(compared.namedPairs).toMatchObject([{ verdict: "conflict", changes: [{ path: "total" }] }]);
    expect([schemaErrors("show", shown), schemaErrors("diff", compared)]).toEqual([[], []]);
  });
});

describe("says nothing of", () => {
  const user = (members, name = "User") =>
    `export interface ${name} { login: string; karma: number; bio: string; ${members} }`;
  const fields = (call) => `${ZOD}export const s = z.object({ login: ${call}, karma: z.number(), bio: z.string() });`;
  test.for([
    ["a deliberate subset", user("avatar: string; joined: number"), user("")],
    [
      "a converter",
      user("joined: number"),
      `import type { User as Row } from "a";\n${user("joined: string")}\nexport const view = (row: Row): User => ({ ...row, joined: String(row.joined) });`,
    ],
    ["a migration", user("joined: number"), { "migrations/001.ts": user("joined: string") }],
    ["two versions", { "v1/user.ts": user("joined: number") }, { "v2/user.ts": user("joined: string") }],
    [
      "a vague name",
      "export interface Props { title: string; open: boolean; onClose(): void }",
      "export interface Props { title: string; open: string; onClose(): void }",
    ],
    [
      "a date that travels as a string",
      user("joined: Date"),
      `${ZOD}export const s = z.object({ login: z.string(), karma: z.number(), bio: z.string(), joined: z.string() });`,
    ],
    [
      "a schema's own definition",
      fields("z.string()").replace("export const s", "export const s: unknown"),
      'export const v = { login: "", karma: 1, bio: "" };',
    ],
    [
      "the arguments of a query builder",
      ...["true", "{ take: 3 }"].map(
        (posts) =>
          `declare const db: any; export const q = db.user.findMany({ select: { login: true, karma: true, posts: ${posts} } });`,
      ),
    ],
    [
      "one name from two missing modules",
      ...["x", "y"].map(
        (module) =>
          `import type { Money } from "${module}";\nexport function pay(fee: { net: Money; gross: Money; vat: Money }) {}`,
      ),
    ],
  ])("%s", async ([, a, b]) => {
    const folder = two(a, b);
    expect([await problems(folder), await notable(folder)]).toEqual([[], []]);
  });
});

describe("small shapes", () => {
  const files = (count, text) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`f${i}.ts`, text(i)]));

  test("that everyone writes fail no build", async () => {
    const points = files(66, (i) => `export function move${i}(point: { x: number; y: number }) {}`);
    const titles = {
      "a.ts": ["film", "song", "task"]
        .map((name) => `export const ${name}s = (${name}: { id: string; title: string }) => 1;`)
        .join("\n"),
    };
    expect(await problems(onePackage({ ...points, ...titles }))).toEqual([]);
  });

  test("do fail it where size alone is asked to decide", async () => {
    const config = { version: 2, rules: { "duplicate-shape": ["error", { onlyRelated: false }] } };
    const points = files(3, (i) => `export function move${i}(point: { x: number; y: number }) {}`);
    expect(await problems(onePackage({ ...points, "anoninspect.json": config }))).toEqual([
      expect.stringMatching(/^error duplicate-shape/),
    ]);
  });

  test.for([
    ["an argument", "function a(v: T[]) { b(v); } function b(w: T[]) {}", true],
    ["a result", "function a(): T { throw 1; } function b(w: T) {} b(a());", true],
    ["a return", "function a(v: T) { const b = (): T => v; }", true],
    ["nothing", "function a(v: T) {} function b(w: T) {}", false],
  ])("are worth hearing when %s carries a value between them", async ([, source, tied]) => {
    const found = await notable(
      onePackage({ "a.ts": `${source.replace(/\bT\b/g, "{ id: string; title: string }")}\nexport {};` }),
    );
    expect(found.map(({ tie }) => tie.kind)).toEqual(tied ? ["flow"] : []);
  });

  test("keep their ignore comments in use", async () => {
    const source = [0, 1, 2]
      .map((i) => `// anoninspect-ignore-next-line duplicate-shape\nexport function f${i}(p: { x: 1; y: 1 }) {}`)
      .join("\n");
    expect(await problems(onePackage({ "a.ts": source }))).toEqual([]);
  });
});

describe("a suggested name", () => {
  const SHAPE = "{ sku: string; qty: number; gift: boolean }";
  const fixOf = async (source) =>
    (
      await problems(
        onePackage({
          "a.ts": `${[1, 2, 3].map((i) => source.replaceAll("#", i).replaceAll("$", SHAPE)).join("\n")}\nexport {};`,
        }),
      )
    ).map((line) => /--(?:name|use) \w+/.exec(line)?.[0]);

  test.for([
    ["function f#(cartLine: $) {}", "--name CartLine"],
    ["function f#(existingCartLine: $) {}", "--name CartLine"],
    ["interface I# { entries#: 1; deliveries: $[] }", "--name Delivery"],
    ["class C# { loadCartLineById(): Promise<$> { throw 1; } }", "--name CartLine"],
    ["class C# { addToCart(options: $) {} }", "--name AddToCartOptions"],
    ["function f#(o: $) {}", undefined],
    ["function f#(cartLine: $) { const CartLine = 1; }", undefined],
  ])("for %s is %s", async ([source, fix]) => {
    expect(await fixOf(source)).toEqual([fix]);
  });

  test("gives way to one that exists, in one problem", async () => {
    const source = [1, 2, 3].map((i) => `export function f${i}(o: ${SHAPE}) {}`).join("\n");
    const folder = onePackage({ "a.ts": source, "types.ts": `export interface Line ${SHAPE}` });
    expect(await problems(folder)).toEqual([expect.stringMatching(/^error duplicate-shape: .*--use Line$/)]);
    expect(await notable(folder)).toHaveLength(1);
  });
});
