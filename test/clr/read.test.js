import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { Metadata } from "../../dist/clr/format/metadata.js";
import { readImage } from "../../dist/clr/format/pe.js";
import { readStreams } from "../../dist/clr/format/streams.js";
import { assemblyTable } from "../../dist/clr/table.js";
import { dump, list, printType, show } from "../../dist/index.js";
import { awkwardPackage, SPELLABLE, UNSPELLABLE } from "../il/awkward.js";
import { assemble, hasMono, mono } from "../il/mono.js";
import { fast, project, REPOSITORY } from "../support/project.js";
import { compile, ilAssembly, ilClass, strongNameKey, tableOf, ZOO } from "./build.js";

const listed = async (file) => (await list(file, fast)).packages[0];
const plain = (text) => text.replaceAll("readonly ", "");
const summary = ({ shapes }) => Object.fromEntries(shapes.map((s) => [plain(s.text), s.sites.map((at) => at.owner)]));

describe.skipIf(!hasMono)("an assembly from mcs", () => {
  let file, zoo;
  beforeAll(async () => {
    file = compile("Zoo.exe", ZOO);
    zoo = await listed(file);
  });

  it("has the templates that monodis shows, and no closure, iterator or class written by hand", () => {
    const types = mono("monodis", ["--typedef", file]);
    expect(types).toMatch(/AnonStorey[^]*Iterator|Iterator[^]*AnonStorey/);
    expect(zoo.templates.map(({ name }) => name)).toEqual(types.match(/<>__AnonType\S+/g));
    const fields = [...mono("monodis", ["--fields", file]).matchAll(/^\d+: .* '?<(\S+)>'?: private initonly/gm)];
    expect(zoo.templates.flatMap(({ members }) => members)).toEqual(fields.map(([, name]) => name));
  });

  it("has a shape for each instantiation, and a site for each method that constructs it", () => {
    expect(summary(zoo)).toEqual({
      "{ Count: int }": ["Zoo.Keeper::Twice(int)", "Zoo.Keeper::Twice(string)", "Zoo.Keeper::Assorted"],
      "{ Count: long }": ["Zoo.Keeper::Widened"],
      "{}": ["Zoo.Keeper::Empty"],
      "{ Value: T0; Values: T0[] }": ["Zoo.Keeper::Generic"],
      "{ Projected: int }": ["Zoo.Keeper::Tree"],
      "{ Größe: Nullable<int>; Grid: double[,]; Jagged: byte[][]; Door: Cage.Door<string>; Cage: Cage<Uri>; Nested: List<{ Count: int }>; Price: decimal }":
        ["Zoo.Keeper::Assorted"],
      "{ wide: long; real: double }": ["Zoo.Keeper::AfterOperands"],
      "{ a: int; b: int }": [expect.stringMatching(/^Zoo\.Keeper::<Query>/)],
      '{ "<>__TranspIdent0": { a: int; b: int }; c: int }': [expect.stringMatching(/^Zoo\.Keeper::<Query>/)],
    });
    expect(zoo.shapes[0].sites[0]).toMatchObject({ file: "Zoo.exe", line: 0, column: 0, kind: "method" });
  });

  it("gives the assembly-qualified names that Mono prints", () => {
    const printed = mono("mono", [file]).trim().split("\n");
    expect(zoo.assembly.fullName).toBe(printed.pop());
    expect(printed).toHaveLength(6);
    expect(zoo.shapes.map((shape) => shape.assemblyQualifiedName)).toEqual(expect.arrayContaining(printed));
  });

  it("holds the public data of the types that its shapes mention", async () => {
    const { namedTypes, types } = await tableOf(file);
    expect(namedTypes.map(({ kind, declaration, body }) => [kind, declaration.name, printType(types, body)])).toEqual([
      ["class", "Cage.Door", "{}"],
      ["class", "Cage", "{ ...Animal; readonly Occupant: T0; readonly Diet: Diet }"],
      ["enum", "Diet", "Plants = 1 | Unknown = -1"],
      ["class", "Animal", "{ Name: string }"],
    ]);
  });

  it("shows the evidence, and who else can bind to the type", async () => {
    const [shape] = (await show(zoo.shapes[0].id, file)).shapes;
    expect(shape.evidence).toContain("It has the name that mcs gives an anonymous type.");
    expect(shape.evidence).toContain("It overrides Equals, GetHashCode, ToString.");
    expect(shape.internalsVisibleTo).toEqual(["Zoo.Tests"]);
  });

  it("dumps the file's own declarations and no code", async () => {
    const [{ il }] = (await dump(file)).listings;
    expect(il).toContain(".field private initonly !'<Count>__T' '<Count>'\n");
    expect(il).toContain("The code of its methods is not shown.");
    expect(il).not.toMatch(/IL_0000|i__Field|j__TPar/);
    // The declarations are ILAsm: assembled again, they are the same declarations.
    const declared = (text) => text.slice(text.indexOf(".assembly Zoo")).replace(/^ *(?:\/\/.*)?\n/gm, "");
    const again = (await dump(assemble(project(), { file: "Zoo.il", il }))).listings[0].il;
    expect(declared(again)).toBe(declared(il));
  });

  it.each([
    ["PE32+", "Zoo.exe", ["-platform:x64"]],
    ["optimized", "Zoo.dll", ["-optimize+"]],
  ])("reads the same when %s", async (_, name, flags) => {
    expect(summary(await listed(compile(name, ZOO, { flags })))).toEqual(summary(zoo));
  });

  it("reads a netmodule, which has no identity", async () => {
    const module = await listed(compile("Zoo.netmodule", ZOO));
    expect(summary(module)).toEqual(summary(zoo));
    expect(module.assembly.fullName).toBe("Zoo.netmodule");
    expect(module.shapes.find(({ text }) => text === "{}").assemblyQualifiedName).toMatch(/^<>__AnonType\d+$/);
  });

  it("gives a signed assembly the public key token that Mono computes", async () => {
    const folder = project({
      "key.snk": strongNameKey(),
      "A.cs": "class A { static void Main() { System.Console.Write(new { a = 1 }.GetType().AssemblyQualifiedName); } }",
    });
    const signed = compile("A.exe", "A.cs", { folder, flags: ["-keyfile:key.snk"] });
    const [{ assemblyQualifiedName }] = (await listed(signed)).shapes;
    expect(assemblyQualifiedName).toMatch(/PublicKeyToken=[0-9a-f]{16}$/);
    expect(assemblyQualifiedName).toBe(mono("mono", [signed]));
  });

  it("reads tables that are not optimized, and lead to their fields through pointers", () => {
    const image = readImage(readFileSync(file));
    const { Field } = readStreams(image.metadata).tables;
    const entry = image.metadata.indexOf("#~\0") - 8;
    const start = image.metadata.readUInt32LE(entry);
    const stream = image.metadata.subarray(start, start + image.metadata.readUInt32LE(entry + 4));
    const fieldsAt = Field.bytes.byteOffset - stream.byteOffset;
    const backwards = Array.from({ length: Field.count }, (_, i) => Field.count - i);
    // FieldPtr is table 3, so its count follows those of Module, TypeRef and TypeDef.
    const rewritten = Buffer.concat([
      stream.subarray(0, 24 + 3 * 4),
      Buffer.from([Field.count, 0, 0, 0]),
      stream.subarray(24 + 3 * 4, fieldsAt),
      Buffer.from(backwards.flatMap((row) => [row, 0])),
      ...backwards.map((row) => Field.bytes.subarray((row - 1) * Field.rowSize, row * Field.rowSize)),
      stream.subarray(fieldsAt + Field.bytes.length),
    ]);
    rewritten[8] |= 1 << 3;
    const metadata = Buffer.concat([image.metadata, rewritten]);
    metadata.writeUInt32LE(image.metadata.length, entry);
    metadata.writeUInt32LE(rewritten.length, entry + 4);
    metadata.write("#-", entry + 8);
    const { shapes } = assemblyTable(new Metadata({ ...image, metadata }), "Zoo.exe");
    expect(shapes.map(({ id }) => id)).toEqual(zoo.shapes.map(({ id }) => id));
  });

  it("reads wide heap and table indices", async () => {
    const many = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
    const folder = project({
      "Wide.cs": `${many(66, (c) => `class C${c} { ${many(1000, (m) => `[Tag("blob ${c} ${m}")] void M${c}_${m}(int p) {}`)} }`)}
        class Tag : System.Attribute { public Tag(string text) {} }
        class Z { object Last() { return new { a = 1, b = new Z() }; } }`,
    });
    expect(summary(await listed(compile("Wide.dll", "Wide.cs", { folder })))).toEqual({
      "{ a: int; b: Z }": ["Z::Last"],
    });
  });
});

