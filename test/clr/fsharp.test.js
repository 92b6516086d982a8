import { describe, expect, it } from "vitest";
import { onTheWire } from "../../dist/compare/diff/dotnet-json.js";
import { printType } from "../../dist/index.js";
import { assemble, hasMono } from "../il/mono.js";
import { project } from "../support/project.js";
import { ilAssembly, ilClass, tableOf } from "./build.js";

const MAPPING =
  ".custom instance void [FSharp.Core]Microsoft.FSharp.Core.CompilationMappingAttribute::.ctor(int32) = (01 00 02 00 00 00 00 00)";

/** As F# declares `{| Id: _; Tags: _ |}`: public, with fields that end in `@` and are not initonly. */
function record(name, base) {
  const members = ["Id", "Tags"].map((member) => [member, `${member}@`, ""]);
  return ilClass(name, members)
    .replace(".class private", ".class public")
    .replace("System.Object {", `System.${base} { ${MAPPING}`);
}

describe.skipIf(!hasMono)("F#'s anonymous records", () => {
  const [CLASS, STRUCT] = ["<>f__AnonymousType1912756633`2", "<>f__AnonymousType1000930219981`2"];
  const generic = (name) => `class [FSharp.Core]Microsoft.FSharp.${name}\`1<string>`;
  const make = (method, type) =>
    `.method static void ${method}() { ldc.i4.0 ldnull newobj instance void ${type}::.ctor(!0, !1) pop ret }`;

  it("are recognized, as classes and as structs, and travel as JSON", async () => {
    const body = `.assembly extern FSharp.Core {} ${record(CLASS, "Object")} ${record(STRUCT, "ValueType")}
      ${record("Declared`2", "ValueType").replace(/\.custom instance void \[mscorlib\].*/, "")}
      ${ilClass("<>f__AnonymousType7`1", [["a", "<a>i__Field"]]).replace("System.Object", "System.ValueType")}
      .class Api {
        ${make("A", `class '${CLASS}'<int32, ${generic("Collections.FSharpList")}>`)}
        ${make("B", `valuetype '${STRUCT}'<int32, ${generic("Core.FSharpOption")}>`)} }`;
    const pkg = await tableOf(assemble(project(), ilAssembly("Records", body)));
    expect(pkg.templates.map(({ name, metadata }) => [name, metadata.evidence[0]])).toEqual([
      [CLASS, "It has the name that F# gives an anonymous record."],
      [STRUCT, "It has the name that F# gives an anonymous struct record."],
    ]);
    const texts = ({ shapes, types }) => shapes.map(({ type }) => printType(types, type));
    expect(texts(pkg)[0]).toBe("{ readonly Id: int; readonly Tags: FSharpList<string> }");
    expect(pkg.shapes.map(({ sites }) => sites[0].owner)).toEqual(["Api::A", "Api::B"]);
    expect(texts(onTheWire(pkg, { camelCase: true }))).toEqual([
      "{ id: number; tags: string[] }",
      "{ id: number; tags: string | null }",
    ]);
  });
});
