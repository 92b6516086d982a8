import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { check } from "../../dist/index.js";
import { fast, onePackage, write } from "../support/project.js";

const ORDER = "export interface Order { sku: string; qty: number; gift: boolean }\n";
const INLINE = "export function pack(order: { sku: string; qty: number; gift: boolean }) {}\n";
const TIER = 'export type Tier = "free" | "plus" | "team";\n';
const PLAN = `${TIER}export interface Plan { tier: Tier; seats: number; owner: string }\n`;
const POINT = "export function f(at: { x: number; y: number }) {}\n";
const nested = (name) =>
  `import { z } from "zod";\nexport const ${name} = z.object({ ${name}Id: z.number(), image: z.object({ width: z.number(), height: z.number(), thumbhash: z.string() }) });\n`;
const withNote = (source) => source.replace("gift", "note: string; gift");

/** Commits `before`, writes `after` over it, and gives each finding's file and the files that it names as left behind. */
async function leftBehind(before, after) {
  const cwd = onePackage(before);
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.invalid", ...args], { cwd });
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "base");
  write(cwd, after);
  const { findings } = await check([], { ...fast, cwd, since: "HEAD" });
  return findings.map(({ rule, file, related }) => `${rule} ${file}: ${related.map((other) => other.file).join(" ")}`);
}

test.for([
  ["a member", { "a.ts": ORDER, "b.ts": ORDER, "c.ts": ORDER }, { "a.ts": withNote(ORDER) }, "b.ts c.ts"],
  [
    "a type, which is no second finding",
    { "a.ts": ORDER, "b.ts": ORDER },
    { "a.ts": ORDER.replace("number", "string") },
    "b.ts",
  ],
  ["an inline copy", { "a.ts": INLINE, "b.ts": INLINE }, { "a.ts": `\n\n${withNote(INLINE)}` }, "b.ts"],
  [
    "a schema inside another",
    { "a.ts": nested("upload"), "b.ts": nested("event") },
    { "a.ts": nested("upload").replace("z.string()", "z.string().optional()") },
    "b.ts",
  ],
  ["a named type with an inline copy", { "a.ts": ORDER, "b.ts": INLINE }, { "a.ts": withNote(ORDER) }, "b.ts"],
  [
    "a value, and not the types that hold it",
    { "a.ts": PLAN, "b.ts": PLAN },
    { "a.ts": PLAN.replace('"team"', '"team" | "max"') },
    "b.ts",
  ],
])("an edit of %s names the copies left behind", async ([, before, after, left]) => {
  expect(await leftBehind(before, after)).toEqual([`copy-left-behind a.ts: ${left}`]);
});

test.for([
  ["every copy is edited", { "a.ts": ORDER, "b.ts": ORDER }, { "a.ts": withNote(ORDER), "b.ts": withNote(ORDER) }],
  [
    "a copy is replaced by an import",
    { "a.ts": ORDER, "b.ts": ORDER },
    { "b.ts": 'export type { Order } from "./a";' },
  ],
  [
    "members are reordered",
    { "a.ts": ORDER, "b.ts": ORDER },
    { "a.ts": "export interface Order { qty: number; gift: boolean; sku: string }" },
  ],
  [
    "the copies were equal by chance",
    { "a.ts": POINT, "b.ts": POINT },
    { "a.ts": POINT.replace("y: number", "y: number; z: number") },
  ],
])("nothing is left behind when %s", async ([, before, after]) => {
  expect(await leftBehind(before, after)).toEqual([]);
});
