import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { readBuild } from "../../dist/clr/read.js";
import { onTheWire } from "../../dist/compare/diff/dotnet-json.js";
import { dump, InspectError } from "../../dist/index.js";
import { viewShape } from "../../dist/results/views.js";
import { packageIl } from "../../dist/il/listing.js";
import { assemble, hasMono } from "../il/mono.js";
import { fast, project, REPOSITORY, run } from "../support/project.js";
import { buildShop, compile, ilAssembly, ilClass, ZOO } from "./build.js";
import { edited, EDITS, FUZZ_CASES as CASES } from "./mutations.js";

/** Reads the bytes and prints all that was read. Anything but an InspectError fails the test. */
function outcomeOf(bytes, neighbour) {
  const file = (name, content) => ({ name, shown: name, read: () => content });
  try {
    const all = neighbour ? [file("Shared.dll", neighbour)] : [];
    const [pkg] = readBuild({ own: [file("fuzz.dll", bytes)], all }).packages;
    for (const table of [pkg, onTheWire(pkg, { camelCase: false })])
      for (const shape of table.shapes) viewShape({ package: table, shape });
    packageIl(pkg);
    return pkg.diagnostics.length > 0 ? "read without its neighbour" : "read";
  } catch (error) {
    if (!(error instanceof InspectError)) throw error;
    expect(error.message).toMatch(/^fuzz\.dll: ./);
    return error.message;
  }
}

describe.skipIf(!hasMono)("a damaged assembly", () => {
  let originals, zoo, shop, shared;
  beforeAll(async () => {
    const [listing] = (await dump(path.join(REPOSITORY, "samples/classic"), fast)).listings;
    originals = [
      compile("Zoo.exe", ZOO),
      compile("Zoo.netmodule", ZOO, { flags: ["-platform:x64"] }),
      assemble(project(), listing),
    ].map((file) => readFileSync(file));
    [zoo] = originals;
    const folder = buildShop();
    [shop, shared] = ["Shop.dll", "Shared.dll"].map((name) => readFileSync(path.join(folder, name)));
  });

  const patched = (offset, ...bytes) => Buffer.from(zoo).fill(Buffer.from(bytes), offset, offset + bytes.length);
  const optionalHeader = () => zoo.readUInt32LE(0x3c) + 24;
  const tableStream = () => zoo.indexOf("BSJB") + zoo.readUInt32LE(zoo.indexOf("#~\0") - 8);

  it.each([
    ["empty", () => Buffer.alloc(0), /not a \.NET assembly: the file is empty/],
    ["an ELF library", () => Buffer.from("\x7fELF\x02\x01"), /native code \(ELF\)/],
    ["an LFS pointer", () => Buffer.from("version https://git-lfs.github.com/spec/v1\n"), /git lfs pull/],
    ["native", () => patched(optionalHeader() + 96 + 14 * 8, 0, 0, 0, 0), /native code, with no CLI header/],
    ["cut short", () => zoo.subarray(0, 2000), /truncated: it has 2,000 bytes, and a section ends at/],
    ["without its metadata", () => patched(zoo.indexOf("BSJB"), 0), /does not start with BSJB/],
    ["claiming 4 billion rows", () => patched(tableStream() + 24, 255, 255, 255, 255), /Module table, of 4294967295/],
  ])("is refused with the cause when it is %s", (_, bytes, cause) => {
    expect(outcomeOf(bytes())).toMatch(cause);
  });

  it("exits 2 with one line that names the file", () => {
    const cwd = project({ "Cut.dll": zoo.subarray(0, 100) });
    expect(run(["list", "Cut.dll"], { cwd })).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/^.*Cut\.dll: the file is truncated: .*\n$/),
    });
  });

  it("is never read in part, wherever it is cut", () => {
    const lengths = Array.from({ length: Math.floor(zoo.length / 61) }, (_, i) => i * 61);
    expect(lengths.filter((length) => outcomeOf(zoo.subarray(0, length)) === "read")).toEqual([]);
  });

  const withArguments = (classes, list) => {
    const uses = `.class C { .method static void M() { ldtoken class '<>f__AnonymousType0\`1'<${list}> pop ret } }`;
    const template = ilClass("<>f__AnonymousType0`1", [["a", "a"]]);
    return readFileSync(assemble(project(), ilAssembly("Hostile", template + classes + uses)));
  };

  it("is refused when a type nests past the limit", () => {
    expect(outcomeOf(withArguments("", `int32${"[]".repeat(140)}`))).toBe("read");
    expect(outcomeOf(withArguments("", `int32${"[]".repeat(160)}`))).toMatch(/nested more than 150 deep/);
  });

  it("is refused when a small file spells out to a huge table", () => {
    const name = "N".repeat(20_000);
    const parameters = Array.from({ length: 500 }, (_, i) => `T${i}`);
    const classes = `.class ${name} {} .class G<${parameters}> {}`;
    const list = `class G<${parameters.map(() => `class ${name}`)}>`;
    expect(outcomeOf(withArguments(classes, list))).toMatch(/expand to far more than the file's size/);
  });

  /** What came of each mutation, without its numbers. */
  function outcomesOf(files, cases, read) {
    const seen = new Set();
    const mutation = fc.property(fc.constantFrom(...files.keys()), EDITS, (which, edits) => {
      seen.add(read(edited(files[which], edits)).replace(/0x[0-9a-f]+|[\d,]+/g, "N"));
    });
    fc.assert(mutation, { numRuns: cases });
    return seen;
  }
  const slow = { timeout: 180_000 + CASES * 20 };

  it(`ends in a result or a clear error, in ${CASES} seeded mutations`, slow, () => {
    const seen = outcomesOf(originals, CASES, outcomeOf);
    // The mutations reach well past the first checks.
    expect(seen).toContain("read");
    expect(seen.size).toBeGreaterThan(25);
  });

  it("does so too where it has controllers, attributes and JSON options", slow, () => {
    const seen = outcomesOf([shop], CASES / 4, (bytes) => outcomeOf(bytes, shared));
    expect(seen).toContain("read");
    expect(seen).toContainEqual(expect.stringMatching(/attribute/i));
  });

  it("never stops the assembly beside it from being read", slow, () => {
    const seen = outcomesOf([shared], CASES / 10, (bytes) => outcomeOf(shop, bytes));
    expect([...seen].sort()).toEqual(["read", "read without its neighbour"]);
  });
});
