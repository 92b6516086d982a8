import { expect, test } from "vitest";
import { shapesOfEach } from "../../support/tables.js";

const HEADER = `import type { Cat } from "missing"; import { cat } from "missing";
type Keys = keyof Cat; type KeysOf<T> = keyof T; interface Kitten extends Cat { age: 1 } type Pet = Omit<Cat, "a">;
interface Sort { by: keyof Cat; up: boolean } type Loop = Loop[] | Keys;\n`;
const completeness = async (sources) =>
  Object.fromEntries(
    (await shapesOfEach(sources.map((source) => HEADER + source))).map(([shape], i) => [sources[i], shape.complete]),
  );
const all = (sources, complete) => Object.fromEntries(sources.map((source) => [source, complete]));
const member = (type) => `let v: { a: ${type} };`;

test("what is computed from something unresolved is unknown", async () => {
  const sources = [
    ...[
      "keyof Cat",
      "Keys",
      "Keys[]",
      "KeysOf<Cat>",
      "keyof Kitten",
      "KeysOf<Kitten>",
      "keyof Pet",
      "keyof typeof cat",
    ].map(member),
    ...[
      "Cat extends string ? 1 : 2",
      "`a${Cat}`",
      "Parameters<Cat>",
      "Extract<Cat, string>",
      'Sort["by"]',
      "(key: keyof Cat) => void",
    ].map(member),
    "let v: { f(key: keyof Cat): void };",
    "let v: { (key: Keys): void; b: 1 };",
    "let v: { [name: string]: keyof Cat };",
    "const f = (by: keyof Cat) => ({ by });",
    "const f = ({ by }: Sort) => ({ key: by });",
    "const f = (sort: Sort) => ({ key: sort.by });",
    'const v = { key: "a" as keyof Cat };',
  ];
  expect(await completeness(sources)).toEqual(all(sources, false));
});

test("what merely stands beside it is known", async () => {
  const sources = [
    ...["Kitten", "Sort", "keyof Sort", 'Sort["up"]', "KeysOf<Sort>", "Loop"].map(member),
    "const f = (sort: Sort) => ({ up: sort.up });",
  ];
  expect(await completeness(sources)).toEqual(all(sources, true));
});
