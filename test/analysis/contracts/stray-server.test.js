import { afterAll, expect, test } from "vitest";
import { contracts, list } from "../../../dist/index.js";
import { fast, onePackage, pool, project, removeProjects, TSCONFIG, write } from "../../support/project.js";
import { verdictsOf } from "./fixtures.js";

afterAll(removeProjects);

const routes = (member) =>
  `export function addRoutes(app) { app.get("/api/order", (req, res) => res.json({ ${member}: 1 })); }`;
const APP = {
  "tsconfig.json": { ...TSCONFIG, include: ["src"] },
  "src/api.ts": 'export const load = async () => (await (await fetch("/api/order")).json()) as { total: number };',
  "server/index.js":
    'import express from "express";\nimport { addRoutes } from "./routes.js";\nconst app = express();\naddRoutes(app);',
  "server/routes.js": routes("totalCents"),
};

test("a server that no tsconfig includes gives its routes and nothing else, and the cache follows it", async () => {
  const cwd = onePackage(APP);
  const cached = { pool, cwd, cacheDir: project() };
  const result = await contracts([], cached);
  expect(verdictsOf(result)).toEqual(["GET /api/order: missing reply.total"]);
  expect(result.files).toMatchObject({ read: 1, outsideProject: 2 });
  write(cwd, { "server/routes.js": routes("total") });
  expect(verdictsOf(await contracts([], cached))).toEqual(["GET /api/order: fits"]);
});

test.for([
  [
    "the package has routes of its own",
    { "src/app.ts": 'import express from "express";\nexpress().get("/up", (req, res) => res.json({}));' },
    {},
  ],
  ["it is excluded", {}, { exclude: ["server"] }],
  ["it does not parse", { "server/routes.js": `${routes("totalCents")} )` }, {}],
  [
    "it is past a limit",
    { "server/routes.js": `${routes("totalCents")} x = ${"{a:".repeat(600)}1${"}".repeat(600)};` },
    {},
  ],
])("it is left alone if %s", async ([, files, options]) => {
  const result = await contracts([], { ...fast, ...options, cwd: onePackage({ ...APP, ...files }) });
  expect(verdictsOf(result)).toEqual(["-: no-route"]);
});

test("a folder that no tsconfig includes is read when it is a target, and one that is partly included is not", async () => {
  const cwd = onePackage({ ...APP, "tsconfig.json": { ...TSCONFIG, include: ["src/api.ts"] }, "src/old.ts": "" });
  const filesOf = async (...targets) => (await list(targets, { ...fast, cwd })).files;
  expect(await filesOf("server")).toMatchObject({ read: 2, outsideProject: 0 });
  expect(await filesOf(".", "server")).toMatchObject({ read: 3, outsideProject: 1 });
  expect(await filesOf("src")).toMatchObject({ read: 1, outsideProject: 1 });
});
