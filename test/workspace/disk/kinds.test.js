import { statSync, symlinkSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { Kinds } from "../../../dist/workspace/disk/kinds.js";
import { project, removeProjects } from "../../support/project.js";

afterAll(removeProjects);

test("a folder that is listed gives the answers of the file system", () => {
  const root = project({ "a.ts": "", "B.ts": "", "b.ts/c": "", "é.ts": "", "a b": "", "folder/inner.ts": "" });
  symlinkSync("a.ts", `${root}/link.ts`);
  symlinkSync("folder", `${root}/linked`);
  symlinkSync("nowhere", `${root}/dangling`);
  const names = [
    "a.ts",
    "A.ts",
    "B.ts",
    "b.ts",
    "é.ts",
    "a b",
    "link.ts",
    "linked",
    "dangling",
    "inner.ts",
    "..",
    ".",
    "",
  ];
  const kinds = new Kinds();
  const expected = (path) => {
    try {
      return statSync(path).isFile() ? "file" : "folder";
    } catch {
      return "none";
    }
  };
  for (const folder of ["", "/folder", "/linked", "/missing", "/a.ts"])
    for (const path of [...names, ...names].map((name) => `${root}${folder}/${name}`))
      expect(kinds.of(path), path).toBe(expected(path));
});
