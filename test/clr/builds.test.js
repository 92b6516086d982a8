import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { inspect, InspectError } from "../../dist/index.js";
import { hasMono } from "../il/mono.js";
import { fast, project, run } from "../support/project.js";
import { buildShop } from "./build.js";
import { edited, EDITS, FUZZ_CASES } from "./mutations.js";
import { zip } from "./zip.js";

describe.skipIf(!hasMono)("a build", () => {
  let shop, shared, native;
  beforeAll(() => {
    const folder = buildShop();
    [shop, shared] = ["Shop.dll", "Shared.dll"].map((name) => readFileSync(path.join(folder, name)));
    const cliHeader = shop.readUInt32LE(0x3c) + 24 + 96 + 14 * 8;
    native = Buffer.from(shop).fill(0, cliHeader, cliHeader + 8);
  });
  const read = (files, target = ".") => inspect(path.join(project(files), target), fast);
  const pathsIn = async (files, target) => (await read(files, target)).packages.map((pkg) => pkg.path);

  describe("in a folder", () => {
    it("is its managed assemblies, less the runtime's", async () => {
      const files = { "Shop.dll": shop, "Shared.dll": shared, "Shop.exe": native, "sqlite.dll": native };
      expect(await pathsIn({ ...files, "System.Big.dll": shared })).toEqual(["Shared.dll", "Shop.dll"]);
    });

    it("is the projects of its deps.json, whose types lead into the rest", async () => {
      const deps = {
        targets: {
          net: { "Shop/1": { runtime: { "Shop.dll": {} } }, "Shared/1": { runtime: { "lib/Shared.dll": {} } } },
        },
        libraries: { "Shop/1": { type: "project" }, "Shared/1": { type: "package" } },
      };
      const files = {
        "Shop.dll": shop,
        "Shared.dll": shared,
        "Shop.deps.json": JSON.stringify(deps),
        "package.json": "{}",
      };
      const { packages } = await read(files);
      expect(packages.map(({ name }) => name)).toEqual(["Shop"]);
      expect(packages[0].routes.map(({ owner }) => owner)).toContain("TagsController.Find");
    });

    it("is found below a project's folder, if there is one only", async () => {
      const files = { "bin/Debug/net8.0/Shop.dll": shop, "obj/Shop.dll": shop, "wwwroot/site.js": "", "Shop.cs": "" };
      expect(await pathsIn(files)).toEqual(["Shop.dll"]);
      await expect(read({ ...files, "bin/Release/net8.0/Shop.dll": shop })).rejects.toThrow(
        /several builds.*Debug.*Release/,
      );
    });

    it("is not a folder that holds source", async () => {
      expect(await pathsIn({ "Shop.dll": shop, "src/a.ts": "export const a = { b: 1 };" })).toEqual(["."]);
    });

    it("is refused if an assembly is damaged, which beside a named one is a warning", async () => {
      const files = { "Shop.dll": shop, "Shared.dll": shared.subarray(0, 900) };
      await expect(read(files)).rejects.toThrow(/Shared\.dll: the file is truncated/);
      expect((await read(files, "Shop.dll")).diagnostics).toMatchObject([{ code: "unreadable", file: "Shared.dll" }]);
    });
  });

  describe("in a NuGet package", () => {
    const packed = (bytes) => read({ "a.nupkg": bytes }, "a.nupkg");

    it.each([
      ["lib/net10.0", ["lib/net8.0", "lib/netstandard2.1", "lib/net48", "ref/net11.0"]],
      ["lib/netstandard2.0", ["lib/netstandard1.6", "lib/net472"]],
      ["lib/net48", ["lib/net472", "lib/net48/de"]],
      ["tools/net8.0/any", ["analyzers/dotnet"]],
    ])("is what %s holds, and not %j", async (newest, others) => {
      const rest = Object.fromEntries(others.map((folder) => [`${folder}/Old.dll`, shared]));
      const { packages } = await packed(
        zip({ ...rest, [`${newest}/Shop.dll`]: shop, [`${newest}/Shared.dll`]: shared }),
      );
      expect(packages.map((pkg) => pkg.path)).toEqual(["Shared.dll", "Shop.dll"]);
      expect(packages[1].routes.map(({ owner }) => owner)).toContain("TagsController.Find");
    });

    const DLL = "lib/net8.0/Shop.dll";
    const withChecksum = (bytes) => bytes.fill(0, bytes.indexOf("PK\x01\x02") + 16, bytes.indexOf("PK\x01\x02") + 20);
    it.each([
      ["no zip file", () => Buffer.from("text"), /not a readable package/],
      ["cut short", () => zip({ [DLL]: shop }).subarray(0, 999), /not a readable package/],
      ["without assemblies", () => zip({ "a.nuspec": "<package/>" }), /holds no \.NET assembly/],
      [
        "a path that climbs out",
        () => zip({ [DLL]: shop, "lib/../../x": "" }),
        /invalid relative path: lib\/\.\.\/\.\.\/x/,
      ],
      ["the same, as Windows writes it", () => zip({ "..\\x.dll": shop }), /invalid relative path/],
      ["an absolute path", () => zip({ "/x.dll": shop }), /absolute path/],
      ["too large, by its own word", () => zip({ [DLL]: shop }, { [DLL]: 2 ** 31 }), /more than the limit of 512 MiB/],
      ["larger than it says", () => zip({ [DLL]: Buffer.alloc(2 ** 24) }, { [DLL]: 10 }), /too many bytes/],
      ["a wrong checksum", () => withChecksum(zip({ [DLL]: shop })), /does not match its checksum/],
      [
        "a damaged assembly",
        () => zip({ [DLL]: shop.subarray(0, 900) }),
        /lib\/net8\.0\/Shop\.dll: the file is truncated/,
      ],
    ])("is refused: %s", async (_, bytes, cause) => {
      await expect(packed(bytes())).rejects.toThrow(new RegExp(`a\\.nupkg: .*${cause.source}`));
    });

    it("exits 2 with one line", () => {
      const result = run(["list", "a.nupkg"], { cwd: project({ "a.nupkg": "" }) });
      expect(result).toEqual({
        status: 2,
        stdout: "",
        stderr: expect.stringMatching(/^.*a\.nupkg: not a readable .*\n$/),
      });
    });

    it("ends in a result or a clear error when it is mutated", { timeout: 60_000 + FUZZ_CASES * 5 }, async () => {
      const original = zip({ "a.nuspec": "<package/>", "lib/net8.0/Shared.dll": shared });
      const file = path.join(project(), "a.nupkg");
      const seen = new Set();
      const mutation = fc.asyncProperty(EDITS, async (edits) => {
        writeFileSync(file, edited(original, edits));
        const failure = await inspect(file, fast).then(
          () => undefined,
          (error) => error,
        );
        if (failure) expect(failure).toBeInstanceOf(InspectError);
        seen.add(failure?.message.replace(/0x[0-9a-f]+|\d+/g, "N"));
      });
      await fc.assert(mutation, { numRuns: FUZZ_CASES / 10 });
      expect(seen.size).toBeGreaterThan(8);
    });
  });
});
