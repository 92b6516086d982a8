import { readFileSync } from "node:fs";
import { check as isFormatted } from "prettier";
import { describe, expect, test } from "vitest";
import { check, extract } from "../../../dist/index.js";
import { fast, onePackage } from "../../support/project.js";

/** The files after the edit. */
async function edited(files, what, options) {
  const cwd = onePackage(files);
  const { skipped } = await extract(what, [], { ...fast, cwd, write: true, ...options });
  const texts = Object.keys(files).map((file) => [file, readFileSync(`${cwd}/${file}`, "utf8")]);
  return { ...Object.fromEntries(texts), skipped, findings: (await check([], { ...fast, cwd })).findings };
}

const BODY = "{ street: string; city: string; zip: string }";

describe("a second declaration is merged into the first", () => {
  test.for([
    [
      "by an import",
      `/** Old. */\ninterface Address ${BODY}\n\nexport let a: Address;\n`,
      'import type { Address } from "./a";\n\nexport let a: Address;\n',
    ],
    [
      "and stays exported",
      `export type Address = ${BODY};\n`,
      'import type { Address } from "./a";\n\nexport type { Address };\n',
    ],
  ])("%s", async ([, before, after]) => {
    const files = { "a.ts": `export interface Address ${BODY}\n`, "b.ts": before };
    expect(await edited(files, "Address", { use: "a.ts#Address" })).toMatchObject({ "b.ts": after, findings: [] });
  });

  test("which is exported if it was not", async () => {
    const own = `interface Address ${BODY}\nexport let a: Address;\n`;
    expect((await edited({ "a.ts": own, "b.ts": own }, "b.ts:1", { use: "a.ts#Address" }))["a.ts"]).toBe(
      `export ${own}`,
    );
  });

  test("under its own name, where that differs", async () => {
    const union = '"pending_review" | "shipped" | "refunded"';
    const files = { "a.ts": `export type Stage = ${union};\n`, "b.ts": `export type Step = ${union};\n` };
    expect((await edited(files, "Step", { use: "Stage" }))["b.ts"]).toBe(
      'import type { Stage } from "./a";\n\nexport type Step = Stage;\n',
    );
  });

  test.for([
    ["differs", `export interface Address ${BODY.replace("zip: string", "zip: number")}`, /has other members/],
    [
      "merges with another declaration",
      `export interface Address ${BODY}\nexport const Address = 1;`,
      /another declaration of Address merges/,
    ],
    ["is an enum", "export enum Address { A, B }", /is a value too/],
  ])("unless it %s", async ([, second, refusal]) => {
    const files = { "a.ts": `export interface Address ${BODY}`, "b.ts": second };
    await expect(edited(files, "b.ts:1", { use: "a.ts#Address" })).rejects.toThrow(refusal);
  });
});

test("an inline union gets a name, and null stays where it was", async () => {
  const union = '"bull" | "bear" | "flat"';
  const source = `export let a: ${union};\nexport let b: (${union})[];\nexport let c: ${union} | null;\n`;
  expect((await edited({ "a.ts": source }, "a.ts:1", { name: "Trend" }))["a.ts"]).toBe(
    `export type Trend = ${union};\n\nexport let a: Trend;\nexport let b: Trend[];\nexport let c: Trend | null;\n`,
  );
});

test("of shapes that name missing imports, only those that name the same one are rewritten", async () => {
  const sort = (name, type) => `export function ${name}(sort: { by: keyof ${type}; desc: boolean }) {}\n`;
  const source = `import type { Cat, Dog } from "missing";\n${sort("cats", "Cat")}${sort("dogs", "Dog")}${sort("kittens", "Cat")}`;
  const text = (await edited({ "a.ts": source }, "a.ts:2", { name: "Sort" }))["a.ts"];
  expect(text).toContain(
    `export function cats(sort: Sort) {}\n${sort("dogs", "Dog")}export function kittens(sort: Sort) {}`,
  );
});

test("a migration keeps its own copy", async () => {
  const site = `export let a: ${BODY};\n`;
  const result = await edited({ "a.ts": site, "b.ts": site, "migrations/1.ts": site }, "a.ts:1", { name: "Address" });
  expect(result).toMatchObject({ "migrations/1.ts": site, skipped: [{ file: "migrations/1.ts" }] });
});

test("an import that is removed leaves one blank line", async () => {
  const files = {
    "id.ts": "export type Id = string & { id: true };\nexport const log = 1;",
    "row.ts": 'import type { Id } from "./id";\nexport type Row = { id: Id; rank: number };',
    "use.ts":
      'import type { Row } from "./row";\n\nimport type { Id } from "./id";\n\nexport   let r: { id: Id; rank: number }, s: Row;\n',
  };
  expect((await edited(files, "use.ts:5", { use: "Row" }))["use.ts"]).toBe(
    'import type { Row } from "./row";\n\nexport   let r: Row, s: Row;\n',
  );
});

test.for([
  [{}, {}],
  [{ ".prettierrc": "semi: false\nprintWidth: 60\n" }, { semi: false, printWidth: 60 }],
  [{ "prettier.config.js": "throw 1; export default { useTabs: true };" }, { useTabs: true }],
])("a file that passed Prettier under %j still does", async ([config, settings]) => {
  const { format } = await import("prettier");
  const options = { ...settings, parser: "typescript" };
  const body = "{ street: string; city: string; zip: string; country: string; floor: number }";
  // Long enough for its start to be tried alone.
  const rest = Array.from({ length: 180 }, (_, i) => `\nconst c${i} = [${i}]; // ${i}\n[c${i}].sort();`).join("");
  const source = await format(
    `export function a(to: ${body}, express: boolean) { return [to, express]; }\nexport function b(to: ${body}) {}${rest}`,
    options,
  );
  const text = (await edited({ ...config, "a.ts": source }, "a.ts:2", { name: "Address" }))["a.ts"];
  expect([text.includes("a(to: Address, express: boolean)"), await isFormatted(text, options)]).toEqual([true, true]);
});
