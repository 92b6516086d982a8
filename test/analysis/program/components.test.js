import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { create } from "tar";
import { expect, test } from "vitest";
import { check, extract, list, report, watch } from "../../../dist/index.js";
import { git } from "../../support/git.js";
import { track } from "../../support/track.js";
import { fast, onePackage, pool, project, TSCONFIG, write } from "../../support/project.js";
import { sitesOf } from "../../support/tables.js";

const QUERY = "{ page: number; size: number; sort: string }";
const vue = (code) => `<template><p/></template>\n<script setup lang="ts">\n${code}\n</script>\n`;
const textsOf = async (target, options) => sitesOf(await list(target, { ...fast, ...options })).map(({ text }) => text);

const MARKUP = {
  "A.vue": `<!-- <script>const no = { no: 1 }</script> -->
<template><template v-if="a > b">😀 {{ "</template>" }}</template><script>no = { no: 1 }</script></template>
<script lang="ts">export type Id = string; export default { yes1: 1 }</script>
<script
  setup lang='ts'>
  (<{ yes2: Id }>x)
</script>
<docs><script>no = { no: 1 }</script></docs><style>a { no: 1 }</style>`,
  "B.vue":
    '<script lang="tsx">\r\nconst view = <p a={{ yes1: 1 }} />; // end</script>\r\n<script setup>\r\nlet b = { yes2: 1 }\r\n</script>',
  "C.svelte": `<script module lang="ts">export const a = { yes1: 1 }</script>
<svelte:head><script>no = { no: 1 }</script></svelte:head>
{#if a < b}<p>It's {@html \`<script>no = { no: 1 }</script>\`}</p>{/if}
<script lang="ts">let { b }: { yes2: string } = $props(); $: c = b</script>`,
  "D.astro": `---
const a = "<script>---", data = 1;
if (!a) return { yes1: data };
---
<p style={{ no: 1 }}>It's</p><script src="./a.js" /><script type="application/ld+json">{ "no": 1 }</script>
<script>const data = ""; let b: { yes2: typeof data }</script>`,
};

test.for(Object.entries(MARKUP))(
  "%s gives its scripts and nothing else, at their true positions",
  async ([file, text]) => {
    const result = await list(onePackage({ [file]: text }), fast);
    const lines = text.split("\n");
    const written = sitesOf(result).map(({ line, column }) => lines[line - 1].slice(column - 1, column + 5));
    expect([written, result.diagnostics]).toEqual([["{ yes1", "{ yes2"], []]);
    expect(sitesOf(result).map(({ complete }) => complete)).toEqual([true, true]);
  },
);

test("an Astro script for the browser shares no names with the frontmatter", async () => {
  expect(await textsOf(onePackage({ "D.astro": MARKUP["D.astro"] }))).toEqual(["{ yes1: number }", '{ yes2: "" }']);
});

test.for([
  ["A.astro", '---\rconst a = 1;\r---\r{a && <script>const a = ""; use({ a })</script>}'],
  ["A.svelte", '<script>const a = 1;</script>{#if a}<script>const a = ""; use({ a })</script>{/if}'],
])("nor does one that the markup of %s holds under a condition", async ([file, text]) => {
  expect(await textsOf(onePackage({ [file]: text }))).toEqual(["{ a: string }"]);
});

test("the type parameters of a generic component are those of a generic function", async () => {
  const folder = onePackage({
    "A.vue":
      '<script setup lang="ts" generic="T extends Map<string, { k: 1 }>">\ndefineProps<{ all: T[] }>()\n</script>',
    "B.svelte": '<script\n\tgenerics="U"\n\tlang="ts">\nlet p: { all: U[] }\n</script>',
    "c.ts": "export function f<V>(p: { all: V[] }) {}",
  });
  const { packages, diagnostics } = await list(folder, fast);
  expect(diagnostics).toEqual([]);
  expect(packages[0].shapes.map(({ text, sites }) => [text, sites.length, sites[0].column])).toEqual([
    ["{ k: 1 }", 1, 56],
    ["{ all: T0[] }", 3, 13],
  ]);
});

