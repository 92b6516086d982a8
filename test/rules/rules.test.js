import { describe, expect, test } from "vitest";
import { check } from "../../dist/index.js";
import { RULES } from "../../dist/rules/index.js";
import { fast, monorepo, onePackage } from "../support/project.js";
import { schemaOf } from "../support/schemas.js";

const P = "{ id: string; name: string; age: number }";
const functions = (...types) =>
  `${types.map((type, i) => `declare function f${i}(o: ${type}): void;`).join("\n")}\nexport {};`;

/** Runs one rule on a source, or on a workspace given as sources by package. Each package depends on `a`. */
async function findings(rule, sources, options = {}) {
  const config = {
    "anoninspect.json": {
      rules: { ...Object.fromEntries(RULES.map(({ name }) => [name, "off"])), [rule]: ["error", options] },
    },
  };
  const packages = Object.entries(sources).map(([name, source]) => [
    name,
    { "index.ts": source, manifest: { dependencies: name === "lonely" ? {} : { a: "*" } } },
  ]);
  const folder =
    typeof sources === "string"
      ? onePackage({ "index.ts": sources, ...config })
      : monorepo(Object.fromEntries(packages), config);
  return (await check(folder, fast)).findings;
}

/** Each case is a title, the sources, the lines that must be reported, and options. */
function cases(rule, all) {
  describe(rule, () => {
    test.for(all)("%s", async ([, sources, lines, options]) => {
      expect((await findings(rule, sources, options)).map(({ line }) => line)).toEqual(lines);
    });
  });
}

cases("duplicate-shape", [
  ["three sites, in any order", functions("{ a: 1; b: 2 }", "{ b: 2; a: 1 }", "{ a: 1; b: 2 }"), [1, 2, 3]],
  ["two packages", { a: functions(P), b: functions(P) }, [1, 1]],
  ["two sites, if so configured", functions(P, P), [1, 2], { minSites: 2 }],
  ["not two sites", functions(P, P), []],
  ["not one member", functions("{ a: 1 }", "{ a: 1 }", "{ a: 1 }"), []],
  ["not two members in two packages", { a: functions("{ a: 1; b: 2 }"), b: functions("{ a: 1; b: 2 }") }, []],
  ["not literals", "export const a = { x: 1, y: 1 }, b = { x: 1, y: 1 }, c = { x: 1, y: 1 };", []],
  [
    "not overloads",
    `export function f(o: ${P}): 1;\nexport function f(o: ${P}, n: 1): 1;\nexport function f(o: ${P}) { return 1; }`,
    [],
  ],
  ["not incomplete shapes", functions(...Array(3).fill("{ a: Lost; b: 1 }")), []],
]);

const made = (literal, type = "unknown") => `function make(): ${type} { return ${literal}; }\n`;
cases("cast-mismatch", [
  ["a missing member", `${made("{ a: 1 }")}make() as { a: number; b: string };`, [2]],
  ["a member of another type", `${made("{ a: { n: 1 } }", "object")}make() as { a: { n: string } };`, [2]],
  ["a constant", "const v: any = { a: 1 };\nconst w = <{ b: number }>v;", [2]],
  ["a named type", `${made("{ a: 1 }")}interface B { b: 1 } make() as B;`, [2]],
  ["an example", `${made("{ a: 1 }")}const example = { A: 1 }; make() as typeof example;`, [2]],
  ["another discriminant", `${made('{ kind: "a" }')}make() as { kind: "b" };`, [2]],
  [
    "an awaited result",
    "const make = async (): Promise<unknown> => ({ a: 1 });\nexport const v = (await make()) as { b: 1 };",
    [2],
  ],
  [
    "another package",
    { a: `export ${made("{ a: 1 }")}`, b: 'import { make } from "a";\nconst v = make();\nv as { b: 1 };' },
    [3],
  ],
  [
    "not a subset, in another order",
    `${made("{ a: 1, b: '', c: [] }")}make() as { c: 1[]; b: string; a: 1 | 2; d?: 1 };`,
    [],
  ],
  [
    "not when one producer fits",
    `declare const c: boolean; ${made("c ? { a: 1 } : { b: 1 }")}make() as { b: number };`,
    [],
  ],
  [
    "not when one producer is unseen",
    `declare const c: boolean; ${made("c ? { a: 1 } : JSON.parse('')")}make() as { b: number };`,
    [],
  ],
  [
    "not a parameter, a variable or a method",
    "let v: unknown = { a: 1 }; v as { b: 1 };\n(p: unknown) => p as { b: 1 };\nclass C { m(): unknown { return { a: 1 }; } } new C().m() as { b: 1 };",
    [],
  ],
  [
    "not a value that is changed",
    "const v: any = { a: 1 }; v.b = 1; v as { b: 1 };\nconst w: object = { a: 1 }; Object.assign(w, { b: 1 }); w as { b: 1 };",
    [],
  ],
  [
    "not a spread of the unknown",
    "function make(rest: any): unknown { return { ...rest, a: 1 }; }\nmake(1) as { b: 1 };",
    [],
  ],
  ["not a value that was never erased", "const v = { a: 1 };\nv as { a: number; b: 1 };", []],
  [
    "not a cast made on purpose",
    "const v = { a: 1 };\nv as unknown as { b: 1 }; ({ a: 1 }) as unknown as { b: 1 };",
    [],
  ],
]);

