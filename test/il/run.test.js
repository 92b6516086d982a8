import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { dump, list } from "../../dist/index.js";
import { fast, project, REPOSITORY } from "../support/project.js";
import { awkwardPackage, numbered, SPELLABLE, UNSPELLABLE } from "./awkward.js";
import { assemble, exercise, hasMono, mono } from "./mono.js";

/** Assembles and verifies every listing of a target, and runs every shape. */
async function onMono(target) {
  const folder = project();
  for (const listing of (await dump(target, fast)).listings) mono("peverify", [assemble(folder, listing)]);
  const shapes = (await list(target, fast)).packages.flatMap((pkg) => pkg.shapes);
  const names = shapes.map((shape) => shape.assemblyQualifiedName);
  return exercise(folder, names).map((result, i) => ({ ...result, members: shapes[i].members.map((m) => m.name) }));
}

function expectDistinctWorkingTypes(results) {
  expect(results.length).toBeGreaterThan(1);
  expect(new Set(results.map(({ name }) => name)).size).toBe(results.length);
  expect(results.filter(({ declared }) => !declared)).toEqual([]);
  const withValueMethods = results.filter(({ members }) => members.length <= 64);
  expect(withValueMethods.filter(({ getters, equality }) => !getters || !equality)).toEqual([]);
}

describe.skipIf(!hasMono)("listings on Mono", () => {
  it.each(["classic", "monorepo"])("samples/%s assembles, verifies and runs", async (sample) => {
    expectDistinctWorkingTypes(await onMono(path.join(REPOSITORY, "samples", sample)));
  });

  describe("awkward shapes", () => {
    let results;
    const having = (names) => results.find(({ members }) => members.join() === names.join());
    beforeAll(async () => {
      results = await onMono(awkwardPackage());
    });

    it("are each a type of their own, which Type.GetType finds", () => {
      expectDistinctWorkingTypes(results);
      expect(results[0].name).toMatch(
        /, @acme\$awkward, Version=1\.65534\.3\.0, Culture=neutral, PublicKeyToken=null$/,
      );
    });

    // Read from assemblies that Roslyn built. Null hashes to 0, so each field only multiplies the seed.
    it.each([
      [["prms", "spv"], -1121412511],
      [["Tag", "Text"], -202507997],
      [["Option", "Value", "DefaultValue"], 1490048110],
    ])("%j has Roslyn's hash seed", (names, seed) => {
      expect(having(names).blankHash).toBe(names.reduce((hash) => Math.imul(hash, -1521134295), seed));
    });

    it("print as C# prints them", () => {
      expect(having(["m_s", "m_l", "nothing"]).printed).toBe("{ m_s = abc, m_l = 2, nothing =  }");
      expect(having([]).printed).toBe("{ }");
      for (const names of [SPELLABLE, UNSPELLABLE]) {
        expect(having(names).printed).toBe(`{ ${names.map((name) => `${name} = 2`).join(", ")} }`);
      }
    });

    it.each([5, 6, 7, 64])("compare by value with %i members", (count) => {
      expect(having(numbered(count))).toMatchObject({ equality: true, equalsBlank: false });
    });

    it("keep their getters past 64 members, and only their fields past 512", () => {
      expect(having(numbered(65))).toMatchObject({ getters: true, equality: false });
      expect(having(numbered(300))).toMatchObject({ getters: true, equality: false });
      expect(having(numbered(513))).not.toHaveProperty("getters");
    });
  });
});
