import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";
import { lines, refusal, rewrite, tsconfig } from "./fixtures.js";

const SOURCE = lines("export declare function get(): { a: string; b: string };");
const TAKE = "declare function take(value: Record<string, string>): void;";
const IMPORT = 'import { get } from "./a";';
const USE = lines('import { value } from "./b";', TAKE, "take(value);");

const named = (files, options) =>
  rewrite(project({ "tsconfig.json": tsconfig(options), "a.ts": SOURCE, ...files }), "a.ts:1", { name: "Pair" });

/** An interface cannot be passed as a record. In each case only c.ts does so, and the type comes to it another way. */
describe("an importer that an interface would break is found through", () => {
  test.each([
    ["a named import", { "c.ts": lines(IMPORT, TAKE, "take(get());") }],
    ["a namespace import", { "c.ts": lines('import * as a from "./a";', TAKE, "take(a.get());") }],
    ["a namespace used whole", { "c.ts": lines('import * as a from "./a";', TAKE, 'take(a["get"]());') }],
    ["a dynamic import", { "c.ts": lines(TAKE, 'export const p = import("./a").then((a) => take(a.get()));') }],
    [
      "an import type",
      { "c.ts": lines(TAKE, 'declare const get: typeof import("./a").get;', "take(get());", "export {};") },
    ],
    ["export *", { "b.ts": 'export * from "./a";', "c.ts": lines('import { get } from "./b";', TAKE, "take(get());") }],
    [
      "export * as",
      { "b.ts": 'export * as a from "./a";', "c.ts": lines('import { a } from "./b";', TAKE, "take(a.get());") },
    ],
    [
      "a renaming export",
      {
        "b.ts": 'export { get as default } from "./a";',
        "c.ts": lines('import got from "./b";', TAKE, "take(got());"),
      },
    ],
    ["a default export", { "b.ts": lines(IMPORT, "export default get();"), "c.ts": USE.replace("{ value }", "value") }],
    ["an inferred constant", { "b.ts": lines(IMPORT, "export const value = get();"), "c.ts": USE }],
    ["a local constant", { "b.ts": lines(IMPORT, "const own = get();", "export const value = own;"), "c.ts": USE }],
    ["destructuring", { "b.ts": lines(IMPORT, "export const [value] = [get()] as const;"), "c.ts": USE }],
    ["a written type", { "b.ts": lines(IMPORT, "export declare const value: ReturnType<typeof get>;"), "c.ts": USE }],
    ...[
      ["a shorthand property", "export const value = { get };", "value.get()"],
      ["an inferred return type", "export function value() { return [get()]; }", "value()[0]!"],
      ["a type argument", "export const value = new Map([[1, get()]]);", "value.get(1)!"],
      ["a property of a class", "export class value { p = get(); }", "new value().p"],
      ["a constructor's assignment", "export class value { p; constructor() { this.p = get(); } }", "new value().p"],
      ["a local class", "export function value() { class L { p = get(); } return new L(); }", "value().p"],
      ["a property added to a function", "export function value() {}\nvalue.p = get();", "value.p"],
      ["a namespace", "export namespace value { export const p = get(); }", "value.p"],
      ["the bound of a type parameter", "export const value = <T extends typeof get>(f?: T) => f!;", "value()()"],
      [
        "a named type that an inferred one refers to",
        "interface Box { p: ReturnType<typeof get> }\ndeclare function box(f: unknown): Box;\nexport const value = box(get);",
        "value.p",
      ],
    ].map(([name, text, use]) => [
      name,
      { "b.ts": lines(IMPORT, text), "c.ts": USE.replace("take(value)", `take(${use})`) },
    ]),
    [
      "a conditional type that changes its answer",
      {
        "b.ts": lines(
          IMPORT,
          "declare function pick<T>(value: T): T extends Record<string, string> ? {} : number[];",
          "export const value = pick(get());",
        ),
        "c.ts": USE,
      },
    ],
    [
      "the narrowing of a declared union",
      {
        "b.ts": lines(
          IMPORT,
          "const own: Record<string, string> | { a: string; n?: number } = get();",
          "export const value = own;",
        ),
        "c.ts": lines(
          'import { value } from "./b";',
          'export const record: Extract<typeof value, { z?: string }> = { z: "" };',
        ),
      },
    ],
    [
      "a global",
      {
        "b.ts": lines(IMPORT, "declare global { const value: ReturnType<typeof get>; }"),
        "c.ts": lines(TAKE, "take(value);", "export {};"),
      },
    ],
    [
      "a script",
      {
        "b.d.ts": 'declare const value: ReturnType<typeof import("./a").get>;',
        "c.ts": lines(TAKE, "take(value);", "export {};"),
      },
    ],
    [
      "an augmentation of another module",
      {
        "box.ts": "export interface Box {}",
        "b.ts": lines(IMPORT, 'declare module "./box" { interface Box { p: ReturnType<typeof get> } }'),
        "c.ts": lines('import type { Box } from "./box";', TAKE, "export const f = (box: Box) => take(box.p);"),
      },
    ],
    [
      "a comment in JavaScript",
      {
        "b.js": lines('/** @type {ReturnType<typeof import("./a").get>} */', 'export const value = JSON.parse("");'),
        "c.ts": USE,
      },
      { allowJs: true },
    ],
  ])("%s", async (_, files, options) => {
    const { type, notes } = await named(files, options);
    expect(type.kind).toBe("alias");
    expect(notes[0]).toMatch(/an interface fails at .*c\.ts:/);
  });

  test("the factory of JSX", async () => {
    const files = {
      "a.ts": lines(
        "export namespace h { export namespace JSX { export type Element = [{ a: string; b: string }]; export interface IntrinsicElements { p: {} } } }",
        "export declare function h(): void;",
      ),
      "c.tsx": lines('import { h } from "./a";', TAKE, "take((<p />)[0]);"),
    };
    const folder = project({ "tsconfig.json": tsconfig({ jsx: "react", jsxFactory: "h" }), ...files });
    const { notes } = await rewrite(folder, "a.ts:1:70", { name: "Pair" });
    expect(notes[0]).toMatch(/an interface fails at .*c\.tsx:/);
  });
});

