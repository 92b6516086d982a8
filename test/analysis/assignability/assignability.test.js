import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { diff } from "../../../dist/index.js";
import { fast, monorepo, TSCONFIG } from "../../support/project.js";

const NAMED = `export interface Tree { value: number; children: Tree[] }
export class Secret { private key = ""; }
export class Plain { key = ""; }
export type Json = string | Json[] | { [key: string]: Json };
import type { Shared } from "@/shared";
`;

const leaf = fc.constantFrom(
  "string",
  "number",
  '"a"',
  "null",
  "unknown",
  "Tree",
  "Secret",
  "Plain",
  "Json",
  "Shared",
  "Chain",
  "(x: string) => void",
  '(x: "a") => void',
);
const { member } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    leaf,
    tie("object"),
    tie("type").map((t) => `(${t})[]`),
    tie("type").map((t) => `readonly (${t})[]`),
    tie("type").map((t) => `{ [key: string]: ${t} }`),
    fc.tuple(tie("type"), tie("type")).map(([a, b]) => `(${a}) | (${b})`),
  ),
  member: fc.record({ readonly: fc.boolean(), optional: fc.boolean(), type: tie("type") }),
  object: fc.array(tie("member"), { minLength: 1, maxLength: 2 }).map((members) => `{ ${spell(members)} }`),
}));

function spell(members) {
  return members.map((m, i) => `${m.readonly ? "readonly " : ""}m${i}${m.optional ? "?" : ""}: ${m.type}`).join("; ");
}

/** The right side is the left with one thing changed, or nothing. */
const pair = fc.tuple(fc.array(member, { minLength: 1, maxLength: 3 }), member, fc.nat(6)).map(([left, other, how]) => {
  const [first, ...rest] = left;
  const changed = [
    first,
    { ...first, optional: !first.optional },
    { ...first, readonly: !first.readonly },
    { ...first, type: `(${first.type}) | (${other.type})` },
    other,
    first,
  ];
  return [left, how === 6 ? [...left, other] : [changed[how], ...rest]];
});

const pairs = fc.sample(pair, 240);
const side = (index, chain) => ({
  "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, paths: { "@/*": ["./*"] } } },
  "shared.ts": `export interface Shared { side: ${index === 0 ? "string" : "string | null"} }`,
  "index.ts": `${NAMED}export interface Chain { ${chain} }\n${pairs.map((sides, i) => `export declare const v${i}: { own${i}: 1; ${spell(sides[index])} };`).join("\n")}`,
});

test("assignable is what tsc says of the real assignment, and the reverse diff mirrors it", async () => {
  const [a, b] = [side(0, "next?: Chain; n: number"), side(1, "next?: Chain; n: 1")];
  // tsc has one set of options, so its copy of each side has the alias spelled out.
  const copy = (name, files) => ({
    [`oracle/${name}/shared.ts`]: files["shared.ts"],
    [`oracle/${name}/index.ts`]: files["index.ts"].replace("@/", "./"),
  });
  const assignments = pairs.flatMap((_, i) => [
    `export const r${i}: typeof b.v${i} = a.v${i};`,
    `export const l${i}: typeof a.v${i} = b.v${i};`,
  ]);
  const cwd = monorepo(
    { a, b },
    {
      ...copy("a", a),
      ...copy("b", b),
      "oracle/test.ts": `${assignments.join("\n")}\nimport * as a from "./a"; import * as b from "./b";`,
    },
  );

  const program = ts.createProgram(
    [`${cwd}/oracle/test.ts`],
    ts.convertCompilerOptionsFromJson(TSCONFIG.compilerOptions, cwd).options,
  );
  const errors = program.getSemanticDiagnostics(program.getSourceFile(`${cwd}/oracle/test.ts`));
  const failing = new Set(errors.map(({ file, start }) => file.getLineAndCharacterOfPosition(start).line));
  const expected = pairs.map((_, i) => ({ leftToRight: !failing.has(2 * i), rightToLeft: !failing.has(2 * i + 1) }));
  expect(new Set(expected.map(({ leftToRight, rightToLeft }) => `${leftToRight} ${rightToLeft}`)).size).toBe(4);

  const [forward, backward] = [await diff("a", "b", { ...fast, cwd }), await diff("b", "a", { ...fast, cwd })];
  const byOwner = new Map(forward.pairs.map((found) => [found.left.members[0].name, found.assignable]));
  expect(pairs.map((_, i) => byOwner.get(`own${i}`))).toEqual(expected);

  const OPPOSITE = { added: "removed", removed: "added" };
  const summary = (found, mirrored) => {
    const [left, right] = mirrored ? ["right", "left"] : ["left", "right"];
    const changes = found.changes.map((change) =>
      [change.path, (mirrored && OPPOSITE[change.kind]) || change.kind, change[left], change[right]].join(" "),
    );
    const assignable = Object.values(found.assignable);
    return JSON.stringify([
      found[left].id,
      found[right].id,
      found.verdict,
      mirrored ? assignable.reverse() : assignable,
      changes.sort(),
    ]);
  };
  expect(backward.pairs.map((found) => summary(found, true)).sort()).toEqual(
    forward.pairs.map((found) => summary(found, false)).sort(),
  );
  expect([backward.onlyLeft, backward.onlyRight]).toEqual([forward.onlyRight, forward.onlyLeft]);
});

test("type parameters are unified, and an unresolved side has no answer", async () => {
  const source = (extra, lost) =>
    `export declare function f<T>(o: { value: T; list: ${extra}T[] }): void;\nexport declare const v: { a: ${lost}; b: 1 };`;
  const cwd = monorepo({ a: { "index.ts": source("", "Lost") }, b: { "index.ts": source("readonly ", "string") } });
  const { pairs: found } = await diff("a", "b", { ...fast, cwd });
  expect(found.map(({ verdict, assignable }) => [verdict, assignable])).toEqual([
    ["conflict", { leftToRight: true, rightToLeft: false }],
    ["unknown", { leftToRight: null, rightToLeft: null }],
  ]);
});
