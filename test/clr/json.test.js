import { beforeAll, describe, expect, it } from "vitest";
import { onTheWire } from "../../dist/compare/diff/dotnet-json.js";
import { printType } from "../../dist/index.js";
import { hasMono } from "../il/mono.js";
import { project } from "../support/project.js";
import { compileServer, server, tableOf } from "./build.js";

/** Gives the JSON of a class by its name: what is `written`, or what is `read`. */
async function classesOf(code) {
  const { classes, types } = onTheWire(await tableOf(server(code)), { camelCase: true });
  return (name, way = "written") => printType(types, classes.find((item) => item.declaration.name === name)[way], 2000);
}

const GET = "{ get; set; }";
const CLASSES = {
  Members: [
    `{ public int A ${GET} public int B { get { return 0; } } public int SetOnly { set { } } internal int Hidden ${GET}
       public static int Static ${GET} public int Field; public int this[int i] { get { return 0; } }
       [JsonInclude] public int Included; [JsonInclude] public int Private { private get; set; } }`,
    "{ a: number; b: number; private: number; included: number }",
  ],
  Named: [
    `{ [JsonPropertyName("Odd name")] public int A ${GET} public int URLValue ${GET} }`,
    '{ "Odd name": number; urlValue: number }',
  ],
  Ignored: [
    `{ [JsonIgnore] public int A ${GET} [JsonIgnore(Condition = JsonIgnoreCondition.Never)] public int B ${GET}
       [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] public int? C ${GET}
       [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] public int D ${GET}
       [Newtonsoft.Json.JsonIgnore] public int E ${GET} }`,
    "{ b: number; c?: number; d?: number; e: number }",
  ],
  Derived: [
    `: Base<string> { public new bool Hidden ${GET} [JsonIgnore] public override int Virtual ${GET} }`,
    "{ hidden: boolean; value: string }",
  ],
  Enums: [
    `{ public Plain A ${GET} public Worded? B ${GET} public Bits C ${GET}
       [JsonConverter(typeof(JsonStringEnumConverter<Plain>))] public Plain D ${GET} }`,
    '{ a: number; b: "Open" | "on hold" | null; c: string; d: "X" }',
  ],
  Collections: [
    `{ public IReadOnlyDictionary<int, string[]> A ${GET} public Paged<int> B ${GET} public IList<Point> C ${GET} }`,
    "{ a: { [key: string]: string[] }; b: number[]; c: { x: number }[] }",
  ],
  Numbers: [`{ [JsonNumberHandling(JsonNumberHandling.WriteAsString)] public long Id ${GET} }`, "{ id: string }"],
  // The flags are those of `string?`, `List<string?>`, `Dictionary<int, string[]?>` and `KeyValuePair<int?, string?>`.
  Annotated: [
    `{ [Nullable(2)] public string A ${GET} [Nullable(new byte[] { 1, 2 })] public List<string> B ${GET}
       [Nullable(new byte[] { 1, 2, 1 })] public Dictionary<int, string[]> C ${GET}
       [Nullable(new byte[] { 0, 2 })] public KeyValuePair<int?, string> D ${GET} public string Oblivious ${GET} }`,
    "{ a: string | null; b: (string | null)[]; c: { [key: string]: string[] | null }; " +
      "d: { key: number | null; value: string | null }; oblivious: string }",
  ],
  Generics: [
    `{ public Maybe<int> A ${GET} public Maybe<string> B ${GET} }`,
    "{ a: { value: number }; b: { value: string | null } }",
  ],
};
const OTHERS = `
  namespace Newtonsoft.Json { public class JsonIgnoreAttribute : Attribute { } }
  public class Base<T> { public T Value ${GET} public int Hidden ${GET} public virtual int Virtual ${GET} }
  public class Paged<T> : List<T> { public int Total ${GET} }
  public struct Point { public int X ${GET} }
  public class Maybe<T> { [Nullable(2)] public T Value ${GET} }
  public enum Plain { X }
  [JsonConverter(typeof(JsonStringEnumConverter))] public enum Worded { Open, [JsonStringEnumMemberName("on hold")] Held }
  [Flags, JsonConverter(typeof(JsonStringEnumConverter))] public enum Bits { A = 1, B = 2 }
  [NullableContext(2)] public class Outer { public class Inner { public string A ${GET} [Nullable(1)] public string B ${GET} public Guid C ${GET} } }
  public class Own : JsonConverter<int> { }
  [JsonConverter(typeof(Own))] public class Money { public int Cents ${GET} }
  public class Converted { [JsonConverter(typeof(Own))] public int A ${GET} public Money B ${GET} }
  public class Extended { public int A ${GET} [JsonExtensionData] public Dictionary<string, object> More ${GET} }
  [JsonDerivedType(typeof(Point))] public class Polymorphic { public int A ${GET} }
  public class FromElsewhere : Exception { public int A ${GET} }
  public class Tree { public Tree Parent ${GET} }
  public class Endless<T> : List<Endless<T[]>> { } public class HoldsEndless { public Endless<int> A ${GET} }
  public class Body { [JsonRequired] public int A ${GET} public int Computed { get { return 0; } } public Worded B ${GET} public object C ${GET} }`;

