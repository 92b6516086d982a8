import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { create } from "tar";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { diff, list } from "../../../dist/index.js";
import { fast, onePackage, project } from "../../support/project.js";

const marker = `${project()}/script-ran`;
const script = `node -e "require('fs').writeFileSync('${marker}', '')"`;
const scripts = { prepare: script, prepack: script, postinstall: script };
const USES_DEP = 'import type { Id } from "dep"; export declare function find(id: Id): void;';
const RELEASES = {
  lib: {
    "1.0.0": [{ scripts, dependencies: { dep: "1.0.0", unused: "1.0.0" } }, USES_DEP],
    "1.1.0": [{ scripts, dependencies: { dep: "2.0.0" } }, USES_DEP],
    "1.2.0": [{}, undefined],
  },
  dep: { "1.0.0": [{}, "export type Id = string;"], "2.0.0": [{}, "export type Id = number;"] },
};

let cwd;
const asked = [];
const registry = createServer(({ url }, response) => {
  asked.push(url);
  const [, name, version] = url.split("/");
  const manifestOf = (own) => ({ name, version: own, types: "index.d.ts", ...RELEASES[name][own][0] });
  if (!RELEASES[name] || (version && !RELEASES[name][version][1])) return response.writeHead(404).end("{}");
  if (version) {
    const folder = project({
      "package/package.json": manifestOf(version),
      "package/index.d.ts": RELEASES[name][version][1],
    });
    create({ file: `${folder}/a.tgz`, gzip: true, cwd: folder, sync: true }, ["package"]);
    return response.end(readFileSync(`${folder}/a.tgz`));
  }
  const tarball = (own) => `http://127.0.0.1:${registry.address().port}/${name}/${own}/a.tgz`;
  const versions = Object.fromEntries(
    Object.keys(RELEASES[name]).map((own) => [own, { ...manifestOf(own), dist: { tarball: tarball(own) } }]),
  );
  response.setHeader("content-type", "application/json");
  response.end(JSON.stringify({ name, versions, "dist-tags": { latest: "1.0.0", next: "1.1.0" } }));
});

beforeAll(async () => {
  await new Promise((resolve) => registry.listen(0, "127.0.0.1", resolve));
  // `npm test` passes its own settings on in the environment, where they would outrank the project's.
  for (const name of Object.keys(process.env)) if (/^npm_config_/i.test(name)) vi.stubEnv(name, undefined);
  const settings = [
    `registry=http://127.0.0.1:${registry.address().port}/`,
    `cache=${project()}`,
    "noproxy=127.0.0.1",
    "update-notifier=false",
    "fetch-retries=0",
    "ignore-scripts=false",
  ];
  cwd = project({ "package.json": { name: "app" }, ".npmrc": settings.join("\n") });
});
afterAll(() => {
  vi.unstubAllEnvs();
  registry.close();
});

test("a version and a tag are fetched with the project's settings, with what their declarations import, and run nothing", async () => {
  const { releases } = await diff("npm:lib@1.0.0", "npm:lib@next", { ...fast, cwd });
  expect(releases).toMatchObject([
    { to: "1.1.0", notJudged: [], changes: [{ subject: "Id", verdict: "proven", exports: ["find"] }] },
  ]);
  expect([existsSync(marker), asked.filter((url) => url.includes("unused"))]).toEqual([false, []]);
});

test("a release borrows what the other side has installed", async () => {
  const current = onePackage(
    {
      "index.ts": USES_DEP,
      "node_modules/dep/package.json": { name: "dep", version: "1.0.0" },
      "node_modules/dep/index.d.ts": "export type Id = symbol;",
    },
    { name: "lib", dependencies: { dep: "1.0.0" } },
  );
  expect((await diff("npm:lib", current, { ...fast, cwd })).releases).toMatchObject([
    { exports: 1, assumedUnchanged: [], changes: [] },
  ]);
});

test.for([
  ["npm:lib@9.9.9", "No matching version"],
  ["npm:absent@1.0.0", "Not Found"],
  ["npm:lib@1.2.0", "Not Found"],
  ["npm:lib@file:..", "expected npm:<name>@<version or tag>"],
  ["npm:--help", "expected npm:<name>@<version or tag>"],
])("%s is an error that gives the cause", async ([target, cause]) => {
  await expect(list(target, { ...fast, cwd })).rejects.toMatchObject({
    name: "InspectError",
    message: expect.stringMatching(`^${target}: .*${cause}`),
  });
});