cases("named-twin", [
  ["in the same package", `interface Person ${P}\n${functions(P)}`, [2]],
  [
    "in a dependency, in any order",
    { a: `export type Person = ${P};`, b: functions("{ age: number; name: string; id: string }") },
    [1],
  ],
  ["not without a dependency", { a: `export type Person = ${P};`, lonely: functions(P) }, []],
  ["not unexported", { a: `type Person = ${P}; export {};`, b: functions(P) }, []],
  ["not local to a function", `function g() { interface Person ${P} }\n${functions(P)}`, []],
  ["not two members", `interface Point { x: 1; y: 1 }\n${functions("{ x: 1; y: 1 }")}`, []],
  [
    "not a class with private members",
    `class Person { id = ""; name = ""; age = 1; private x = 1; }\n${functions(P)}`,
    [],
  ],
  [
    "an alias that is computed",
    `type Plain<T> = { [K in keyof T]: T[K] }; class C { id = ""; name = ""; age = 1; private x = 1; } export type Person = Plain<C>;\n${functions(P)}`,
    [2],
  ],
  [
    "not an alias that points at the site",
    `type U = ${P} | null; export type A = Extract<U, object>; declare const v: ${P}; export type B = typeof v;`,
    [],
  ],
  ["not what the name is made from", `type Same<T> = T; export interface Person extends Same<${P}> {}`, []],
]);

const user = (body) => `interface User { ${body} }\n${functions("{ user: User; a: 1; b: 1 }")}`;
cases("shape-drift", [
  ["a type that differs", { a: functions(P), b: functions(P.replace("number", "string")) }, [1]],
  ["a literal on one side", { a: 'export const v = { id: "", name: "", age: "" };', b: `\n${functions(P)}` }, [2]],
  ["a difference inside a named type", { a: user("n: string"), b: user("n: number") }, [2]],
  ["not interchangeable named types", { a: user("n: string"), b: user("n: string") }, []],
  ["not within one package", { a: functions(P, P.replace("number", "string")), b: "" }, []],
  [
    "not two literals",
    { a: "export const v = { a: 1, b: 1, c: 1 };", b: "export const v = { a: 1, b: 1, c: '' };" },
    [],
  ],
  ["not two members", { a: functions("{ a: 1; b: string }"), b: functions("{ a: 1; b: number }") }, []],
  ["not variants", { a: functions('{ kind: "a"; a: 1; b: 1 }'), b: functions('{ kind: "b"; a: 1; b: 1 }') }, []],
  ["not readonly alone", { a: functions(P), b: functions(P.replace("id", "readonly id")) }, []],
]);

cases("member-order", [
  [
    "the rarer order of a shape",
    "const a = { y: 1, x: 1 };\nconst b = { x: 1, y: 1 };\nconst c = { x: 1, y: 1 };",
    [1],
  ],
  ["initializers", "interface P { x: 1; y: 1 }\nconst a: P = { x: 1, y: 1 };\nconst b: P = { y: 1, x: 1 };", [3]],
  [
    "not other declared types",
    "interface P { x: 1; y: 1 } interface Q { x: 1; y: 1 }\nconst a: P = { x: 1, y: 1 }, b: Q = { y: 1, x: 1 };",
    [],
  ],
  ["not integer keys", "const a = { 1: 1, 2: 1 }, b = { 2: 1, 1: 1 };", []],
  ["not inline types", functions("{ x: 1; y: 1 }", "{ y: 1; x: 1 }"), []],
]);

cases("exported-anonymous", [
  ["written and inferred", "export function f(o: { a: 1 }) {\n  return { b: 1 };\n}", [1, 2]],
  ["inferred only", "export function f(o: { a: 1 }) {\n  return { b: 1 };\n}", [2], { inferredOnly: true }],
  [
    "not what is private, named or empty",
    "interface R { b: number } const local = { a: 1 };\nexport const f = (o: {}): R => ({ b: local.a });",
    [],
  ],
]);

