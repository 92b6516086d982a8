import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { check, collisions, diff, dump } from "../../dist/index.js";
import { awkwardPackage } from "../il/awkward.js";
import { assemble, hasMono, mono } from "../il/mono.js";
import { fast, project, REPOSITORY, run } from "../support/project.js";
import { schemaErrors } from "../support/schemas.js";
import { compile, compileServer, SAMPLES, server } from "./build.js";

const verdicts = ({ pairs }) => Object.fromEntries(pairs.map(({ left, verdict }) => [left.members[0].name, verdict]));

describe.skipIf(!hasMono)("the two-assembly experiment", () => {
  let library, app;
  beforeAll(() => {
    const folder = project();
    library = compile("Library.dll", path.join(SAMPLES, "experiment/Library.cs"), { folder });
    app = compile("App.exe", path.join(SAMPLES, "experiment/App.cs"), { folder, flags: ["-r:Library.dll"] });
  });

  it("has one name, equal members and two types, as Mono says", async () => {
    const [theirs, ours, ...conclusions] = mono("mono", [app]).trim().split("\n");
    expect(conclusions).toEqual(["Same name: True", "Same type: False"]);
    expect(await diff(library, app, fast)).toMatchObject({
      pairs: [
        {
          verdict: "equivalent",
          changes: [],
          left: { assemblyQualifiedName: theirs },
          right: { assemblyQualifiedName: ours },
        },
      ],
      nameClashes: [{ name: "<>__AnonType0`2" }],
    });
  });

  it("is one type only within one assembly", async () => {
    expect(verdicts(await diff(library, library, fast))).toEqual({ m_s: "same-type" });
  });

  it("is a duplicate", async () => {
    expect((await collisions([library, app], fast)).collisions.map(({ kind }) => kind)).toContain("duplicate");
  });
});

describe.skipIf(!hasMono)("two versions of an assembly", () => {
  it("conflict where a member's type changed, or what is inside it", async () => {
    const version = (number, id, states) => {
      const folder = project({
        "A.cs": `[assembly: System.Reflection.AssemblyVersion("${number}")] public enum State { ${states} }
          class A { object[] M() { return new object[] {
            new { Id = default(${id}), Name = "" }, new { State = State.Open, At = 1 }, new { Kept = 1, Too = new A() } }; } }`,
      });
      return compile("A.dll", "A.cs", { folder });
    };
    const result = await diff(version("1.0", "int", "Open, Shut"), version("2.0", "long", "Shut, Open"), fast);
    expect(verdicts(result)).toEqual({ Id: "conflict", State: "conflict", Kept: "equivalent" });
  });
});

describe.skipIf(!hasMono)("an assembly against its TypeScript client", () => {
  const byRoute = ({ pairs, namedPairs }) =>
    Object.fromEntries([...pairs, ...namedPairs].map(({ route, verdict }) => [route, verdict]));
  let api, web;
  beforeAll(() => {
    // A copy, since this repository's own configuration leaves the samples out.
    cpSync(path.join(SAMPLES, "contract/web"), (web = project()), { recursive: true });
    api = compileServer("Api.dll", path.join(SAMPLES, "contract/Api.cs"));
  });

  it("is paired by route and compared as JSON, from either side", async () => {
    const expected = {
      "GET /api/orders/:id": "conflict",
      "GET /api/customers/:id": "conflict",
      "GET /api/stock": "equivalent",
      "GET /api/health": "unknown",
    };
    const result = await diff(api, web, fast);
    expect(byRoute(result)).toEqual(expected);
    expect(byRoute(await diff(web, api, fast))).toEqual(expected);
    expect(verdicts(result)).toEqual({ customerId: "conflict", sku: "equivalent", status: "unknown" });
    expect(schemaErrors("diff", result)).toEqual([]);
    expect(result.wire).toEqual({ server: "left", calls: { judged: 4, notJudged: 0, unpaired: 0 } });
  });

  it("prints what the manual shows", () => {
    const manual = readFileSync(path.join(REPOSITORY, "docs/dotnet.md"), "utf8");
    const { status, stdout } = run(["diff", api, web, "--fail-on", "conflict"]);
    expect(status).toBe(1);
    expect(manual).toContain(`\`\`\`\n${stdout}\`\`\``);
  });

  it("keeps its members' case under --no-camel-case", async () => {
    const { pairs } = await diff(api, web, { ...fast, camelCase: false });
    const stock = pairs.find(({ route }) => route === "GET /api/stock");
    expect(stock.changes).toContainEqual(expect.objectContaining({ kind: "renamed", left: "SKU", right: "sku" }));
  });

  it("is a server to the contract-mismatch rule, and to no other", async () => {
    const { findings } = await check([api, web], fast);
    expect(findings.map(({ rule, message }) => [rule, /GET \S+/.exec(message)[0]])).toEqual([
      ["contract-mismatch", "GET /api/orders/:id"],
      ["contract-mismatch", "GET /api/customers/:id"],
    ]);
  });

  it("is refused by check without a client, or without a route", async () => {
    await expect(check(api, fast)).rejects.toThrow(/Api\.dll: .*Name the client/);
    await expect(check([server("class A { }"), web], fast)).rejects.toThrow(/Api\.dll: it has no controller/);
  });
});

describe.skipIf(!hasMono)("a snapshot of an assembly", () => {
  it("lists and dumps as the assembly does", async () => {
    const [listing] = (await dump(awkwardPackage(), fast)).listings;
    const cwd = path.dirname(assemble(project(), { ...listing, file: "A.il" }));
    expect(run(["snapshot", "A.dll", "--out", "a.json"], { cwd }).status).toBe(0);
    for (const command of ["list", "dump"]) {
      const direct = run([command, "A.dll", "--format", "json"], { cwd });
      expect(direct.stdout).toContain("<>f__AnonymousType0");
      expect(run([command, "a.json", "--format", "json"], { cwd })).toEqual(direct);
    }
  });
});