describe.skipIf(!hasMono)("the types of other compilers", () => {
  const roslyn = (...names) => names.map((name) => [name, `<${name}>i__Field`]);
  const construct = (method, type, argument) =>
    `.method static object ${method}() { ldnull newobj instance void class '${type}'<${argument}>::.ctor(!0) ret }`;
  let file, pkg;
  beforeAll(async () => {
    const classes = [
      ilClass("<>f__AnonymousType0`1", roslyn("a")),
      ilClass("<>f__AnonymousType1b`2", roslyn("<>h__TransparentIdentifier0", "x")),
      ilClass("Merged.<>f__AnonymousType0`1", roslyn("a")),
      ilClass("<0b7f3c1e-5d2a>A+B<>f__AnonymousType0`1", roslyn("b")),
      ilClass("<Part>f__AnonymousType0`1", roslyn("c")),
      ilClass("<>f__AnonymousType2`1", roslyn("trimmed"), { properties: false, overrides: false, generated: false }),
      ilClass("VB$AnonymousType_0`2", [
        ["Id", "$Id"],
        ["Note", "$Note", ""],
      ]),
      ilClass("a`2", [
        ["p", "x"],
        ["p", "y"],
      ]),
      ilClass("<>c__DisplayClass0_0`1", [["", "captured"]], { properties: false, overrides: false }),
      ilClass("Handwritten`1", roslyn("a"), { generated: false }),
      ".class sealed '<>f__AnonymousType9`1'<T> extends [mscorlib]System.Object { .field int32 impostor }",
      `.class Uses extends [mscorlib]System.Object {
        ${construct("First", "<>f__AnonymousType0`1", "string")}
        ${construct("Second", "Merged.<>f__AnonymousType0`1", "string")}
        ${construct("Escaped", "<0b7f3c1e-5d2a>A+B<>f__AnonymousType0`1", "object")}
        .method static void Mention() { ldtoken class 'VB$AnonymousType_0\`2'<int32,string> pop ret }
      }`,
    ];
    file = assemble(project(), ilAssembly("Others", classes.join("\n")));
    pkg = await listed(file);
  });

  it("are known by structure as well as by name", () => {
    expect(Object.fromEntries(pkg.templates.map(({ name, members }) => [name, members]))).toEqual({
      "<>f__AnonymousType0`1": ["a"],
      "<>f__AnonymousType1b`2": ["<>h__TransparentIdentifier0", "x"],
      "Merged.<>f__AnonymousType0`1": ["a"],
      "<0b7f3c1e-5d2a>A+B<>f__AnonymousType0`1": ["b"],
      "<Part>f__AnonymousType0`1": ["c"],
      "<>f__AnonymousType2`1": ["trimmed"],
      "VB$AnonymousType_0`2": ["Id", "Note"],
      "a`2": ["p", "p~2"],
    });
  });

  it("stay apart when merged, and are read-only in Visual Basic only where they are a Key", () => {
    expect(pkg.shapes.map((s) => [s.assemblyQualifiedName.split("[")[0], s.text, s.sites.length])).toEqual([
      ["<>f__AnonymousType0`1", "{ readonly a: string }", 1],
      ["Merged.<>f__AnonymousType0`1", "{ readonly a: string }", 1],
      ["<0b7f3c1e-5d2a>A\\+B<>f__AnonymousType0`1", "{ readonly b: object }", 1],
      ["VB$AnonymousType_0`2", "{ readonly Id: int; Note: string }", 0],
    ]);
  });

  it("are shown and dumped without an instantiation", async () => {
    expect((await show("a`2", file)).templates[0].evidence[0]).toMatch(/structure alone/);
    expect((await dump(file, { type: "a`2" })).listings[0].il).toContain(".class private auto ansi sealed a`2<T0,T1>");
  });
});

