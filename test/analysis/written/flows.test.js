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
])("a value flows into %s", async ([, declaration, call]) => {
  expect(await flowsOf(declaration, `export const give = (from: ${POINT}) => ${call};`)).toEqual(["passed 2>1"]);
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
