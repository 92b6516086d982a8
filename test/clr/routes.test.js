import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { stackEffect } from "../../dist/clr/calls/stack-effects.js";
import { printType } from "../../dist/index.js";
import { printEndpoint } from "../../dist/model/table/contracts.js";
import { hasMono, mono } from "../il/mono.js";
import { project, run } from "../support/project.js";
import { schemaErrors } from "../support/schemas.js";
import { buildShop, compile, tableOf } from "./build.js";

const ORDER = '{ status: "Open" | "Paid"; id: number }';

describe.skipIf(!hasMono)("the controllers of an assembly", () => {
  let folder, shop;
  beforeAll(async () => {
    folder = buildShop();
    shop = await tableOf(path.join(folder, "Shop.dll"));
  });
  const routesOf = (prefix, pkg = shop) => pkg.routes.filter(({ owner }) => owner.startsWith(prefix));
  const text = ({ type }, pkg = shop) => printType(pkg.types, type);

  it("have the routes that their attributes and their bases' give", () => {
    expect(routesOf("Tags").map(printEndpoint)).toEqual(["GET /api/Tags", "GET /api/Tags/:id"]);
    expect(routesOf("Reports").map(printEndpoint)).toEqual([
      "GET /admin/:version/Reports/Daily",
      "GET /old",
      "POST /root/:year?/:day?",
      "GET /files/*",
      "PUT /files/*",
      "GET /verbs",
      "HEAD /verbs",
      "ANY /admin/:version/Reports/any",
      "ANY /old",
    ]);
    const owners = new Set(shop.routes.map(({ owner }) => owner.split(".")[0]));
    expect([...owners]).toEqual(["TagsController", "OrdersController", "Reports"]);
  });

  it.each([
    ["TagsController.List", ["{ items: { label: string }[]; next: string | null }"]],
    ["TagsController.Find", ["{ label: string }"]],
    ["OrdersController.All", [`${ORDER}[]`]],
    ["OrdersController.Find", [ORDER]],
    ["OrdersController.Add", ["{ id: number; total: number }"]],
    ["OrdersController.Change", ["undefined"]],
    ["OrdersController.Either", ["string[]", "{ a: number }"]],
    ["OrdersController.Untrue", ["{ label: string }"]],
    ["OrdersController.Plain", ["{ plain: boolean }"]],
    ["OrdersController.Download", [expect.stringContaining("unresolved")]],
    ["OrdersController.Own", ["number", expect.stringContaining("unresolved")]],
    ["OrdersController.Stub", ["{ label: string }"]],
    ["OrdersController.Promised", ["{ items: number[]; next: string | null }[][]"]],
  ])("reply from %s with %j", (owner, expected) => {
    const replies = routesOf(owner)[0].replies.map((reply) => text(reply));
    expect(replies.sort()).toEqual(expected);
  });

  it("take a body where an attribute says so, or ApiController infers it", () => {
    const bodies = shop.routes.flatMap(({ owner, body }) => (body ? [[owner, text(body)]] : []));
    expect(Object.fromEntries(bodies)).toEqual({
      "OrdersController.Add": "{ sku: string; count?: number | string }",
      "Reports.Files": "string[]",
    });
  });

  it("are kept in a snapshot", async () => {
    expect(run(["snapshot", "Shop.dll", "--out", "shop.json"], { cwd: folder }).status).toBe(0);
    expect(schemaErrors("snapshot", JSON.parse(readFileSync(path.join(folder, "shop.json"), "utf8")))).toEqual([]);
    const { routes, assembly } = await tableOf(path.join(folder, "shop.json"));
    expect({ routes, assembly }).toEqual({ routes: shop.routes, assembly: shop.assembly });
  });

  it("have no route whose prefix may be in a base class that is not there", async () => {
    const alone = buildShop();
    rmSync(path.join(alone, "Shared.dll"));
    expect(routesOf("Orders", await tableOf(path.join(alone, "Shop.dll")))).toEqual([]);
  });
});

it.skipIf(!hasMono)("each instruction moves the stack as the runtime's own table says", () => {
  const folder = project({
    "Table.cs": `using System.Reflection.Emit; class Table { static void Main() {
      foreach (var field in typeof(OpCodes).GetFields()) { var op = (OpCode)field.GetValue(null);
        System.Console.WriteLine("{0} {1} {2}", (ushort)op.Value, op.StackBehaviourPop, op.StackBehaviourPush); } } }`,
  });
  const rows = mono("mono", [compile("Table.exe", "Table.cs", { folder })])
    .trim()
    .split("\n");
  const size = (behaviour) => (behaviour.endsWith("0") ? 0 : behaviour.split("_").length);
  const fixed = rows.filter((row) => !row.includes("Var")).map((row) => row.split(" "));
  expect(fixed.length).toBeGreaterThan(200);
  expect(fixed.map(([opcode]) => [opcode, ...stackEffect(Number(opcode))])).toEqual(
    fixed.map(([opcode, pops, pushes]) => [opcode, size(pops), size(pushes)]),
  );
});