test("imports of components resolve, also through paths and beside a .svelte.ts", async () => {
  const folder = onePackage({
    "tsconfig.json": {
      compilerOptions: { ...TSCONFIG.compilerOptions, paths: { "@/*": ["./src/*"] } },
      files: ["a.ts"],
    },
    "src/A.vue": vue("export type A = number"),
    "src/B.svelte": '<script module lang="ts">export type B = string</script>',
    "src/B.svelte.ts": "export type B = null",
    "src/c.svelte.ts": "export type C = 1",
    "a.ts": `import View, { type A } from "@/A.vue"; import type { B } from "./src/B.svelte"; import type { C } from "./src/c.svelte";
      export let v: { a: A; b: B; c: C }; export const route = { View };`,
  });
  const result = await list(folder, fast);
  expect(result.diagnostics).toEqual([]);
  expect(sitesOf(result)).toMatchObject([{ text: "{ a: number; b: string; c: 1 }" }, { complete: false }]);
});

test("a syntax error has its true line, and another language is counted", async () => {
  const folder = onePackage({ "A.vue": vue("const a = (;"), "B.vue": '<script lang="coffee">a = -> 1</script>' });
  expect(await list(folder, fast)).toMatchObject({
    files: { read: 1, unsupported: 1 },
    diagnostics: [{ code: "syntax", file: "A.vue", line: 3, column: 12 }],
  });
});

const copies = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`C${i}.vue`, vue(`defineProps<${QUERY}>()`)]));

test("check judges them, and heeds ignore comments in scripts and in markup", async () => {
  const folder = onePackage({
    ...copies(3),
    "D.vue": vue(`// anoninspect-ignore-next-line\ndefineProps<${QUERY}>()`),
    "E.vue": `\n<!-- anoninspect-ignore-file duplicate-shape -->\n${vue(`defineProps<${QUERY}>()`)}`,
  });
  const { findings } = await check(folder, fast);
  expect(new Set(findings.map(({ file, line }) => `${file}:${line}`))).toEqual(
    new Set(["C0.vue:3", "C1.vue:3", "C2.vue:3"]),
  );
});

test("extract leaves them, and says so", async () => {
  const cwd = onePackage({ ...copies(1), "a.ts": `export let a: ${QUERY};\nexport let b: ${QUERY};\n` });
  const result = await extract("a.ts:1", [], { ...fast, cwd, name: "Query", write: true });
  expect(result.skipped).toMatchObject([{ file: "C0.vue", reason: expect.stringContaining("component") }]);
  expect(readFileSync(`${cwd}/C0.vue`, "utf8")).toBe(copies(1)["C0.vue"]);
  expect(readFileSync(`${cwd}/a.ts`, "utf8")).toContain("b: Query");
});

test("no fix is offered that would have to edit one, and none edits one", async () => {
  const { findings } = await check(onePackage(copies(3)), fast);
  expect(findings.map(({ fix }) => fix)).toEqual([undefined, undefined, undefined]);
  const cwd = onePackage({ "A.vue": vue(`interface Query ${QUERY}`), "a.ts": `export let a: ${QUERY};` });
  await expect(extract("a.ts:1", [], { ...fast, cwd, use: "Query" })).rejects.toThrow("A.vue");
});

test("a report quotes their own lines", async () => {
  const { html } = await report(onePackage(copies(3)), fast);
  const [, packed] = /id="data">([^<]*)/.exec(html);
  expect(inflateSync(Buffer.from(packed, "base64")).toString()).toContain("defineProps<");
});

test("a file, a commit and an archive are targets", async () => {
  const cwd = track(onePackage(copies(1)), ".");
  git(cwd, "commit", "-qm", "first");
  const archive = `${project()}/p.tgz`;
  await create({ file: archive, cwd, gzip: true, prefix: "package" }, ["package.json", "C0.vue"]);
  for (const target of ["C0.vue", "git:HEAD:.", archive]) expect(await textsOf(target, { cwd })).toEqual([QUERY]);
});

test("the cache sees an edit to one, in the files that import it too", async () => {
  const folder = onePackage({
    "A.vue": vue("export type A = 1"),
    "b.ts": 'import type { A } from "./A.vue"; let b: { a: A };',
  });
  const cached = { cache: true, cacheDir: project() };
  expect(await textsOf(folder, cached)).toEqual(["{ a: 1 }"]);
  write(folder, { "A.vue": vue("export type A = 2") });
  expect(await textsOf(folder, cached)).toEqual(["{ a: 2 }"]);
});

test("watch sees a new one", async () => {
  const folder = onePackage(copies(1));
  const stop = new AbortController();
  const read = [];
  const onResult = ({ files }) => (read.push(files.read) === 1 ? write(folder, copies(2)) : stop.abort());
  await watch(folder, { pool, cache: false, signal: stop.signal, onResult });
  expect(read).toEqual([1, 2]);
});