describe.skipIf(!hasMono)("a TypeScript package, dumped and assembled", () => {
  const roundTrip = async (target) => {
    const { listings } = await dump(target, fast);
    const { packages } = await list(target, fast);
    const folder = project();
    return Promise.all(listings.map(async (listing, i) => [packages[i], await listed(assemble(folder, listing))]));
  };
  const instantiations = ({ shapes }) => shapes.map(({ template }) => template).sort();

  it("has the same templates, members and number of shapes", async () => {
    const pairs = await roundTrip(path.join(REPOSITORY, "samples/monorepo"));
    expect(pairs.length).toBeGreaterThan(1);
    for (const [source, assembly] of pairs) {
      expect(assembly.templates).toEqual(source.templates);
      expect(instantiations(assembly)).toEqual(instantiations(source));
    }
  });

  it("keeps every name that ILAsm can spell, and tells the others apart", async () => {
    const [[source, assembly]] = await roundTrip(awkwardPackage());
    const renamed = ["<empty>", "\\u0000~", "\\u0000", "\\u202e", "\\u0085", "\\ud800"];
    const expected = source.templates.map((template) =>
      template.members.join() === UNSPELLABLE.join() ? { ...template, members: renamed } : template,
    );
    expect(assembly.templates).toEqual(expected);
    expect(assembly.templates.map(({ members }) => members)).toContainEqual(SPELLABLE);
    expect([assembly.name, assembly.version]).toEqual(["@acme$awkward", "1.65534.3.0"]);
  });
});
