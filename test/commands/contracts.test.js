import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { check, contracts, snapshot } from "../../dist/index.js";
import { verdictsOf } from "../analysis/contracts/fixtures.js";
import { fast, monorepo, pool, project, REPOSITORY, run, write } from "../support/project.js";
import { schemaErrors } from "../support/schemas.js";

const SHOP = path.join(REPOSITORY, "samples/shop");

function workspace() {
  return monorepo({
    server: {
      "index.ts": `import express from "express"; import { users } from "./users"; express().use("/api", users);`,
      "users.ts": `import { Router } from "express"; import { one } from "./handler"; export const users = Router().get("/users/:id", one);`,
      "handler.ts": `export const one = (req, res) => res.json({ id: 1 });`,
    },
    web: {
      "a.ts": `export const get = async (id: string) => (await (await fetch(\`/api/users/\${id}\`)).json()) as { id: number; name: string };`,
    },
  });
}

test("lists the sample's routes and its mismatch, in text and in JSON that fits its schema", async () => {
  const { status, stdout } = run(["contracts", "--no-cache", SHOP]);
  expect(status).toBe(0);
  await expect(stdout).toMatchFileSnapshot("contracts.expected.txt");
  expect(schemaErrors("contracts", await contracts(SHOP, fast))).toEqual([]);
});

test("the rule warns at the call, points at the reply, and counts what was not judged", async () => {
  const folder = workspace();
  write(folder, {
    "packages/web/b.ts": `export const other = async () => (await (await fetch("/api/gone")).json()) as { id: number };`,
  });
  const result = await check(folder, fast);
  expect(result.passed).toBe(true);
  expect(result.findings).toMatchObject([
    {
      rule: "contract-mismatch",
      severity: "warn",
      file: "packages/web/a.ts",
      related: [{ file: "packages/server/handler.ts", line: 1 }],
    },
  ]);
  expect(result.calls).toMatchObject({ typed: 2, mismatched: 1, unpaired: 1 });
  expect(schemaErrors("check", result)).toEqual([]);
});

test("a finding keeps its fingerprint when a parameter is renamed and lines move", async () => {
  const folder = workspace();
  const [before] = (await check(folder, fast)).findings;
  write(folder, {
    "packages/server/users.ts": `\nimport { Router } from "express"; import { one } from "./handler"; export const users = Router().get("/users/:key", one);`,
  });
  expect((await check(folder, fast)).findings).toMatchObject([{ fingerprint: before.fingerprint }]);
});

test("a cached run follows a mount or a handler that changes in another file", async () => {
  const folder = workspace();
  const cached = { pool, cacheDir: project() };
  const steps = [
    [{}, "GET /api/users/:id: missing reply.name"],
    [
      { "packages/server/handler.ts": `export const one = (req, res) => res.json({ id: 1, name: "" });` },
      "GET /api/users/:id: fits",
    ],
    [
      {
        "packages/server/index.ts": `import express from "express"; import { users } from "./users"; express().use("/shop", users);`,
      },
      "-: no-route",
    ],
  ];
  for (const [files, expected] of steps) {
    write(folder, files);
    const result = await contracts(folder, cached);
    expect(verdictsOf(result)).toEqual([expected]);
    expect(result).toEqual(await contracts(folder, fast));
  }
});

test("a snapshot holds the contracts", async () => {
  const folder = workspace();
  const stored = await snapshot(folder, fast);
  expect(schemaErrors("snapshot", stored)).toEqual([]);
  const file = path.join(project(), "snapshot.json");
  writeFileSync(file, JSON.stringify(stored));
  expect((await contracts(file, fast)).routes).toEqual((await contracts(folder, fast)).routes);
});
