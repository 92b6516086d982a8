import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { stemOf } from "../../../../dist/compare/diff/wire/pair-types.js";
import { diff } from "../../../../dist/index.js";
import { server } from "../../../clr/build.js";
import { hasMono } from "../../../il/mono.js";
import { fast, onePackage, project, run } from "../../../support/project.js";

const GET = "{ get; set; }";
const client = (source) => onePackage({ "a.ts": source });
const allPairs = ({ pairs, namedPairs }) => [...pairs, ...namedPairs];
const told = ({ verdict, changes }) => [verdict, ...changes.map(({ message }) => message)].join("; ");

it.each([
  ["OrderDto", "order"],
  ["IOrder", "order"],
  ["Shop.OrderResponseDTO", "order"],
  ["Item", "item"],
  ["IPAddress", "ipaddress"],
  ["Model", "model"],
])("the stem of %s is %s", (name, stem) => expect(stemOf(name)).toBe(stem));

/** The members of an anonymous type, those of the client's inline type, and what is said of the two. */
const SHAPES = [
  ["A1 = 1, A2 = new object()", "a1: string; a2: number", "conflict; a1: number vs string; a2: cannot compare"],
  ["B1 = 1, B2 = 1, B3 = 1", "b1: string; b2: number", "conflict; b1: number vs string; b3: number vs absent"],
  ["C1 = 1, C2 = 1", "c1: string; c2: number; c3: number", "conflict; c1: number vs string; c3: absent vs number"],
  ["D1 = 1, D2 = 1", "d1: number; d2: number; d3: number", "similar; d3: absent vs number"],
  ['E1 = "", E2 = new[] { 1 }', 'readonly e2: readonly number[]; e1: "a" | "b"', "equivalent"],
  ["F1 = (int?)1, F2 = (int?)1", "f1: number; f2?: number", "conflict; f1: number | null vs number"],
  ['G1 = "", G2 = DateTime.Now', "g1: string | null; g2: Date", "equivalent"],
  ["H1 = Kind.A, H2 = Kind.A", "h1: Numbered; h2: Worded", 'conflict; h2: number vs "a"'],
  ["I1 = new Dictionary<string, int>()", "i1: Record<string, string>", "conflict; i1[]: number vs string"],
  ["J1 = new { X = 1 }", "j1: Omit<Wide, 'y'> & Partial<Wide>", "equivalent"],
  ["K1 = new[] { new { X = 1 } }", "k1: List<Wide>", "conflict; k1[].y: absent vs string"],
  ["L1 = 1, L2 = new object()", "l1: number; l2: string[]", "unknown; l2: cannot compare"],
  ["UserID = 1, M2 = 1", "userId: number; m2: number", "similar; userId: userID vs userId"],
];

describe.skipIf(!hasMono)("an anonymous type against an inline one", () => {
  let forwards, backwards;
  beforeAll(async () => {
    const api = server(`enum Kind { A }
      class Api { object[] All() { return new object[] { ${SHAPES.map(([members]) => `new { ${members} }`)} }; } }`);
    const web = client(`enum Numbered { A } enum Worded { A = "a" } interface Wide { x: number; y: string }
      type List<T> = T[];\n${SHAPES.map(([, members], i) => `declare const v${i}: { ${members} };`).join("\n")}`);
    [forwards, backwards] = [await diff(api, web, fast), await diff(web, api, fast)];
  });

  it.each(SHAPES.map((row, i) => [...row, i + 3]))("{ %s } and { %s }: %s", (_, __, expected, line) => {
    const pair = forwards.pairs.find(({ right }) => right.sites[0].line === line);
    expect(told(pair).replace(/(cannot compare).*/, "$1")).toBe(expected);
  });

  it("is mirrored when the sides are swapped", () => {
    const opposite = { added: "removed", removed: "added" };
    const sides = ({ verdict, left, right, changes }) => [
      verdict,
      left.id,
      right.id,
      changes.map((c) => [c.kind, c.left]),
    ];
    const swapped = ({ verdict, left, right, changes }) => [
      verdict,
      right.id,
      left.id,
      changes.map((c) => [opposite[c.kind] ?? c.kind, c.right]),
    ];
    expect(backwards.pairs.map(swapped)).toEqual(forwards.pairs.map(sides));
  });
});