const RENDER =
  "interface Page { lang?: string; t?: 1 } declare function render(view: string, model: object): void; declare const res: { render(page: Page): void };\n";
const LANG = { calls: [{ function: "render", members: ["lang"] }] };
cases("required-members", [
  [
    "an erased literal and an initializer",
    `${RENDER}render("a", { t: 1 });\nres.render({ t: 1 });\nrender("a", {});`,
    [2, 3, 4],
    LANG,
  ],
  [
    "a function imported under another name",
    { a: "export function render(model: object) {}", b: 'import { render as draw } from "a";\ndraw({ t: 1 });' },
    [2],
    LANG,
  ],
  [
    "not with the member, or a spread that has it",
    `${RENDER}const base = { lang: "" }; render("a", { lang: "" }); res.render({ ...base, t: 1 });`,
    [],
    LANG,
  ],
  [
    "not with a spread of the unknown",
    `${RENDER}declare const rest: any; render("a", { ...rest }); res.render({ ...rest });`,
    [],
    LANG,
  ],
  [
    "not a nested literal, or another function",
    `${RENDER}render("a", { lang: "", n: { t: 1 } }); declare function prerender(o: object): void; prerender({ t: 1 });`,
    [],
    LANG,
  ],
  ["not another argument", `${RENDER}render("a", { t: 1 });`, [], { calls: [{ ...LANG.calls[0], argument: 0 }] }],
]);

const copy = (members, role = "level: 1") =>
  `interface Role { ${role} }\nexport interface User { role: Role; ${members} }`;
const match = (relation, right = "b#User") => ({ pairs: [{ left: "a#User", right, relation }] });
cases("must-match", [
  ["a member that differs", { a: copy("id: 1"), b: copy("id: 2") }, [2], match()],
  ["a difference inside a named member", { a: copy(""), b: copy("", "level: 2") }, [2], match()],
  [
    "an export path",
    { a: "export interface User { id: string }", b: "export const get = () =>\n({ id: 1 });" },
    [2],
    match("equal", "b#get() > return"),
  ],
  ["a type that is not exported", { a: copy("id: 1"), b: copy("id: 2").replace("export ", "") }, [2], match()],
  ["one way only, where both are asked", { a: copy("id: 1; more: 1"), b: copy("id: 1") }, [2], match("mutual")],
  ["the wrong way", { a: copy("id: 1"), b: copy("id: 1; more: 1") }, [2], match("assignable")],
  ["not equal copies, in any order", { a: copy("id: 1; n: 1"), b: copy("n: 1; id: 1") }, [], match()],
  [
    "not an equal export path",
    { a: "export interface User { id: number }", b: "export const get = () => ({ id: 1 });" },
    [],
    match("equal", "b#get() > return"),
  ],
  ["not an assignable copy", { a: copy("id: 1; more: 1"), b: copy("id: number") }, [], match("assignable")],
]);

test("must-match cannot pass on a type that is missing or unresolved", async () => {
  await expect(findings("must-match", { a: copy(""), b: copy("") }, match("equal", "b#Usr"))).rejects.toThrow(
    "Did you mean User",
  );
  await expect(findings("must-match", { a: copy("x: Lost"), b: copy("x: Lost") }, match())).rejects.toThrow(
    "cannot tell",
  );
});

test("a finding lists the related sites and the command that fixes it", async () => {
  const [first] = await findings("duplicate-shape", functions(P, P, P).replaceAll("o:", "person:"));
  expect(first.related.map(({ line }) => line)).toEqual([2, 3]);
  expect(first.message).toMatch(
    /typed out 3 times, and they are called person\. Give it a name: anoninspect extract [0-9a-f]{8} \S+ --name Person$/,
  );
});

test("each duplicate gets a name of its own, and packages with nothing in common are told so", async () => {
  const both = functions(P, P.replace("age", "size")).replaceAll("o:", "person:");
  const sharing = await findings("duplicate-shape", { a: both, b: both }, { onlyRelated: false });
  const names = sharing.flatMap(({ fix }) => fix?.split(" ").at(-1) ?? []);
  expect(names).toEqual(["Person", "Person"]);
  const [apart] = await findings("duplicate-shape", { b: both, lonely: both }, { onlyRelated: false });
  expect(apart).toMatchObject({ severity: "warn", message: expect.stringContaining("that share no dependency") });
  expect(apart.message).toContain("must-match");
});

test("the schema of the configuration has each rule and option", () => {
  const inSchema = Object.entries(schemaOf("config").definitions.rules.properties).map(([name, rule]) => [
    name,
    Object.keys(rule.then.items[1].properties),
  ]);
  expect(inSchema).toEqual(RULES.map(({ name, defaults }) => [name, Object.keys(defaults)]));
});
