import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { create } from "tar";
import { beforeAll, describe, expect, it } from "vitest";
import { dump, inspect, list } from "../../dist/index.js";
import { assemblyName, assemblyVersion } from "../../dist/model/clr/assembly-names.js";
import { shapeIl, templateIl } from "../../dist/il/listing.js";
import { schemaProblem } from "../../dist/store/schema.js";
import { fast, monorepo, onePackage, project, run } from "../support/project.js";
import { awkwardPackage } from "./awkward.js";

const SOURCE = `export const m = { m_s: "abc", m_l: 2 };
export const n = { m_s: "abc", m_l: true }; // \u001b[2J\u202e
interface User { id: number }
export const u: User = { id: 1 };
${"1;".repeat(500)} ({ far: 1 }); ${"2;".repeat(500)}
`;

describe("dump", () => {
  let folder;
  const ilOf = async (options, target = folder) => (await dump(target, { ...fast, ...options })).listings[0].il;
  beforeAll(() => {
    folder = onePackage({ "a.ts": SOURCE }, { name: "@acme/api", version: "1.2.3" });
  });

  it("quotes each site's source as an inert comment of bounded length", async () => {
    const il = await ilOf();
    expect(il).toContain(`    //   a.ts:1:18  in m\n    //     export const m = { m_s: "abc", m_l: 2 };\n`);
    expect(il).toContain("// \\u001b[2J\\u202e\n");
    expect(il).toMatch(/\/\/ +…[1;]{20,30} \(\{ far: 1 \}\); [2;]{60,90}…\n/);
  });

  it("quotes source from an archive, and gives the same bytes for it", async () => {
    const archive = path.join(project(), "api.tgz");
    create({ sync: true, gzip: true, file: archive, cwd: folder, prefix: "package" }, readdirSync(folder));
    expect(await ilOf({}, archive)).toBe(await ilOf());
  });

  it("leaves out all code when asked for declarations only", async () => {
    const declarations = (il) => il.match(/^ *\.(?:class|field|method|property) .*/gm);
    const il = await ilOf({ declarationsOnly: true });
    expect(il).not.toMatch(/IL_0000|maxstack/);
    expect(declarations(il)).toEqual(declarations(await ilOf()));
  });

  it("prints one shape by position, and all of a template's by name", async () => {
    const shapesIn = (il) => il.match(/(?<=static class '<>f__AnonymousType0`2')<.*?>/g);
    const one = await ilOf({ type: "a.ts:2" });
    expect(shapesIn(one)).toEqual(["<string,bool>"]);
    expect(one).not.toMatch(/\.assembly|AnonymousType1/);
    expect(shapesIn(await ilOf({ type: "AnonymousType0" }))).toEqual(["<string,float64>", "<string,bool>"]);
    await expect(ilOf({ type: "a.ts:4" })).rejects.toThrow("written against User, so it creates no anonymous type");
  });

  it("gives the IL of a shape as its template's and then its instantiation", async () => {
    const [pkg] = (await inspect(folder, fast)).packages;
    const template = templateIl(pkg, pkg.templates[0]);
    expect(await ilOf()).toContain(template);
    expect(shapeIl(pkg, pkg.shapes[0]).replace(template, "")).toMatch(/^\n\.class .*f__Shapes0[^]*<string,float64>/);
  });

  it("writes one file per package, even where names differ only in case or not at all", () => {
    const source = (member) => ({ "index.ts": `export const x = { ${member}: 1 };` });
    const root = monorepo({
      a: { ...source("a"), manifest: { name: "same" } },
      b: { ...source("b"), manifest: { name: "same" } },
      c: { ...source("c"), manifest: { name: "Same" } },
      d: { ...source("d"), manifest: { name: "@x/../../d" } },
    });
    const { status, stdout } = run(["dump", "--out", "il", "--format", "json"], { cwd: root });
    const result = JSON.parse(stdout);
    expect([status, schemaProblem("dump", result)]).toEqual([0, undefined]);
    expect(new Set(readdirSync(path.join(root, "il")).map((file) => file.toLowerCase())).size).toBe(4);
    expect(result.listings[3].file).toBe("@x$..$..$d.il");
    const onDisk = result.written.map((file) => readFileSync(path.join(root, file), "utf8"));
    expect(onDisk.map((il) => /get_(\w)/.exec(il)[1])).toEqual(["a", "b", "c", "d"]);
    expect(run(["dump", "--package", "packages/b"], { cwd: root }).stdout).toBe(onDisk[1]);
  });
});

describe("assembly-qualified names", () => {
  it("are short, distinct, and the same under a filter", async () => {
    const folder = awkwardPackage();
    const [{ shapes }] = (await list(folder, fast)).packages;
    const nameOf = (text) => shapes.find((shape) => shape.text === text).assemblyQualifiedName;
    expect(nameOf("{ prms: string; spv: string }")).toMatch(
      /^<>f__AnonymousType\d+`2\[\[System\.String\],\[System\.String\]\], @acme\$awkward, Version=1\.65534\.3\.0, Culture=neutral, PublicKeyToken=null$/,
    );
    expect(nameOf("{ a?: string }")).toContain("[[ts.Optional`1[[System.String]], @acme$awkward]]");
    expect(new Set(shapes.map((shape) => shape.assemblyQualifiedName)).size).toBe(shapes.length);
    expect(shapes.filter((shape) => shape.assemblyQualifiedName.length > 200 + 1000 * shape.members.length)).toEqual(
      [],
    );
    const [filtered] = (await list(folder, { ...fast, member: ["v"] })).packages[0].shapes;
    expect(filtered).toEqual(shapes.find(({ id }) => id === filtered.id));
  });

  it("spell a package's name so that it can be read back", () => {
    const readBack = (name) =>
      name.replaceAll("$", "/").replace(/_x([0-9A-F]{4})_/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
    const piece = fc.oneof(fc.string({ unit: "binary", minLength: 1 }), fc.constantFrom("_x0020", "_", "/", "$", " "));
    fc.assert(
      fc.property(fc.array(piece, { minLength: 1 }), (pieces) => {
        expect(assemblyName(pieces.join(""))).toMatch(/^[\w.$@-]+$/);
        expect(readBack(assemblyName(pieces.join("")))).toBe(pieces.join(""));
      }),
    );
    expect(assemblyName("mscorlib")).toBe("_x006D_scorlib");
  });

  it.each([
    ["1.2.3-beta.4", [1, 2, 3, 0]],
    ["20240101.0.1", [65534, 0, 1, 0]],
    ["workspace", [0, 0, 0, 0]],
  ])("give %s four parts", (semver, parts) => expect(assemblyVersion(semver)).toEqual(parts));
});
