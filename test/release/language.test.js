import { beforeAll, expect, test } from "vitest";
import { diff } from "../../dist/index.js";
import { fast, monorepo, onePackage } from "../support/project.js";
import { schemaErrors } from "../support/schemas.js";
import { CHANGES } from "./changes.js";
import { falseProofs } from "./compiler.js";

const changesBetween = async (old, next, options) => {
  const [a, b] = [old, next].map((text) => onePackage({ "index.ts": text }));
  return (await diff(a, b, { ...fast, shapes: false, ...options })).releases[0].changes;
};
const breaksIn = (changes) =>
  changes.filter(({ verdict }) => verdict !== "compatible").map(({ verdict, subject }) => [verdict, subject]);

let folders, result;
beforeAll(async () => {
  folders = ["old", "new"].map((side) =>
    monorepo(Object.fromEntries(CHANGES.map((change, i) => [`p${i}`, { "index.ts": change[side] }]))),
  );
  result = await diff(...folders, { ...fast, shapes: false });
}, 240_000);

test.for(CHANGES.map((change, i) => [change.breaking ? "breaks" : "is compatible", change.name, change, i]))(
  "%s: %s",
  ([, , { breaking, subject }, i]) => {
    const { changes } = result.releases.find((release) => release.package === `p${i}`);
    expect(breaksIn(changes)).toEqual(breaking ? [["proven", subject]] : []);
  },
);

test("every proof holds under another compiler, and the result fits the schema", () => {
  const [before, after] = folders.map((folder) =>
    Object.fromEntries(CHANGES.map((_, i) => [`p${i}`, `${folder}/packages/p${i}`])),
  );
  const proofs = result.releases.flatMap(({ changes }) => changes.flatMap(({ proof }) => proof ?? []));
  expect(proofs).toHaveLength(CHANGES.filter(({ breaking }) => breaking).length);
  expect(falseProofs(before, after, proofs)).toEqual([]);
  expect(schemaErrors("diff", result)).toEqual([]);
});

test.for([
  ["export interface O { a: 1 }", "export type O = { a: 1 }", "O"],
  [
    "export interface O { a: 1 } export declare function f(): O;",
    "export interface O { a: 1; b: 2 } export declare function f(): O;",
    "O.b",
  ],
  ["export declare function f(): { a: 1 | 2 };", "export declare function f(): { a: 1 };", "f().a"],
  ["export type O = 1;", "export type O = 1; export const O = 1;", "O"],
  ["export const O = 1;", "export type O = 1; export const O = 1;", "O"],
  ["export enum E { A, B }", "export enum E { A, B, C }", "E.C"],
])("only by the letter of the specification does %s break by becoming %s", async ([old, next, subject]) => {
  expect(breaksIn(await changesBetween(old, next))).toEqual([]);
  expect(breaksIn(await changesBetween(old, next, { strict: true }))).toEqual([["proven", subject]]);
});

test("a cause is told once, where it was made, with the exports that it reaches", async () => {
  const source = (type) => `
    export interface Filters { predicate?: (count: ${type}) => boolean }
    export class Client { isMutating(filters: Filters): number { return 0 } }
    ${Array.from({ length: 30 }, (_, i) => `export declare function use${i}(queryFn: (context: { client: Client }) => void): void;`).join("\n")}
    export const unrelated = 1;`;
  expect(await changesBetween(source("number"), source("number | null"))).toMatchObject([
    {
      subject: "Filters.predicate(count)",
      message: "`number` became `number | null`",
      reach: 32,
      at: { file: "index.ts", line: 2 },
    },
  ]);
});

test("a long type is shortened only where the versions agree", async () => {
  const names = Array.from({ length: 60 }, (_, i) => `"name${i}"`);
  const union = (all) => `export type T = ${all.join(" | ")};`;
  expect((await changesBetween(union(names), union(names.toSpliced(40, 1))))[0].message).toBe('lost `"name40"`');
  const tuple = (mark) => `export type T = ${mark}[${names.join(", ")}${mark && ", 1"}];`;
  expect((await changesBetween(tuple(""), tuple("readonly ")))[0].message).toMatch(
    /^`\[.{0,40}….{0,40}\]` became `readonly \[.{0,40}….{0,40}, 1\]`$/,
  );
});

test("a computed type that changed, with no instance to show how, is not judged", async () => {
  const [a, b] = ["A extends string ? 1 : 2", "A extends string ? 1 : A extends A ? 2 : 3"].map((type) =>
    onePackage({ "index.ts": `export type T<A> = ${type}; export const a = 1;` }),
  );
  expect((await diff(a, b, fast)).releases).toMatchObject([
    { exports: 2, notJudged: [{ export: "T" }], changes: [{ verdict: "not-judged" }] },
  ]);
});

test("a break that no consumer shows is labelled", async () => {
  const changes = await changesBetween(
    "export declare function f(o: { a?: 1; [key: symbol]: 1 }): void;",
    "export declare function f(o: { a?: 1 }): void;",
  );
  expect(breaksIn(changes)).toEqual([["unproven", "f(o)[symbol]"]]);
});