describe.skipIf(!hasMono)("a class in JSON", () => {
  let json;
  beforeAll(async () => {
    const classes = Object.entries(CLASSES).map(([name, [body]]) => `public class ${name} ${body}`);
    json = await classesOf(OTHERS + classes.join("\n"));
  });

  it.each(Object.keys(CLASSES))("follows the web defaults: %s", (name) => expect(json(name)).toBe(CLASSES[name][1]));

  it("takes nullability from the class around it", () => {
    expect(json("Outer.Inner")).toBe("{ a: string | null; b: string; c: string }");
  });

  it("is not known where a converter of the application's own writes it", () => {
    expect(json("Converted")).toMatch(/^{ a: .*unresolved.*; b: .*unresolved.* }$/);
  });

  it.each(["Extended", "Polymorphic", "FromElsewhere"])("may have other members: %s", (name) => {
    expect(json(name)).toBe("{ a: number; ...unknown }");
  });

  it("is cut where it has no end", () => {
    expect(json("Tree").match(/parent/g)).toHaveLength(6);
    expect(json("HoldsEndless")).toContain("[][][]");
  });

  it("is read more leniently than it is written", () => {
    expect(json("Body", "read")).toBe("{ a: number | string; b?: number | string; c?: unknown }");
  });
});

describe.skipIf(!hasMono)("the JSON options of an application", () => {
  const UNKNOWN = "(?:unresolved|\\(unresolved)[^;]*";
  it.each([
    ["json.Converters.Add(new JsonStringEnumConverter());", '^{ orderID: number; kind: "Big" }$'],
    ["json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));", "kind: string }$"],
    ["json.Converters.Add(new Own());", `orderID: ${UNKNOWN}; kind: number`],
    ["json.PropertyNamingPolicy = null;", "^{ OrderID: number; Kind: number }$"],
    ["json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;", "^{ order_id: number; kind: number }$"],
    ["json.PropertyNamingPolicy = new JsonNamingPolicy();", `^${UNKNOWN}$`],
    [
      "json.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault;",
      "^{ orderID\\?: number; kind\\?: number }$",
    ],
    ["json.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;", "^{ orderID: number; kind: number }$"],
    ["Fields(json);", "^{ orderID: number; kind: number; field: boolean }$"],
    // These are options for something else, and leave those of the controllers in doubt or alone.
    ["} void Other() { new JsonStringEnumConverter();", `kind: ${UNKNOWN}$`],
    [
      "} void Other() { new JsonSerializerOptions { PropertyNamingPolicy = null };",
      "^{ orderID: number; kind: number }$",
    ],
  ])("%s", async (statement, expected) => {
    const json = await classesOf(`
      public enum Kind { Big } public class Own : JsonConverter<long> { }
      public class Order { public long OrderID ${GET} public Kind Kind ${GET} public bool Field; }
      class Startup {
        static void Fields(JsonSerializerOptions json) { json.IncludeFields = true; }
        void Configure(JsonOptions options) { var json = options.JsonSerializerOptions; ${statement} } }`);
    expect(json("Order")).toMatch(new RegExp(expected));
  });
});

it.skipIf(!hasMono)("a library has the JSON options of the program beside it", async () => {
  const folder = project({
    "Host.runtimeconfig.json": "{}",
    "Host.cs": `class Host { void Configure(Microsoft.AspNetCore.Mvc.JsonOptions options) {
      options.JsonSerializerOptions.PropertyNamingPolicy = null; } }`,
  });
  compileServer("Host.dll", "Host.cs", { folder });
  expect((await tableOf(server("", { folder }))).assembly.json.settings.naming).toBe("declared");
});
