import { describe, expect, test } from "vitest";
import { namesFor } from "../../../dist/compare/collisions/suggest-name.js";
import { check, collisions } from "../../../dist/index.js";
import { fast, onePackage } from "../../support/project.js";

async function problems(folder) {
  const { findings } = await check(folder, fast);
  return [...new Set(findings.map(({ severity, message }) => `${severity} ${message}`))];
}

describe("is not worth a finding:", () => {
  const UPLOAD = "{ bucket: string; objectKey: string; checksum: string; retries: number }";
  const thrice = (type) => [0, 1, 2].map((i) => `export declare function f${i}(upload: ${type}): void;`).join("\n");
  const local = "export function f() { interface Knot { penalty: number; level: number; tag: string } }";
  test.for([
    [
      "the signature of an implementation",
      {
        "a.ts": `export interface Store { put(upload: ${UPLOAD}): void }
          export class Disk implements Store { put(upload: ${UPLOAD}) {} }
          export class Cloud extends Disk { put(upload: ${UPLOAD}) {} }`,
      },
    ],
    ["a shape that a generator left open", { "a.ts": thrice(UPLOAD.replace("}", "; [k: string]: unknown }")) }],
    ["types that are local to functions", { "a.ts": local, "b.ts": local }],
    [
      "another component's props",
      { "a.ts": `export type UploadProps = ${UPLOAD};\nexport declare function Retry(p: ${UPLOAD}): void;` },
    ],
  ])("%s", async ([, files]) => expect(await problems(onePackage(files))).toEqual([]));

  test.for([
    ["interface FileUpload { a: 1 }", /--name Upload$/],
    ["interface FileUpload { a: 1 } interface UploadLog { b: 1 }", /Choose a name/],
  ])("a one-word name beside %s", async ([others, advice]) => {
    expect(await problems(onePackage({ "a.ts": `${thrice(UPLOAD)}\n${others}` }))).toEqual([
      expect.stringMatching(advice),
    ]);
  });

  test("unlike the same shape in three functions", async () => {
    expect(await problems(onePackage({ "a.ts": thrice(UPLOAD) }))).toEqual([
      expect.stringMatching(/^error .* Upload$/),
    ]);
  });
});

test.for([
  ["IconWeight", ["IconGrid", "IconPicker", "IconButton"], ["weight", "weight", "weight"], 3],
  ["BreakpointColumns", ["a", "b"], ["breakpointColumnsObj", "breakpointColumnsObj"], 2],
  [undefined, ["Grid", "Picker", "Button"], ["weight", "weight", "weight"], 3],
  [undefined, ["a", "b"], ["basicPrice", "teamPrice"], 3],
  [undefined, ["a", "b"], ["session", "session"], 2],
  [undefined, ["a", "b"], ["storage", "storage"], 3],
  [undefined, ["a", "b", "c"], ["memory", "memory", "disk"], 3],
  [undefined, ["a", "b"], ["overall", "overall"], 3],
  [undefined, ["a", "b"], ["counts", "counts"], 3],
  [undefined, ["a", "b"], ["evictedOldest", "evictedOldest"], 3],
  [undefined, ["a", "b"], ["completedData", "completedData"], 3],
  [undefined, ["run", "run"], ["payload", "payload"], 3],
  ["PortKnock", ["a", "b"], ["portKnockSequence[]", "portKnockSequence[]"], 3],
  ["ConfirmDialogState", ["a", "b"], ["confirmDialog", "confirmDialog"], 2],
])("%s is the name for what %j call %j", ([name, owners, holders, members]) => {
  const sites = holders.map((holder, i) => ({ holder, owner: `${owners[i]}() > ${holder}`, file: "index.ts" }));
  expect(namesFor(sites, ["p", "q", "r"].slice(0, members))[0]).toBe(name);
});

describe("twins", () => {
  const UPLOAD = "{ bucket: string; objectKey: string; checksum: string }";
  const twinsIn = async (text) => {
    const files = { "a.ts": text, "b.ts": `export declare function put(upload: ${UPLOAD}): void;` };
    return (await collisions(onePackage(files), { ...fast, kinds: ["twin"] })).collisions;
  };

  test("one that no copy can import still has a score to be ranked by", async () => {
    const [{ score, twins }] = await twinsIn(`interface Upload ${UPLOAD}\nexport {};`);
    expect(twins).toMatchObject([{ importable: false }]);
    expect(score).toBeGreaterThan(0);
  });

  test.for([
    ["Wrapper", ["Upload"]],
    ["ComponentProps", []],
    ["ReactElement", []],
    ["inferRouterInputs", []],
  ])("the alias %s<typeof value> offers %j", async ([wrapper, names]) => {
    const found = await twinsIn(`declare const value: 1;
      type ${wrapper}<T> = { [K in "bucket" | "objectKey" | "checksum"]: string };
      export type Upload = ${wrapper}<typeof value>;`);
    const offered = found.flatMap(({ twins }) => twins.map(({ name }) => name));
    expect(offered.filter((name) => name !== wrapper)).toEqual(names);
  });
});
