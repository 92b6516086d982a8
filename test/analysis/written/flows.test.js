import { afterAll, expect, test } from "vitest";
import { inspect } from "../../../dist/index.js";
import { fast, onePackage, removeProjects } from "../../support/project.js";

afterAll(removeProjects);

/** Each flow as `how from>to`, by lines. */
async function flowsOf(...lines) {
  const { packages } = await inspect(onePackage({ "a.ts": lines.join("\n") }), fast);
  return packages[0].written.flows.map(({ how, from, to }) => `${how} ${from.line}>${to.line}`);
}

const POINT = "{ lat: number; lng: number }";

test.for([
  ["a function", `declare function take(to: ${POINT}): void;`, "take(from)"],
  ["a generic function", `declare function take<T>(key: T, to: ${POINT}): T;`, "take(1, from)"],
  ["a member of its argument", `declare function take<T>(key: T, all: { to?: ${POINT} }): T;`, "take(1, { to: from })"],
  ["its callback's result", `declare function take<T>(key: T, make: () => ${POINT}): T;`, "take(1, () => from)"],
  ["a method of an instance", `declare const all: ${POINT}[];`, "all.push(from)"],
  ["a rest parameter", `declare function take(...all: ${POINT}[]): void;`, "take({ lat: 0, lng: 0 }, from)"],
  ["a constructor", `declare class Pin { constructor(at: ${POINT}) }`, "new Pin(from)"],
  ["an optional callback", `declare const on: { move?: (to: ${POINT}) => void };`, "on.move?.(from)"],
])("a value flows into %s", async ([, declaration, call]) => {
  expect(await flowsOf(declaration, `export const give = (from: ${POINT}) => ${call};`)).toEqual(["passed 2>1"]);
});

test("a value flows into the prop of a component", async () => {
  const lines = [
    `const Pin = (props: { at: ${POINT} }) => null;`,
    `export const f = (from: ${POINT}) => <Pin at={from} />;`,
  ];
  const { packages } = await inspect(onePackage({ "a.tsx": lines.join("\n") }), fast);
  expect(packages[0].written.flows).toMatchObject([{ how: "passed", from: { line: 2 }, to: { line: 1 } }]);
});

test("a type that is inferred from the value is no other type", async () => {
  expect(await flowsOf("declare function take<T>(to: T): T;", `export const f = (a: ${POINT}) => take(a);`)).toEqual(
    [],
  );
});

test("a literal converts into the type that a generic function declares for it", async () => {
  const flows = await flowsOf(
    "interface Row { lat: string; lng: string }",
    `interface Point ${POINT}`,
    "declare function store<K>(key: K, point: Point): K;",
    "export const save = (row: Row) => store(1, { lat: Number(row.lat), lng: Number(row.lng) });",
  );
  expect(flows).toEqual(["converted 1>4", "converted 1>2"]);
});
