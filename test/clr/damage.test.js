import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { readAssembly } from "../../dist/clr/read.js";
import { onTheWire } from "../../dist/compare/diff/dotnet-json.js";
import { dump, InspectError } from "../../dist/index.js";
import { viewShape } from "../../dist/results/views.js";
import { packageIl } from "../../dist/il/listing.js";
import { assemble, hasMono } from "../il/mono.js";
import { fast, project, REPOSITORY, run } from "../support/project.js";
import { compile, ilAssembly, ilClass, ZOO } from "./build.js";

const CASES = Number(process.env.FUZZ_CASES ?? 2_000);

/** Reads the bytes and prints all that was read. Anything but an InspectError fails the test. */
function outcomeOf(bytes) {
  try {
    const [pkg] = readAssembly("fuzz.dll", bytes).packages;
    for (const table of [pkg, onTheWire(pkg, { camelCase: true })])
      for (const shape of table.shapes) viewShape({ package: table, shape });
    packageIl(pkg);
    return "read";
  } catch (error) {
    if (!(error instanceof InspectError)) throw error;
    expect(error.message).toMatch(/^fuzz\.dll: ./);
    return error.message;
  }
}

describe.skipIf(!hasMono)("a damaged assembly", () => {
  let originals, zoo;
  beforeAll(async () => {
    const [listing] = (await dump(path.join(REPOSITORY, "samples/classic"), fast)).listings;
    originals = [
      compile("Zoo.exe", ZOO),
      compile("Zoo.netmodule", ZOO, { flags: ["-platform:x64"] }),
      assemble(project(), listing),
    ].map((file) => readFileSync(file));
    [zoo] = originals;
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

  it(`ends in a result or a clear error, in ${CASES} seeded mutations`, { timeout: 180_000 + CASES * 20 }, () => {
    const value = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff));
    const edit = fc.record({ at: fc.noBias(fc.nat()), value, length: fc.constantFrom(1, 1, 1, 2, 4) });
    const seen = new Set();
    const mutation = fc.property(fc.nat(2), fc.array(edit, { minLength: 1, maxLength: 6 }), (which, edits) => {
      const bytes = Buffer.from(originals[which]);
      for (const { at, value, length } of edits) {
        const start = at % (bytes.length - length);
        bytes.fill(value, start, start + length);
      }
      seen.add(outcomeOf(bytes).replace(/0x[0-9a-f]+|[\d,]+/g, "N"));
    });
    fc.assert(mutation, { numRuns: CASES });
    // The mutations reach well past the first checks.
    expect(seen).toContain("read");
    expect(seen.size).toBeGreaterThan(25);
  });
});