describe.skipIf(!hasMono)("a class against a named type", () => {
  let api, web, result;
  beforeAll(async () => {
    api = server(`
      public class Library { public int Id ${GET} public string Name ${GET} public bool Create ${GET} }
      public class LibraryDto { public int Id ${GET} public string Name ${GET} public bool Manage ${GET} }
      public class ShelfDto { public LibraryDto Library ${GET} }
      public class LoginRequest { public string User ${GET} public int Pin ${GET} [JsonRequired] public string Code ${GET} }
      public class Tag { public int Id ${GET} public string Label ${GET} }
      public class Event { public int Code ${GET} public int Severity ${GET} }`);
    web = client(`export interface Library { id: number; name: string; create: boolean }
      export type Shelf = { library: Library };
      export interface LoginRequest { USER: string; pin: string }
      export interface LoginResponse { user: { id: number } }
      export interface Genre { id: string; label: string }
      export interface Event { code: string; title: string; place: string }`);
    result = await diff(api, web, fast);
  });

  it("is paired by stem and members, and never by chance", () => {
    expect(allPairs(result).map((pair) => [pair.left.name, pair.right.name, pair.sender, told(pair)])).toEqual([
      ["LibraryDto", "Library", "server", "conflict; create: absent vs boolean; manage: boolean vs absent"],
      ["ShelfDto", "Shelf", "server", "conflict; library.create: absent vs boolean"],
      ["LoginRequest", "LoginRequest", "client", "conflict; code: string vs absent"],
    ]);
  });

  it("is told once, in its own pair", () => {
    const { status, stdout } = run(["diff", api, web, "--fail-on", "conflict"]);
    expect(status).toBe(1);
    expect(stdout.match(/create: the client requires boolean, and the server does not send it/g)).toHaveLength(1);
    expect(stdout).toContain("sent and not read: manage");
    expect(stdout).toContain("1 conflict repeats");
    expect(run(["diff", web, api, "--format", "markdown"]).stdout).toMatch(
      /^- .*server `LibraryDto`.*client `Library`/m,
    );
  });

  it("makes a gate exit 2 where nothing was paired", () => {
    const { status, stderr } = run([
      "diff",
      api,
      client("export const options = { retry: 1 };"),
      "--fail-on",
      "conflict",
    ]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("cannot vouch")]);
  });
});

it.skipIf(!hasMono)("a snapshot without JSON facts is compared as far as it goes", async () => {
  const api = server("enum Kind { A } class Api { object Get() { return new { Id = 1, Kind = Kind.A }; } }");
  const file = path.join(project(), "api.json");
  run(["snapshot", api, "--out", file]);
  const snapshot = JSON.parse(readFileSync(file, "utf8"));
  delete snapshot.packages[0].assembly.json;
  writeFileSync(file, JSON.stringify(snapshot));
  const { pairs } = await diff(file, client("declare const a: { id: string; kind: number };"), fast);
  expect(pairs.map(told)).toEqual([expect.stringMatching(/^conflict; id: number vs string; kind: cannot compare/)]);
});

it.skipIf(!hasMono)("what a server never sends is not paired by its members", async () => {
  const api = server(`
    namespace Microsoft.EntityFrameworkCore.Migrations { public class Column { } }
    [Route("a")] public class AController : ControllerBase {
      [HttpGet] public object Get() { return new { Sent = 1, Too = 1 }; }
      object Query() { return new { From = 1, To = 1 }; }
      object Table(Microsoft.EntityFrameworkCore.Migrations.Column c) { return new { Id = c, Name = c, Age = c }; } }`);
  const web = client(`declare const a: { sent: string; too: number }, b: { from: string; to: string };
    declare const c: { id: number; name: string; age: number };`);
  expect((await diff(api, web, fast)).pairs.map(told)).toEqual(["conflict; sent: number vs string"]);
});
