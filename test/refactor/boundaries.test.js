import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";
import { lines, refusal, rewrite, tsconfig } from "./fixtures.js";

const USER = "export interface User { login: string; email: string }";
const SITE = "export declare const user: { login: string; email: string };";
const USE = ["server/site.ts:1", { use: "User" }];

/** One package, whose server is to use a type that its client declares. */
const app = (server, files) =>
  project({
    "package.json": { name: "app" },
    "client/tsconfig.json": tsconfig(),
    "client/user.ts": USER,
    "server/tsconfig.json": tsconfig(server),
    "server/site.ts": SITE,
    ...files,
  });

const LEAD = "server/site.ts would bring client/user.ts into server/tsconfig.json, which";

describe("an import from another tsconfig of the package is refused", () => {
  test.each([
    [{ composite: true }, "is composite and does not include it."],
    [{ rootDir: "." }, "has it outside its rootDir."],
    [{ outDir: "../out" }, "would emit its output at other paths."],
  ])("under %j", async (options, cause) => {
    expect(await refusal(app(options), ...USE)).toContain(`${LEAD} ${cause}`);
  });

  test("where the file needs globals that only its own tsconfig has", async () => {
    const folder = app(
      {},
      { "client/env.d.ts": "declare const page: string;", "client/user.ts": lines(USER, "export const at = page;") },
    );
    expect(await refusal(folder, ...USE)).toContain(`${LEAD} does not compile it: client/user.ts:2: TS2304`);
  });

  test("where a file that it imports does not compile", async () => {
    const folder = app(
      {},
      {
        "client/tsconfig.json": tsconfig({ strict: false }),
        "client/user.ts": lines(USER, 'export { same } from "./lax";'),
        "client/lax.ts": "export const same = (value) => value;",
      },
    );
    expect(await refusal(folder, ...USE)).toMatch(/site\.ts would bring client\/lax\.ts into .* TS7006/);
  });

  test("where one tsconfig holds both files and the one that builds does not", async () => {
    const folder = project({
      "package.json": { name: "app" },
      "tsconfig.json": tsconfig(),
      "tsconfig.server.json": { ...tsconfig({ rootDir: "server" }), include: ["server"] },
      "client/user.ts": USER,
      "server/site.ts": SITE,
    });
    expect(await refusal(folder, ...USE)).toContain("into tsconfig.server.json, which has it outside its rootDir.");
  });
});

describe("it is made", () => {
  test.each([
    ["where it compiles", {}, {}],
    ["where the file has the same errors at home", {}, { "client/user.ts": lines(USER, 'import "./a"; absent;') }],
    [
      "where the project refers to the other",
      {},
      {
        "client/tsconfig.json": tsconfig({ composite: true }),
        "server/tsconfig.json": { ...tsconfig({ composite: true }), references: [{ path: "../client" }] },
      },
    ],
    [
      "where both include the file",
      {},
      { "server/tsconfig.json": { ...tsconfig({ composite: true, rootDir: ".." }), include: [".", "../client"] } },
    ],
  ])("%s", async (_, options, files) => {
    const { after } = await rewrite(app(options, files), ...USE);
    expect(after["server/site.ts"]).toContain('import type { User } from "../client/user";');
  });
});
