import { afterAll, expect, test } from "vitest";
import { list } from "../../../dist/index.js";
import { fast, monorepo, pool, project, removeProjects, write } from "../../support/project.js";

afterAll(removeProjects);

test("each package that shares another's resolved imports notices a file that comes to shadow one", async () => {
  const user = {
    "index.ts": 'import { id } from "core";\nexport const made = { id };',
    manifest: { dependencies: { core: "*" } },
  };
  const cwd = monorepo({
    a: user,
    b: user,
    core: { "index.ts": 'export { id } from "./ids";', "ids/index.ts": "export declare const id: string;" },
  });
  const cached = { pool, cwd, cacheDir: project() };
  const texts = async (options) =>
    (await list([], options)).packages.flatMap(({ shapes }) => shapes.map(({ text }) => text));
  expect(await texts(cached)).toEqual(["{ id: string }", "{ id: string }"]);

  write(cwd, { "packages/core/ids.ts": "export declare const id: number;" });
  expect(await texts(cached)).toEqual(["{ id: number }", "{ id: number }"]);
  expect(await texts({ ...fast, cwd })).toEqual(await texts(cached));
});