test("a new export that collides in an export * is refused", async () => {
  const folder = project({
    "tsconfig.json": tsconfig(),
    "a.ts": SOURCE,
    "other.ts": "export type Pair = number;",
    "inner.ts": 'export * from "./a";',
    "outer.ts": lines('export * from "./inner";', 'export * from "./other";'),
  });
  expect(await refusal(folder, "a.ts:1", { name: "Pair" })).toMatch(/outer\.ts:2: TS2308/);
});

test("those who use a merged declaration are checked against the one that stays", async () => {
  const folder = project({
    "tsconfig.json": tsconfig(),
    "a.ts": "export interface Pair { left: string; right: string }",
    "b.ts": lines("export type Pair = { left: string; right: string };", "export declare const value: Pair;"),
    "c.ts": USE,
  });
  expect(await refusal(folder, "b.ts:1", { use: "a.ts#Pair" })).toMatch(/c\.ts:3: TS2345/);
});

test("globals that leave the program with an import are missed", async () => {
  const folder = project({
    "tsconfig.json": { ...tsconfig(), files: ["a.ts", "b.ts", "c.ts"] },
    "a.ts": "export interface Pair { left: string; right: string }",
    "b.ts": lines(
      'import type { Text } from "./node_modules/text";',
      "export declare const value: { left: Text; right: Text };",
    ),
    "node_modules/text/index.d.ts": lines("export type Text = string;", "declare global { const LANGUAGE: string; }"),
    "c.ts": "export const language = LANGUAGE;",
  });
  expect(await refusal(folder, "b.ts:2", { use: "Pair" })).toMatch(/c\.ts:1: TS\d+: Cannot find name .LANGUAGE/);
});

describe("the check stops at", () => {
  test.each([
    ["an import of something else", 'import { other } from "./a"; export const value = other;', 1],
    ["another member of a namespace import", 'import * as a from "./a"; export const value = a.other;', 1],
    ["a written return type", `${IMPORT} export function value(): string { return get().a; }`, 2],
    ["a written type of a constant", `${IMPORT} export const value: string = get().a;`, 2],
    ["a type that is inferred as before", `${IMPORT} export const value = <T>(t: T) => ({ all: [get().a], t });`, 2],
  ])("%s", async (_, text, checked) => {
    const result = await named({
      "a.ts": `${SOURCE}export const other = 1;\n`,
      "b.ts": text,
      "c.ts": 'import { value } from "./b"; export const copy = value;',
    });
    expect([result.type.kind, result.checked]).toEqual(["interface", checked]);
  });
});
