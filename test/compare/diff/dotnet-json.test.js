import { beforeAll, describe, expect, it } from "vitest";
import { camelCased } from "../../../dist/model/clr/json-names.js";
import { onTheWire } from "../../../dist/compare/diff/dotnet-json.js";
import { inspect, membersOf, printType } from "../../../dist/index.js";
import { hasMono } from "../../il/mono.js";
import { fast, onePackage, project } from "../../support/project.js";
import { compile, tableOf } from "../../clr/build.js";

describe("camel-casing", () => {
  it.each([
    ["Name", "name"],
    ["name", "name"],
    ["I", "i"],
    ["ID", "id"],
    ["IDs", "iDs"],
    ["IPhone", "iPhone"],
    ["URLValue", "urlValue"],
    ["IsCIA", "isCIA"],
    ["SHA256", "shA256"],
    ["X509", "x509"],
    ["SHOUTING_CASE", "shoutinG_CASE"],
    ["MY NAME", "my NAME"],
    ["_Name", "_Name"],
    ["Ärger", "ärger"],
    ["İl", "İl"],
    ["", ""],
  ])("makes %j %j", (name, expected) => expect(camelCased(name)).toBe(expected));
});

const MAPPED = [
  ...["byte", "short", "uint", "long", "float", "double", "decimal"].map((type) => [type, "number"]),
  ...["string", "char", "Guid", "DateTime", "DateTimeOffset", "TimeSpan", "Uri", "byte[]"].map((t) => [t, "string"]),
  ["bool", "boolean"],
  ["bool?", "boolean | null"],
  ["Guid?", "string | null"],
  ["int?[]", "(number | null)[]"],
  ["List<byte>", "number[]"],
  ["IEnumerable<IList<string>>", "string[][]"],
  ["Kind", "number"],
  ["Kind?", "number | null"],
  ["Dictionary<Kind, int>", "{ [key: string]: number }"],
  ["KeyValuePair<string, int>", "{ key: string; value: number }"],
  ["Mine.Guid", "{ mine: boolean }"],
];
const UNMAPPED = ["object", "List<object>", "int[,]", "System.IO.Stream", "T"];

describe.skipIf(!hasMono)("an assembly on the wire", () => {
  let assembly, wire;
  const shapeWith = (pkg, name) => pkg.shapes.find(({ type }) => membersOf(pkg.types, type)[0].name === name);
  beforeAll(async () => {
    const values = [
      ...MAPPED.map(([type], i) => `new { M${i} = default(${type}) }`),
      ...UNMAPPED.map((type, i) => `new { U${i} = default(${type}) }`),
      "new { Twice = 1, twice = 2 }",
    ];
    const folder = project({
      "A.cs": `using System; using System.Collections.Generic;
        enum Kind { A } namespace Mine { class Guid { public bool Mine { get; set; } } }
        class A { object[] All<T>() { return new object[] { ${values.join(", ")} }; } }`,
    });
    assembly = await tableOf(compile("A.dll", "A.cs", { folder }));
    wire = onTheWire(assembly, { camelCase: true });
  });

  it("has the very ids of the TypeScript types that describe its JSON", async () => {
    const source = MAPPED.map(([, type], i) => `declare const v${i}: { m${i}: ${type} };`).join("\n");
    const [client] = (await inspect(onePackage({ "a.ts": source }), fast)).packages;
    const described = (pkg) =>
      MAPPED.map((_, i) => shapeWith(pkg, `m${i}`)).map(({ id, type }) => [printType(pkg.types, type), id]);
    expect(described(wire)).toEqual(described(client));
  });

  it("is incomplete where a type cannot be mapped, or two names become one", () => {
    const names = [...UNMAPPED.map((_, i) => `u${i}`), "twice"];
    expect(wire.shapes.filter(({ complete }) => !complete)).toEqual(names.map((name) => shapeWith(wire, name)));
  });

  it("keeps its real names and sites, and its members' case on request", () => {
    const real = ({ shapes }) => shapes.map(({ template, sites, metadata }) => ({ template, sites, metadata }));
    expect(real(wire)).toEqual(real(assembly));
    const exact = onTheWire(assembly, { camelCase: false });
    expect(printType(exact.types, shapeWith(exact, "Twice").type)).toBe("{ Twice: number; twice: number }");
  });
});
